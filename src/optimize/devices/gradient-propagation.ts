// One sweep of propagation on f′(x) = 0 (Kjøller, Kozine, Madsen and Stauning 2005, section 2.2).
import type { Context, Device } from '../context/device.ts';

export function gradientPropagation(context: Context): Device {
  const { domain, evaluator } = context;
  const targets = new Float64Array(2 * domain.n);
  return ({ box }) => {
    if (!context.conditionsHold()) return true;
    // At a minimizer each derivative is zero; but it may be positive on the lower face, and negative on the upper.
    for (let i = 0; i < domain.n; i++) {
      targets[2 * i] = domain.touchesUpper(box, i) ? -Infinity : 0;
      targets[2 * i + 1] = domain.touchesLower(box, i) ? Infinity : 0;
    }
    return evaluator.propagateGradient(targets, box);
  };
}
