import { expect, test } from 'vitest';
import { LOOK_SECONDS, MAX_SLICE_ITEMS, SLICE_SECONDS, SlicePacer } from '../../src/transports/slices.ts';

function pacedRank(itemSeconds: number) {
  let now = 0;
  const pacer = new SlicePacer(() => now, SLICE_SECONDS, LOOK_SECONDS);
  const rank = {
    itemSeconds,
    urgentMessages: 0,
    work(items: number) {
      now += items * rank.itemSeconds;
      return items;
    },
    slice: () => pacer.workOneSlice(rank),
    /** Returns the size of the last slice. */
    workFor(seconds: number) {
      for (const end = now + seconds; now < end; ) rank.slice();
      return rank.slice();
    },
  };
  return rank;
}

test.each([1e-6, 7e-6, 1e-4])('left alone, a rank fills the longest slice with items of %f s', (itemSeconds) => {
  const seconds = pacedRank(itemSeconds).workFor(1) * itemSeconds;
  expect(Math.abs(seconds - SLICE_SECONDS)).toBeLessThanOrEqual(itemSeconds * 0.501);
});

test('after a request it looks again after one item, and then ever more rarely', () => {
  const rank = pacedRank(1e-6);
  rank.workFor(1);
  rank.urgentMessages++;
  expect(rank.slice()).toBe(1);
  const soon = rank.workFor(100e-6);
  expect(soon).toBeLessThan(15);
  expect(rank.workFor(0.01) / soon).toBeCloseTo(10, -0.5);
});

test('slow items go one at a time, from the first that is seen', () => {
  const rank = pacedRank(1e-6);
  rank.workFor(1);
  rank.itemSeconds = 3;
  rank.slice();
  expect(rank.slice()).toBe(1);
});

test('a clock that stands still cannot blow up the slice', () => {
  const rank = pacedRank(1);
  rank.workFor(1);
  rank.itemSeconds = 0;
  const slices = Array.from({ length: 20 }, rank.slice);
  expect(slices.slice(0, 4)).toEqual([1, 2, 4, 8]);
  expect(slices.at(-1)).toBe(MAX_SLICE_ITEMS);
});
