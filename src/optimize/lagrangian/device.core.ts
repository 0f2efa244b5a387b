// Bounds from the Lagrangian at a local solution. The interior-point method only proposes the point and the multipliers.
import { clamped, greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { gainBetween } from '../../numerics/boxes/progress.core.ts';
import { Budget } from '../../search/budget.core.ts';
import { FeasibleSearch } from '../constraints/feasible-search.core.ts';
import { Sweeper } from '../constraints/propagation.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import type { InteriorPoint } from '../local/barrier/interior-point.core.ts';
import { SecondOrder } from './second-order.core.ts';
import { SeparableBound, TangentPlane } from './tangent-plane.core.ts';

/** The other devices solve most problems in so few variables before these boxes, and sooner than this could begin. */
const FEW_VARIABLES: i32 = 2;
const BOXES_FOR_FEW: f64 = 100;
/** A call pays if it closes this share of the box's gap, or shrinks a closed box by this factor. It earns this many more. */
const USEFUL_SHARE: f64 = 0.2;
/** Without integers it comes before the linear relaxations, which might have closed as much for less. */
const USEFUL_SHARE_IF_FIRST: f64 = 0.5;
const USEFUL_GAIN: f64 = 4;
const CALLS_EARNED: f64 = 2;
const MAX_CREDIT: f64 = 2e7;
const TRIAL_SHARE: f64 = 0.02;
/** Each box but the first starts from the last one's solution. */
const LATER_BOLDNESS: f64 = 0.03;
/** A relaxation that cannot discard its box is solved only to this share of the distance to the cut-off. */
const ROUGH_SHARE: f64 = 0.01;
const NEARLY_FEASIBLE: f64 = 1e-6;
const NEARLY_INTEGRAL: f64 = 1e-4;
/** A solution on a kink or an edge of a domain moves this share of the way to the middle, where a tangent may exist. */
const NUDGE_SHARE: f64 = 1e-13;
/** The Hessian of the Lagrangian is first tried on the whole domain after so many boxes, and again for a new f̃. */
const BOXES_BEFORE_HESSIAN: f64 = 64;
const HESSIAN_SPACING: f64 = 2;
const POLISHING_BOLDNESS: f64 = 1e-3;
/** What the shift that makes a singular Hessian definite may cost. */
const TOLERANCE_SHARE: f64 = 0.25;
/** The proofs of second order store three dense matrices. */
const MAX_SECOND_ORDER_VARIABLES: i32 = 300;

/** The parts that the two uses of the Lagrangian share. They are built when first needed. */
class Workshop {
  readonly plane: TangentPlane;
  readonly firstOrder: SeparableBound;
  private secondOrder: SecondOrder | null = null;

  constructor(
    private readonly context: Context,
    readonly method: InteriorPoint,
  ) {
    const plane = new TangentPlane(method.model.constraints, context.domain.n, context.meter);
    this.plane = plane;
    this.firstOrder = new SeparableBound(plane, context.meter);
  }

  /** Null if the Hessians are too large. */
  get second(): SecondOrder | null {
    const model = this.method.model;
    if (
      this.secondOrder === null &&
      this.plane.point.length <= MAX_SECOND_ORDER_VARIABLES &&
      model.hessians.isAvailable
    )
      this.secondOrder = new SecondOrder(model, this.plane, this.context.meter);
    return this.secondOrder;
  }

  takeIterate(): void {
    const plane = this.plane;
    for (let j = 0; j < plane.point.length; j++) plane.point[j] = this.method.point[j];
    for (let row = 0; row < plane.multipliers.length; row++)
      plane.multipliers[row] = this.method.system.multipliers[row];
  }
}

/** For a task whose relaxation is convex: solves that on a box, and bounds the box by the tangent plane there. */
class ConvexBound {
  private readonly budget: Budget = new Budget(1, MAX_CREDIT);
  private readonly search: FeasibleSearch | null;
  private readonly box: Box;
  private readonly before: Box;
  private readonly gradient: Vector;
  private readonly sample: Sample;
  private hasRun: boolean = false;

  constructor(
    private readonly context: Context,
    private readonly workshop: Workshop,
    private readonly region: Box,
    private readonly ranges: Box,
  ) {
    const n = context.domain.n;
    this.search = context.constraints === null ? null : new FeasibleSearch(context);
    this.box = new Box(n);
    this.before = new Box(n);
    this.gradient = new StaticArray<f64>(n);
    this.sample = new Sample(n);
  }

  apply(candidate: Candidate): boolean {
    const context = this.context;
    const effort = context.meter.effort;
    const lower = candidate.lower;
    const isClosed = context.isWithinTolerance(lower);
    if ((isClosed && !context.policy.findsAll) || !this.budget.allows(TRIAL_SHARE * effort)) return true;
    // Convexity is proved only within the region, which holds every feasible point.
    if (!candidate.box.intersect(this.region)) return false;
    this.before.copyFrom(candidate.box);
    const hasSolved = this.solve(candidate.box);
    if (hasSolved) this.prove(candidate);
    const gap = lesser(context.incumbent.value - lower, 1 + Math.abs(candidate.lower));
    const share = context.domain.hasIntegers ? USEFUL_SHARE : USEFUL_SHARE_IF_FIRST;
    const hasRisen = !isClosed && candidate.lower - lower > share * gap;
    const cost = context.meter.effort - effort;
    this.budget.charge(cost);
    if (
      hasRisen ||
      candidate.lower > context.cutoff() ||
      (isClosed && gainBetween(context.domain, this.before, candidate.box) > USEFUL_GAIN)
    )
      this.budget.earn(CALLS_EARNED * cost);
    return true;
  }

  /** Leaves in the plane the iterate whose bound seemed best. Far out, a later one may have none. */
  private solve(box: Box): boolean {
    const context = this.context;
    const method = this.workshop.method;
    const start = this.workshop.plane.point;
    if (!this.hasRun) context.domain.centre(box, start);
    if (!method.begin(box, this.ranges, start, this.hasRun ? LATER_BOLDNESS : 1)) return false;
    const cutoff = context.cutoff();
    let best = -Infinity;
    this.hasRun = true;
    for (let goesOn = true; goesOn; ) {
      goesOn = method.step();
      const estimate = this.estimateOn(box);
      if (estimate >= best) this.workshop.takeIterate();
      best = greater(best, estimate);
      if (best > cutoff) return true;
      const isRough = method.value - best < ROUGH_SHARE * lesser(cutoff - best, Math.abs(best));
      if (isRough && method.infeasibility < NEARLY_FEASIBLE && !this.isIntegral()) return true;
    }
    if (method.hasConverged && best < context.host.wantedLower.call(method.value)) this.workshop.takeIterate();
    if (this.isIntegral()) this.offerSolution();
    return true;
  }

  /** The tangent plane's least value, in floating point. */
  private estimateOn(box: Box): f64 {
    const method = this.workshop.method;
    const multipliers = method.system.multipliers;
    let estimate = method.value;
    for (let row = OBJECTIVE_ROW + 1; row < multipliers.length; row++) {
      const y = multipliers[row];
      if (y !== 0) estimate += y * (method.model.values[row] - (y > 0 ? this.ranges.hi(row) : this.ranges.lo(row)));
    }
    method.system.writeGradient(this.gradient);
    for (let j = 0; j < box.n; j++) {
      const slope = this.gradient[j];
      if (slope !== 0) estimate += slope * ((slope > 0 ? box.lo(j) : box.hi(j)) - method.point[j]);
    }
    return estimate;
  }

  private isIntegral(): boolean {
    const point = this.sample.point;
    this.workshop.method.writeVertex(point);
    for (let j = 0; j < point.length; j++) {
      if (this.context.domain.isInteger(j) && Math.abs(point[j] - Math.round(point[j])) > NEARLY_INTEGRAL) return false;
    }
    return true;
  }

  /** After `isIntegral`. */
  private offerSolution(): void {
    const context = this.context;
    const search = this.search;
    const point = this.sample.point;
    if (search !== null) search.land(this.workshop.method);
    else {
      for (let j = 0; j < point.length; j++) point[j] = context.domain.clamp(point[j], j);
      context.incumbent.consider(context.evaluator.sample(this.sample, false));
    }
  }

  /** A convex Lagrangian lies above its tangent plane. The plane's slopes are the reduced costs. */
  private prove(candidate: Candidate): void {
    const context = this.context;
    const workshop = this.workshop;
    const isAtPoint = workshop.plane.enclose(this.ranges);
    if (!isAtPoint && !this.encloseNearby()) return;
    this.box.copyFrom(candidate.box);
    candidate.raiseLower(workshop.firstOrder.setToPlane().narrow(candidate.box, context.cutoff()));
    // At a solution off the bounds the plane is level. It then neither locates the minimizer, nor bounds an open side.
    const isWanted = context.policy.findsAll || !context.isWithinTolerance(candidate.lower);
    const isBest = workshop.method.hasConverged && context.isWithinTolerance(workshop.plane.lo);
    if (!isAtPoint || !isWanted || !isBest || candidate.lower > context.cutoff()) return;
    const second = workshop.second;
    if (second === null || !second.narrowConvex(this.box, this.ranges, context.cutoff())) return;
    if (!candidate.box.intersect(this.box)) candidate.raiseLower(Infinity);
    else candidate.raiseLower(workshop.firstOrder.narrow(candidate.box, context.cutoff()));
  }

  private encloseNearby(): boolean {
    const point = this.workshop.plane.point;
    const region = this.region;
    for (let j = 0; j < point.length; j++) {
      const reach = 1 + Math.abs(point[j]);
      const inward = 0.5 * (lesser(region.hi(j) - point[j], reach) - lesser(point[j] - region.lo(j), reach));
      point[j] = clamped(point[j] + NUDGE_SHARE * inward, region.lo(j), region.hi(j));
    }
    return this.workshop.plane.enclose(this.ranges);
  }
}

export class LagrangianDevice extends Device {
  /** It holds every global minimizer. JavaScript reads it, and writes the ranges of the rows in the convex relaxation. */
  readonly region: Box;
  readonly ranges: Box;
  private readonly sweeper: Sweeper;
  private workshop: Workshop | null = null;
  private convex: ConvexBound | null = null;
  private boxes: f64 = 0;
  private nextHessian: f64 = BOXES_BEFORE_HESSIAN;
  /** Whether the Hessian has cut the region to the neighbourhood of the best point. */
  private hasLocated: boolean = false;
  private triedValue: f64 = Infinity;

  constructor(context: Context) {
    super(context);
    const constraints = context.constraints;
    this.sweeper = new Sweeper(context);
    this.region = new Box(context.domain.n);
    this.ranges = new Box(constraints === null ? 1 : constraints.rowCount);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const isSmall = context.domain.n <= FEW_VARIABLES && context.constraints === null;
    if (this.boxes++ === (isSmall ? BOXES_FOR_FEW : 0)) this.analyse();
    const convex = this.convex;
    if (convex !== null) return convex.apply(candidate);
    if (this.boxes >= this.nextHessian && context.incumbent.value < this.triedValue) this.tryHessian();
    return !this.hasLocated || candidate.box.intersect(this.region);
  }

  private analyse(): void {
    const context = this.context;
    this.region.copyFrom(context.domain.outer);
    if (context.constraints !== null && !this.sweeper.narrowBelow(this.region, Infinity)) return;
    if (context.host.convexRanges.callOn<LagrangianDevice>(this) === 0) return;
    const workshop = this.openWorkshop();
    if (workshop !== null) this.convex = new ConvexBound(context, workshop, this.region, this.ranges);
  }

  private openWorkshop(): Workshop | null {
    const method = this.context.host.interiorPoint.built<InteriorPoint | null>();
    if (this.workshop === null && method !== null) this.workshop = new Workshop(this.context, method);
    return this.workshop;
  }

  /** The Lagrangian of the best point may be convex though the rows are not, as is common in quadratic programs. */
  private tryHessian(): void {
    const context = this.context;
    const constraints = context.constraints;
    const value = context.incumbent.value;
    const tolerance = value - context.host.wantedLower.call(value);
    this.nextHessian = HESSIAN_SPACING * this.boxes;
    this.triedValue = value - tolerance;
    if (constraints === null || context.domain.hasIntegers) return;
    const region = this.region;
    const workshop = this.openWorkshop();
    // What this cuts off is worse than the best point, and so holds no minimizer.
    if (workshop === null || !this.sweeper.narrowBelow(region, value + tolerance) || !region.isBounded()) return;
    const method = workshop.method;
    if (!method.begin(region, constraints.allowed, context.incumbent.point, POLISHING_BOLDNESS)) return;
    method.finish();
    workshop.takeIterate();
    const second = method.hasConverged && workshop.plane.enclose(constraints.allowed) ? workshop.second : null;
    if (second === null) return;
    if (context.policy.findsAll) {
      if (second.narrow(region, constraints.allowed, value)) this.hasLocated = true;
      return;
    }
    const bound = lesser(value, second.boundOn(region, constraints.allowed, TOLERANCE_SHARE * tolerance));
    context.stopping.provedLower = greater(context.stopping.provedLower, bound);
  }
}

export const LAGRANGIAN: DeviceKind = new DeviceKind(
  'lagrangian',
  Pacing.always,
  (context: Context) => new LagrangianDevice(context),
);
