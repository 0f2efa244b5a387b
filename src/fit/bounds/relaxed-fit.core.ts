// Fits the Taylor models on a box, and counts of each residual only what exceeds its error:
// minimize Σ max(|ρᵢ(t, β)| − eᵢ(β), 0)². The excesses at the optimum are the best multipliers for a lower bound.
// Nothing here needs to be right for that bound to hold.
import {
  clamped,
  evenVector,
  type Indices,
  pairAt,
  setPairAt,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { BoundedLeastSquares } from '../algebra/least-squares.core.ts';
import { addScaled, blockedDot, copyEntries, VectorList } from '../algebra/vectors.core.ts';
import type { TaylorRows } from './taylor-rows.core.ts';

/** A step sees only the rows that are in excess now, so it may overshoot. It is then cut by this factor, a few times. */
const STEP_CUT: f64 = 0.3;
const STEP_TRIES: i32 = 10;

export class RelaxedFit {
  /** t, and then β. */
  readonly point: Vector;
  /** The relaxed sum of squares at the point. No bound from these models can be higher. */
  value: f64 = 0;
  /** By row. */
  readonly errors: Vector;
  readonly multipliers: Vector;
  private readonly residuals: Vector;
  private readonly excesses: Vector;
  private readonly basis: VectorList;
  private readonly scratch: Vector;
  private readonly from: Vector;
  private readonly active: Indices;
  private readonly solver: BoundedLeastSquares;

  constructor(private readonly rows: TaylorRows) {
    const rowCount = rows.layout.rowCount;
    const size = rows.layout.nonlinearCount + rows.layout.linearCount;
    this.point = new StaticArray<f64>(size);
    this.from = new StaticArray<f64>(size);
    this.errors = evenVector(rowCount);
    this.multipliers = evenVector(rowCount);
    this.residuals = evenVector(rowCount);
    this.excesses = evenVector(rowCount);
    this.scratch = evenVector(rowCount);
    this.basis = new VectorList(rows.layout.linearCount, rowCount);
    this.active = new StaticArray<i32>(rowCount);
    this.solver = new BoundedLeastSquares(size, rowCount);
  }

  /** The sum of squares at the point if every error counts against it. */
  get pessimisticValue(): f64 {
    const rowCount = this.rows.layout.rowCount;
    for (let i = 0; i < rowCount; i += 2)
      setPairAt(this.scratch, i, f64x2.add(f64x2.abs(pairAt(this.residuals, i)), pairAt(this.errors, i)));
    return blockedDot(this.scratch, this.scratch, rowCount);
  }

  start(box: Vector, beta: Vector): void {
    const n = this.rows.layout.nonlinearCount;
    for (let k = 0; k < this.point.length; k++)
      this.point[k] = k < n ? 0 : clamped(beta[k - n], box[2 * k], box[2 * k + 1]);
    this.evaluate();
  }

  /**
   * Plans a Gauss–Newton step. The residuals that it promises become the multipliers, since they are orthogonal to
   * every direction in which the step was free. Returns their sum of squares.
   */
  planStep(box: Vector): f64 {
    const solver = this.solver;
    const count = this.linearize();
    for (let k = 0; k < this.point.length; k++) {
      const isLinear = k >= this.rows.layout.nonlinearCount;
      solver.lower[k] = (isLinear ? box[2 * k] : -1) - this.point[k];
      solver.upper[k] = (isLinear ? box[2 * k + 1] : 1) - this.point[k];
    }
    solver.reduce(count);
    const promised = solver.solve();
    solver.residualInto(this.scratch);
    this.multipliers.fill(0);
    for (let a = 0; a < count; a++) this.multipliers[this.active[a]] = this.scratch[a];
    return promised;
  }

  /** Returns whether the value fell. */
  takeStep(): boolean {
    const before = this.value;
    copyEntries(this.from, this.point, this.point.length);
    let share: f64 = 1;
    for (let tries = 0; tries < STEP_TRIES; tries++, share *= STEP_CUT) {
      for (let k = 0; k < this.point.length; k++) {
        const moved = this.from[k] + share * this.solver.solution[k];
        this.point[k] = k < this.rows.layout.nonlinearCount ? clamped(moved, -1, 1) : moved;
      }
      this.evaluate();
      if (this.value < before) return true;
    }
    copyEntries(this.point, this.from, this.point.length);
    this.evaluate();
    return false;
  }

  private evaluate(): void {
    const rows = this.rows;
    const layout = rows.layout;
    const rowCount = layout.rowCount;
    for (let term = 0; term < layout.columns.length; term++) {
      const column = layout.columns[term];
      const sum = column < layout.linearCount ? this.basis.at(column) : this.residuals;
      if (term === column) copyEntries(sum, rows.coefficients.at(term), rowCount);
      else
        addScaled(
          sum,
          this.point[layout.firsts[term]] * this.tOrOne(layout.seconds[term]),
          rows.coefficients.at(term),
          rowCount,
        );
    }
    copyEntries(this.errors, rows.errors.at(layout.linearCount), rowCount);
    for (let j = 0; j < layout.linearCount; j++) {
      addScaled(this.residuals, this.factorOf(j), this.basis.at(j), rowCount);
      addScaled(this.errors, Math.abs(this.factorOf(j)), rows.errors.at(j), rowCount);
    }
    for (let i = 0; i < rowCount; i += 2) {
      const residual = pairAt(this.residuals, i);
      const error = pairAt(this.errors, i);
      setPairAt(this.excesses, i, f64x2.sub(residual, f64x2.pmin(f64x2.pmax(residual, f64x2.neg(error)), error)));
    }
    this.value = blockedDot(this.excesses, this.excesses, rowCount);
  }

  /** Fills the solver with the rows that are in excess, and returns their number. */
  private linearize(): i32 {
    const rows = this.rows;
    const layout = rows.layout;
    const n = layout.nonlinearCount;
    const rowCount = layout.rowCount;
    const columns = this.solver.system.columns.vectors;
    const active = this.active;
    let count = 0;
    for (let i = 0; i < rowCount; i++) {
      active[count] = i;
      count += i32(this.excesses[i] !== 0);
    }
    for (let k = 0; k < n; k++) columns[k].fill(0);
    for (let term = layout.linearCount + 1; term < layout.columns.length; term++) {
      const k = layout.firsts[term];
      const l = layout.seconds[term];
      const factor = this.factorOf(layout.columns[term]);
      addScaled(columns[k], factor * this.tOrOne(l), rows.coefficients.at(term), rowCount);
      if (l >= 0) addScaled(columns[l], factor * this.point[k], rows.coefficients.at(term), rowCount);
    }
    for (let k = 0; k < n; k++) gather(columns[k], columns[k], active, count);
    const excesses = columns[this.point.length];
    gather(excesses, this.excesses, active, count);
    for (let j = 0; j < layout.linearCount; j++) {
      // A larger |β| also makes the errors larger, which lowers every excess.
      const sign = Math.sign(this.factorOf(j));
      const target = columns[n + j];
      const values = this.basis.at(j);
      const errors = rows.errors.at(j);
      for (let a = 0; a < count; a++) target[a] = values[active[a]] - sign * copysign(errors[active[a]], excesses[a]);
    }
    return count;
  }

  private factorOf(column: i32): f64 {
    return column < this.rows.layout.linearCount ? this.point[this.rows.layout.nonlinearCount + column] : 1;
  }

  private tOrOne(k: i32): f64 {
    return k < 0 ? 1 : this.point[k];
  }
}

/** The two may be one vector, since the places rise. */
function gather(to: Vector, from: Vector, places: Indices, count: i32): void {
  for (let a = 0; a < count; a++) to[a] = from[places[a]];
}
