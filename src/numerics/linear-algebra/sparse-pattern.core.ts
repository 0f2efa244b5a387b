import type { Indices } from '../arithmetic/pairs.core.ts';

/** Where a sparse square matrix has entries: entry k lies in `rows[k]` and `columns[k]`. Values are kept apart. */
export class SparsePattern {
  readonly n: i32;
  readonly rows: Indices;
  readonly columns: Indices;
  /** The entries of each column, as a list that ends with −1. */
  readonly firstInColumn: Indices;
  readonly nextInColumn: Indices;

  constructor(n: i32, rows: Indices, columns: Indices) {
    const firstInColumn = new StaticArray<i32>(n).fill(-1);
    const nextInColumn = new StaticArray<i32>(rows.length);
    for (let k = rows.length - 1; k >= 0; k--) {
      nextInColumn[k] = firstInColumn[columns[k]];
      firstInColumn[columns[k]] = k;
    }
    this.n = n;
    this.rows = rows;
    this.columns = columns;
    this.firstInColumn = firstInColumn;
    this.nextInColumn = nextInColumn;
  }
}
