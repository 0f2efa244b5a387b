// The three devices that share the polytope of a box. Where no constraint can be active, the preset's devices do better.
import { clamped, greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import { type Constraints, OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { FeasibleSearch } from './feasible-search.core.ts';
import type { Polytope } from './polytope.core.ts';

/** The share of the work for the search of feasible points, before one is known and after. */
const FIRST_POINT_SHARE: f64 = 0.5;
const BETTER_POINT_SHARE: f64 = 0.15;
/** Every loose row counts a little in the choice of a split, so that none of its variables is passed over for ever. */
const UNBROKEN_ROW_WEIGHT: f64 = 0.02;

/** Each uses what the one before it has left in the polytope, for the same box. */
abstract class PolytopeDevice extends Device {
  protected get polytope(): Polytope {
    return polytopeOf(this.context) as Polytope;
  }
}

/** Null if the problem has no constraints, or is too large for one. */
export function polytopeOf(context: Context): Polytope | null {
  if (context.constraints === null) return null;
  return context.host.polytope.built<Polytope | null>();
}

class LinearRelaxation extends PolytopeDevice {
  override apply(candidate: Candidate): boolean {
    if (this.context.conditionsHold()) return true;
    const cutoff = this.context.cutoff();
    const constraints = this.context.constraints as Constraints;
    if (!constraints.hasJustPropagated(candidate.box) && !constraints.propagate(candidate.box, cutoff)) return false;
    const bound = this.polytope.bound(candidate.box, cutoff);
    candidate.raiseLower(bound);
    return bound < Infinity;
  }
}

class PolytopeHull extends PolytopeDevice {
  override apply(candidate: Candidate): boolean {
    return this.context.conditionsHold() || this.polytope.narrowToHull(candidate.box);
  }
}

/** Starts from the relaxation's minimizer, which on a small box is nearly feasible and nearly optimal. */
class FeasiblePoint extends PolytopeDevice {
  private readonly search: FeasibleSearch;
  private readonly start: Vector;
  private readonly budget: Budget = new Budget(0, Infinity);

  constructor(context: Context) {
    super(context);
    this.search = new FeasibleSearch(context);
    this.start = new StaticArray<f64>(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    // Among integers, the points are left to the dives.
    if (context.domain.hasIntegers || context.conditionsHold()) return true;
    for (let j = 0; j < this.start.length; j++) this.start[j] = context.domain.clamp(this.polytope.lowestPoint[j], j);
    if (!context.domain.holds(this.start)) context.domain.centre(candidate.box, this.start);
    const effort = context.meter.effort;
    if (!this.budget.allows(effort * (context.incumbent.value === Infinity ? FIRST_POINT_SHARE : BETTER_POINT_SHARE)))
      return true;
    this.search.run(this.start);
    this.budget.charge(context.meter.effort - effort);
    return true;
  }
}

/** Splits where the relaxation is most at fault: in the rows that hold its minimizer, and in those that it breaks. */
class SplitAdvice extends PolytopeDevice {
  private readonly point: Vector;

  constructor(context: Context) {
    super(context);
    this.point = new StaticArray<f64>(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    if (this.context.conditionsHold()) return true;
    const box = candidate.box;
    this.context.domain.centre(box, this.point);
    for (let j = 0; j < box.n; j++) {
      const x = this.polytope.lowestPoint[j];
      if (Number.isFinite(x)) this.point[j] = clamped(x, box.lo(j), box.hi(j));
    }
    this.advise(box);
    return true;
  }

  private advise(box: Box): void {
    const constraints = this.context.constraints as Constraints;
    const forms = this.polytope.forms;
    let gap = Number.MIN_VALUE;
    for (let row = 0; row < constraints.rowCount; row++) {
      if (this.weightOf(row) > 0) gap += this.weightOf(row) * forms.roots[row].error;
    }
    constraints.encloseAt(this.point);
    const values = constraints.values;
    for (let row = 0; row < constraints.rowCount; row++) {
      const form = forms.roots[row];
      const violation = greater(
        greater(constraints.allowed.lo(row) - values.hi(row), values.lo(row) - constraints.allowed.hi(row)),
        0,
      );
      const brokenness = lesser(violation / form.error, 1) + UNBROKEN_ROW_WEIGHT;
      form.sensitivity += this.weightOf(row) / gap + brokenness / (form.spread + form.error);
    }
    const merits = this.context.advise();
    forms.traceErrors(merits);
    // The hull has narrowed the box since the forms were computed.
    for (let j = 0; j < box.n; j++) merits[j] *= box.width(j) / forms.radii[j];
  }

  private weightOf(row: i32): f64 {
    return row === OBJECTIVE_ROW ? 1 : Math.abs(this.polytope.multipliers[row]);
  }
}

/** The objective's gradient says nothing of which variable a constraint needs split. Zeros leave it to the widths. */
class AdviceByWidth extends Device {
  override apply(_: Candidate): boolean {
    if (!this.context.conditionsHold()) this.context.advise();
    return true;
  }
}

export const LINEAR_RELAXATION: DeviceKind = new DeviceKind(
  'linear-relaxation',
  Pacing.always,
  (context: Context) => new LinearRelaxation(context),
);

export const POLYTOPE_HULL: DeviceKind = new DeviceKind(
  'polytope-hull',
  Pacing.bySavings,
  (context: Context) => new PolytopeHull(context),
);

export const SPLIT_ADVICE: DeviceKind = new DeviceKind(
  'split-advice',
  Pacing.always,
  (context: Context) => new SplitAdvice(context),
);

export const FEASIBLE_POINT: DeviceKind = new DeviceKind(
  'feasible-point',
  Pacing.always,
  (context: Context) => new FeasiblePoint(context),
);

/** For a problem that is too large for a polytope. */
export const RELATIVE_WIDTH: DeviceKind = new DeviceKind(
  'relative-width',
  Pacing.always,
  (context: Context) => new AdviceByWidth(context),
);
