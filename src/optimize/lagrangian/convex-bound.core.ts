import { clamped, greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { gainBetween } from '../../numerics/boxes/progress.core.ts';
import { Budget } from '../../search/budget.core.ts';
import { FeasibleSearch } from '../constraints/feasible-search.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import type { Workshop } from './workshop.core.ts';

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
const NEARLY_INTEGRAL: f64 = 1e-4;
/** A solution on a kink or an edge of a domain moves this share of the way to the middle, where a tangent may exist. */
const NUDGE_SHARE: f64 = 1e-13;

/** For a task whose relaxation is convex: solves that on a box, and bounds the box by the tangent plane there. */
export class ConvexBound {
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
      if (isRough && method.isNearlyFeasible && !this.isIntegral()) return true;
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
