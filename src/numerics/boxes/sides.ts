// Measures of a box's sides, and of how far a step has narrowed them.
import type { Domain } from './domain.ts';

/** A side that keeps more than this share of its width has stalled. Smaller gains could go on for ever. */
const STALLED_SHARE = 0.9;
/** Nor does it count to narrow a side that is already this small, relative to its variable's scale. */
const NEGLIGIBLE_WIDTH: number = 2 ** -44;

export function largestWidth(box: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < box.length; i += 2) largest = Math.max(largest, box[i + 1] - box[i]);
  return largest;
}

export function widenToHold(hull: Float64Array, box: Float64Array): void {
  for (let i = 0; i < hull.length; i += 2) {
    hull[i] = Math.min(hull[i], box[i]);
    hull[i + 1] = Math.max(hull[i + 1], box[i + 1]);
  }
}

/** How many of the sides that matter a step has reduced. */
export const Progress = { none: 0, some: 1, all: 2 } as const;
export type Progress = (typeof Progress)[keyof typeof Progress];

export function progressOf(
  domain: Domain,
  before: Float64Array,
  after: Float64Array,
  stalledShare: number = STALLED_SHARE,
): Progress {
  let reduced = 0;
  let stalled = 0;
  for (let i = 0; i < domain.n; i++) {
    if (domain.relativeWidth(before, i) <= NEGLIGIBLE_WIDTH) continue;
    if (after[2 * i + 1] - after[2 * i] < stalledShare * (before[2 * i + 1] - before[2 * i])) reduced++;
    else stalled++;
  }
  if (reduced === 0) return Progress.none;
  return stalled === 0 ? Progress.all : Progress.some;
}

/**
 * Lists the variables by which the derivative vanishes at a minimizer in the box, and returns their number. One that
 * may lie on a face is not among them, and gives no equation.
 */
export function listFreeVariables(domain: Domain, box: Float64Array, free: Int32Array): number {
  let count = 0;
  for (let i = 0; i < domain.n; i++) if (!domain.touchesFace(box, i)) free[count++] = i;
  return count;
}
