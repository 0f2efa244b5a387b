// The monotonicity test (Tapamo Kahou 2.5.3).
import { Regularity } from '../../model/regularity.ts';
import { isBounded } from '../../numerics/boxes/domain.ts';
import type { Context, Device } from '../context/device.ts';

export function monotonicity(context: Context): Device {
  const { domain, evaluator } = context;

  /** The objective falls towards one side, so only that side can hold minimizers: they are beaten by no neighbour. */
  const onBoundedBox = (box: Float64Array): boolean => {
    const gradient = evaluator.gradientAtMinimizers();
    for (let i = 0; i < domain.n; i++) {
      // Unless the side is a face of the starting box, the objective goes on falling beyond it.
      if (gradient[2 * i] > 0) {
        if (!domain.touchesLower(box, i)) return false;
        domain.reduceToLower(box, i);
      } else if (gradient[2 * i + 1] < 0) {
        if (!domain.touchesUpper(box, i)) return false;
        domain.reduceToUpper(box, i);
      }
    }
    return true;
  };

  /** Every point is beaten by one on the lower side. That side stays: the infimum may lie at its far end. */
  const onUnboundedBox = (box: Float64Array): void => {
    const gradient = evaluator.gradient();
    for (let i = 0; i < domain.n; i++) {
      const [lo, hi] = [box[2 * i], box[2 * i + 1]];
      if (gradient[2 * i] > 0 && lo > -Infinity) box[2 * i + 1] = Math.min(hi, Math.max(lo, domain.inner[2 * i]));
      else if (gradient[2 * i + 1] < 0 && hi < Infinity)
        box[2 * i] = Math.max(lo, Math.min(hi, domain.inner[2 * i + 1]));
    }
  };

  return ({ box }) => {
    if (context.conditionsHold()) return onBoundedBox(box);
    const isSmooth = evaluator.regularity === Regularity.smooth && context.task.constraints.length === 0;
    if (isSmooth && !isBounded(box)) onUnboundedBox(box);
    return true;
  };
}
