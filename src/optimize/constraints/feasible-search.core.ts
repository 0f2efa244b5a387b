// A local search under constraints, by successive linear programs in a trust region.
// It proves nothing. Its points are offered to the incumbent, which does.
import { Regularity } from '../../interval/regularity.ts';
import { evenMatrix, greater, lesser, sizeOfPairs, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import { DualSimplex, LpStatus } from '../../numerics/programs/dual-simplex.core.ts';
import { type Constraints, Feasibility, OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { Sample } from '../context/evaluator.core.ts';

// Lengths are those of the longest component of a step, each variable in units of its scale.

/** Newton's method reaches a feasible point in fewer steps than this, or not at all. */
const MAX_RESTORING_STEPS: i32 = 14;
/** A restoring step is first allowed this multiple of what the worst row asks for on its own... */
const FIRST_LEEWAY: f64 = 2;
/** ...and then so many times more, for as long as the linearized rows cannot all be met, up to the longest. */
const LEEWAY_GROWTH: f64 = 8;
const LONGEST_STEP: f64 = 20;
/** Below the spacing of the doubles, no step moves. */
const SHORTEST_STEP: f64 = 1e-15;
/** This near to feasible, restoring moves the point by at most so many times its distance, and the value hardly. */
const NEARLY_FEASIBLE: f64 = 1e-7;
const MAX_DETOUR: f64 = 100;

/** Polishing converges only linearly, so it is cut short. Later boxes start it again from better points. */
const MAX_POLISHING_STEPS: i32 = 60;
const FIRST_RADIUS: f64 = 1e-2;
const LEAST_RADIUS: f64 = 1e-10;
/** The trust region grows after a step that gains this share of what was predicted, and else it shrinks. */
const TRUSTED_SHARE: f64 = 0.5;
const GROWTH: f64 = 2.5;
const SHRINK_AFTER_POOR_STEP: f64 = 0.5;
const SHRINK_AFTER_FAILURE: f64 = 0.2;
/** A gain below this share of the tolerance, or of the value, changes nothing for the search. */
const TOLERANCE_SHARE: f64 = 1e-3;
const VALUE_SHARE: f64 = 1e-15;

/** The least share of an equality's band that a step keeps clear of, for the curvature that it cannot see. */
const BAND_MARGIN: f64 = 1e-3;
/** A step also keeps clear of this multiple of a row's rounding errors: once at this point, and once at the next. */
const NOISE_MARGIN: f64 = 2;

export class FeasibleSearch {
  private readonly constraints: Constraints;
  private readonly simplex: DualSimplex;
  private readonly sample: Sample;
  /** The rows' gradients at the point, each variable in units of its scale. */
  private readonly slopes: StaticArray<Vector>;
  /** The most that each row changes in a step of length 1. */
  private readonly reaches: Vector;
  private readonly scales: Vector;
  /** By how much the last step lowered the linearized objective. */
  private predictedGain: f64 = 0;

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    const constraints = context.constraints as Constraints;
    this.constraints = constraints;
    this.simplex = new DualSimplex(n, constraints.rowCount);
    this.sample = new Sample(n);
    this.slopes = evenMatrix(constraints.rowCount, n);
    this.reaches = new StaticArray<f64>(constraints.rowCount);
    this.scales = new StaticArray<f64>(n);
  }

  /** Moves from a point to a feasible one nearby, and if that improves f̃, on to a local minimizer. */
  run(start: Vector): void {
    const incumbent = this.context.incumbent;
    this.moveTo(start);
    if (!this.restore()) return;
    let radius = FIRST_RADIUS;
    for (let step = 0; step < MAX_POLISHING_STEPS && radius > LEAST_RADIUS; step++) {
      const value = incumbent.value;
      this.moveTo(incumbent.point);
      this.constraints.encloseAt(this.sample.point);
      this.linearize();
      if (!this.step(radius)) return;
      const gain = this.predictedGain;
      if (!(gain > TOLERANCE_SHARE * this.context.policy.tol + VALUE_SHARE * Math.abs(value))) return;
      if (!this.restore()) radius *= SHRINK_AFTER_FAILURE;
      else radius *= value - incumbent.value > TRUSTED_SHARE * gain ? GROWTH : SHRINK_AFTER_POOR_STEP;
    }
  }

  private moveTo(point: Vector): void {
    for (let j = 0; j < this.scales.length; j++) this.sample.point[j] = this.context.domain.clamp(point[j], j);
  }

  /** Newton's method for the constraints: steps as short as the violation allows. Returns whether f̃ improved. */
  private restore(): boolean {
    const context = this.context;
    const constraints = this.constraints;
    const sample = this.sample;
    for (let step = 0; context.domain.holds(sample.point); step++) {
      const feasibility = constraints.feasibilityAt(sample.point);
      if (feasibility !== Feasibility.refuted && context.incumbent.consider(context.evaluator.sample(sample, false)))
        return true;
      if (feasibility === Feasibility.proved || step === MAX_RESTORING_STEPS) break;
      if (constraints.encloseAt(sample.point) < Regularity.defined) break;
      const distance = this.linearize();
      const bestHope = constraints.values.lo(OBJECTIVE_ROW) - this.reaches[OBJECTIVE_ROW] * MAX_DETOUR * distance;
      if (distance < NEARLY_FEASIBLE && bestHope > context.incumbent.value) break;
      let radius = FIRST_LEEWAY * distance;
      while (radius < LONGEST_STEP && !this.step(radius)) radius *= LEEWAY_GROWTH;
      if (!(radius < LONGEST_STEP)) break;
    }
    return false;
  }

  /** Reads the gradients. Returns the length of the step that the most violated constraint asks for on its own. */
  private linearize(): f64 {
    const constraints = this.constraints;
    const scales = this.scales;
    for (let j = 0; j < scales.length; j++)
      scales[j] = lesser(this.context.domain.scale(0, j), 1 + Math.abs(this.sample.point[j]));
    const jacobian = constraints.jacobian();
    const entries = jacobian.values;
    for (let k = 0; k < entries.n; k++) {
      const slope = middle(entries.lo(k), entries.hi(k)) * scales[jacobian.columns[k]];
      this.slopes[jacobian.rows[k]][jacobian.columns[k]] = Number.isFinite(slope) ? slope : 0;
    }
    const values = constraints.values;
    let distance = SHORTEST_STEP;
    for (let row = 0; row < constraints.rowCount; row++) {
      this.reaches[row] = sizeOfPairs(this.slopes[row]);
      const violation = greater(
        constraints.proved.lo(row) - values.lo(row),
        values.hi(row) - constraints.proved.hi(row),
      );
      if (violation > 0) distance = Math.max(distance, (violation + this.marginOf(row)) / this.reaches[row]);
    }
    return distance;
  }

  /** Takes the best step that the linearized constraints allow. False if they allow none. */
  private step(radius: f64): boolean {
    const domain = this.context.domain;
    const simplex = this.simplex;
    const point = this.sample.point;
    // Where the constraints leave no interior, as two opposite ones do, there is no room for margins.
    if (!this.solve(radius, true) && !this.solve(radius, false)) return false;
    this.predictedGain = 0;
    for (let j = 0; j < domain.n; j++) {
      const share = simplex.point[j];
      // A step to a bound lands on it exactly.
      if (share > -1 && share === simplex.lower[j]) point[j] = domain.inner.lo(j);
      else if (share < 1 && share === simplex.upper[j]) point[j] = domain.inner.hi(j);
      else point[j] = domain.clamp(point[j] + radius * this.scales[j] * share, j);
      this.predictedGain -= radius * this.slopes[OBJECTIVE_ROW][j] * share;
    }
    return true;
  }

  private solve(radius: f64, keepsMargins: boolean): boolean {
    const inner = this.context.domain.inner;
    const simplex = this.simplex;
    const point = this.sample.point;
    const values = this.constraints.values;
    const proved = this.constraints.proved;
    simplex.clear();
    for (let j = 0; j < point.length; j++) {
      simplex.lower[j] = greater(-1, (inner.lo(j) - point[j]) / (radius * this.scales[j]));
      simplex.upper[j] = lesser(1, (inner.hi(j) - point[j]) / (radius * this.scales[j]));
    }
    for (let row = OBJECTIVE_ROW + 1; row < proved.n; row++) {
      const value = middle(values.lo(row), values.hi(row));
      const margin = keepsMargins ? this.marginOf(row) : 0;
      simplex.addRow(
        this.slopes[row],
        (proved.lo(row) + margin - value) / radius,
        (proved.hi(row) - margin - value) / radius,
      );
    }
    const status = simplex.minimize(this.slopes[OBJECTIVE_ROW]);
    this.context.meter.charge(simplex.takeEffort());
    return status === LpStatus.optimal;
  }

  /** How far inside its range a step aims a row: past its rounding error, and past the spacing of the doubles. */
  private marginOf(row: i32): f64 {
    const noise = NOISE_MARGIN * (this.constraints.values.width(row) + Number.EPSILON * this.reaches[row]);
    const band = this.constraints.proved.width(row);
    return band === Infinity ? noise : lesser(noise + BAND_MARGIN * band, band / 2);
  }
}
