// Linear least squares in floating point. What these classes give is a proposal, and proves nothing.
import { clamped, evenVector, greater, type Indices, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { addScaled, blockedDot, copyEntries, VectorList } from './vectors.core.ts';

/** Relative to a column's length. It keeps a step finite where columns are dependent, and is lost in rounding elsewhere. */
const LEAST_DAMPING: f64 = 1e-13;

/** A = QR by modified Gram–Schmidt. Both matrices are held by columns. */
export class GramSchmidt {
  /** The caller fills in A. It becomes Q, each column times its diagonal entry of R. */
  readonly columns: VectorList;
  readonly triangle: VectorList;

  constructor(maxColumns: i32, maxRows: i32) {
    this.columns = new VectorList(maxColumns, maxRows);
    this.triangle = new VectorList(maxColumns, maxColumns);
  }

  factorize(count: i32, rows: i32): void {
    const columns = this.columns.vectors;
    const triangle = this.triangle.vectors;
    for (let j = 0; j < count; j++) triangle[j].fill(0);
    for (let j = 0; j < count; j++) {
      const square = blockedDot(columns[j], columns[j], rows);
      if (!(square > 0)) continue;
      triangle[j][j] = Math.sqrt(square);
      for (let k = j + 1; k < count; k++) {
        const share = blockedDot(columns[j], columns[k], rows) / square;
        triangle[k][j] = share * triangle[j][j];
        addScaled(columns[k], -share, columns[j], rows);
      }
    }
  }

  /** Replaces b by the solution of Rx = b in the first unknowns. One with a zero pivot is 0. */
  backSubstitute(b: Vector, count: i32): void {
    for (let j = count - 1; j >= 0; j--) {
      const column = this.triangle.at(j);
      b[j] = column[j] > 0 ? b[j] / column[j] : 0;
      for (let i = 0; i < j; i++) b[i] -= b[j] * column[i];
    }
  }
}

/** Minimizes ‖Ax + b‖² + ‖Dx‖² in a box around 0, by an active-set method. */
export class BoundedLeastSquares {
  /** The caller fills its columns with A and then b. After `reduce`, its triangle stands for them. */
  readonly system: GramSchmidt;
  readonly lower: Vector;
  readonly upper: Vector;
  /** The diagonal of D. */
  readonly damping: Vector;
  readonly solution: Vector;
  /** Of the columns of A. */
  readonly lengths: Vector;
  private readonly isFree: Indices;
  private readonly free: Indices;
  private readonly residual: Vector;
  private readonly face: GramSchmidt;
  private rows: i32 = 0;

  constructor(
    private readonly size: i32,
    maxRows: i32,
  ) {
    this.system = new GramSchmidt(size + 1, maxRows);
    this.lower = new StaticArray<f64>(size);
    this.upper = new StaticArray<f64>(size);
    this.damping = new StaticArray<f64>(size);
    this.solution = new StaticArray<f64>(size);
    this.lengths = new StaticArray<f64>(size);
    this.isFree = new StaticArray<i32>(size);
    this.free = new StaticArray<i32>(size);
    this.residual = evenVector(size + 1);
    this.face = new GramSchmidt(size + 1, 2 * size);
  }

  reduce(rows: i32): void {
    this.rows = rows;
    this.system.factorize(this.size + 1, rows);
    for (let j = 0; j < this.size; j++)
      this.lengths[j] = Math.sqrt(blockedDot(this.reduced(j), this.reduced(j), j + 1));
  }

  /** Returns ‖Ax + b‖² at the solution. */
  solve(): f64 {
    const size = this.size;
    this.solution.fill(0);
    copyEntries(this.residual, this.reduced(size), size + 1);
    for (let j = 0; j < size; j++) this.isFree[j] = i32((this.lower[j] < 0 && this.upper[j] > 0) || this.pullOn(j) > 0);
    // Rounding can make an active set cycle.
    for (let round = 0; round < 4 * size; round++) {
      if (!this.descendOnFace()) continue;
      let strongest = -1;
      let pull = LEAST_DAMPING * Math.sqrt(blockedDot(this.residual, this.residual, size + 1));
      for (let j = 0; j < size; j++) {
        const own: f64 = this.isFree[j] === 1 ? 0 : this.pullOn(j);
        if (own > pull) strongest = j;
        pull = greater(pull, own);
      }
      if (strongest < 0) break;
      this.isFree[strongest] = 1;
    }
    return blockedDot(this.residual, this.residual, size + 1);
  }

  /** Ax + b at the solution, in the caller's rows. */
  residualInto(into: Vector): void {
    into.fill(0, 0, this.rows);
    for (let j = 0; j <= this.size; j++) {
      const pivot = this.reduced(j)[j];
      if (pivot > 0) addScaled(into, this.residual[j] / pivot, this.system.columns.at(j), this.rows);
    }
  }

  private reduced(column: i32): Vector {
    return this.system.triangle.at(column);
  }

  /** How steeply the objective falls as an unknown leaves its bound. */
  private pullOn(j: i32): f64 {
    const x = this.solution[j];
    const slope =
      (blockedDot(this.reduced(j), this.residual, j + 1) + this.damping[j] * this.damping[j] * x) / this.lengths[j];
    return (slope < 0 ? x < this.upper[j] : x > this.lower[j]) ? Math.abs(slope) : 0;
  }

  /** Moves the free unknowns towards their optimum, until one meets a bound. Returns whether none did. */
  private descendOnFace(): boolean {
    const solution = this.solution;
    let count = 0;
    for (let j = 0; j < this.size; j++) if (this.isFree[j] === 1) this.free[count++] = j;
    const ascent = this.ascentOnFace(count);
    let reach: f64 = 1;
    let blocked = -1;
    for (let f = 0; f < count; f++) {
      const room = (solution[this.free[f]] - this.boundAgainst(this.free[f], ascent[f])) / ascent[f];
      if (ascent[f] === 0 || !(room < reach)) continue;
      reach = room;
      blocked = f;
    }
    for (let f = 0; f < count; f++) {
      const j = this.free[f];
      const target = f === blocked ? this.boundAgainst(j, ascent[f]) : solution[j] - reach * ascent[f];
      const moved = clamped(target, this.lower[j], this.upper[j]);
      if (!(Math.abs(moved) < Infinity)) continue;
      addScaled(this.residual, moved - solution[j], this.reduced(j), j + 1);
      solution[j] = moved;
    }
    if (blocked >= 0) this.isFree[this.free[blocked]] = 0;
    return blocked < 0;
  }

  private boundAgainst(j: i32, ascent: f64): f64 {
    return ascent > 0 ? this.lower[j] : this.upper[j];
  }

  /** The negative of the step to the optimum of the free unknowns. */
  private ascentOnFace(count: i32): Vector {
    const size = this.size;
    const columns = this.face.columns.vectors;
    for (let f = 0; f <= count; f++) {
      copyEntries(columns[f], f < count ? this.reduced(this.free[f]) : this.residual, size);
      columns[f].fill(0, size, size + count);
    }
    for (let f = 0; f < count; f++) {
      const j = this.free[f];
      columns[f][size + f] = greater(this.damping[j], LEAST_DAMPING * this.lengths[j]);
      columns[count][size + f] = this.damping[j] * this.solution[j];
    }
    this.face.factorize(count + 1, size + count);
    const ascent = this.face.triangle.at(count);
    this.face.backSubstitute(ascent, count);
    return ascent;
  }
}
