// Bounds from the Lagrangian at a local solution. The interior-point method only proposes the point and the multipliers.
import { greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Sweeper } from '../constraints/propagation.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { type InteriorPoint, POLISHING_BOLDNESS } from '../local/barrier/interior-point.core.ts';
import { ConvexBound } from './convex-bound.core.ts';
import { Workshop } from './workshop.core.ts';

/** The other devices solve most problems in so few variables before these boxes, and sooner than this could begin. */
const FEW_VARIABLES: i32 = 2;
const BOXES_FOR_FEW: f64 = 100;
/** The Hessian of the Lagrangian is first tried on the whole domain after so many boxes, and again for a new f̃. */
const BOXES_BEFORE_HESSIAN: f64 = 64;
const HESSIAN_SPACING: f64 = 2;
/** What the shift that makes a singular Hessian definite may cost. */
const TOLERANCE_SHARE: f64 = 0.25;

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
    const tolerance = context.toleranceAt(value);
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
