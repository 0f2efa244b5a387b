/**
 * Fits the Taylor models on a box, and counts of each residual only what exceeds its error:
 * minimize Σ max(|ρᵢ(t, β)| − eᵢ(β), 0)². The excesses at the optimum are the best multipliers for a lower bound.
 * Nothing here needs to be right for that bound to hold.
 */
import { BoundedLeastSquares } from '../algebra/least-squares.ts';
import { addMultiple, vectors } from '../algebra/sums.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import type { TaylorRows } from './taylor-rows.ts';

/** A step sees only the rows that are in excess now, so it may overshoot. */
const STEP_SHARES: readonly number[] = [1, 0.4, 0.1, 0.01];

export class RelaxedFit {
  /** t, and then β. */
  readonly point: Float64Array;
  readonly beta: Float64Array;
  /** The relaxed sum of squares at the point. No bound from these models can be higher. */
  value = 0;
  /** The sum of squares at the point if every error counts against it. */
  pessimisticValue = 0;
  /** By row. */
  readonly errors: Float64Array;
  readonly multipliers: Float64Array;
  private readonly excesses: Float64Array;
  private readonly basis: Float64Array[];
  private readonly compact: Float64Array;
  private readonly active: Int32Array;
  private readonly solver: BoundedLeastSquares;

  constructor(
    private readonly model: SeparableModel,
    private readonly rows: TaylorRows,
  ) {
    const { size, rowCount, linearCount, nonlinearCount } = model;
    this.point = new Float64Array(size);
    this.beta = this.point.subarray(nonlinearCount);
    [this.errors, this.multipliers, this.excesses, this.compact] = vectors(4, rowCount);
    this.basis = vectors(linearCount + 1, rowCount);
    this.active = new Int32Array(rowCount);
    this.solver = new BoundedLeastSquares(size, rowCount);
  }

  start(box: Float64Array, beta: Float64Array): void {
    const n = this.model.nonlinearCount;
    this.point.fill(0);
    for (let j = 0; j < beta.length; j++)
      this.beta[j] = Math.min(Math.max(beta[j], box[2 * (n + j)]), box[2 * (n + j) + 1]);
    this.evaluate();
  }

  /**
   * A Gauss–Newton step from the point. The residuals that it promises become the multipliers, since they are orthogonal
   * to every direction in which the step was free. Returns their sum of squares.
   */
  planStep(box: Float64Array): number {
    const { solver, point, active, compact, multipliers } = this;
    const count = this.linearize();
    for (let k = 0; k < point.length; k++) {
      const isLinear = k >= this.model.nonlinearCount;
      solver.lower[k] = (isLinear ? box[2 * k] : -1) - point[k];
      solver.upper[k] = (isLinear ? box[2 * k + 1] : 1) - point[k];
    }
    solver.reduce(count);
    const promised = solver.solve();
    solver.residualInto(compact);
    multipliers.fill(0);
    for (let a = 0; a < count; a++) multipliers[active[a]] = compact[a];
    return promised;
  }

  /** Returns whether the value fell. */
  takeStep(): boolean {
    const { point, value } = this;
    const from = point.slice();
    for (const share of [...STEP_SHARES, 0]) {
      point.set(from);
      addMultiple(point, share, this.solver.solution);
      for (let k = 0; k < this.model.nonlinearCount; k++) point[k] = Math.min(Math.max(point[k], -1), 1);
      this.evaluate();
      if (this.value < value) return true;
    }
    return false;
  }

  private evaluate(): void {
    const { point, beta, basis, errors, excesses, rows } = this;
    const { terms, linearCount } = this.model;
    for (let j = 0; j <= linearCount; j++) basis[j].set(rows.coefficients[j]);
    for (let term = linearCount + 1; term < terms.length; term++) {
      const { column, first, second } = terms[term];
      addMultiple(basis[column], point[first] * (second < 0 ? 1 : point[second]), rows.coefficients[term]);
    }
    excesses.set(basis[linearCount]);
    errors.set(rows.errors[linearCount]);
    for (let j = 0; j < linearCount; j++) {
      addMultiple(excesses, beta[j], basis[j]);
      addMultiple(errors, Math.abs(beta[j]), rows.errors[j]);
    }
    let value = 0;
    let pessimisticValue = 0;
    for (let i = 0; i < errors.length; i++) {
      const size = Math.abs(excesses[i]);
      const excess = size > errors[i] ? size - errors[i] : 0;
      excesses[i] = excesses[i] < 0 ? -excess : excess;
      value += excess * excess;
      pessimisticValue += (size + errors[i]) * (size + errors[i]);
    }
    this.value = value;
    this.pessimisticValue = pessimisticValue;
  }

  /** Fills the solver with the rows that are in excess, and returns their number. */
  private linearize(): number {
    const { point, beta, basis, excesses, active, rows } = this;
    const { terms, linearCount, nonlinearCount: n, size } = this.model;
    const { columns } = this.solver;
    let count = 0;
    for (let i = 0; i < excesses.length; i++) if (excesses[i] !== 0) active[count++] = i;
    const addActive = (target: Float64Array, factor: number, source: Float64Array): void => {
      if (factor !== 0) for (let a = 0; a < count; a++) target[a] += factor * source[active[a]];
    };
    for (const column of columns) column.fill(0, 0, count);
    addActive(columns[size], 1, excesses);
    for (let term = linearCount + 1; term < terms.length; term++) {
      const { column, first, second } = terms[term];
      const factor = column < linearCount ? beta[column] : 1;
      addActive(columns[first], second < 0 ? factor : factor * point[second], rows.coefficients[term]);
      if (second >= 0) addActive(columns[second], factor * point[first], rows.coefficients[term]);
    }
    for (let j = 0; j < linearCount; j++) {
      const [target, values, errors, sign] = [columns[n + j], basis[j], rows.errors[j], Math.sign(beta[j])];
      for (let a = 0; a < count; a++) {
        const i = active[a];
        target[a] = values[i] - (excesses[i] < 0 ? -sign : sign) * errors[i];
      }
    }
    return count;
  }
}
