// The natural interval extension (Tapamo Kahou 1.4.1), and with it the cut-off test (2.5.1). Every box gets it first.
import { Regularity } from '../../interval/regularity.ts';
import { lesser } from '../../numerics/arithmetic/pairs.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { type Context, CUT_OFF_TEST } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

class CutOffTest extends Device {
  override apply(candidate: Candidate): boolean {
    const evaluator = this.context.evaluator;
    this.context.focus(candidate.box);
    // The minimum is over the points where the objective is defined, and this box has none.
    if (evaluator.regularity === Regularity.nowhereDefined) return false;
    candidate.raiseLower(evaluator.lo);
    candidate.upper = lesser(candidate.upper, evaluator.hi);
    return true;
  }
}

export const CUT_OFF: DeviceKind = new DeviceKind(
  CUT_OFF_TEST,
  Pacing.always,
  (context: Context) => new CutOffTest(context),
);

/** As a choice of form, it is the choice of no other. */
export const NATURAL: DeviceKind = new DeviceKind('natural', Pacing.always, CUT_OFF.create);
