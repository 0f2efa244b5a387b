// The monotonicity test (Tapamo Kahou 2.5.3).
import { clamped } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

class Monotonicity extends Device {
  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (context.conditionsHold()) return this.onBoundedBox(candidate.box);
    const isSmooth = context.evaluator.isSmooth && context.constraints === null;
    if (isSmooth && !candidate.box.isBounded()) this.onUnboundedBox(candidate.box);
    return true;
  }

  /** The objective falls towards one side, so only that side can hold minimizers: they are beaten by no neighbour. */
  private onBoundedBox(box: Box): boolean {
    const domain = this.context.domain;
    const gradient = this.context.evaluator.gradientAtMinimizers();
    for (let i = 0; i < domain.n; i++) {
      // Unless the side is a face of the starting box, the objective goes on falling beyond it.
      if (gradient.lo(i) > 0) {
        if (!domain.touchesLower(box, i)) return false;
        domain.reduceToLower(box, i);
      } else if (gradient.hi(i) < 0) {
        if (!domain.touchesUpper(box, i)) return false;
        domain.reduceToUpper(box, i);
      }
    }
    return true;
  }

  /** Every point is beaten by one on the lower side. That side stays: the infimum may lie at its far end. */
  private onUnboundedBox(box: Box): void {
    const inner = this.context.domain.inner;
    const gradient = this.context.evaluator.gradient();
    for (let i = 0; i < box.n; i++) {
      const lo = box.lo(i);
      const hi = box.hi(i);
      if (gradient.lo(i) > 0 && lo > -Infinity) box.setHi(i, clamped(inner.lo(i), lo, hi));
      else if (gradient.hi(i) < 0 && hi < Infinity) box.setLo(i, clamped(inner.hi(i), lo, hi));
    }
  }
}

export const MONOTONICITY: DeviceKind = new DeviceKind(
  'monotonicity',
  Pacing.bySavings,
  (context: Context) => new Monotonicity(context),
);
