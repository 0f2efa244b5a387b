import { describe, expect, it } from 'vitest';
import { studyFigures } from '../../src/reports/study/study-figures.ts';
import { profileTable } from '../../src/reports/study/tables.ts';
import { madeUpStudy } from './examples.ts';

/** On 2 ranks. A time of null is a run that a limit stopped early, and one left out is yet to be made. */
function contest(timesByInstance) {
  return madeUpStudy(
    Object.entries(timesByInstance).flatMap(([instance, times]) => {
      const place = { problem: instance[0], seed: Number(instance[1]) };
      const runs = times.map((seconds, index) => ({
        ...place,
        scheme: ['ring', 'static'][index],
        ranks: 2,
        ...(seconds === null ? { status: 'stopped', seconds: 0.1 } : { seconds }),
      }));
      return [place, ...runs];
    }),
  );
}

describe('a performance profile', () => {
  const study = contest({ p1: [1, 3], p2: [4, 2], q1: [5, null], q2: [null, null], r1: [1] });

  it('takes each problem with each seed by itself, and counts a stopped run as a loss', () => {
    expect(study.profiles).toEqual([
      {
        ranks: 2,
        instances: 3,
        curves: [
          { preset: 'auto', scheme: 'ring', ratios: [1, 1, 2] },
          { preset: 'auto', scheme: 'static', ratios: [1, 3] },
        ],
      },
    ]);
  });

  it('is tabulated', () => {
    const { columns, curves } = profileTable(study);
    expect(curves.map((curve) => columns.map(({ cell }) => cell(curve)).join(' '))).toEqual([
      'ring 67% 67% 67% 100% 100%',
      'static 33% 33% 33% 33% 67%',
    ]);
  });

  it('compares presets on one rank', () => {
    const { profiles } = madeUpStudy([{ seconds: 2 }, { preset: 'hansen', seconds: 8 }]);
    expect(profiles[0].curves.map(({ ratios }) => ratios)).toEqual([[1], [4]]);
  });
});

describe('the figure of means', () => {
  it('has geometric means, and none for a contender that left a problem unfinished', () => {
    const { svg } = studyFigures(contest({ p1: [8, 4], q1: [2, null] })).find(({ name }) => name === 'mean');
    expect(svg.source).toContain('ring on 2 ranks: 2<');
    expect(svg.source).not.toContain('static on 2 ranks');
  });
});
