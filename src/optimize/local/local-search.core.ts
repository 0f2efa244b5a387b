// Finding a lower function value (Tapamo Kahou 2.5.2): descend from each point that has improved f̃.

import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { QuasiNewton } from './quasi-newton.core.ts';

/** Near a kink the centres improve f̃ a little at every step, so descents get only a share of the evaluations. */
const SHARE: f64 = 0.25;
const OPENING_EVALUATIONS: f64 = 1000;

class LocalSearch extends Device {
  private readonly descent: QuasiNewton;
  private readonly budget: Budget = new Budget(OPENING_EVALUATIONS, Infinity);
  private hasDescended: boolean = false;

  constructor(context: Context) {
    super(context);
    this.descent = new QuasiNewton(context);
  }

  override apply(_: Candidate): boolean {
    const incumbent = this.context.incumbent;
    const ledger = this.context.meter.ledger;
    const isNew = incumbent.consider(this.context.evaluator.centre(false)) || !this.hasDescended;
    if (!isNew || incumbent.value === Infinity || !this.budget.allows(SHARE * ledger.f)) return true;
    const before = ledger.f;
    this.descent.run(incumbent.point);
    this.hasDescended = true;
    this.budget.charge(ledger.f - before);
    return true;
  }
}

export const LOCAL_SEARCH: DeviceKind = new DeviceKind(
  'local-search',
  Pacing.always,
  (context: Context) => new LocalSearch(context),
).findingUpperBounds();
