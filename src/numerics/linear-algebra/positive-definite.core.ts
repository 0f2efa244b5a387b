import type { Indices, Vector } from '../arithmetic/pairs.core.ts';
import { relativeError } from '../arithmetic/rounding-error.ts';
import type { IntervalMatrix } from '../boxes/box.core.ts';
import { factorCholesky, invert } from './dense-matrix.ts';
import { type MidRadVector, midRadMatrix } from './mid-rad.core.ts';

/**
 * Proves that every symmetric matrix in an interval matrix H is positive definite. With C the inverse of the midpoint's
 * Cholesky factor, C·H·Cᵀ is near the identity, and Gershgorin's circles decide.
 */
export class DefinitenessTest {
  private readonly factor: Vector;
  private readonly inverse: Vector;
  private readonly rows: StaticArray<MidRadVector>;
  private readonly products: StaticArray<MidRadVector>;

  constructor(n: i32) {
    this.factor = new StaticArray<f64>(n * n);
    this.inverse = new StaticArray<f64>(n * n);
    this.rows = midRadMatrix(n, n);
    this.products = midRadMatrix(n, n);
  }

  /** Of the first m of the chosen rows and columns. */
  holdsFor(matrix: IntervalMatrix, chosen: Indices, m: i32): boolean {
    const rows = this.rows;
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++) {
        if (!rows[i].enclose(j, matrix.at(chosen[i], chosen[j]))) return false;
        this.factor[i * m + j] = j <= i ? rows[i].mid(j) : 0;
      }
    }
    if (!factorCholesky(this.factor, m) || !invert(this.factor, m, this.inverse)) return false;
    this.multiplyAndTranspose(m);
    this.multiplyAndTranspose(m);
    for (let i = 0; i < m; i++) {
      let reach: f64 = 0;
      for (let j = 0; j < m; j++) reach += rows[i].radius(j) + (i === j ? 0 : Math.abs(rows[i].mid(j)));
      if (!(rows[i].mid(i) > reach * (1 + relativeError(2 * m)))) return false;
    }
    return true;
  }

  /** Replaces A by an enclosure of (C·A)ᵀ. */
  private multiplyAndTranspose(m: i32): void {
    for (let i = 0; i < m; i++) this.rows[i].allowForSum(0, m, m);
    for (let i = 0; i < m; i++) this.products[i].combine(0, m, this.inverse, i * m, this.rows, m);
    for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) this.rows[i].put(j, this.products[j].at(i));
  }
}
