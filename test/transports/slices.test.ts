import { expect, test } from 'vitest';
import { MAX_SLICE_ITEMS, nextSliceItems, SLICE_SECONDS } from '../../src/transports/slices.ts';

function settledSlice(itemSeconds) {
  let items = 1;
  for (let slice = 0; slice < 20; slice++) items = nextSliceItems(items, items, items * itemSeconds);
  return items;
}

test.each([1e-6, 7e-6, 1e-4])('items of %f s fill a slice', (itemSeconds) => {
  const filled = (settledSlice(itemSeconds) * itemSeconds) / SLICE_SECONDS;
  expect(filled).toBeGreaterThan(0.5);
  expect(filled).toBeLessThanOrEqual(1);
});

test('slow items go one at a time, from the first that is seen', () => {
  expect(settledSlice(3)).toBe(1);
  expect(nextSliceItems(MAX_SLICE_ITEMS, MAX_SLICE_ITEMS, 1)).toBe(1);
});

test('a clock that stands still cannot blow up the slice', () => {
  expect(nextSliceItems(4, 4, 0)).toBe(8);
  expect(settledSlice(0)).toBe(MAX_SLICE_ITEMS);
});
