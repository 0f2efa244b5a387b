// Plain values in and out of the core, for tests of its classes.
import type { Core } from '../../src/kernel/core/core.ts';
import { boxIn, readSides } from '../../src/numerics/boxes/starting-box.ts';

export type Box = readonly (readonly [number, number])[];

export const holds = (box: Box, point: readonly number[]) =>
  box.every(([lo, hi], i) => lo <= point[i] && point[i] <= hi);

export const intervalsIn = (core: Core, box: Box) =>
  boxIn(
    core,
    box.map(([lo, hi]) => ({ lo, hi })),
  );

export const intervalsOf = (box) => readSides(box).map(({ lo, hi }): [number, number] => [lo, hi]);

export function candidateIn(core: Core, box: Box, fields = {}) {
  const candidate = Object.assign(core.create('Candidate', box.length), fields);
  candidate.box.ends.set(box.flat());
  return candidate;
}

export const plain = ({ lower, upper, directions, memo, box }) => ({
  lower,
  upper,
  directions,
  memo,
  box: intervalsOf(box),
});

/** Empties a queue of boxes in n variables, in its order. */
export function drain(core: Core, queue, n: number) {
  const candidate = core.create('Candidate', n);
  return Array.from({ length: queue.length }, () => plain(queue.pop(candidate)));
}
