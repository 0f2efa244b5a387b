// Variants of the mean-value form (Tapamo Kahou 1.4.1).
import { addDown } from '../../interval/rounding.ts';
import { largestWidth } from '../../numerics/boxes/sides.ts';
import type { Context, Device } from '../context/device.ts';
import { Sample } from '../context/evaluator.ts';
import { meanValueForm } from './mean-value.ts';
import { isExpandable, leastLinearPart, leastLinearTerm } from './terms.ts';

/** The thesis trusts the natural form alone on boxes at least this wide. */
const NARROW = 0.5;

export function narrowMeanValueForm(context: Context): Device {
  const form = meanValueForm(context);
  return (candidate) => largestWidth(candidate.box) >= NARROW || form(candidate);
}

/** Baumann's centre makes the lower bound greatest: there the linear term falls equally far towards both ends. */
export function baumannForm(context: Context): Device {
  const { evaluator, domain } = context;
  const centre = new Sample(domain.n);
  return (candidate) => {
    if (!isExpandable(context)) return true;
    const { box } = candidate;
    const gradient = evaluator.gradient();
    domain.centre(box, centre.point);
    for (let i = 0; i < domain.n; i++) {
      const fall = Math.max(-gradient[2 * i], 0);
      const rise = Math.max(gradient[2 * i + 1], 0);
      const best = (rise * box[2 * i] + fall * box[2 * i + 1]) / (rise + fall);
      // Any point of the box is a valid centre, but rounding must not take it outside.
      if (Number.isFinite(best)) centre.point[i] = Math.min(Math.max(best, box[2 * i]), box[2 * i + 1]);
    }
    candidate.raiseLower(addDown(evaluator.sample(centre, false).lo, leastLinearPart(gradient, box, centre.point)));
    return true;
  };
}

/**
 * The mixed centred form (1.8): f(c) + Σ F′ᵢ(X₁, …, Xᵢ, cᵢ₊₁, …, cₙ)·(Xᵢ − cᵢ). The path from c to x changes one
 * variable at a time, so each derivative is needed on a thinner box. That takes n gradients.
 */
export function mixedForm(context: Context): Device {
  const { evaluator, domain } = context;
  const thin = new Float64Array(2 * domain.n);
  const onThin = new Sample(domain.n);
  return (candidate) => {
    if (!isExpandable(context)) return true;
    const { box } = candidate;
    let gradient = evaluator.gradient();
    const centre = evaluator.centre();
    let bound = centre.lo;
    thin.set(evaluator.box);
    for (let i = domain.n - 1; i >= 0; i--) {
      bound = addDown(bound, leastLinearTerm(gradient, box, centre.point, i));
      thin.fill(centre.point[i], 2 * i, 2 * i + 2);
      if (i > 0) gradient = evaluator.enclose(thin, onThin, true).gradient;
    }
    candidate.raiseLower(bound);
    return true;
  };
}
