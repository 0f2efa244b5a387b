// The Newton step of the barrier problem with an augmented Lagrangian,
//     minimize  f(x) + Σ yᵢ·rᵢ + Σ rᵢ² / 2δᵢ − μ·Σ ln(distance to a bound),   where rᵢ = cᵢ(x) − sᵢ.
// The δᵢ keep it regular where rows are dependent or leave no interior. They also let the slacks s and the multipliers
// be eliminated. What is left is positive definite just if the whole system has the inertia of a minimizer.
import type { Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import { ShiftedCholesky } from '../../../numerics/linear-algebra/cholesky.core.ts';
import type { Meter } from '../../../search/ledger.core.ts';
import { OBJECTIVE_ROW } from '../../context/constraints.core.ts';
import { finiteMiddle, type SmoothRows } from '../../context/smooth-rows.core.ts';
import { DifferenceHessian } from './differences.core.ts';
import { type BarrierRow, HELD, Iterate } from './iterate.core.ts';

/** The shifts that make the matrix definite, after Wächter and Biegler (2006, 3.1). */
const FIRST_SHIFT: f64 = 1e-8;
const SHIFT_GROWTH: f64 = 10;
const SHIFT_DECAY: f64 = 0.25;
const LEAST_SHIFT: f64 = 1e-14;
const FIRST_RAISED_SHIFT: f64 = 1e-4;
const MAX_SHIFT: f64 = 1e20;
/** In units of one interval operation: the arithmetic on one variable or row, and one entry of a row's square. */
export const ENTRY_EFFORT: f64 = 8;
const PRODUCT_EFFORT: f64 = 0.4;

/** An iterate, with the steps from it. */
export class NewtonSystem extends Iterate {
  /** By place: what a shift of 1 adds to the diagonal. */
  readonly metric: Vector;
  shift: f64 = 0;
  private raisedShift: f64 = 0;
  /** By variable of the task. */
  private readonly work: Vector;
  private readonly side: Vector;
  private readonly cholesky: ShiftedCholesky;
  private estimate: DifferenceHessian | null = null;

  constructor(
    private readonly model: SmoothRows,
    n: i32,
    private readonly meter: Meter,
  ) {
    super(n, model.count);
    this.metric = new StaticArray<f64>(n);
    this.work = new StaticArray<f64>(n);
    this.side = new StaticArray<f64>(n);
    this.cholesky = new ShiftedCholesky(n);
  }

  private get differences(): DifferenceHessian {
    if (this.estimate === null) this.estimate = new DifferenceHessian(this.model, this, this.meter);
    return this.estimate as DifferenceHessian;
  }

  /** Before the first step from a new start. */
  forgetCurvature(): void {
    this.shift = 0;
    this.differences.isKnown = false;
  }

  /** At the point where the model was differentiated. False if no shift makes the matrix definite. */
  factor(): boolean {
    const cholesky = this.cholesky;
    cholesky.clear(this.size);
    if (this.model.differentiateAgain()) this.addHessians();
    else this.differences.addTo(cholesky);
    for (let k = 0; k < this.size; k++) cholesky.add(k, k, this.variables[k].stiffness);
    for (let i = 0; i < this.rowCount; i++) this.addRow(this.rows[i]);
    this.shift = this.shift > LEAST_SHIFT ? SHIFT_DECAY * this.shift : 0;
    while (!cholesky.factor(this.shift, this.metric) && this.shift < MAX_SHIFT)
      this.shift = this.shift > 0 ? SHIFT_GROWTH * this.shift : FIRST_SHIFT;
    this.raisedShift = this.shift;
    return this.shift < MAX_SHIFT;
  }

  /** Factors the same matrix with a larger shift, for a shorter step. False if that is too large. */
  stiffen(): boolean {
    this.raisedShift = Math.max(SHIFT_GROWTH * this.raisedShift, FIRST_RAISED_SHIFT);
    return this.raisedShift < MAX_SHIFT && this.cholesky.factor(this.raisedShift, this.metric);
  }

  /** Sets the steps of all variables, slacks and multipliers of rows. Returns the merit's slope along them. */
  aim(mu: f64): f64 {
    const model = this.model;
    const work = this.work;
    work.fill(0);
    model.addGradient(work, 1, OBJECTIVE_ROW);
    for (let i = 0; i < this.rowCount; i++) {
      const row = this.rows[i];
      const pull = row.isEquality ? 0 : (mu * row.slack.slope - row.multiplier) / row.slack.stiffness;
      row.multiplierStep = (row.residual + row.bend + pull) / row.compliance;
      model.addGradient(work, row.multiplier + row.multiplierStep, row.index);
    }
    for (let k = 0; k < this.size; k++) this.side[k] = -work[this.sources[k]] - mu * this.variables[k].slope;
    this.cholesky.solve(this.side);
    work.fill(0);
    let slope: f64 = 0;
    for (let k = 0; k < this.size; k++) {
      this.variables[k].step = work[this.sources[k]] = this.side[k];
      slope += mu * this.variables[k].slope * this.side[k];
    }
    slope += model.slopeAlong(work, OBJECTIVE_ROW);
    for (let i = 0; i < this.rowCount; i++) {
      const row = this.rows[i];
      const slack = row.slack;
      const change = model.slopeAlong(work, row.index);
      row.multiplierStep += change / row.compliance;
      slack.step = 0;
      if (!row.isEquality) {
        slack.step = (row.multiplier + row.multiplierStep - mu * slack.slope) / slack.stiffness;
        slope += mu * slack.slope * slack.step;
      }
      slope += (row.multiplier + row.residual / row.softness) * (change - slack.step);
    }
    this.meter.charge(this.cholesky.takeEffort() + model.slopes.length + ENTRY_EFFORT * (this.size + this.rowCount));
    return slope;
  }

  private addHessians(): void {
    const pass = this.model.hessians;
    const entries = pass.values;
    for (let k = 0; k < entries.n; k++) {
      const weight = this.multipliers[this.model.owners[k]];
      const i = this.places[pass.rows[k]];
      const j = this.places[pass.columns[k]];
      if (weight !== 0 && i !== HELD && j !== HELD) this.cholesky.add(i, j, weight * finiteMiddle(entries, k));
    }
    this.meter.charge(2 * entries.n);
  }

  /** Of the Lagrangian, by variable of the task. */
  writeGradient(gradient: Vector): void {
    gradient.fill(0);
    for (let row = 0; row < this.model.count; row++) this.model.addGradient(gradient, this.multipliers[row], row);
    this.meter.charge(this.model.slopes.length + gradient.length);
  }

  private addRow(row: BarrierRow): void {
    const model = this.model;
    const start = model.starts[row.index];
    row.compliance = row.softness + (row.isEquality ? 0 : 1 / row.slack.stiffness);
    row.bend = 0;
    for (let k = start, end = model.starts[row.index + 1]; k < end; k++) {
      const i = this.places[model.columns[k]];
      if (i === HELD) continue;
      const weight = model.slopes[k] / row.compliance;
      for (let l = start; l <= k; l++) {
        const j = this.places[model.columns[l]];
        if (j !== HELD) this.cholesky.add(i, j, weight * model.slopes[l]);
      }
    }
    this.meter.charge(PRODUCT_EFFORT * f64(model.starts[row.index + 1] - start) ** 2);
  }
}
