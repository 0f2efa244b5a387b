// A sparse linear program as it is known to hold, before any scaling. The proofs in safe-bound.core.ts rest on this alone.
import type { Indices, Vector } from '../arithmetic/pairs.core.ts';
import { above } from '../arithmetic/rounding-error.ts';
import { Box } from '../boxes/box.core.ts';

/**
 * Each row says that lo ≤ a·x ≤ hi for some real coefficients a, each within its radius of the one that is stored. So a
 * coefficient such as 0.1 costs a row nothing, even where its column is unbounded.
 */
export class LinearProgram {
  readonly columns: Box;
  /** lo and hi of each row. */
  readonly sides: Box;
  /** Row i has the entries from starts[i] up to starts[i + 1]. */
  readonly starts: Indices;
  readonly indices: Indices;
  readonly coefficients: Vector;
  readonly radii: Vector;
  /** For each column: a row which says that it, less a combination of earlier columns, is 0. Otherwise 0. */
  readonly definitions: Indices;
  rows: i32 = 0;
  /** The end of the row that is being written. */
  private end: i32 = 0;
  /** The entry that each column was last given. */
  private readonly entries: Indices;

  constructor(columns: i32, maxRows: i32, maxEntries: i32) {
    this.columns = new Box(columns);
    this.sides = new Box(maxRows);
    this.starts = new StaticArray<i32>(maxRows + 1);
    this.indices = new StaticArray<i32>(maxEntries);
    this.coefficients = new StaticArray<f64>(maxEntries);
    this.radii = new StaticArray<f64>(maxEntries);
    this.definitions = new StaticArray<i32>(columns);
    this.entries = new StaticArray<i32>(columns);
  }

  hasRoomFor(entries: i32): boolean {
    return this.rows < this.sides.n && this.end + entries <= this.indices.length;
  }

  /** Drops the later rows, and one that is being written. */
  truncate(rows: i32): void {
    this.rows = rows;
    this.end = this.starts[rows];
  }

  /** Adds a multiple of a column to the row that is being written. */
  put(column: i32, coefficient: f64, radius: f64): void {
    const earlier = this.entries[column];
    if (earlier >= this.starts[this.rows] && earlier < this.end && this.indices[earlier] === column) {
      const sum = this.coefficients[earlier] + coefficient;
      this.coefficients[earlier] = sum;
      this.radii[earlier] = above(above(this.radii[earlier] + radius) + Number.EPSILON * Math.abs(sum));
      return;
    }
    const entry = this.end++;
    this.entries[column] = entry;
    this.indices[entry] = column;
    this.coefficients[entry] = coefficient;
    this.radii[entry] = radius;
  }

  endRow(lo: f64, hi: f64): void {
    this.sides.set(this.rows, lo, hi);
    this.starts[++this.rows] = this.end;
  }

  /** a·x of a row. Approximate. */
  activity(row: i32, point: Vector): f64 {
    let sum: f64 = 0;
    for (let e = this.starts[row], end = this.starts[row + 1]; e < end; e++)
      sum += this.coefficients[e] * point[this.indices[e]];
    return sum;
  }
}
