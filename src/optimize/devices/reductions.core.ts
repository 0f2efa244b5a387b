// Hansen's reductions (Revol 3.4): a Taylor expansion of f(x) ≤ f̃, solved for each variable in turn. A minimizer meets
// that inequality wherever it lies, so they need no care at a face.
import { first, second, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { below } from '../../numerics/arithmetic/rounding-error.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { QuadraticInequality, solveLinear } from '../../numerics/boxes/inequalities.core.ts';
import { SideSolutions } from '../../numerics/boxes/side-solutions.core.ts';
import { TaylorModel } from '../bounds/taylor.core.ts';
import { leastLinearTerm } from '../bounds/terms.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** Of solving for one variable, in units of one interval operation. */
const LINEAR_EFFORT: f64 = 25;
const QUADRATIC_EFFORT: f64 = 180;

/** f(c) + F′(X)·(x − c) ≤ f̃. */
class LinearReduction extends Device {
  /** Lower bounds of the sum of the terms from each variable on. */
  private readonly tails: Vector;
  private readonly solutions: SideSolutions = new SideSolutions();

  constructor(context: Context) {
    super(context);
    this.tails = new StaticArray<f64>(context.domain.n + 1);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (!context.evaluator.isSmooth) return true;
    const box = candidate.box;
    const tails = this.tails;
    const gradient = context.evaluator.gradient();
    const centre = context.evaluator.centre(false);
    context.meter.charge(LINEAR_EFFORT * box.n);
    for (let i = box.n - 1; i > 0; i--)
      tails[i] = below(tails[i + 1] + leastLinearTerm(gradient, box, centre.point, i));
    let head = below(centre.lo - context.cutoff());
    for (let i = 0; i < box.n; i++) {
      solveLinear(below(head + tails[i + 1]), gradient.side(i), this.solutions);
      if (!this.solutions.narrow(box, i, centre.point[i], context.gap)) return false;
      head = below(head + leastLinearTerm(gradient, box, centre.point, i));
    }
    return true;
  }
}

/** f(c) + f′(c)·(x − c) + ½·(x − c)ᵀ·F″(X)·(x − c) ≤ f̃. The paper misprints it without the ½. */
class QuadraticReduction extends Device {
  private readonly model: TaylorModel;
  private readonly inequality: QuadraticInequality = new QuadraticInequality();

  constructor(context: Context) {
    super(context);
    this.model = new TaylorModel(context);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const model = this.model;
    const box = candidate.box;
    if (!model.expand(box)) return true;
    const centre = context.evaluator.centre(true).point;
    for (let i = 0; i < box.n; i++) {
      context.meter.charge(QUADRATIC_EFFORT);
      const excess = below(model.leastRest(i) - context.cutoff());
      const slope = model.slope(i);
      const solutions = this.inequality.solve(excess, first(slope), second(slope), model.leastCurvature(i));
      if (!solutions.narrow(box, i, centre[i], context.gap)) return false;
    }
    return true;
  }
}

export const LINEAR_REDUCTION: DeviceKind = new DeviceKind(
  'linear-reduction',
  Pacing.bySavings,
  (context: Context) => new LinearReduction(context),
);

export const QUADRATIC_REDUCTION: DeviceKind = new DeviceKind(
  'quadratic-reduction',
  Pacing.bySavings,
  (context: Context) => new QuadraticReduction(context),
).withHessian();
