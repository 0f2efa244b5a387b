/** Triangular factors of small matrices, in floating point. They are proposals, and prove nothing. */
import type { Core } from '../../kernel/core/core.ts';
import type { GramSchmidt } from './least-squares.core.ts';
import { dot, lengthOf, vectors, viewsOf } from './sums.ts';

/** A matrix as its columns. */
export type Columns = readonly Float64Array[];

/** The core's QR decomposition, for matrices of a fixed number of columns. */
export class Triangulator {
  /** After `factorize`, Q with each column times its diagonal entry of R. */
  readonly columns: Columns;
  private readonly qr: GramSchmidt;
  private readonly triangle: Columns;
  private readonly unit: Float64Array;

  constructor(
    core: Core,
    private readonly size: number,
    maxRows: number,
  ) {
    const rows = Math.max(maxRows, 2 * size);
    this.qr = core.create<typeof GramSchmidt>('GramSchmidt', size, rows);
    this.columns = viewsOf(this.qr.columns, size, rows);
    this.triangle = viewsOf(this.qr.triangle, size, size);
    this.unit = core.doubles(new Float64Array(size));
  }

  /** R, for the first rows of `columns`. */
  factorize(rows: number): Float64Array[] {
    this.qr.factorize(this.size, rows);
    return this.triangle.map((column) => column.slice());
  }

  /** R, for a triangle on top of a diagonal matrix. */
  factorizeStacked(triangle: Columns, diagonal: ArrayLike<number>): Float64Array[] {
    const { size } = this;
    for (const [k, column] of this.columns.entries())
      column
        .fill(0, size, 2 * size)
        .fill(diagonal[k], size + k, size + k + 1)
        .set(triangle[k]);
    return this.factorize(2 * size);
  }

  inverseOf(triangle: Columns): Float64Array[] {
    for (const [j, column] of this.triangle.entries()) column.set(triangle[j]);
    return this.triangle.map((_, j) => {
      this.qr.backSubstitute(this.unit.fill(0).fill(1, j, j + 1), this.size);
      return this.unit.slice();
    });
  }
}

/** The length of a matrix's row. */
export function rowLength(columns: Columns, row: number): number {
  return lengthOf(columns.map((column) => column[row]));
}

/** R with RᵀR = M, by columns; undefined unless M is positive definite. It reads the upper triangle. */
export function cholesky(matrix: readonly (readonly number[])[]): Float64Array[] | undefined {
  const factor = vectors(matrix.length, matrix.length);
  for (const [j, column] of factor.entries()) {
    for (let i = 0; i < j; i++) column[i] = (matrix[i][j] - dot(factor[i], column, i)) / factor[i][i];
    column[j] = Math.sqrt(matrix[j][j] - dot(column, column, j));
    if (!(column[j] > 0)) return undefined;
  }
  return factor;
}
