import type { Indices } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { DefinitenessTest } from '../../numerics/linear-algebra/positive-definite.core.ts';
import type { Context } from '../context/context.core.ts';
import { Evaluator } from '../context/evaluator.core.ts';

/** Newton's test has long taken over by this relative width, if it ever does. */
const FINE_RESOLUTION: f64 = 2 ** -40;
/** The best point may be isolated while others are not. */
const MAX_EXTRA_BOXES: i32 = 50_000;

/**
 * Decides whether small boxes that are within the tolerance are worth splitting further. They are if the minimizer looks
 * isolated: however ill-conditioned it is, Newton's test will then end the splitting, and prove it unique.
 */
export class Isolation {
  private readonly evaluator: Evaluator;
  private readonly around: Box;
  private readonly free: Indices;
  private definiteness: DefinitenessTest | null = null;
  private judgedValue: f64 = Infinity;
  private looksIsolated: boolean = false;
  private extraBoxes: i32 = 0;

  constructor(private readonly context: Context) {
    this.evaluator = new Evaluator(context.evaluator.passes, context.domain, context.meter);
    this.around = new Box(context.domain.n);
    this.free = new StaticArray<i32>(context.domain.n);
  }

  /** The relative width below which no side need be split for its sake. */
  get resolution(): f64 {
    return this.looksIsolated && this.extraBoxes < MAX_EXTRA_BOXES ? FINE_RESOLUTION : Infinity;
  }

  isWorthPursuing(relativeWidth: f64): boolean {
    if (relativeWidth <= FINE_RESOLUTION) return false;
    const value = this.context.incumbent.value;
    if (this.judgedValue - value > this.context.policy.tol) {
      this.judgedValue = value;
      this.looksIsolated = this.curvesUpAtIncumbent();
    }
    if (relativeWidth <= this.resolution) return false;
    this.extraBoxes++;
    return true;
  }

  private curvesUpAtIncumbent(): boolean {
    const context = this.context;
    const domain = context.domain;
    const box = this.around;
    // A small box, not the point: beside a continuum of minimizers the Hessian can be positive definite, but barely.
    for (let i = 0; i < domain.n; i++) {
      const x = context.incumbent.point[i];
      const reach = FINE_RESOLUTION * domain.scale(x, i);
      box.set(i, domain.clamp(x - reach, i), domain.clamp(x + reach, i));
    }
    const constraints = context.constraints;
    // So small a box fits into an equality's band, but the minimizer lies on the band's edge.
    if (constraints !== null && (constraints.hasEqualities || !constraints.areInactiveOn(box))) return false;
    context.evaluator.forgetSlots();
    this.evaluator.focus(box);
    const hessian = this.evaluator.isSmooth ? this.evaluator.hessian() : null;
    if (hessian === null) return false;
    let definiteness = this.definiteness;
    if (definiteness === null) definiteness = new DefinitenessTest(domain.n);
    this.definiteness = definiteness;
    return definiteness.holdsFor(hessian, this.free, domain.listFreeVariables(box, this.free));
  }
}
