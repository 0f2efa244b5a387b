// The convexity test (Tapamo Kahou 2.5.4).
import { Candidate } from '../../numerics/boxes/candidate.ts';
import type { Context, Device } from '../context/device.ts';

export function convexity(context: Context): Device {
  const { domain, evaluator } = context;
  const otherFace = new Candidate(domain.n);
  return (candidate) => {
    const hessian = context.conditionsHold() && evaluator.hessian();
    if (!hessian) return true;
    const { box } = candidate;
    for (let i = 0; i < domain.n; i++) {
      if (!(hessian[2 * (i * domain.n + i) + 1] < 0)) continue;
      // Strictly concave along variable i: a minimizer must have it at one of its bounds, and either will do.
      const [atLower, atUpper] = [domain.touchesLower(box, i), domain.touchesUpper(box, i)];
      if (!atLower && !atUpper) return false;
      if (atLower && atUpper) {
        if (domain.inner[2 * i] >= box[2 * i + 1] || domain.inner[2 * i + 1] <= box[2 * i]) continue;
        domain.reduceToUpper(otherFace.inherit(candidate).box, i);
        context.spawn(otherFace);
      }
      if (atLower) domain.reduceToLower(box, i);
      else domain.reduceToUpper(box, i);
    }
    return true;
  };
}
