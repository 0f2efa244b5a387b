import { describe, expect, it } from 'vitest';
import { Recorder } from '../../src/parallel/recorder.ts';
import { activityOf, boundsOverTime, sampleOfTransfers } from '../../src/reports/run/history.ts';

const holding = (length) => ({ length, incumbent: Float64Array.of(9), lowerBound: () => 0 });

function recording(events) {
  const recorder = new Recorder(1024);
  events(recorder);
  return recorder.finish();
}

describe('the history of a run', () => {
  it('counts a box that is on its way in the lower bound', () => {
    // The only box, with the bound 1, leaves the first rank at 4 s and reaches the second at 6 s.
    const giver = { bounds: Float64Array.of(1, 0, 9, 4, Infinity, 8) };
    const taker = { bounds: Float64Array.of(2, Infinity, 9, 6, 1, 9, 10, 7, 7) };
    const curve = boundsOverTime([giver, taker]);
    const at = (time) => curve.findLast(({ seconds }) => seconds <= time);
    expect([3, 5, 8, 10].map((time) => [at(time).lower, at(time).upper])).toEqual([
      [0, 9],
      [1, 8],
      [1, 8],
      [7, 7],
    ]);
  });

  it('lines up ranks whose bins differ in width', () => {
    const brief = recording((recorder) => recorder.worked(0, 1, holding(3)));
    const long = recording((recorder) => recorder.worked(4, 7, holding(5)));
    const silent = recording(() => {});
    const { busyShares, lengths } = activityOf([brief, long, silent], 7, 4);
    expect(busyShares).toEqual([
      [0.5, 0, 0, 0],
      [0, 0, 1, 0.5],
      [0, 0, 0, 0],
    ]);
    expect(lengths.map((ofRank) => ofRank.join(''))).toEqual(['3333', '0005', '0000']);
  });

  it('samples transfers in proportion, though ranks thinned theirs unequally', () => {
    const giving = (count) =>
      recording((recorder) => {
        for (let index = 0; index < count; index++) recorder.gave(index / count, 2, 1);
      });
    const sample = sampleOfTransfers([giving(700), giving(7)], 4);
    expect(sample.map(({ from }) => from)).toEqual([0, 0, 0, 0]);
    expect(sampleOfTransfers([giving(3), giving(2)], 100)).toHaveLength(5);
  });
});
