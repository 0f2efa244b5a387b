// The one-dimensional Newton test (Tapamo Kahou 2.6): a Newton step on f(x) ≤ f̃, along one variable at a time.
import { subDown } from '../../interval/rounding.ts';
import { Candidate } from '../../numerics/boxes/candidate.ts';
import { between } from '../../numerics/boxes/domain.ts';
import { Gap } from '../../numerics/boxes/gap.ts';
import { isExpandable } from '../bounds/terms.ts';
import type { Context, Device } from '../context/device.ts';
import { Sample } from '../context/evaluator.ts';
import { nextDirection } from '../context/memo.ts';
import { keepSolutions, solveLinear } from './inequalities.ts';

/**
 * f(x) ∈ F(X with Xᵢ = m) + F′ᵢ(X)·(xᵢ − m) by the mean value theorem (2.17), and at a minimizer f(x) ≤ f̃. That holds
 * on a face as well. The lower end of the thesis's [f*] is left out: no value lies below it, so it rules out no point.
 */
export function oneDimensionalNewton(context: Context): Device {
  const { domain, evaluator } = context;
  const slice = new Float64Array(2 * domain.n);
  const onSlice = new Sample(domain.n);
  const upper = new Candidate(domain.n);
  const gap = new Gap();
  return (candidate) => {
    if (domain.n === 0 || !isExpandable(context)) return true;
    const { box } = candidate;
    const i = nextDirection(candidate, domain.n);
    const gradient = evaluator.gradient();
    const slope = { lo: gradient[2 * i], hi: gradient[2 * i + 1] };
    const middle = between(box[2 * i], box[2 * i + 1], 0.5);
    slice.set(box);
    slice.fill(middle, 2 * i, 2 * i + 2);
    const excess = subDown(evaluator.enclose(slice, onSlice, false).lo, context.cutoff());
    if (excess <= 0 && slope.lo <= 0 && slope.hi >= 0) return true;
    gap.clear();
    if (!keepSolutions(box, i, middle, solveLinear(excess, slope), gap)) return false;
    if (!context.isDone(candidate) && gap.cut(candidate, upper)) context.spawn(upper);
    // The evaluation on the slice has cost the later tests their start anyway, so they may as well see the narrower box.
    evaluator.focus(box);
    candidate.raiseLower(evaluator.lo);
    return true;
  };
}
