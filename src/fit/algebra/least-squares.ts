/** Linear least squares in floating point. What these routines give is a proposal, and proves nothing. */
import { addMultiple, dot, vectors } from './sums.ts';

/** A matrix as its columns. */
export type Columns = readonly Float64Array[];

/** Relative to a column's length. It keeps a step finite where columns are dependent, and is lost in rounding elsewhere. */
const LEAST_DAMPING = 1e-13;

/**
 * A = QR by modified Gram–Schmidt, on the first `count` columns and `length` rows. The columns become those of Q, each
 * times its diagonal entry of R.
 */
export function factorize(columns: Columns, triangle: Columns, length: number, count: number = columns.length): void {
  for (let j = 0; j < count; j++) triangle[j].fill(0);
  for (let j = 0; j < count; j++) {
    const square = dot(columns[j], columns[j], length);
    if (!(square > 0)) continue;
    triangle[j][j] = Math.sqrt(square);
    for (let k = j + 1; k < count; k++) {
      const share = dot(columns[j], columns[k], length) / square;
      triangle[k][j] = share * triangle[j][j];
      addMultiple(columns[k], -share, columns[j], length);
    }
  }
}

/** Replaces b by the solution of Rx = b. An unknown with a zero pivot is 0. */
export function backSubstitute(triangle: Columns, b: Float64Array, count: number = b.length): Float64Array {
  for (let j = count - 1; j >= 0; j--) {
    b[j] = triangle[j][j] > 0 ? b[j] / triangle[j][j] : 0;
    addMultiple(b, -b[j], triangle[j], j);
  }
  return b;
}

export function inverseOf(triangle: Columns, count: number): Float64Array[] {
  return vectors(count, count).map((unit, j) => backSubstitute(triangle, unit.fill(1, j, j + 1)));
}

/** The length of a matrix's row. */
export function rowLength(columns: Columns, row: number): number {
  return Math.hypot(...columns.map((column) => column[row]));
}

/** Minimizes ‖Ax + b‖² + ‖Dx‖² in a box around 0 by an active-set method (Stark and Parker 1995). */
export class BoundedLeastSquares {
  /** The caller fills A and then b, and `reduce` overwrites them. */
  readonly columns: Columns;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The diagonal of D. */
  readonly damping: Float64Array;
  readonly solution: Float64Array;
  /** R of [A b], which stands for them from then on. */
  readonly triangle: Columns;
  private readonly lengths: Float64Array;
  private readonly isFree: Uint8Array;
  private readonly residual: Float64Array;
  private readonly face: Columns;
  private readonly faceTriangle: Columns;
  private rows = 0;

  constructor(
    readonly size: number,
    maxRows: number,
  ) {
    this.columns = vectors(size + 1, maxRows);
    [this.lower, this.upper, this.damping, this.solution, this.lengths] = vectors(5, size);
    this.triangle = vectors(size + 1, size + 1);
    this.isFree = new Uint8Array(size);
    this.residual = new Float64Array(size + 1);
    this.face = vectors(size + 1, 2 * size);
    this.faceTriangle = vectors(size + 1, size + 1);
  }

  reduce(rows: number): void {
    this.rows = rows;
    factorize(this.columns, this.triangle, rows);
    for (let j = 0; j < this.size; j++) this.lengths[j] = Math.sqrt(dot(this.triangle[j], this.triangle[j]));
  }

  lengthOf(column: number): number {
    return this.lengths[column];
  }

  /** Returns ‖Ax + b‖² at the solution. */
  solve(): number {
    const { size, solution, isFree, residual, lower, upper } = this;
    solution.fill(0);
    residual.set(this.triangle[size]);
    for (let j = 0; j < size; j++) isFree[j] = Number((lower[j] < 0 && upper[j] > 0) || this.pullOn(j) > 0);
    // Rounding can make an active set cycle.
    for (let round = 0; round < 4 * size; round++) {
      if (!this.descendOnFace()) continue;
      let [strongest, pull] = [-1, LEAST_DAMPING * Math.sqrt(dot(residual, residual))];
      for (let j = 0; j < size; j++) {
        const own = isFree[j] ? 0 : this.pullOn(j);
        if (own > pull) [strongest, pull] = [j, own];
      }
      if (strongest < 0) break;
      isFree[strongest] = 1;
    }
    return dot(residual, residual);
  }

  /** Ax + b at the solution, in the caller's rows. */
  residualInto(into: Float64Array): void {
    into.fill(0, 0, this.rows);
    for (let j = 0; j <= this.size; j++) {
      const pivot = this.triangle[j][j];
      if (pivot > 0) addMultiple(into, this.residual[j] / pivot, this.columns[j], this.rows);
    }
  }

  /** How steeply the objective falls as an unknown leaves its bound. */
  private pullOn(j: number): number {
    const x = this.solution[j];
    const slope = (dot(this.triangle[j], this.residual) + this.damping[j] ** 2 * x) / this.lengths[j];
    return (slope < 0 ? x < this.upper[j] : x > this.lower[j]) ? Math.abs(slope) : 0;
  }

  /** Moves the free unknowns towards their optimum, until one meets a bound. Returns whether none did. */
  private descendOnFace(): boolean {
    const { size, solution, isFree, residual, lower, upper, face, faceTriangle, triangle } = this;
    const free: number[] = [];
    for (let j = 0; j < size; j++) if (isFree[j]) free.push(j);
    const count = free.length;
    for (let f = 0; f <= count; f++) {
      const source = f < count ? triangle[free[f]] : residual;
      for (let i = 0; i < size + count; i++) face[f][i] = i < size ? source[i] : 0;
    }
    for (let f = 0; f < count; f++) {
      face[f][size + f] = Math.max(this.damping[free[f]], LEAST_DAMPING * this.lengths[free[f]]);
      face[count][size + f] = this.damping[free[f]] * solution[free[f]];
    }
    factorize(face, faceTriangle, size + count, count + 1);
    const ascent = backSubstitute(faceTriangle, faceTriangle[count], count);

    let [reach, blocked] = [1, -1];
    for (let f = 0; f < count; f++) {
      const room = ((ascent[f] > 0 ? lower : upper)[free[f]] - solution[free[f]]) / -ascent[f];
      if (ascent[f] !== 0 && room < reach) [reach, blocked] = [room, f];
    }
    for (let f = 0; f < count; f++) {
      const j = free[f];
      const target = f === blocked ? (ascent[f] > 0 ? lower : upper)[j] : solution[j] - reach * ascent[f];
      const moved = Math.min(Math.max(target, lower[j]), upper[j]);
      if (!Number.isFinite(moved)) continue;
      addMultiple(residual, moved - solution[j], triangle[j]);
      solution[j] = moved;
    }
    if (blocked >= 0) isFree[free[blocked]] = 0;
    return blocked < 0;
  }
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
