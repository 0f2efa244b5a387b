import { expect, test, vi } from 'vitest';
import { Candidate } from '../../../src/numerics/boxes/candidate.ts';
import { BoxQueue } from '../../../src/numerics/store/box-queue.ts';
import { RowStore } from '../../../src/numerics/store/row-store.ts';

test('a long list that arrives in the middle of a dive costs linear work, and keeps its order', () => {
  const lowers = Array.from({ length: 2000 }, (_, i) => i);
  const queue = new BoxQueue(1, ({ lower }) => lower);
  const box = new Candidate(1);
  const reads = vi.spyOn(RowStore.prototype, 'field');
  queue.depthFirst = true;
  for (const lower of lowers) {
    box.lower = lower;
    queue.push(box);
  }
  const readCount = reads.mock.calls.length;
  reads.mockRestore();
  expect(readCount).toBeLessThan(25 * lowers.length);
  expect(lowers.map(() => queue.pop(box).lower)).toEqual(lowers);
});
