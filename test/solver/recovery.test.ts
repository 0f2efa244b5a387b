import { existsSync, readFileSync, renameSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { CrashError, minimize, resume } from '../../src/index.ts';
import { runProblem } from '../../src/solver/api/run-problem.ts';
import { MAX_RECOVERIES } from '../../src/solver/run/supervisor.ts';
import { loadProblem } from '../../src/solver/source.ts';
import { sequential } from '../../src/transports/sequential.ts';
import { type Transport, WorkerDeath } from '../../src/transports/transport.ts';
import { CAMEL, CAMEL_BOX, ENDLESS, expectCamelSolved, expectTrueOfCamel, LONG, SHORT } from '../support/camel.ts';
import { scratchFolder } from '../support/command.ts';
import { crashInSimulator } from '../support/crashes.ts';
import { killWorker, until } from '../support/workers.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const boxesTraced = (path: string) => () => readFileSync(path, { encoding: 'utf8', flag: 'a+' }).includes('tag_box');

describe.each(['threads', 'cluster'] as const)('on %s', (transport) => {
  const options = { transport, workers: 1, logLevel: 'silent', checkpointEvery: 0.01 } as const;

  test('a worker that is killed with boxes in hand costs only time', async () => {
    const trace = pathOf(`${transport}.jsonl`);
    const pending = minimize(CAMEL, CAMEL_BOX, { ...LONG, ...options, trace });
    await until(boxesTraced(trace));
    await killWorker(transport);
    const result = await pending;
    expectCamelSolved(result, LONG.tol);
    expect(result.stats.recoveries).toBe(1);
    expect(result.notes).toContain('A worker died, and the lost work was done again.');
  });

  test('when workers keep dying the run fails, and its checkpoint is good', async () => {
    const checkpoint = pathOf(`${transport}.ckpt`);
    let error: unknown;
    const pending = minimize(CAMEL, CAMEL_BOX, { ...ENDLESS, ...options, checkpoint }).catch((thrown) => {
      error = thrown;
    });
    while (!error) await Promise.race([killWorker(transport).then(() => until(onceInAWhile())), pending]);
    expect(error).toBeInstanceOf(CrashError);
    expect((error as Error).message).toMatch(`gave up after ${MAX_RECOVERIES + 1} deaths`);
    expect((error as Error).message).toMatch(`can be resumed from ${checkpoint}`);
    expectTrueOfCamel(await resume(checkpoint, { maxBoxes: 10, workers: 0 }));
  });
});

function onceInAWhile() {
  let polls = 0;
  return () => ++polls > 5;
}

test.each([
  ['as it was left', false],
  ["not at all, once another run's has taken its place", true],
])('after a death the checkpoint is used %s', async (_, isOverwritten) => {
  const checkpoint = pathOf(`shared-${isOverwritten}.ckpt`);
  const problem = await loadProblem({ format: 'inline', minimize: CAMEL, variables: CAMEL_BOX });
  const options = { ...SHORT, workers: 0, logLevel: 'silent', checkpoint } as const;
  let attempts = 0;
  const transport: Transport = {
    async run(launch) {
      if (attempts++ > 0) return sequential.run(launch);
      const root = await launch.assemble({ id: 0, rankCount: 1, send: () => undefined, now: () => 0 });
      root.work(50);
      root.requestSnapshot();
      root.work(1);
      await until(() => existsSync(checkpoint));
      if (isOverwritten) {
        await minimize(`${CAMEL} + x`, CAMEL_BOX, { ...options, checkpoint: `${checkpoint}.other`, maxBoxes: 50 });
        renameSync(`${checkpoint}.other`, checkpoint);
      }
      throw new WorkerDeath(1, 'a test');
    },
  };
  const { result } = await runProblem(problem, options, { transport });
  expectCamelSolved(result);
  expect(result.stats.boxes - result.stats.ranks[0].boxes).toBe(isOverwritten ? 0 : 50);
});

test('seeded crashes and snapshots in the simulator lose nothing', async () => {
  const total = { crashes: 0, fromSnapshots: 0 };
  for (let seed = 1; seed <= 22; seed++) {
    const { faults, crashes, fromSnapshots } = await crashInSimulator(seed);
    expect(faults, `seed ${seed}`).toEqual([]);
    total.crashes += crashes;
    total.fromSnapshots += fromSnapshots;
  }
  expect(total.fromSnapshots).toBeGreaterThan(20);
  expect(total.crashes).toBeGreaterThan(total.fromSnapshots);
});
