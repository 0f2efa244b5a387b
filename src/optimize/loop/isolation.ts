import { Regularity } from '../../model/regularity.ts';
import { isPositiveDefinite } from '../../numerics/linear-algebra/positive-definite.ts';
import type { Context } from '../context/device.ts';
import { Evaluator } from '../context/evaluator.ts';

/** Newton's test has long taken over by this relative width, if it ever does. */
const FINE_RESOLUTION: number = 2 ** -40;
/** The best point may be isolated while others are not. */
const MAX_EXTRA_BOXES = 50_000;

/**
 * Decides whether small boxes that are within the tolerance are worth splitting further. They are if the minimizer looks
 * isolated: however ill-conditioned it is, Newton's test will then end the splitting, and prove it unique.
 */
export class Isolation {
  private readonly context: Context;
  private judgedValue: number = Infinity;
  private looksIsolated = false;
  private extraBoxes = 0;

  constructor(context: Context) {
    this.context = context;
  }

  /** The relative width below which no side need be split for its sake. */
  get resolution(): number {
    return this.looksIsolated && this.extraBoxes < MAX_EXTRA_BOXES ? FINE_RESOLUTION : Infinity;
  }

  isWorthPursuing(relativeWidth: number): boolean {
    if (relativeWidth <= FINE_RESOLUTION) return false;
    const { incumbent, settings } = this.context;
    if (this.judgedValue - incumbent.value > settings.tol) {
      this.judgedValue = incumbent.value;
      this.looksIsolated = this.curvesUpAtIncumbent();
    }
    if (relativeWidth <= this.resolution) return false;
    this.extraBoxes++;
    return true;
  }

  private curvesUpAtIncumbent(): boolean {
    const { evaluator: shared, domain, incumbent, counters, constraints } = this.context;
    // A small box, not the point: beside a continuum of minimizers the Hessian can be positive definite, but barely.
    const box = domain.outer.map((_, k) => {
      const [x, i] = [incumbent.point[k >> 1], k >> 1];
      return domain.clamp(x + (k % 2 === 0 ? -1 : 1) * FINE_RESOLUTION * domain.scale(x, i), i);
    });
    if (constraints && !constraints.areInactiveOn(box)) return false;
    const free = Int32Array.from(incumbent.point.keys()).filter((i) => !domain.touchesFace(box, i));
    const evaluator = new Evaluator(shared.passes, domain, counters);
    shared.forgetSlots();
    const hessian = evaluator.focus(box) === Regularity.smooth && evaluator.hessian();
    return !!hessian && isPositiveDefinite(hessian, domain.n, free);
  }
}
