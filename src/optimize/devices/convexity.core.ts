// The convexity test (Tapamo Kahou 2.5.4).
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

class Convexity extends Device {
  private readonly otherFace: Candidate;

  constructor(context: Context) {
    super(context);
    this.otherFace = new Candidate(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const hessian = context.conditionsHold() ? context.evaluator.hessian() : null;
    if (hessian === null) return true;
    const domain = context.domain;
    const box = candidate.box;
    for (let i = 0; i < domain.n; i++) {
      if (!(hessian.row(i).hi(i) < 0) || domain.isInteger(i)) continue;
      // Strictly concave along variable i: a minimizer must have it at one of its bounds, and either will do.
      const atLower = domain.touchesLower(box, i);
      const atUpper = domain.touchesUpper(box, i);
      if (!atLower && !atUpper) return false;
      if (atLower && atUpper) {
        if (domain.inner.lo(i) >= box.hi(i) || domain.inner.hi(i) <= box.lo(i)) continue;
        domain.reduceToUpper(this.otherFace.inherit(candidate).box, i);
        context.spawn(this.otherFace);
      }
      if (atLower) domain.reduceToLower(box, i);
      else domain.reduceToUpper(box, i);
    }
    return true;
  }
}

export const CONVEXITY: DeviceKind = new DeviceKind(
  'convexity',
  Pacing.bySavings,
  (context: Context) => new Convexity(context),
).withHessian();
