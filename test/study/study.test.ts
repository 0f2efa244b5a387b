import { describe, expect, it } from 'vitest';
import { readProblem, solve, study } from '../../src/index.ts';

const simulated = { preset: 'tapamo', transport: 'sim', repeat: 1 };

describe('study', () => {
  it('has a row for each problem, scheme and rank count, measured against the sequential solve', async () => {
    const { rows, complete, release } = await study(['br', await readProblem('shcb')], {
      ...simulated,
      ranks: [1, 4],
      schemes: ['ring', 'static'],
    });
    expect(complete).toBe(true);
    expect(release).toMatch(/^\d+\.\d+/);
    expect(rows.map(({ problem, scheme, ranks }) => `${problem} ${scheme} ${ranks}`)).toEqual(
      ['br', 'shcb'].flatMap((problem) =>
        ['ring 1', 'ring 4', 'static 1', 'static 4'].map((rest) => `${problem} ${rest}`),
      ),
    );
    expect(rows.map(({ verdict, simulated, oversubscribed }) => [verdict, simulated, oversubscribed])).toEqual(
      Array(8).fill(['agrees', true, false]),
    );

    const branin = await readProblem('br');
    const { stats: sequential } = await solve(branin, { preset: 'tapamo', transport: 'sim', workers: 0 });
    const { stats: ring } = await solve(branin, { preset: 'tapamo', transport: 'sim', workers: 3, scheme: 'ring' });
    expect(rows[0]).toMatchObject({ boxes: sequential.boxes, speedup: 1, messages: 0 });
    expect(rows[1]).toMatchObject({
      boxes: ring.boxes,
      speedup: sequential.seconds / ring.seconds,
      messagesByTag: ring.messages,
    });
  });

  it('takes the suite for ten or more problems, each of which is built in', async () => {
    const { plan } = await study('suite', { signal: AbortSignal.abort() });
    expect(plan.problems.length).toBeGreaterThanOrEqual(10);
    for (const name of plan.problems) expect((await readProblem(name)).name).toBe(name);
  });

  it('compares presets, each with a sequential run of its own', async () => {
    const { rows } = await study('shcb', { transport: 'sim', repeat: 1, ranks: [1], presets: ['tapamo', 'auto'] });
    expect(rows.map(({ preset, speedup, verdict }) => [preset, speedup, verdict])).toEqual([
      ['tapamo', 1, 'agrees'],
      ['auto', 1, 'agrees'],
    ]);
    expect(rows[0].boxes).not.toBe(rows[1].boxes);
  });

  it.each([
    [[], {}, /at least one problem/],
    [undefined, {}, /path or the name of a problem/],
    ['br', { onProgress: true }, /onProgress must be a function/],
    ['br', { rank: [2] }, /did you mean .?ranks/],
  ])('refuses %o with %o', async (subjects, options, message) => {
    await expect(study(subjects, options)).rejects.toThrow(message);
  });

  it('resolves with the finished rows when it is aborted', async () => {
    const controller = new AbortController();
    const onProgress = ({ finishedRuns }) => finishedRuns === 2 && controller.abort();
    const { rows, complete } = await study('br', {
      ...simulated,
      ranks: [1, 2, 4],
      signal: controller.signal,
      onProgress,
    });
    expect([complete, rows.map(({ ranks }) => ranks)]).toEqual([false, [1, 2]]);
  });
});
