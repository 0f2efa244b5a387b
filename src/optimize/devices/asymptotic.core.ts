// Bounds the objective near a singular point or far out, where interval arithmetic cannot: see asymptotics/. The
// expansions are rare work, and stay in JavaScript.
import { Regularity } from '../../interval/regularity.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** Expansions use the scalar arithmetic: a node costs this many kernel operations. */
const NODE_EFFORT: f64 = 1000;
/** Expansions may spend this much, and a share of all other work. */
const OPENING_EFFORT: f64 = 1e7;
const SHARE: f64 = 0.1;
/** One that closes a box, or gives it its first bound, has done what no other device can, and pays only this part. */
const PRICE_OF_SUCCESS: f64 = 0.1;

export class AsymptoticDevice extends Device {
  /** What JavaScript is asked about. It raises the bound, to +∞ if the box has no feasible point. */
  candidate: Candidate = new Candidate(0);
  isFar: boolean = false;
  isSingular: boolean = false;
  private readonly budget: Budget = new Budget(OPENING_EFFORT, Infinity);

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    this.isFar = context.evaluator.lo === -Infinity || !candidate.box.isBounded() || this.hasBottomlessRow();
    this.isSingular = context.evaluator.regularity < Regularity.defined;
    if (!(this.isFar || this.isSingular) || context.isWithinTolerance(candidate.lower)) return true;
    const effortOfOne = context.evaluator.passes.value.cost * NODE_EFFORT;
    if (!this.budget.allows(SHARE * context.meter.effort - effortOfOne)) return true;
    this.candidate = candidate;
    const wasBottomless = candidate.lower === -Infinity;
    const effort = NODE_EFFORT * context.host.boundAsymptotically.callOn<AsymptoticDevice>(this);
    const hasSucceeded = context.isWithinTolerance(candidate.lower) || (wasBottomless && candidate.lower > -Infinity);
    this.budget.charge(hasSucceeded ? PRICE_OF_SUCCESS * effort : effort);
    // Not on the meter: expansions must not earn themselves, or any other device, a share of their own work.
    context.meter.ledger.effort += effort;
    return candidate.lower < Infinity;
  }

  private hasBottomlessRow(): boolean {
    const constraints = this.context.constraints;
    if (constraints === null) return false;
    for (let row = 0; row < constraints.rowCount; row++) if (constraints.values.lo(row) === -Infinity) return true;
    return false;
  }
}

/** Its name is that of the limits that it takes. */
export const ASYMPTOTICS: DeviceKind = new DeviceKind(
  'limits',
  Pacing.always,
  (context: Context) => new AsymptoticDevice(context),
);
