import { describe, expect, it } from 'vitest';
import { rankingOf } from '../../src/reports/study/contenders.ts';
import { warningsOf } from '../../src/reports/study/remarks.ts';
import { rowsOf } from '../../src/study/measures.ts';
import { madeUpStudy } from './examples.ts';

const sequential = { seconds: 8, boxes: 1000, evaluations: 5000 };
const rowAt = (study, ranks) => study.rows.find((row) => row.ranks === ranks);

describe('the measures', () => {
  const parallel = { ranks: 4, seconds: 2.5, boxes: 1200, evaluations: 5500, startupSeconds: 3 };

  it('follow their definitions, and leave start-up out', () => {
    const row = rowAt(madeUpStudy([sequential, parallel]), 4);
    expect(row).toMatchObject({ speedup: 3.2, efficiency: 0.8, workRatio: 1.2, startupSeconds: 3 });
    expect(row.pseudoEfficiency).toBeCloseTo(0.96, 12);
  });

  it('count work in evaluations on request', () => {
    const row = rowAt(madeUpStudy([sequential, parallel], { work: 'evaluations' }), 4);
    expect(row.pseudoEfficiency).toBeCloseTo(0.88, 12);
  });

  it('take medians over the repeats, tag by tag too', () => {
    const repeats = [
      { ranks: 2, seconds: 50, messagesByTag: { tag_box: 1 } },
      { ranks: 2, seconds: 4, messagesByTag: { tag_box: 9, tag_ack: 9 } },
      { ranks: 2, seconds: 5, messagesByTag: { tag_box: 4, tag_ack: 2 }, verdict: 'differs' },
    ];
    expect(rowAt(madeUpStudy([{ seconds: 9 }, { seconds: 11 }, ...repeats]), 2)).toMatchObject({
      repeats: 3,
      seconds: 5,
      secondsMin: 4,
      secondsMax: 50,
      speedup: 2,
      messages: 6,
      messagesByTag: { tag_box: 4, tag_ack: 2 },
      verdict: 'differs',
    });
  });

  it("refer to each preset's own sequential run, even when the plan has no row for it", () => {
    const slow = [{ seconds: 80 }, { ranks: 2, seconds: 50 }].map((run) => ({ ...run, preset: 'hansen' }));
    const { plan, runs } = madeUpStudy([sequential, { ranks: 2, seconds: 4 }, ...slow]);
    expect(rowsOf({ ...plan, ranks: [2] }, runs).map((row) => row.speedup)).toEqual([2, 1.6]);
  });

  it.each([
    ['parallel', sequential, { ...parallel, status: 'stopped' }],
    ['sequential', { ...sequential, status: 'stopped' }, parallel],
  ])('give no speedup if a limit stopped the %s run, but still compare rates', (_, ...runs) => {
    const row = rowAt(madeUpStudy(runs), 4);
    expect(row).toMatchObject({ speedup: null, efficiency: null, anomalies: [] });
    expect(row.pseudoEfficiency).toBeCloseTo(0.96, 12);
  });

  it('are null, not NaN, for runs without time or work', () => {
    const nothing = { seconds: 0, boxes: 0 };
    expect(rowAt(madeUpStudy([nothing, { ...nothing, ranks: 2 }]), 2)).toMatchObject({
      speedup: null,
      pseudoEfficiency: null,
    });
  });
});

describe('the anomalies', () => {
  const anomalies = (...runs) =>
    madeUpStudy([sequential, ...runs.map(([ranks, seconds]) => ({ ranks, seconds }))]).rows.map((row) => row.anomalies);

  it('are named where they occur', () => {
    expect(anomalies([2, 3], [4, 2.5], [8, 2.8], [16, 9])).toEqual([
      [],
      ['acceleration'],
      [],
      ['deceleration'],
      ['detrimental', 'deceleration'],
    ]);
  });

  it('are not named for a hair', () => {
    expect(anomalies([2, 3.99], [4, 4.01])).toEqual([[], [], []]);
  });

  it('are not named unless every repeat shows them', () => {
    expect(anomalies([2, 3], [2, 3], [2, 4.1], [4, 9], [4, 9], [4, 4])).toEqual([[], [], []]);
  });
});

describe('the ranking', () => {
  const times = (problem, ranks, ring, mediator, fields = {}) => [
    { problem },
    { problem, ranks, scheme: 'ring', seconds: ring, ...fields },
    { problem, ranks, scheme: 'mediator', seconds: mediator },
  ];
  const standings = (...runs) =>
    rankingOf(madeUpStudy(runs.flat())).standings.map(({ contender, timeRatios }) => [
      contender.label,
      ...timeRatios.map((ratio) => Number(ratio.toFixed(9))),
    ]);

  it('takes geometric means, over the problems that all finished', () => {
    const unfinished = times('c', 2, 1, 900, { status: 'stopped' });
    expect(standings(times('a', 2, 8, 1), times('b', 2, 50, 100), unfinished)).toEqual([
      ['mediator', 1],
      ['ring', 2],
    ]);
  });

  it('is not decided by oversubscribed runs', () => {
    expect(standings(times('a', 2, 1, 2), times('a', 16, 3, 1, { oversubscribed: true }))[0]).toEqual(['ring', 1, 3]);
  });
});

describe('the warnings', () => {
  it('tell of a sequential run that is too short, or unsteady', () => {
    const warnings = (...times) => warningsOf(madeUpStudy([...times.map((seconds) => ({ seconds })), { ranks: 2 }]));
    expect(warnings(8, 9)).toEqual([]);
    expect(warnings(0.01)).toEqual([expect.stringMatching(/Too short/)]);
    expect(warnings(8, 20)).toEqual([expect.stringMatching(/from 8.00 to 20.0 s/)]);
  });

  it.each([
    [{ oversubscribed: true }, /oversubscribed.*--transport sim/],
    [{ simulated: true }, /simulated/],
    [{ status: 'stopped' }, /limit/],
    [{ verdict: 'contradicts', answer: 'solved, [2, 3]' }, /ring on 2 ranks.*\[2, 3\].*\[0, 1\]/],
  ])('tell of %o', (fields, pattern) => {
    expect(warningsOf(madeUpStudy([sequential, { ranks: 2, ...fields }]))).toEqual([expect.stringMatching(pattern)]);
  });
});
