// The mean-value form and its variants (Tapamo Kahou 1.4.1): f(x) ∈ f(c) + F′(X)·(x − c). The mean value theorem needs
// a derivative on all of the box.
import { clamped, greater } from '../../numerics/arithmetic/pairs.core.ts';
import { below } from '../../numerics/arithmetic/rounding-error.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import { leastLinearTerm, leastMeanValue } from './terms.core.ts';

/** The thesis trusts the natural form alone on boxes at least this wide. */
const NARROW: f64 = 0.5;
/** The gradient is not worth compiling for fewer boxes than this. */
const FIRST_BOX: i32 = 12;

export function raiseToMeanValue(context: Context, candidate: Candidate): void {
  const evaluator = context.evaluator;
  if (!evaluator.isSmooth) return;
  const gradient = evaluator.gradient();
  const centre = evaluator.centre(false);
  candidate.raiseLower(leastMeanValue(centre.lo, gradient, candidate.box, centre.point));
}

class MeanValueForm extends Device {
  constructor(
    context: Context,
    private readonly maxWidth: f64,
  ) {
    super(context);
  }

  override apply(candidate: Candidate): boolean {
    if (this.maxWidth === Infinity || candidate.box.largestWidth() < this.maxWidth)
      raiseToMeanValue(this.context, candidate);
    return true;
  }
}

/** Baumann's centre makes the lower bound greatest: there the linear term falls equally far towards both ends. */
class BaumannForm extends Device {
  private readonly centre: Sample;

  constructor(context: Context) {
    super(context);
    this.centre = new Sample(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const evaluator = this.context.evaluator;
    if (!evaluator.isSmooth) return true;
    const box = candidate.box;
    const point = this.centre.point;
    const gradient = evaluator.gradient();
    this.context.domain.centre(box, point);
    for (let i = 0; i < box.n; i++) {
      const fall = greater(-gradient.lo(i), 0);
      const rise = greater(gradient.hi(i), 0);
      const best = (rise * box.lo(i) + fall * box.hi(i)) / (rise + fall);
      // Any point of the box is a valid centre, but rounding must not take it outside.
      if (Number.isFinite(best)) point[i] = clamped(best, box.lo(i), box.hi(i));
    }
    candidate.raiseLower(leastMeanValue(evaluator.sample(this.centre, false).lo, gradient, box, point));
    return true;
  }
}

/**
 * The mixed centred form (1.8): f(c) + Σ F′ᵢ(X₁, …, Xᵢ, cᵢ₊₁, …, cₙ)·(Xᵢ − cᵢ). The path from c to x changes one
 * variable at a time, so each derivative is needed on a thinner box. That takes n gradients.
 */
class MixedForm extends Device {
  private readonly thin: Box;
  private readonly onThin: Sample;

  constructor(context: Context) {
    super(context);
    this.thin = new Box(context.domain.n);
    this.onThin = new Sample(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const evaluator = this.context.evaluator;
    if (!evaluator.isSmooth) return true;
    let gradient = evaluator.gradient();
    const centre = evaluator.centre(false);
    let bound = centre.lo;
    this.thin.copyFrom(evaluator.box);
    for (let i = this.thin.n - 1; i >= 0; i--) {
      bound = below(bound + leastLinearTerm(gradient, candidate.box, centre.point, i));
      this.thin.set(i, centre.point[i], centre.point[i]);
      if (i > 0) gradient = evaluator.enclose(this.thin, this.onThin, true).gradient;
    }
    candidate.raiseLower(bound);
    return true;
  }
}

export const MEAN_VALUE: DeviceKind = new DeviceKind(
  'mean-value',
  Pacing.bySavings,
  (context: Context) => new MeanValueForm(context, Infinity),
).startingAfter(FIRST_BOX);

export const NARROW_MEAN_VALUE: DeviceKind = new DeviceKind(
  'narrow-mean-value',
  Pacing.bySavings,
  (context: Context) => new MeanValueForm(context, NARROW),
).startingAfter(FIRST_BOX);

export const BAUMANN: DeviceKind = new DeviceKind(
  'baumann',
  Pacing.bySavings,
  (context: Context) => new BaumannForm(context),
).startingAfter(FIRST_BOX);

export const MIXED: DeviceKind = new DeviceKind(
  'mixed',
  Pacing.bySavings,
  (context: Context) => new MixedForm(context),
).startingAfter(FIRST_BOX);
