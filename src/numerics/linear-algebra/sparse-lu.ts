// The interval Gaussian algorithm (Ibraev 3.1) on a sparse matrix: left-looking LU factorization with row pivoting.
// The factors hold those of every real matrix in the interval matrix, so no rounding error is left to account for.
import { above, below } from '../rounding-error.ts';
import { entriesBy, type Pattern } from './pattern.ts';

/** Without exchanges of rows the algorithm is exact on the matrices of discretized diffusion (M-matrices). */
const DIAGONAL_BIAS = 16;

/** The off-diagonal entries of a triangular factor, column after column. */
class Factor {
  length = 0;
  readonly starts: Int32Array;
  readonly rows: number[] = [];
  readonly values: number[] = [];

  constructor(n: number) {
    this.starts = new Int32Array(n + 1);
  }

  append(row: number, lo: number, hi: number): void {
    this.rows[this.length] = row;
    this.values[2 * this.length] = lo;
    this.values[2 * this.length++ + 1] = hi;
  }

  /** Takes [lo, hi] times a column from the vector. An overflow leaves an infinity or a NaN there. */
  subtractMultiple(column: number, lo: number, hi: number, vector: Float64Array): void {
    const { rows, values, starts } = this;
    for (let k = starts[column]; k < starts[column + 1]; k++) {
      const a = values[2 * k];
      const b = values[2 * k + 1];
      const at = 2 * rows[k];
      vector[at] = below(vector[at] - above(Math.max(a * lo, a * hi, b * lo, b * hi)));
      vector[at + 1] = above(vector[at + 1] - below(Math.min(a * lo, a * hi, b * lo, b * hi)));
    }
  }
}

export class SparseLu {
  private readonly pattern: Pattern;
  private readonly order: Int32Array;
  private readonly entries: number[][];
  private readonly lower: Factor;
  private readonly upper: Factor;
  /** For each step of the elimination, its row and its pivot; and for each row its step, or n before that. */
  private readonly pivotRows: Int32Array;
  private readonly pivots: Float64Array;
  private readonly steps: Int32Array;
  /** The column that is being eliminated, and the rows in which it has entries. */
  private readonly column: Float64Array;
  private readonly filled: Set<number> = new Set();

  /** The columns are eliminated in the given order. */
  constructor(pattern: Pattern, order: Int32Array) {
    const { n } = pattern;
    this.pattern = pattern;
    this.order = order;
    this.entries = entriesBy(pattern.columns, n);
    this.lower = new Factor(n);
    this.upper = new Factor(n);
    this.pivotRows = new Int32Array(n);
    this.pivots = new Float64Array(2 * n);
    this.steps = new Int32Array(n);
    this.column = new Float64Array(2 * n);
  }

  /** The entries of L, its diagonal included. */
  get size(): number {
    return this.lower.length + this.pattern.n;
  }

  /** True proves that every matrix in the interval matrix is regular. */
  factor(values: Float64Array): boolean {
    const { n } = this.pattern;
    this.lower.length = this.upper.length = 0;
    this.steps.fill(n);
    for (let step = 0; step < n; step++) {
      this.eliminate(values, step);
      if (!this.pivot(step)) return false;
    }
    return true;
  }

  /** Encloses the solutions of A·x = b, and destroys b. An entry that is not finite proves nothing. */
  solve(b: Float64Array, x: Float64Array): void {
    const { pivotRows, pivots, order } = this;
    for (let step = 0; step < order.length; step++) {
      this.lower.subtractMultiple(step, b[2 * pivotRows[step]], b[2 * pivotRows[step] + 1], b);
    }
    for (let step = order.length - 1; step >= 0; step--) {
      const [row, j] = [pivotRows[step], order[step]];
      divide(b, row, pivots[2 * step], pivots[2 * step + 1]);
      x[2 * j] = b[2 * row];
      x[2 * j + 1] = b[2 * row + 1];
      this.upper.subtractMultiple(step, x[2 * j], x[2 * j + 1], b);
    }
  }

  /** Applies the earlier steps to this step's column, which gives its part in U. */
  private eliminate(values: Float64Array, step: number): void {
    const { column, filled, lower, upper } = this;
    for (const row of filled) column.fill(0, 2 * row, 2 * row + 2);
    filled.clear();
    let first = step;
    for (const k of this.entries[this.order[step]]) {
      const row = this.pattern.rows[k];
      column[2 * row] = values[2 * k];
      column[2 * row + 1] = values[2 * k + 1];
      filled.add(row);
      first = Math.min(first, this.steps[row]);
    }
    for (let earlier = first; earlier < step; earlier++) {
      const row = this.pivotRows[earlier];
      if (!filled.has(row)) continue;
      upper.append(row, column[2 * row], column[2 * row + 1]);
      lower.subtractMultiple(earlier, column[2 * row], column[2 * row + 1], column);
      for (let k = lower.starts[earlier]; k < lower.starts[earlier + 1]; k++) filled.add(lower.rows[k]);
    }
    upper.starts[step + 1] = upper.length;
  }

  /** Chooses the entry farthest from zero, and divides the rest by it, which gives the column of L. */
  private pivot(step: number): boolean {
    const { column, filled, lower, steps } = this;
    let [best, farthest] = [-1, 0];
    for (const row of filled) {
      if (!Number.isFinite(column[2 * row] + column[2 * row + 1])) return false;
      const distance = Math.max(column[2 * row], -column[2 * row + 1]) * (row === this.order[step] ? DIAGONAL_BIAS : 1);
      if (steps[row] > step && distance > farthest) [best, farthest] = [row, distance];
    }
    if (best < 0) return false;
    steps[best] = step;
    this.pivotRows[step] = best;
    this.pivots.set(column.subarray(2 * best, 2 * best + 2), 2 * step);
    for (const row of filled) {
      if (steps[row] <= step) continue;
      divide(column, row, column[2 * best], column[2 * best + 1]);
      lower.append(row, column[2 * row], column[2 * row + 1]);
    }
    lower.starts[step + 1] = lower.length;
    return true;
  }
}

/** Divides an entry by an interval that does not hold zero. */
function divide(vector: Float64Array, i: number, lo: number, hi: number): void {
  const a = vector[2 * i];
  const b = vector[2 * i + 1];
  vector[2 * i] = below(Math.min(a / lo, a / hi, b / lo, b / hi));
  vector[2 * i + 1] = above(Math.max(a / lo, a / hi, b / lo, b / hi));
}
