// Sums over the rows are taken in blocks, so that a million terms round no worse than a few thousand.
import { relativeError } from '../../numerics/arithmetic/rounding-error.ts';

/** Within a block, at least two partial sums take turns. */
export const SUM_BLOCK: i32 = 256;

/** The error of such a sum and of so many operations on each term, relative to the sum of the terms' magnitudes. */
export function sumError(length: f64, operations: f64): f64 {
  return relativeError(Math.min(length, SUM_BLOCK) / 2 + length / SUM_BLOCK + operations + 4);
}
