// Bounds the free variables of a box by exact linear programs: see asymptotics/far-bounds.ts.
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** The programs may spend this much, and a share of all other work. */
const OPENING_EFFORT: f64 = 5e7;
const SHARE: f64 = 0.2;

class FarBounds extends Device {
  private readonly budget: Budget = new Budget(OPENING_EFFORT, Infinity);

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (candidate.box.isBounded() || !this.budget.allows(SHARE * context.meter.effort)) return true;
    const effort = context.host.boundFarOut.callOn<Candidate>(candidate);
    this.budget.charge(effort);
    // Not on the meter, for the same reason as the expansions.
    context.meter.ledger.effort += effort;
    return candidate.lower < Infinity;
  }
}

export const FAR_BOUNDS: DeviceKind = new DeviceKind(
  'far-bounds',
  Pacing.always,
  (context: Context) => new FarBounds(context),
);
