// The interval Gaussian algorithm (Ibraev 3.1) on a sparse matrix: left-looking LU factorization with row pivoting.
// The factors hold those of every real matrix in the interval matrix, so no rounding error is left to account for.
import { watchForStop } from '../../kernel/core/callback.core.ts';
import { intervalSum, negative, product, quotientByPositive } from '../arithmetic/interval-pairs.core.ts';
import { first, greater, type Indices, type Pair, second, total } from '../arithmetic/pairs.core.ts';
import { Box } from '../boxes/box.core.ts';
import type { SparsePattern } from './sparse-pattern.core.ts';

/** Without exchanges of rows the algorithm is exact on the matrices of discretized diffusion (M-matrices). */
const DIAGONAL_BIAS: f64 = 16;
const NONE: i32 = -1;

/** The off-diagonal entries of a triangular factor, column after column. */
class Factor {
  length: i32 = 0;
  readonly starts: Indices;
  rows: Indices;
  private values: Box;

  constructor(n: i32) {
    this.starts = new StaticArray<i32>(n + 1);
    this.rows = new StaticArray<i32>(n);
    this.values = new Box(n);
  }

  append(row: i32, value: Pair): void {
    if (this.length === this.rows.length) this.grow();
    this.rows[this.length] = row;
    this.values.setSide(this.length++, value);
  }

  /** Takes a multiple of a column from the vector. An overflow leaves an infinite end there. */
  subtractMultiple(column: i32, multiple: Pair, vector: Box): void {
    const factor = negative(multiple);
    watchForStop(1 + this.starts[column + 1] - this.starts[column]);
    for (let k = this.starts[column], end = this.starts[column + 1]; k < end; k++) {
      const row = this.rows[k];
      vector.setSide(row, intervalSum(vector.side(row), product(this.values.side(k), factor)));
    }
  }

  private grow(): void {
    const rows = this.rows;
    const values = this.values;
    this.rows = new StaticArray<i32>(2 * rows.length);
    this.values = new Box(2 * rows.length);
    for (let k = 0; k < rows.length; k++) {
      this.rows[k] = rows[k];
      this.values.setSide(k, values.side(k));
    }
  }
}

export class SparseLu {
  private readonly lower: Factor;
  private readonly upper: Factor;
  /** For each step of the elimination, its row and its pivot; and for each row its step, or n before that. */
  private readonly pivotRows: Indices;
  private readonly pivots: Box;
  private readonly steps: Indices;
  /** The column that is being eliminated, and the rows in which it has entries. */
  private readonly column: Box;
  private readonly filled: i32[] = [];
  private readonly isFilled: StaticArray<boolean>;

  /** The columns are eliminated in the given order. */
  constructor(
    private readonly pattern: SparsePattern,
    private readonly order: Indices,
  ) {
    const n = pattern.n;
    this.lower = new Factor(n);
    this.upper = new Factor(n);
    this.pivotRows = new StaticArray<i32>(n);
    this.pivots = new Box(n);
    this.steps = new StaticArray<i32>(n);
    this.column = new Box(n);
    this.isFilled = new StaticArray<boolean>(n);
  }

  /** The entries of L, its diagonal included. */
  get size(): i32 {
    return this.lower.length + this.pattern.n;
  }

  /** Takes a value for each entry of the pattern. True proves that every matrix in the interval matrix is regular. */
  factor(values: Box): boolean {
    const n = this.pattern.n;
    this.lower.length = 0;
    this.upper.length = 0;
    this.steps.fill(n);
    for (let step = 0; step < n; step++) {
      this.eliminate(values, step);
      if (!this.pivot(step)) return false;
    }
    return true;
  }

  /** Encloses the solutions of A·x = b, and destroys b. */
  solve(b: Box, x: Box): void {
    const n = this.pattern.n;
    for (let step = 0; step < n; step++) this.lower.subtractMultiple(step, b.side(this.pivotRows[step]), b);
    for (let step = n - 1; step >= 0; step--) {
      const solution = quotient(b.side(this.pivotRows[step]), this.pivots.side(step));
      x.setSide(this.order[step], solution);
      this.upper.subtractMultiple(step, solution, b);
    }
  }

  /** Applies the earlier steps to this step's column, which gives its part in U. */
  private eliminate(values: Box, step: i32): void {
    const column = this.column;
    const lower = this.lower;
    while (this.filled.length > 0) {
      const row = this.filled.pop() as i32;
      column.set(row, 0, 0);
      this.isFilled[row] = false;
    }
    let earliest = step;
    for (let k = this.pattern.firstInColumn[this.order[step]]; k !== NONE; k = this.pattern.nextInColumn[k]) {
      const row = this.pattern.rows[k];
      column.setSide(row, values.side(k));
      this.fill(row);
      earliest = min(earliest, this.steps[row]);
    }
    for (let earlier = earliest; earlier < step; earlier++) {
      const row = this.pivotRows[earlier];
      if (!this.isFilled[row]) continue;
      this.upper.append(row, column.side(row));
      lower.subtractMultiple(earlier, column.side(row), column);
      for (let k = lower.starts[earlier]; k < lower.starts[earlier + 1]; k++) this.fill(lower.rows[k]);
    }
    this.upper.starts[step + 1] = this.upper.length;
  }

  private fill(row: i32): void {
    if (!this.isFilled[row]) this.filled.push(row);
    this.isFilled[row] = true;
  }

  /** Chooses the entry farthest from zero, and divides the rest by it, which gives the column of L. */
  private pivot(step: i32): boolean {
    const column = this.column;
    let best = NONE;
    let farthest: f64 = 0;
    for (let k = 0; k < this.filled.length; k++) {
      const row = this.filled[k];
      if (!Number.isFinite(total(column.side(row)))) return false;
      const distance = greater(column.lo(row), -column.hi(row)) * (row === this.order[step] ? DIAGONAL_BIAS : 1);
      if (this.steps[row] <= step || distance <= farthest) continue;
      best = row;
      farthest = distance;
    }
    if (best === NONE) return false;
    this.steps[best] = step;
    this.pivotRows[step] = best;
    this.pivots.setSide(step, column.side(best));
    for (let k = 0; k < this.filled.length; k++) {
      const row = this.filled[k];
      if (this.steps[row] > step) this.lower.append(row, quotient(column.side(row), column.side(best)));
    }
    this.lower.starts[step + 1] = this.lower.length;
    return true;
  }
}

function quotient(x: Pair, divisor: Pair): Pair {
  assert(first(divisor) > 0 || second(divisor) < 0, 'a pivot does not hold zero');
  return first(divisor) > 0 ? quotientByPositive(x, divisor) : quotientByPositive(negative(x), negative(divisor));
}
