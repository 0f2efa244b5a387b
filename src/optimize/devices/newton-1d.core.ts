// The one-dimensional Newton test (Tapamo Kahou 2.6): a Newton step on f(x) ≤ f̃, along one variable at a time.
import { holdsZero } from '../../numerics/arithmetic/interval-pairs.core.ts';
import { below } from '../../numerics/arithmetic/rounding-error.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import { Gap } from '../../numerics/boxes/gap.core.ts';
import { solveLinear } from '../../numerics/boxes/inequalities.core.ts';
import { SideSolutions } from '../../numerics/boxes/side-solutions.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import { memoOf, postponementOf, turnOf } from '../context/memo.ts';

/**
 * f(x) ∈ F(X with Xᵢ = m) + F′ᵢ(X)·(xᵢ − m) by the mean value theorem (2.17), and at a minimizer f(x) ≤ f̃. That holds
 * on a face as well. The lower end of the thesis's [f*] is left out: no value lies below it, so it rules out no point.
 */
class OneDimensionalNewton extends Device {
  private readonly slice: Box;
  private readonly onSlice: Sample;
  private readonly upper: Candidate;
  private readonly gap: Gap = new Gap();
  private readonly solutions: SideSolutions = new SideSolutions();

  constructor(context: Context) {
    super(context);
    this.slice = new Box(context.domain.n);
    this.onSlice = new Sample(context.domain.n);
    this.upper = new Candidate(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const evaluator = context.evaluator;
    const box = candidate.box;
    if (box.n === 0 || !evaluator.isSmooth) return true;
    const i = turnOf(candidate.memo) % box.n;
    candidate.memo = memoOf(postponementOf(candidate.memo), i + 1 === box.n ? 0 : i + 1);
    const slope = evaluator.gradient().side(i);
    const middle = between(box.lo(i), box.hi(i), 0.5);
    this.slice.copyFrom(box);
    this.slice.set(i, middle, middle);
    const excess = below(evaluator.enclose(this.slice, this.onSlice, false).lo - context.cutoff());
    if (excess <= 0 && holdsZero(slope)) return true;
    this.gap.clear();
    solveLinear(excess, slope, this.solutions);
    if (!this.solutions.narrow(box, i, middle, this.gap)) return false;
    context.splitAtGap(this.gap, candidate, this.upper);
    // The evaluation on the slice has cost the later tests their start anyway, so they may as well see the narrower box.
    context.focus(box);
    candidate.raiseLower(evaluator.lo);
    return true;
  }
}

export const NEWTON_1D: DeviceKind = new DeviceKind(
  'newton-1d',
  Pacing.bySavings,
  (context: Context) => new OneDimensionalNewton(context),
);
