// The proof that a box holds exactly one local minimizer: a Newton step maps it into its own interior, and the Hessian
// is positive definite on it (Tapamo Kahou 1.5 and 2.5.5).
import { greater, type Indices, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { Box, type IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Gap } from '../../numerics/boxes/gap.core.ts';
import { STALLED_SHARE } from '../../numerics/boxes/progress.core.ts';
import { DefinitenessTest } from '../../numerics/linear-algebra/positive-definite.core.ts';
import { GaussSeidel } from '../../numerics/newton/gauss-seidel.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import { raiseToMeanValue } from '../bounds/centred.core.ts';
import type { Context } from '../context/context.core.ts';

/** A box shrunk to a point has no interior, so it is widened first: by a share of its width, and by each margin in turn... */
const WIDTH_SHARE: f64 = 0.25;
const MARGINS: f64[] = [1e-14, 1e-11, 1e-8];
/** ...relative to its position, or near 0 to this share of its variable's scale. */
const SCALE_SHARE: f64 = 0.01;
/** Newton's method converges quadratically, and reaches the rounding errors long before. */
const MAX_STEPS: i32 = 30;

/** What the proof needs when some variable is free. It takes room for several matrices. */
class SecondOrder {
  readonly solver: GaussSeidel;
  readonly definiteness: DefinitenessTest;

  constructor(n: i32) {
    this.solver = new GaussSeidel(n, new Gap());
    this.definiteness = new DefinitenessTest(n);
  }
}

export class UniquenessProof {
  private readonly box: Box;
  private readonly free: Indices;
  private freeCount: i32 = 0;
  private secondOrder: SecondOrder | null = null;

  constructor(private readonly context: Context) {
    this.box = new Box(context.domain.n);
    this.free = new StaticArray<i32>(context.domain.n);
  }

  /**
   * Replaces a hull by a small box with exactly one local minimizer, which is the only global minimizer that the hull
   * can hold, and bounds it afresh. False, with nothing changed, if that cannot be proved.
   */
  isolate(hull: Candidate): boolean {
    const context = this.context;
    context.focus(hull.box);
    if (!context.conditionsHold()) return false;
    this.freeCount = context.domain.listFreeVariables(hull.box, this.free);
    if (this.freeCount > 0 && !context.evaluator.passes.hessian.isAvailable) return false;
    for (let k = 0; k < MARGINS.length; k++) {
      if (!this.surround(hull.box, MARGINS[k])) return false;
      if (this.freeCount > 0) {
        if (!this.tools.definiteness.holdsFor(this.hessian, this.free, this.freeCount)) return false;
        if (this.newtonStep() !== Step.unique) continue;
        this.polish();
      }
      hull.box.copyFrom(this.box);
      context.focus(hull.box);
      hull.raiseLower(context.evaluator.lo);
      raiseToMeanValue(context, hull);
      return true;
    }
    return false;
  }

  private get tools(): SecondOrder {
    if (this.secondOrder === null) this.secondOrder = new SecondOrder(this.box.n);
    return this.secondOrder as SecondOrder;
  }

  private get hessian(): IntervalMatrix {
    return this.context.evaluator.hessian() as IntervalMatrix;
  }

  /** Turns to the hull, widened in the free variables and pinned in the others. False if the conditions fail there. */
  private surround(hull: Box, margin: f64): boolean {
    const context = this.context;
    const domain = context.domain;
    const box = this.box;
    box.copyFrom(hull);
    for (let k = 0; k < this.freeCount; k++) {
      const i = this.free[k];
      const extra =
        WIDTH_SHARE * hull.width(i) + margin * (Math.abs(hull.lo(i)) + SCALE_SHARE * domain.scale(hull.lo(i), i));
      box.set(i, greater(hull.lo(i) - extra, domain.outer.lo(i)), lesser(hull.hi(i) + extra, domain.outer.hi(i)));
      if (domain.touchesFace(box, i)) return false;
    }
    context.focus(box);
    if (!context.conditionsHold()) return false;
    for (let i = 0; i < box.n; i++) if (domain.touchesFace(hull, i) && !this.pinToFace(i)) return false;
    return true;
  }

  /** If the objective rises strictly from a face into the box, every local minimizer in the box lies on that face. */
  private pinToFace(i: i32): boolean {
    const domain = this.context.domain;
    const box = this.box;
    if (domain.isInteger(i)) return true;
    const gradient = this.context.evaluator.gradient();
    // The box must hold the whole enclosure of the bound, so that it surely holds the true face.
    if (gradient.lo(i) > 0 && box.lo(i) <= domain.outer.lo(i) && box.hi(i) >= domain.inner.lo(i)) {
      domain.reduceToLower(box, i);
      return true;
    }
    if (!(gradient.hi(i) < 0 && box.hi(i) >= domain.outer.hi(i) && box.lo(i) <= domain.inner.hi(i))) return false;
    domain.reduceToUpper(box, i);
    return true;
  }

  private newtonStep(): Step {
    const solver = this.tools.solver;
    const isPrepared = solver.prepare(this.hessian, this.free, this.freeCount);
    const centre = this.context.evaluator.centre(true);
    this.context.incumbent.consider(centre);
    return isPrepared ? solver.step(centre.point, centre.gradient, this.box) : Step.narrowed;
  }

  private polish(): void {
    const context = this.context;
    let width = Infinity;
    for (
      let step = 0;
      step < MAX_STEPS && context.domain.largestRelativeWidth(this.box) < STALLED_SHARE * width;
      step++
    ) {
      width = context.domain.largestRelativeWidth(this.box);
      context.focus(this.box);
      if (context.evaluator.isSmooth) this.newtonStep();
    }
  }
}
