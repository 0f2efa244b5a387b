// A proof that a symmetric matrix of constants is positive semidefinite: in doubles with a shift if it is well inside
// the cone, and in integers if it is singular or nearly so.
import type { Bounds } from '../../interval/bounds.ts';
import { type Rational, reduce } from '../../interval/rational.ts';
import { throwIfMustStopAt } from '../../model/stopping.ts';
import { middle, radius, relativeError, TINY } from '../arithmetic/rounding-error.ts';
import { factorCholesky } from './dense-matrix.ts';

/** Each takes up to about a tenth of a second at its limit. */
const MAX_ROWS = 400;
const MAX_EXACT_ROWS = 60;
const MAX_EXACT_DENOMINATOR: bigint = 1n << 200n;
/** The shift of a diagonal near 1, in units of the rounding error of one row of a Cholesky factorization. */
const SHIFT_ERRORS = 16;

export interface Entry {
  readonly bounds: Bounds;
  readonly exact?: Rational;
}

/** `entryAt` is asked for i ≥ j, and gives undefined for an entry that is not known. */
export function isSemidefinite(n: number, entryAt: (i: number, j: number) => Entry | undefined): boolean {
  if (n > MAX_ROWS) return false;
  for (let i = 0; i < n; i++) if (!((entryAt(i, i)?.bounds.lo ?? -1) >= 0)) return false;
  if (n === 1) return true;
  const lower = Array.from({ length: n }, (_, i) => Array.from({ length: i + 1 }, (_, j) => entryAt(i, j)));
  if (!lower.every((row): row is Entry[] => !row.includes(undefined))) return false;
  const bounds = equilibrated(lower);
  const shift = SHIFT_ERRORS * n * relativeError(n);
  const factor = choleskyOf(bounds, -shift);
  if (factor && hasDominantResidual(bounds, factor)) return true;
  return n <= MAX_EXACT_ROWS && choleskyOf(bounds, shift) !== undefined && isExactlySemidefinite(lower);
}

/** D·A·D with a diagonal near 1. D holds powers of 2, so only an underflow rounds, which `TINY` covers. */
function equilibrated(lower: readonly Entry[][]): Bounds[][] {
  const scales = lower.map((row, i) => {
    const exponent = Math.round(Math.log2(row[i].bounds.hi) / 2);
    return Math.abs(exponent) < 400 ? Number(1n << 400n) / Number(1n << BigInt(400 + exponent)) : 1;
  });
  return lower.map((row, i) =>
    row.map(({ bounds }, j) => ({ lo: bounds.lo * (scales[i] * scales[j]), hi: bounds.hi * (scales[i] * scales[j]) })),
  );
}

function choleskyOf(lower: readonly Bounds[][], shift: number): Float64Array | undefined {
  const n = lower.length;
  const factor = new Float64Array(n * n);
  for (const [i, row] of lower.entries()) {
    for (const [j, { lo, hi }] of row.entries()) factor[i * n + j] = middle(lo, hi) + (i === j ? shift : 0);
  }
  return factorCholesky(factor, n) ? factor : undefined;
}

/** L·Lᵀ is semidefinite whatever L is. So is A − L·Lᵀ, by Gershgorin's circles, if its diagonal outweighs the rest. */
function hasDominantResidual(lower: readonly Bounds[][], factor: Float64Array): boolean {
  const n = lower.length;
  const diagonal = new Float64Array(n);
  const reach = new Float64Array(n);
  for (const [i, row] of lower.entries()) {
    for (const [j, { lo, hi }] of row.entries()) {
      let rest = middle(lo, hi);
      let size = Math.abs(rest);
      for (let k = 0; k <= j; k++) {
        const product = factor[i * n + k] * factor[j * n + k];
        rest -= product;
        size += Math.abs(product);
      }
      const error = radius(lo, hi, middle(lo, hi)) + relativeError(n) * size + TINY;
      if (i === j) diagonal[i] = rest;
      else reach[j] += Math.abs(rest) + error;
      reach[i] += i === j ? error : Math.abs(rest) + error;
    }
  }
  return diagonal.every((entry, i) => entry > reach[i] * (1 + relativeError(2 * n)));
}

/** Bareiss's elimination, whose divisions are exact. No pivot may be negative, and one that is 0 needs a column of zeros. */
function isExactlySemidefinite(lower: readonly Entry[][]): boolean {
  let common = 1n;
  for (const { exact } of lower.flat()) {
    if (!exact || common > MAX_EXACT_DENOMINATOR) return false;
    common *= reduce(common, exact.denominator).denominator;
  }
  const wholeOf = ({ numerator, denominator }: Rational): bigint => numerator * (common / denominator);
  const matrix = lower.map((row) => row.map(({ exact }) => wholeOf(exact as Rational)));
  let previous = 1n;
  for (let k = 0, steps = 0; k < matrix.length; k++) {
    const pivot = matrix[k][k];
    if (pivot < 0n || (pivot === 0n && matrix.slice(k).some((row) => row[k] !== 0n))) return false;
    if (pivot === 0n) continue;
    for (let i = k + 1; i < matrix.length; i++) {
      for (let j = k + 1; j <= i; j++) {
        throwIfMustStopAt(steps++);
        matrix[i][j] = (pivot * matrix[i][j] - matrix[i][k] * matrix[j][k]) / previous;
      }
    }
    previous = pivot;
  }
  return true;
}
