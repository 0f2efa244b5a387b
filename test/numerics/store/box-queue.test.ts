import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { bytesPerBox } from '../../../src/numerics/store/row-layout.ts';
import { pavingOf } from '../../../src/numerics/store/rows.ts';
import { PICKS } from '../../../src/search/picks.ts';
import { candidateIn, drain } from '../../support/core.ts';

const core = new Core();
const lowers = fc.array(fc.integer({ min: -50, max: 50 }), { maxLength: 300, size: 'max' });
const ascending = (values: number[]) => values.toSorted((a, b) => a - b);

function queueOf(values: number[], queue = core.create('BoxQueue', 1)) {
  for (const lower of values) queue.push(candidateIn(core, [[lower, lower + 1]], { lower }));
  return queue;
}

/** These read the boxes' sides, so a row that was mixed up with another shows. */
const rest = (queue) => drain(core, queue, 1).map(({ box }) => box[0][0]);
const removed = (queue) => pavingOf(core, queue.removed).map(({ sides }) => sides[0].lo);

test('boxes leave best first, and a purge removes just those above the cut-off', () => {
  const property = fc.property(lowers, fc.integer({ min: -60, max: 60 }), (values, cutoff) => {
    const queue = queueOf(values);
    queue.purge(cutoff);
    expect(ascending(removed(queue))).toEqual(ascending(values.filter((value) => value > cutoff)));
    expect(rest(queue)).toEqual(ascending(values.filter((value) => value <= cutoff)));
  });
  fc.assert(property, { seed: 1 });
});

test('giving boxes away loses none and repeats none', () => {
  const picks = fc.constantFrom(...Object.values(PICKS));
  const property = fc.property(lowers, lowers, fc.nat(400), picks, (values, stacked, count, pick) => {
    const queue = Object.assign(queueOf(values), { isDepthFirst: true });
    queueOf(stacked, queue).take(count, pick);
    expect(removed(queue)).toHaveLength(Math.min(count, values.length + stacked.length));
    expect(ascending([...removed(queue), ...rest(queue)])).toEqual(ascending([...values, ...stacked]));
  });
  fc.assert(property, { seed: 2 });
});

test('every second box is given, and the others keep their order', () => {
  const queue = queueOf([5, 3, 8, 1, 7, 2, 6, 4]);
  queue.take(3, PICKS.alternate);
  expect([removed(queue), rest(queue)]).toEqual([
    [2, 4, 6],
    [1, 3, 5, 7, 8],
  ]);
});

test('depth first, the best of the latest pieces is next, however good older boxes are', () => {
  const queue = queueOf([7, 5, 9], Object.assign(queueOf([1, 2]), { isDepthFirst: true }));
  expect(queue.nextLowerBound()).toBe(5);
  expect(queue.lowerBound()).toBe(1);
});

test('a long list that arrives in the middle of a dive goes to the heap, and keeps its order', () => {
  const values = Array.from({ length: 2000 }, (_, i) => i);
  const queue = queueOf(values, Object.assign(queueOf([]), { isDepthFirst: true }));
  // The stack is sorted by insertion, in quadratic time.
  expect(queue.stack.length).toBeLessThanOrEqual(256);
  expect(rest(queue)).toEqual(values);
});

test('a coarse cover holds every box, under a bound that is no higher', () => {
  const corners = fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.nat(99)), {
    minLength: 1,
    maxLength: 200,
    size: 'max',
  });
  const property = fc.property(corners, fc.nat(4), (points, bits) => {
    const [queue, list] = [core.create('BoxQueue', 2), core.create('BoxList', 2)];
    for (const [k, [x, y]] of points.entries()) {
      queue.isDepthFirst = k % 3 === 0;
      queue.push(
        candidateIn(
          core,
          [
            [x, x + y],
            [-y, 0],
          ],
          { lower: x * y },
        ),
      );
    }
    queue.coarsenInto(list, bits);
    const hulls = pavingOf(core, list.rows);
    expect([queue.length, hulls.length <= 2 ** bits]).toEqual([0, true]);
    return points.every(([x, y]) =>
      hulls.some(({ lower, sides: [a, b] }) => lower <= x * y && a.lo <= x && a.hi >= x + y && b.lo <= -y && b.hi >= 0),
    );
  });
  fc.assert(property, { seed: 3 });
});

test('a stored box costs at most 16n + 48 bytes', () => {
  for (const n of [1, 6, 100]) expect(bytesPerBox(n)).toBeLessThanOrEqual(16 * n + 48);
});
