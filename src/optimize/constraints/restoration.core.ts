// From a point to a feasible one nearby: Newton's method for the constraints, with each step from a linear program.
// It proves nothing. Its points are offered to the incumbent, or under exact equalities to a `FeasibilityProof`.
import { Regularity } from '../../interval/regularity.ts';
import { evenMatrix, greater, lesser, sizeOfPairs, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import { DualSimplex, LpStatus } from '../../numerics/programs/dual-simplex.core.ts';
import { type Constraints, Feasibility, OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import { Bands } from './bands.core.ts';
import { type FeasibilityProof, SCALAR_SLOWNESS } from './feasibility-proof.core.ts';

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
const SHORT_DISTANCE: f64 = 1e-7;
const MAX_DETOUR: f64 = 100;

/** The least share of an equality's band that a step keeps clear of, for the curvature that it cannot see. */
const BAND_MARGIN: f64 = 1e-3;
/** A step also keeps clear of this multiple of a row's rounding errors: once at this point, and once at the next. */
const NOISE_MARGIN: f64 = 2;

/** Where more rows and bounds are active than there are variables, a proof needs this much room from them. */
const ROOMS: f64[] = [1e-13, 1e-11, 1e-9];
/** A step to such room may be this many times as long. */
const ROOM_DETOUR: f64 = 1e4;
/**
 * A point in the bands counts as worse by this share of the tolerance. So a proved point as good takes its place, and
 * the cut-off spares the minimizers under the exact equalities.
 */
const HANDICAP_SHARE: f64 = 0.5;

export class Restoration {
  /** The variables that no step moves. They must include the integer ones. */
  readonly isHeld: StaticArray<boolean>;
  private readonly constraints: Constraints;
  private readonly bands: Bands;
  private readonly simplex: DualSimplex;
  private readonly sample: Sample;
  /** The rows' gradients at the point, each variable in units of its scale. */
  private readonly slopes: StaticArray<Vector>;
  /** The most that each row changes in a step of length 1. */
  private readonly reaches: Vector;
  private readonly scales: Vector;
  /** How far a step keeps from the bounds and the inequalities, beside their margins. */
  private room: f64 = 0;
  /** The point at which restoring has ended. */
  private readonly restored: Vector;

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    const constraints = context.constraints as Constraints;
    this.constraints = constraints;
    this.bands = new Bands(context);
    this.simplex = new DualSimplex(n, constraints.rowCount);
    this.sample = new Sample(n);
    this.slopes = evenMatrix(constraints.rowCount, n);
    this.reaches = new StaticArray<f64>(constraints.rowCount);
    this.scales = new StaticArray<f64>(n);
    this.restored = new StaticArray<f64>(n);
    this.isHeld = new StaticArray<boolean>(n);
    for (let j = 0; j < n; j++) this.isHeld[j] = context.domain.isInteger(j);
  }

  /** Moves from a point to a feasible one nearby. Returns whether f̃ improved. */
  run(start: Vector): boolean {
    this.moveTo(start);
    return this.restore();
  }

  /** The same for a point that needs no step, and without the last resorts. */
  offer(point: Vector): boolean {
    const context = this.context;
    this.moveTo(point);
    if (!this.constraints.hasExactRows) return context.incumbent.consider(context.evaluator.sample(this.sample, false));
    return this.proof.holdsNear(this.sample.point) && this.adoptProved();
  }

  /** The same with the variables that are all but on their bounds held there. */
  offerVertex(point: Vector): boolean {
    if (!this.constraints.hasExactRows && !this.context.domain.hasIntegers) return false;
    this.moveTo(point);
    return this.proof.holdsAtVertexNear(this.sample.point) && this.adoptProved();
  }

  private moveTo(point: Vector): void {
    for (let j = 0; j < this.scales.length; j++) this.sample.point[j] = this.context.domain.clamp(point[j], j);
  }

  /** Steps are as short as the violation allows. */
  private restore(): boolean {
    const context = this.context;
    const constraints = this.constraints;
    const sample = this.sample;
    if (constraints.hasExactRows || context.domain.hasIntegers) return this.restoreExactly();
    for (let step = 0; context.domain.holds(sample.point); step++) {
      const feasibility = constraints.feasibilityAt(sample.point);
      if (feasibility !== Feasibility.refuted && context.incumbent.consider(context.evaluator.sample(sample, false)))
        return true;
      if (feasibility === Feasibility.proved || step === MAX_RESTORING_STEPS) break;
      if (constraints.encloseAt(sample.point) < Regularity.defined) break;
      const distance = this.linearize();
      if (this.isHopeless(distance) || !this.stepAtLeast(distance, LONGEST_STEP)) break;
    }
    return false;
  }

  /** The same where no double need be feasible: near one that is nearly so, a proof takes over. */
  private restoreExactly(): boolean {
    const point = this.sample.point;
    let distance = Infinity;
    let hasTried = false;
    for (let step = 0; ; step++) {
      if (!this.context.domain.holds(point) || this.constraints.encloseAt(point) === Regularity.nowhereDefined)
        return false;
      distance = this.linearize();
      if (this.isHopeless(distance)) return false;
      const hasArrived = this.isWithinBands();
      // A proof that has failed would mostly fail a step later too, and at no less cost.
      if (hasArrived || (distance < SHORT_DISTANCE && !hasTried)) {
        hasTried = true;
        if (this.proof.holdsNear(point)) return this.adoptProved();
        this.constraints.encloseAt(point);
      }
      if (hasArrived || step === MAX_RESTORING_STEPS || !this.stepAtLeast(distance, LONGEST_STEP)) break;
    }
    return (distance < SHORT_DISTANCE || this.isWithinBands()) && this.tryLastResorts();
  }

  private get proof(): FeasibilityProof {
    return this.context.host.feasibilityProof.built<FeasibilityProof>();
  }

  /** After a proof that holds. */
  private adoptProved(): boolean {
    return this.context.incumbent.adopt(this.proof.upper, this.proof.point);
  }

  /** For a point that is nearly feasible, and near which the proof has failed. */
  private tryLastResorts(): boolean {
    const context = this.context;
    const incumbent = context.incumbent;
    const before = incumbent.value;
    for (let j = 0; j < this.restored.length; j++) this.restored[j] = this.sample.point[j];
    if (this.offerVertex(this.restored)) return true;
    this.constraints.encloseAt(this.restored);
    context.meter.charge(SCALAR_SLOWNESS * this.constraints.cost);
    context.host.trySimplePoint.callOn<Vector>(this.restored);
    if (incumbent.value < before) return true;
    for (let k = 0; k < ROOMS.length; k++) {
      this.room = ROOMS[k];
      const hasRoom = this.stepAtLeast(this.room, ROOM_DETOUR * this.room);
      this.room = 0;
      if (hasRoom && this.proof.holdsNear(this.sample.point)) return this.adoptProved();
      this.moveTo(this.restored);
      this.constraints.encloseAt(this.restored);
    }
    return context.policy.mayRelax && (this.standInByProof() || this.standInByBands());
  }

  /** Where all but some dependent equalities are proved, as when a model's data add up to 0.999999999999999. */
  private standInByProof(): boolean {
    const proof = this.proof;
    const holds = proof.nearlyHoldsNear(this.restored);
    // Integers may miss a row by very little, and an assignment that does is no answer while another meets it.
    const context = this.context;
    if (!holds || (context.domain.hasIntegers && !context.incumbent.hasWaitedInVain(context.meter.effort)))
      return false;
    return this.standIn(proof.upper, proof.point);
  }

  private standInByBands(): boolean {
    const constraints = this.constraints;
    // Among large integers a band of rounding errors is wider than 1, and would let a wrong assignment pass.
    if (this.context.domain.hasIntegers || constraints.encloseAt(this.restored) < Regularity.defined) return false;
    const value = constraints.values.hi(OBJECTIVE_ROW);
    if (!(value < this.context.incumbent.value) || !this.isWithinBands()) return false;
    return this.bands.vouchFor(this.restored, this.reaches) && this.standIn(value, this.restored);
  }

  private standIn(value: f64, point: Vector): boolean {
    return this.context.incumbent.adoptRelaxed(value + HANDICAP_SHARE * this.context.toleranceAt(value), point);
  }

  /** After `linearize`. */
  private isWithinBands(): boolean {
    return this.bands.hold(this.sample.point, this.slopes, this.scales);
  }

  /** After `linearize`: whether restoring so short a distance cannot bring the value below f̃. */
  private isHopeless(distance: f64): boolean {
    const bestHope = this.constraints.values.lo(OBJECTIVE_ROW) - this.reaches[OBJECTIVE_ROW] * MAX_DETOUR * distance;
    return distance < SHORT_DISTANCE && bestHope > this.context.incumbent.value;
  }

  /** Takes about the shortest step that meets the linearized rows. False if that would be too long. */
  private stepAtLeast(distance: f64, longest: f64): boolean {
    let radius = FIRST_LEEWAY * distance;
    while (radius < longest && !this.step(radius)) radius *= LEEWAY_GROWTH;
    return radius < longest;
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
      this.slopes[jacobian.rows[k]][jacobian.columns[k]] =
        Number.isFinite(slope) && !this.isHeld[jacobian.columns[k]] ? slope : 0;
    }
    const values = constraints.values;
    let distance = SHORTEST_STEP;
    for (let row = 0; row < constraints.rowCount; row++) {
      this.reaches[row] = sizeOfPairs(this.slopes[row]);
      const violation = greater(
        constraints.proved.lo(row) - values.lo(row),
        values.hi(row) - constraints.proved.hi(row),
      );
      if (violation > 0 && !this.isLeftToProof(row))
        distance = Math.max(distance, (violation + this.marginOf(row)) / this.reaches[row]);
    }
    return distance;
  }

  /** Whether no step can move a row, and only rounding errors hide that it holds, as with a sum of integers. */
  private isLeftToProof(row: i32): boolean {
    const values = this.constraints.values;
    const proved = this.constraints.proved;
    if (!this.context.domain.hasIntegers || this.reaches[row] > 0) return false;
    return values.lo(row) <= proved.hi(row) && values.hi(row) >= proved.lo(row);
  }

  /** Takes the best step that the linearized constraints allow. False if they allow none. */
  private step(radius: f64): boolean {
    const domain = this.context.domain;
    const simplex = this.simplex;
    const point = this.sample.point;
    // Where the constraints leave no interior, as two opposite ones do, there is no room for margins.
    if (!this.solve(radius, true) && (this.room > 0 || !this.solve(radius, false))) return false;
    for (let j = 0; j < domain.n; j++) {
      if (this.isHeld[j]) continue;
      const share = simplex.point[j];
      // A step to a bound lands on it exactly.
      const mayLand = this.room === 0 && Math.abs(share) < 1;
      if (mayLand && share === simplex.lower[j]) point[j] = domain.inner.lo(j);
      else if (mayLand && share === simplex.upper[j]) point[j] = domain.inner.hi(j);
      else point[j] = domain.clamp(point[j] + radius * this.scales[j] * share, j);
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
      simplex.lower[j] = greater(-1, (inner.lo(j) - point[j]) / (radius * this.scales[j]) + this.room / radius);
      simplex.upper[j] = lesser(1, (inner.hi(j) - point[j]) / (radius * this.scales[j]) - this.room / radius);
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
    return band === Infinity ? noise + this.room * this.reaches[row] : lesser(noise + BAND_MARGIN * band, band / 2);
  }
}
