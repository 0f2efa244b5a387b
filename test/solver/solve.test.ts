import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test, vi } from 'vitest';
import {
  expr,
  InputError,
  maximize,
  minimize,
  OptionError,
  type Progress,
  readProblem,
  roots,
  solve,
  sum,
} from '../../src/index.ts';
import {
  CAMEL,
  CAMEL_BOX,
  CAMEL_MINIMUM,
  ENDLESS,
  expectCamelSolved,
  expectTrueOfCamel,
  SHORT,
} from '../support/camel.ts';
import { scratchFolder } from '../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

describe('the calls', () => {
  test('minimize returns the whole result as plain data', async () => {
    const result = await minimize(CAMEL, CAMEL_BOX);
    expectCamelSolved(result);
    expect(result).toMatchObject({ verified: true, sense: 'minimize', variables: ['x', 'y'], notes: [] });
    expect(result.solutions.map(({ unique }) => unique)).toEqual([true, true]);
    expect(result.stats.boxes).toBe(result.stats.ranks.reduce((total, rank) => total + rank.boxes, 0));
    expect(result.stats.startupSeconds).toBeLessThanOrEqual(result.stats.seconds);
    expect(structuredClone(result)).toStrictEqual(result);
  });

  test('maximize reports in its own sense', async () => {
    const { sense, value, point } = await maximize('7 - (x - 1)^2', { x: [-4, 4] });
    expect(sense).toBe('maximize');
    expect(value?.[0]).toBeLessThanOrEqual(7);
    expect(value?.[1]).toBeGreaterThanOrEqual(7);
    expect(point?.[0]).toBeCloseTo(1, 3);
  });

  test('a formula built from data is fitted', async () => {
    const data = [0, 1, 2, 3].map((t) => [t, 3 * Math.exp(-0.5 * t)]);
    const squares = sum(data.map(([t, y]) => expr`(${y} - a*exp(-b*${t}))^2`));
    const { point } = await minimize(squares, { a: [0, 9], b: [0, 5] }, { tol: 1e-10 });
    expect(point?.[0]).toBeCloseTo(3, 4);
    expect(point?.[1]).toBeCloseTo(0.5, 4);
  });

  test('a problem is read by name, by path or by URL, and can be solved twice', async () => {
    const path = pathOf('camel.txt');
    writeFileSync(path, `Variables x in [-3, 3]; y in [-2, 2]; Minimize ${CAMEL};`);
    for (const where of [path, pathToFileURL(path), 'shcb', 'shcb.mbx']) {
      const problem = await readProblem(where);
      const [first, second] = [await solve(problem, { workers: 0 }), await solve(problem, { workers: 0 })];
      expectCamelSolved(first);
      expect(second.solutions).toEqual(first.solutions);
    }
  });

  test('roots gives a result without an objective', async () => {
    const result = await roots(['x^2 + y^2 = 2', 'x = y'], { x: [-2, 2], y: [-2, 2] });
    expect(Object.keys(result)).toEqual(['status', 'verified', 'variables', 'solutions', 'notes', 'stats']);
    expect(result.solutions.map(({ box }) => Math.round(box[0][0])).sort()).toEqual([-1, 1]);
  });

  test('an option that has no effect is pointed out', async () => {
    const { notes } = await roots('x^2 = 2', { x: [0, 2] }, { preset: 'auto', sections: 4, simLatency: 9 });
    expect(notes.map((note) => note.split(':')[0])).toEqual([
      'The option sections had no effect',
      'The option simLatency had no effect',
    ]);
  });

  test('several solves run at once, with and without workers', async () => {
    const results = await Promise.all(
      [0, 1, 2, 0].map((workers, shift) =>
        minimize(`${CAMEL} + ${shift}`, CAMEL_BOX, { ...SHORT, workers, startWorkers: 'together' }),
      ),
    );
    expect(results.map(({ value }) => Math.round((value?.[1] ?? NaN) - CAMEL_MINIMUM) + 0)).toEqual([0, 1, 2, 3]);
    expect(results.map(({ stats }) => stats.ranks.length)).toEqual([1, 2, 3, 1]);
  });

  test('a loop of short solves lets the event loop run', async () => {
    let hasRun = false;
    setImmediate(() => {
      hasRun = true;
    });
    await minimize('x', { x: [0, 1] });
    expect(hasRun).toBe(true);
  });

  test('workers solve the box as it was at the call, whatever the caller does to it later', async () => {
    const box: Record<string, [number, number]> = { x: [-3, 3], y: [-2, 2] };
    const pending = minimize(CAMEL, box, { ...SHORT, workers: 1, scheme: 'static' });
    box.x[1] = -2;
    box.z = [0, 1];
    expectCamelSolved(await pending);
  });
});

describe('stopping early', () => {
  test('a limit on boxes is exact, and leaves a true result', async () => {
    const result = await minimize(CAMEL, CAMEL_BOX, { ...ENDLESS, maxBoxes: 100 });
    expect(result).toMatchObject({ status: 'stopped', stats: { boxes: 100 } });
    expect(result.notes).toContain('The search reached its limit of 100 boxes.');
    expectTrueOfCamel(result);
  });

  test.each([
    { maxBoxes: 0 },
    { timeLimit: 0 },
    { timeLimit: 0.05, workers: 1 },
    { timeLimit: 0.05, transport: 'sim' },
  ] as const)('%j leaves a true result', async (limit) => {
    const result = await minimize(CAMEL, CAMEL_BOX, { ...ENDLESS, ...limit });
    expect(result.status).toBe('stopped');
    expectTrueOfCamel(result);
  });

  test('a signal from a timer is heard, so the event loop runs meanwhile', async () => {
    const result = await minimize(CAMEL, CAMEL_BOX, { ...ENDLESS, workers: 0, signal: AbortSignal.timeout(30) });
    expect(result).toMatchObject({
      status: 'stopped',
      notes: [expect.stringMatching(/--\w+/), 'The search was interrupted.'],
    });
    expectTrueOfCamel(result);
  });

  test('a signal that is aborted already does not wait for workers', async () => {
    const options = { ...ENDLESS, workers: 2, startWorkers: 'together', signal: AbortSignal.abort() } as const;
    const result = await minimize(CAMEL, CAMEL_BOX, options);
    expect(result).toMatchObject({ status: 'stopped', stats: { boxes: 0 } });
    expectTrueOfCamel(result);
  });

  test('too little memory for the answer ends the search with a true one', async () => {
    const result = await minimize(CAMEL, CAMEL_BOX, { ...ENDLESS, tol: 1e-3, memory: 0.01, workers: 0 });
    expect(result.status).toBe('stopped');
    expect(result.notes.join()).toMatch(/memory/);
    expectTrueOfCamel(result);
  });
});

describe('progress', () => {
  test.each([
    ['threads', 1],
    ['sim', 3],
  ] as const)('on %s holds the maximum of a maximization', async (transport, workers) => {
    const controller = new AbortController();
    const seen: Progress[] = [];
    const onProgress = (progress: Progress) => seen.push(progress) === 2 && controller.abort();
    await maximize(`-(${CAMEL})`, CAMEL_BOX, { ...ENDLESS, transport, workers, onProgress, signal: controller.signal });
    expect(seen.length).toBeGreaterThanOrEqual(2);
    for (const { value, ranks } of seen) {
      expect(value?.[0]).toBeLessThanOrEqual(-CAMEL_MINIMUM);
      expect(value?.[1]).toBeGreaterThanOrEqual(-CAMEL_MINIMUM);
      expect(ranks).toBe(workers + 1);
    }
    expect(seen[1].boxes).toBeGreaterThanOrEqual(seen[0].boxes);
  });

  test('what the listener throws ends the run', async () => {
    const onProgress = () => {
      throw new RangeError('mine');
    };
    await expect(minimize(CAMEL, CAMEL_BOX, { ...ENDLESS, workers: 1, onProgress })).rejects.toThrow(RangeError);
  });
});

describe('a starting point', () => {
  const NEEDLE = '1 - exp(-1e8*((x - 0.7123)^2 + (y + 0.3)^2))';

  test.each([[[0.7123, -0.3]], [{ y: -0.3, x: 0.7123 }]])('%j gives its value before the first box', async (start) => {
    const { value } = await minimize(NEEDLE, { x: [-1, 1], y: [-1, 1] }, { start, maxBoxes: 0 });
    expect(value?.[1]).toBeLessThan(1e-9);
  });

  test('may lie on a bound that is no double', async () => {
    const { value } = await minimize('x', { x: [0.3, 1] }, { start: [0.3] });
    // The double 0.3 is below three tenths, so it must not have served as the upper bound.
    expect(value?.[1]).toBeGreaterThan(0.3);
  });

  test.each([
    [[0], /as many numbers as variables, 2, not 1/],
    [[0, 5], /y = 5 is outside/],
    [[0, NaN], /a finite number/],
    [{ x: 0 }, /no value for y/],
    [{ x: 0, y: 0, z: 0 }, /'z', which is not a variable/],
  ])('%j is refused', async (start, message) => {
    await expect(minimize(CAMEL, CAMEL_BOX, { start } as object)).rejects.toThrow(message);
  });
});

describe('bad input', () => {
  const loosely = (call: unknown) => call as (...args: unknown[]) => Promise<unknown>;

  test.each([
    [() => loosely(minimize)('x +', { x: [0, 1] }), /objective/],
    [() => loosely(minimize)(3, { x: [0, 1] }), /must be a formula/],
    [() => loosely(minimize)('x'), /variables must be given/],
    [() => loosely(minimize)('x', { x: [0, 1] }, null), /options must be an object/],
    [() => loosely(minimize)('x', { x: [0, 1] }, { signal: new AbortController() }), /must be an AbortSignal/],
    [() => loosely(minimize)('x', { x: [0, 1] }, { workers: 100_000 }), /at most 512 on threads/],
    [() => loosely(minimize)('x', { x: [0, 1] }, { workers: 4096, transport: 'sim' }), /at most 4095 on sim/],
    [() => loosely(minimize)('x', { x: [0, 1] }, { preset: 'best' }), /auto/],
    [() => loosely(minimize)(([x]: number[]) => x, { x: [0, 1] }, { workers: 2 }), /export it from a module/],
    [() => loosely(minimize)(([x]: number[]) => x, { x: [0, 1] }, { method: 'interval' }), /needs a formula/],
    [() => loosely(solve)('kow'), /readProblem gives one/],
    [() => loosely(solve)(readProblem('kow')), /await it first/],
    [() => readProblem('kowe'), /no such file or built-in problem; did you mean 'kow'/],
    [() => readProblem('./kow'), /no such file$/],
  ])('call %# rejects with an InputError', async (call, message) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect((error as Error).message).toMatch(message);
  });

  test('a bad option says which it is', async () => {
    const error = await minimize('x', { x: [0, 1] }, { relTol: -1 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OptionError);
    expect(error.option).toBe('relTol');
  });
});

describe('logs', () => {
  test.each(['sim', 'threads', 'cluster'] as const)(
    'the trace on %s has a line for every message',
    async (transport) => {
      const trace = pathOf(`${transport}.jsonl`);
      writeFileSync(trace, 'of an earlier run\n');
      const { stats } = await minimize(CAMEL, CAMEL_BOX, { ...SHORT, workers: 2, transport, trace });
      const lines = readFileSync(trace, 'utf8')
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
      const counts: Record<string, number> = { tag_box: 0 };
      for (const { tag } of lines) counts[tag] = (counts[tag] ?? 0) + 1;
      expect(counts).toEqual(stats.messages);
      expect(new Set(lines.map(({ from }) => from))).toEqual(new Set([0, 1, 2]));
    },
  );

  test('nothing is logged unless asked for', async () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    await minimize(CAMEL, CAMEL_BOX);
    await minimize(CAMEL, CAMEL_BOX, { logLevel: 'info' });
    const lines = write.mock.calls.map(([line]) => JSON.parse(String(line)));
    write.mockRestore();
    expect(lines).toMatchObject([
      { level: 'info', msg: 'started', variables: 2 },
      { level: 'info', msg: 'finished', status: 'solved' },
    ]);
  });
});
