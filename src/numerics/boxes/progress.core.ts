// Measures of how far a step has narrowed a box.
import { lesser } from '../arithmetic/pairs.core.ts';
import type { Box } from './box.core.ts';
import type { Domain } from './domain.core.ts';

/** A side that keeps more than this share of its width has stalled. Smaller gains could go on for ever. */
export const STALLED_SHARE: f64 = 0.9;

/** Nor does it count to narrow a side that is already this small, relative to its variable's scale. */
const NEGLIGIBLE_WIDTH: f64 = 2 ** -44;

/** A side that collapses counts as four bisections: the other sides are as wide as before. */
const MAX_GAIN_PER_SIDE: f64 = 16;

/** How many of the sides that matter a step has reduced. */
export enum Progress {
  none = 0,
  some = 1,
  all = 2,
}

export function progressOf(domain: Domain, before: Box, after: Box, stalledShare: f64): Progress {
  let reduced = 0;
  let stalled = 0;
  for (let i = 0; i < domain.n; i++) {
    if (domain.relativeWidth(before, i) <= NEGLIGIBLE_WIDTH) continue;
    if (after.width(i) < stalledShare * before.width(i)) reduced++;
    else stalled++;
  }
  if (reduced === 0) return Progress.none;
  return stalled === 0 ? Progress.all : Progress.some;
}

/** The factor by which a narrowing has reduced the volume: 2 if it is worth one bisection. */
export function gainBetween(domain: Domain, before: Box, after: Box): f64 {
  let gain: f64 = 1;
  for (let i = 0; i < domain.n; i++) {
    if (after.width(i) < before.width(i) && domain.relativeWidth(before, i) > NEGLIGIBLE_WIDTH) {
      gain *= lesser(before.width(i) / Math.abs(after.width(i)), MAX_GAIN_PER_SIDE);
    }
  }
  return gain;
}
