// Two runs, one file.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { CheckpointError, minimize, resume } from '../../../src/index.ts';
import { CAMEL, CAMEL_BOX, CAMEL_FLAGS, ENDLESS, ENDLESS_FLAGS, expectTrueOfCamel } from '../../support/camel.ts';
import { runCommand, scratchFolder, startCommand } from '../../support/command.ts';
import { until } from '../../support/workers.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);
const QUIET = { ...ENDLESS, workers: 0, logLevel: 'silent' } as const;
const camel = (options) => minimize(CAMEL, CAMEL_BOX, { ...QUIET, maxBoxes: 50, ...options });

describe('a checkpoint that a run does not go on from', () => {
  test('is kept, whatever its problem, and however often that happens', async () => {
    const checkpoint = pathOf('kept.ckpt');
    await camel({ checkpoint });
    const first = readFileSync(checkpoint);
    const forgetful = await camel({ checkpoint, maxBoxes: 5 });
    const second = readFileSync(checkpoint);
    await minimize('x^2', { x: [-1, 2] }, { checkpoint, logLevel: 'silent' });
    expect(forgetful.notes).toContain(`${checkpoint} held an earlier checkpoint, which is kept as ${checkpoint}.1.`);
    expect([readFileSync(`${checkpoint}.1`), readFileSync(`${checkpoint}.2`)]).toEqual([first, second]);
    expect((await resume(`${checkpoint}.1`, { maxBoxes: 1, workers: 0 })).stats.boxes).toBe(51);
  });

  test('is kept when another file is resumed, and only then', async () => {
    mkdirSync(pathOf('two'));
    const [a, b] = [pathOf('two/a'), pathOf('two/b')];
    for (const checkpoint of [a, b]) await camel({ checkpoint });
    await camel({ resume: `${pathOf('two')}/../two/a`, checkpoint: a });
    await camel({ resume: a, checkpoint: b });
    expect(readdirSync(pathOf('two')).sort()).toEqual(['a', 'b', 'b.1']);
  });
});

describe('the lock', () => {
  test.skipIf(process.platform !== 'linux')(
    'refuses a second run, by any name, until the first is killed',
    async () => {
      const [checkpoint, alias] = [pathOf('busy.ckpt'), pathOf('alias.ckpt')];
      const first = startCommand([...CAMEL_FLAGS, ...ENDLESS_FLAGS, '--workers', '0', '--checkpoint', checkpoint]);
      await until(() => existsSync(checkpoint));
      symlinkSync(checkpoint, alias);
      const second = await runCommand(['gp', '--checkpoint', alias]);
      first.child.kill('SIGKILL');
      await first.finished;
      expect(second).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`in use by another run (process ${first.child.pid} `),
      });
      expect(existsSync(`${checkpoint}.lock`)).toBe(true);
      expectTrueOfCamel(await resume(checkpoint, { checkpoint, maxBoxes: 5, workers: 0 }));
      expect([existsSync(`${checkpoint}.lock`), existsSync(`${checkpoint}.1`)]).toEqual([false, false]);
    },
  );

  test('refuses the second of two calls in one program', async () => {
    const checkpoint = pathOf('calls.ckpt');
    const controller = new AbortController();
    const first = camel({ checkpoint, maxBoxes: undefined, signal: controller.signal });
    await until(() => existsSync(checkpoint));
    await expect(camel({ checkpoint }).finally(() => controller.abort())).rejects.toBeInstanceOf(CheckpointError);
    expectTrueOfCamel(await first);
  });

  test('of a run on another host holds while it has a pulse', async () => {
    const checkpoint = pathOf('remote.ckpt');
    const lock = (pulse) =>
      writeFileSync(`${checkpoint}.lock`, JSON.stringify({ run: 'r', host: 'far', pid: 1, pulse }));
    lock(0);
    const timer = setInterval(() => lock(Date.now()), 20);
    await expect(camel({ checkpoint }).finally(() => clearInterval(timer))).rejects.toThrow('process 1 on far');
    expectTrueOfCamel(await camel({ checkpoint }));
  });

  test('once lost, stops the run from saving over its successor', async () => {
    const checkpoint = pathOf('lost.ckpt');
    const controller = new AbortController();
    const pending = camel({ checkpoint, maxBoxes: undefined, signal: controller.signal });
    await until(() => existsSync(checkpoint));
    writeFileSync(`${checkpoint}.lock`, JSON.stringify({ run: 'successor', host: 'far', pid: 1 }));
    rmSync(checkpoint);
    controller.abort();
    expect((await pending).notes).toContainEqual(expect.stringContaining('another run has taken it over'));
    expect([existsSync(checkpoint), existsSync(`${checkpoint}.lock`)]).toEqual([false, true]);
  });

  test("is replaced if it is empty, and spared if it is a user's file", async () => {
    const checkpoint = pathOf('yarn');
    writeFileSync(`${checkpoint}.lock`, '');
    await camel({ checkpoint });
    writeFileSync(`${checkpoint}.lock`, '# packages');
    await expect(camel({ checkpoint })).rejects.toThrow('is not a lock');
  });
});
