import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Candidate } from '../../../src/numerics/boxes/candidate.ts';
import { BoxQueue, bytesPerBox } from '../../../src/numerics/store/box-queue.ts';

const lowers = fc.array(fc.integer({ min: -50, max: 50 }), { maxLength: 300, size: 'max' });
const ascending = (values: number[]) => values.toSorted((a, b) => a - b);

function queueOf(values: number[]) {
  const queue = new BoxQueue(1, ({ lower }) => lower);
  for (const lower of values) {
    const candidate = Object.assign(new Candidate(1), { lower });
    candidate.box.set([lower, lower + 1]);
    queue.push(candidate);
  }
  return queue;
}

/** Reads the boxes' sides, so a row that was mixed up with another shows. */
const drain = (queue: BoxQueue) => Array.from({ length: queue.length }, () => queue.pop(new Candidate(1)).box[0]);

test('boxes leave best first, and a purge removes just those above the cut-off', () => {
  const property = fc.property(lowers, fc.integer({ min: -60, max: 60 }), (values, cutoff) => {
    const queue = queueOf(values);
    queue.purge(cutoff, ({ lower }) => expect(lower).toBeGreaterThan(cutoff));
    expect(drain(queue)).toEqual(ascending(values.filter((value) => value <= cutoff)));
  });
  fc.assert(property, { seed: 1 });
});

test('giving boxes away loses none and repeats none', () => {
  const choices = fc.constantFrom('best' as const, 'alternate' as const, 'worst' as const);
  const property = fc.property(lowers, fc.nat(200), choices, (values, count, choice) => {
    const queue = queueOf(values);
    const given: number[] = [];
    queue.take(count, choice, ({ box }) => given.push(box[0]));
    expect(given).toHaveLength(Math.min(count, values.length));
    expect(ascending([...given, ...drain(queue)])).toEqual(ascending(values));
  });
  fc.assert(property, { seed: 2 });
});

test('depth first, the best of the latest pieces is next, however good older boxes are', () => {
  const queue = queueOf([1, 2]);
  queue.depthFirst = true;
  for (const lower of [7, 5, 9]) queue.push(Object.assign(new Candidate(1), { lower }));
  expect(queue.nextLowerBound()).toBe(5);
  expect(queue.lowerBound()).toBe(1);
});

test('a stored box costs at most 16n + 48 bytes', () => {
  for (const n of [1, 6, 100]) expect(bytesPerBox(n)).toBeLessThanOrEqual(16 * n + 48);
});
