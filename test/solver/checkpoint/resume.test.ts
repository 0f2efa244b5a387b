import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CheckpointError, minimize, type Result, readProblem, resume, solve } from '../../../src/index.ts';
import { runProblem } from '../../../src/solver/api/run-problem.ts';
import { writeEnvelope } from '../../../src/solver/checkpoint/envelope.ts';
import { FORMAT_VERSION, readCheckpoint, writeCheckpoint } from '../../../src/solver/checkpoint/format.ts';
import { loadProblem } from '../../../src/solver/source.ts';
import {
  CAMEL,
  CAMEL_BOX,
  CAMEL_MINIMUM,
  ENDLESS,
  expectCamelSolved,
  expectTrueOfCamel,
  LONG,
  SHORT,
} from '../../support/camel.ts';
import { scratchFolder } from '../../support/command.ts';

const { pathOf, remove } = scratchFolder();
const HALFWAY = pathOf('halfway.ckpt');
afterAll(remove);

beforeAll(async () => {
  const options = { ...SHORT, tol: 1e-7, transport: 'sim', workers: 4, maxBoxes: 150, checkpoint: HALFWAY } as const;
  const result = await minimize(CAMEL, CAMEL_BOX, options);
  expect(result.notes).toContain(`It can be resumed from the checkpoint ${HALFWAY}.`);
});

describe('a stopped run goes on', () => {
  test.each([
    { workers: 0 },
    { workers: 2, scheme: 'leadership' },
    { workers: 1, scheme: 'ring', transport: 'cluster' },
    { workers: 20, scheme: 'master-slave', transport: 'sim' },
  ] as const)('with %j, under its own tolerance and without its limit', async (options) => {
    const result = await resume(HALFWAY, options);
    expectCamelSolved(result, 1e-7);
    const { boxes, ranks } = result.stats;
    expect(boxes - ranks.reduce((total, rank) => total + rank.boxes, 0)).toBe(150);
  });

  test('in many short steps through one file', async () => {
    const checkpoint = pathOf('steps.ckpt');
    let result = await resume(HALFWAY, { maxBoxes: 60, checkpoint });
    let steps = 0;
    for (; result.status === 'stopped' && steps < 100; steps++) {
      expectTrueOfCamel(result);
      result = await resume(checkpoint, { maxBoxes: 60, checkpoint, transport: 'sim', workers: steps % 4 });
    }
    expect(steps).toBeGreaterThan(2);
    expectCamelSolved(result, 1e-7);
  });

  test('when its problem is given again, laid out otherwise', async () => {
    writeFileSync(pathOf('camel.mbx'), `// again\nVariables\n x in [-3, 3.0];\n y in [-2, 2];\nMinimize\n ${CAMEL};`);
    expectCamelSolved(await solve(await readProblem(pathOf('camel.mbx')), { resume: HALFWAY, ...SHORT }), 1e-7);
  });

  test.each([true, false])('when only one of the two is recorded for a report (the first: %s)', async (record) => {
    const checkpoint = pathOf(`recorded-${record}.ckpt`);
    const separable = {
      format: 'inline',
      minimize: 'sin(5*x) + cos(7*y)',
      variables: { x: [0, 2], y: [0, 2] },
    } as const;
    await runProblem(await loadProblem(separable), { maxBoxes: 2, checkpoint }, { record });
    const { result } = await runProblem(undefined, { resume: checkpoint }, { record: !record });
    expect(result.status).toBe('solved');
    expect((result as Result).value?.[1]).toBeCloseTo(-2);
  });

  test('with more memory, after a run that had too little', async () => {
    const checkpoint = pathOf('memory.ckpt');
    await minimize(CAMEL, CAMEL_BOX, { ...LONG, knownOptimum: CAMEL_MINIMUM, workers: 0, maxBoxes: 50, checkpoint });
    const starved = await resume(checkpoint, { memory: 0.001, workers: 0, checkpoint });
    expect(starved.status).toBe('stopped');
    expect(starved.notes).toContainEqual(expect.stringMatching(/did not fit in memory/));
    expectCamelSolved(await resume(checkpoint, { workers: 0 }), LONG.tol);
  });

  test('with more memory, after one rank gave up while the others went on saving', async () => {
    const checkpoint = pathOf('one-rank.ckpt');
    const machine = { transport: 'sim', workers: 3, scheme: 'static', checkpointEvery: 1e-4 } as const;
    const starved = await minimize(CAMEL, CAMEL_BOX, { ...LONG, ...machine, memory: 0.02, checkpoint });
    expect(starved.notes).toContainEqual(expect.stringMatching(/did not fit in memory/));
    expectCamelSolved(await resume(checkpoint, { workers: 0 }), LONG.tol);
  });

  test('and resuming alone leaves the file as it was', async () => {
    const before = readFileSync(HALFWAY);
    await resume(HALFWAY);
    expect(readFileSync(HALFWAY).equals(before)).toBe(true);
  });
});

describe('a finer tolerance', () => {
  test('is reached from a finished run that kept all its boxes', async () => {
    const checkpoint = pathOf('coarse.ckpt');
    // The minimum is −1, on the whole unit circle, where no final refinement can close the gap.
    const ring = 'x^4 + 2*x^2*y^2 + y^4 - 2*x^2 - 2*y^2';
    const coarse = await minimize(ring, { x: [0, 2], y: [0, 2] }, { ...ENDLESS, tol: 0.1, workers: 0, checkpoint });
    const tol = ((coarse.value?.[1] ?? 0) - (coarse.value?.[0] ?? 0)) / 2;
    const { status, value, solutions } = (await resume(checkpoint, { tol })) as Result;
    const [lo, hi] = value ?? [NaN, NaN];
    expect(status).toBe('solved');
    expect(lo <= -1 && -1 <= hi && hi - lo <= tol).toBe(true);
    expect(solutions.some(({ box }) => box.every(([from, to]) => from <= 0 && 1 <= to))).toBe(true);
  });

  test('is refused where boxes were dropped under the coarser one', async () => {
    const checkpoint = pathOf('value.ckpt');
    await minimize(CAMEL, CAMEL_BOX, { ...SHORT, find: 'value', tol: 0.01, checkpoint });
    await expect(resume(checkpoint, { tol: 1e-9 })).rejects.toThrow(/tol cannot be made finer/);
    expect(((await resume(checkpoint, { tol: 0.1 })) as Result).status).toBe('solved');
  });
});

describe('resuming is refused', () => {
  test.each([
    ['another formula', `${CAMEL} + 1e-30*x`, CAMEL_BOX],
    ['another box', CAMEL, { ...CAMEL_BOX, x: [-3, 4] }],
    ['another order of variables', CAMEL, { y: CAMEL_BOX.y, x: CAMEL_BOX.x }],
  ] as const)('for %s', async (_, formula, box) => {
    await expect(minimize(formula, box, { resume: HALFWAY })).rejects.toThrow(/belongs to a different problem/);
  });

  test.each([{ find: 'value' }, { form: 'natural' }, { eqTol: 1 }, { knownOptimum: 0 }] as const)(
    'with %j',
    async (change) => {
      await expect(resume(HALFWAY, change)).rejects.toThrow(/cannot change when a run is resumed/);
    },
  );

  test('for a file with a bit flipped or its end cut off, wherever that is', async () => {
    const bytes = readFileSync(HALFWAY);
    const path = pathOf('damaged.ckpt');
    const places = [...bytes.keys()].filter((at) => at < 30 || at % 199 === 0 || at === bytes.length - 1);
    for (const at of places) {
      for (const damaged of [bytes.subarray(0, at), bytes.with(at, bytes[at] ^ 4)]) {
        writeFileSync(path, damaged);
        const error = await resume(path).catch((thrown) => thrown);
        expect(error).toBeInstanceOf(CheckpointError);
        expect(error.message).toMatch(/damaged|not a checkpoint/);
      }
    }
  });

  test('for a newer format, whatever is in it', async () => {
    await writeEnvelope(pathOf('newer.ckpt'), FORMAT_VERSION + 1, Buffer.from('unheard of'), []);
    await expect(resume(pathOf('newer.ckpt'))).rejects.toThrow(/newer than this release can read/);
  });

  test('for a path that holds no file', async () => {
    await expect(resume(pathOf('none'))).rejects.toThrow(/none: no such file/);
    await expect(resume(pathOf('.'))).rejects.toThrow(/a folder, not a file/);
  });
});

describe('writing', () => {
  test('never replaces a file that is not a checkpoint', async () => {
    const checkpoint = pathOf('thesis.tex');
    writeFileSync(checkpoint, 'years of work');
    await expect(minimize(CAMEL, CAMEL_BOX, { checkpoint })).rejects.toThrow(/will not be replaced/);
    expect(readFileSync(checkpoint, 'utf8')).toBe('years of work');
  });

  test.runIf(process.platform === 'linux')('to a full disk keeps the last checkpoint, and the run going', async () => {
    mkdirSync(pathOf('full'));
    const checkpoint = pathOf('full/run.ckpt');
    const before = readFileSync(HALFWAY);
    writeFileSync(checkpoint, before);
    // Every write to this device fails as on a full disk.
    symlinkSync('/dev/full', `${checkpoint}.part`);
    const result = await resume(checkpoint, { checkpoint, logLevel: 'silent' });
    expectCamelSolved(result, 1e-7);
    expect(result.notes).toEqual([`The last checkpoint was not saved: cannot write ${checkpoint}: the disk is full.`]);
    expect(readFileSync(checkpoint).equals(before)).toBe(true);
    expect(readdirSync(pathOf('full'))).toEqual(['run.ckpt']);
  });

  test('keeps every double, across the blocks of a large array', async () => {
    const rows = Float64Array.from({ length: 600_000 }, (_, i) => i / 7);
    rows.set([-0, Infinity, -Infinity, 5e-324]);
    const checkpoint = await readCheckpoint(HALFWAY);
    const items = [rows, rows.subarray(3, 9), new Float64Array(0)];
    await writeCheckpoint(pathOf('large.ckpt'), { ...checkpoint, snapshot: { ...checkpoint.snapshot, items } });
    const { snapshot } = await readCheckpoint(pathOf('large.ckpt'));
    const bytesOf = (array: Float64Array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
    expect(snapshot.items.map((array, i) => bytesOf(array).equals(bytesOf(items[i])))).toEqual([true, true, true]);
    expect(snapshot.findings).toEqual(checkpoint.snapshot.findings);
  });
});
