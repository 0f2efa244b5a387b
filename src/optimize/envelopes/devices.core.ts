// The two devices that share the lifted relaxation of a box.
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import {
  FEASIBLE_POINT,
  LINEAR_RELAXATION,
  POLYTOPE_HULL,
  polytopeOf,
  RELATIVE_WIDTH,
  SPLIT_ADVICE,
} from '../constraints/linear-relaxation.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import type { Envelopes } from './envelopes.core.ts';

/** Most small problems end sooner than the envelopes could be built: in this many operations. */
const FIRST_EFFORT: f64 = 2e6;

/** Null until the search has needed them, and if the problem is too large. */
export function envelopesOf(context: Context): Envelopes | null {
  return context.hasEnvelopes ? context.host.envelopes.built<Envelopes | null>() : null;
}

/** Null unless the box in focus has been relaxed by them, and they pay. */
export function currentEnvelopesOf(context: Context): Envelopes | null {
  const envelopes = envelopesOf(context);
  return envelopes !== null && envelopes.isCurrent && envelopes.lead.isPaying ? envelopes : null;
}

class EnvelopeBound extends Device {
  private readonly sample: Sample;

  constructor(context: Context) {
    super(context);
    this.sample = new Sample(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (context.meter.effort > FIRST_EFFORT) context.hasEnvelopes = true;
    const envelopes = envelopesOf(context);
    if (envelopes === null) return true;
    envelopes.isCurrent = false;
    // The tests on derivatives do better where they act, unless it is on each assignment of integers in turn.
    if ((context.conditionsHold() && !context.domain.hasIntegers) || !envelopes.lead.allows(context.meter.effort))
      return true;
    const polytope = polytopeOf(context);
    if (!envelopes.bound(candidate)) return false;
    if (!envelopes.relaxation.isFeasible) return true;
    if (polytope !== null) envelopes.relaxation.readPoint(candidate.box, polytope.lowestPoint);
    if (context.constraints === null) this.tryMinimizer(envelopes);
    if (!envelopes.lead.isPaying || !envelopes.merits.weigh()) return true;
    const advice = context.advise();
    for (let j = 0; j < candidate.box.n; j++) advice[j] = envelopes.merits.merits[j];
    return true;
  }

  /** Where the objective is piecewise linear and convex, it is the answer. */
  private tryMinimizer(envelopes: Envelopes): void {
    const context = this.context;
    const point = this.sample.point;
    for (let j = 0; j < point.length; j++) point[j] = context.domain.clamp(envelopes.point[j], j);
    if (context.domain.holds(point)) context.incumbent.consider(context.evaluator.sample(this.sample, false));
  }
}

class EnvelopeHull extends Device {
  override apply(candidate: Candidate): boolean {
    const envelopes = currentEnvelopesOf(this.context);
    return envelopes === null || envelopes.narrowToHull(candidate.box);
  }
}

const ENVELOPES: DeviceKind = new DeviceKind(
  'envelopes',
  Pacing.always,
  (context: Context) => new EnvelopeBound(context),
);

const ENVELOPE_HULL: DeviceKind = new DeviceKind(
  'envelope-hull',
  Pacing.bySavings,
  (context: Context) => new EnvelopeHull(context),
);

/** The linear relaxations that follow a preset's own devices, cheapest first. */
export function relaxationDevices(context: Context): DeviceKind[] {
  const policy = context.policy;
  if (context.constraints === null) {
    // The tests on derivatives do better, unless kinks or integers keep them from acting.
    const isWanted = policy.rewritesFormula && context.domain.n > 1 && (policy.hasKinks || context.domain.hasIntegers);
    return isWanted ? [ENVELOPES, ENVELOPE_HULL] : [];
  }
  if (polytopeOf(context) === null) return [RELATIVE_WIDTH, ENVELOPES, ENVELOPE_HULL];
  return [LINEAR_RELAXATION, POLYTOPE_HULL, SPLIT_ADVICE, ENVELOPES, ENVELOPE_HULL, FEASIBLE_POINT];
}
