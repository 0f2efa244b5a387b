// Hansen's reductions (Revol 3.4): a Taylor expansion of f(x) ≤ f̃, solved for each variable in turn. A minimizer meets
// that inequality wherever it lies, so they need no care at a face.
import { addDown, subDown } from '../../interval/rounding.ts';
import { Expansion } from '../bounds/taylor.ts';
import { isExpandable, leastLinearTerm } from '../bounds/terms.ts';
import type { Context, Device } from '../context/device.ts';
import { keepSolutions, solveLinear, solveQuadratic } from './inequalities.ts';

/** f(c) + F′(X)·(x − c) ≤ f̃. */
export function linearReduction(context: Context): Device {
  const { domain, evaluator, gap } = context;
  /** Lower bounds of the sum of the terms from each variable on. */
  const tails = new Float64Array(domain.n + 1);
  return ({ box }) => {
    if (!isExpandable(context)) return true;
    const gradient = evaluator.gradient();
    const { lo, point } = evaluator.centre();
    for (let i = domain.n - 1; i > 0; i--) tails[i] = addDown(tails[i + 1], leastLinearTerm(gradient, box, point, i));
    let head = subDown(lo, context.cutoff());
    for (let i = 0; i < domain.n; i++) {
      const solutions = solveLinear(addDown(head, tails[i + 1]), { lo: gradient[2 * i], hi: gradient[2 * i + 1] });
      if (!keepSolutions(box, i, point[i], solutions, gap)) return false;
      head = addDown(head, leastLinearTerm(gradient, box, point, i));
    }
    return true;
  };
}

/** f(c) + f′(c)·(x − c) + ½·(x − c)ᵀ·F″(X)·(x − c) ≤ f̃. The paper misprints it without the ½. */
export function quadraticReduction(context: Context): Device {
  const { domain, evaluator, gap } = context;
  const expansion = new Expansion(context);
  return ({ box }) => {
    if (!expansion.expand(box)) return true;
    const { point } = evaluator.centre(true);
    for (let i = 0; i < domain.n; i++) {
      const excess = subDown(expansion.leastRest(i), context.cutoff());
      const solutions = solveQuadratic(excess, expansion.slope(i), expansion.leastCurvature(i));
      if (!keepSolutions(box, i, point[i], solutions, gap)) return false;
    }
    return true;
  };
}
