// The Cholesky factorization of a symmetric matrix plus a diagonal shift, within its envelope. No proof rests on it.
import { watchForStop } from '../../kernel/core/callback.core.ts';
import { type Indices, pairAt, plusProduct, total, type Vector } from '../arithmetic/pairs.core.ts';

/** A pivot that elimination has cut to this share of its entry is rounding noise. */
const LEAST_PIVOT_SHARE: f64 = 1e-15;
/** So many multiplications and additions take as long as one interval operation. */
const PRODUCTS_PER_EFFORT: f64 = 6;
const ENTRY_EFFORT: f64 = 2;

export class ShiftedCholesky {
  size: i32 = 0;
  private effort: f64 = 0;
  /** The lower triangles, row after row. */
  private readonly matrix: Vector;
  private readonly factors: Vector;
  /** The first column in which each row has an entry. Elimination fills in nothing before it. */
  private readonly firsts: Indices;
  private readonly inversePivots: Vector;

  constructor(maxSize: i32) {
    this.matrix = new StaticArray<f64>(startOf(maxSize));
    this.factors = new StaticArray<f64>(startOf(maxSize));
    this.firsts = new StaticArray<i32>(maxSize);
    this.inversePivots = new StaticArray<f64>(maxSize);
  }

  /** The work since this was last asked, in units of one interval operation. */
  takeEffort(): f64 {
    const effort = this.effort;
    this.effort = 0;
    return effort;
  }

  clear(size: i32): void {
    this.size = size;
    this.matrix.fill(0, 0, startOf(size));
    this.effort += startOf(size) / PRODUCTS_PER_EFFORT;
  }

  /** To the entries (i, j) and (j, i). */
  add(i: i32, j: i32, addend: f64): void {
    this.matrix[startOf(max(i, j)) + min(i, j)] += addend;
  }

  /** Factors the matrix + shift·diag(metric). False if that does not seem positive definite. */
  factor(shift: f64, metric: Vector): boolean {
    const factors = this.factors;
    for (let i = 0; i < this.size; i++) {
      const row = startOf(i);
      let first = 0;
      while (first < i && this.matrix[row + first] === 0) first++;
      this.firsts[i] = first;
      for (let j = first; j < i; j++) {
        const from = max(first, this.firsts[j]);
        const known = dot(factors, row + from, factors, startOf(j) + from, j - from);
        factors[row + j] = (this.matrix[row + j] - known) * this.inversePivots[j];
      }
      const entry = this.matrix[row + i] + shift * metric[i];
      const pivot = entry - dot(factors, row + first, factors, row + first, i - first);
      const width = f64(i - first + 1);
      this.effort += width * (ENTRY_EFFORT + width / (2 * PRODUCTS_PER_EFFORT));
      watchForStop((width * width) / PRODUCTS_PER_EFFORT);
      if (!(pivot > LEAST_PIVOT_SHARE * Math.abs(entry) && pivot < Infinity)) return false;
      this.inversePivots[i] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  /** Replaces the right side by the solution. */
  solve(b: Vector): void {
    const factors = this.factors;
    for (let i = 0; i < this.size; i++) {
      const first = this.firsts[i];
      b[i] = (b[i] - dot(factors, startOf(i) + first, b, first, i - first)) * this.inversePivots[i];
      this.effort += ENTRY_EFFORT + (3 * f64(i - first)) / PRODUCTS_PER_EFFORT;
    }
    for (let i = this.size - 1; i >= 0; i--) {
      const x = b[i] * this.inversePivots[i];
      b[i] = x;
      for (let j = this.firsts[i], row = startOf(i); j < i; j++) b[j] -= x * factors[row + j];
    }
  }
}

function startOf(row: i32): i32 {
  return (row * (row + 1)) >> 1;
}

function dot(x: Vector, xStart: i32, y: Vector, yStart: i32, length: i32): f64 {
  let sum = f64x2.splat(0);
  let k = 0;
  for (; k + 1 < length; k += 2) sum = plusProduct(sum, pairAt(x, xStart + k), pairAt(y, yStart + k));
  return k < length ? total(sum) + x[xStart + k] * y[yStart + k] : total(sum);
}
