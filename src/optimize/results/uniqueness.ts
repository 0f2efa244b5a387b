// The proof that a box holds exactly one local minimizer: a Newton step maps it into its own interior, and the Hessian
// is positive definite on it (Tapamo Kahou 1.5 and 2.5.5).
import { Regularity } from '../../model/regularity.ts';
import { isBounded } from '../../numerics/boxes/domain.ts';
import { isPositiveDefinite } from '../../numerics/linear-algebra/positive-definite.ts';
import { GaussSeidel, Step } from '../../numerics/newton/gauss-seidel.ts';
import type { Context } from '../context/device.ts';

/** Margins by which the box is widened first, relative to its position: a box shrunk to a point has no interior. */
const MARGINS: readonly number[] = [1e-14, 1e-11, 1e-8];
const MAX_STEPS = 30;

/**
 * A small box with exactly one local minimizer, which is the only global minimizer that `hull` can hold; or undefined
 * if that cannot be proved.
 */
export function isolateMinimizer(context: Context, hull: Float64Array): Float64Array | undefined {
  const { evaluator, domain } = context;
  if (!isBounded(hull) || evaluator.focus(hull) !== Regularity.smooth || !context.conditionsHold()) return undefined;
  const variables = Array.from({ length: domain.n }, (_, i) => i);
  const free = Int32Array.from(variables.filter((i) => !domain.touchesFace(hull, i)));
  const pinned = variables.filter((i) => domain.touchesFace(hull, i));
  if (free.length > 0 && !evaluator.passes.hessian) return undefined;
  const solver = new GaussSeidel(free.length > 0 ? domain.n : 0);

  const newtonStep = (box: Float64Array): Step => {
    const hessian = evaluator.hessian() as Float64Array;
    const centre = evaluator.centre(true);
    context.incumbent.consider(centre);
    return solver.step(hessian, centre.point, centre.gradient, free, free.length, box);
  };

  for (const margin of MARGINS) {
    const box = widen(context, hull, free, margin);
    evaluator.focus(box);
    if (!context.conditionsHold() || free.some((i) => domain.touchesFace(box, i))) return undefined;
    if (!pinned.every((i) => pinToFace(context, box, i))) return undefined;
    if (free.length === 0) return box;
    if (!isPositiveDefinite(evaluator.hessian() as Float64Array, domain.n, free)) return undefined;
    if (newtonStep(box) !== Step.unique) continue;
    for (let step = 0, width = Infinity; step < MAX_STEPS && domain.largestRelativeWidth(box) < 0.9 * width; step++) {
      width = domain.largestRelativeWidth(box);
      if (evaluator.focus(box) === Regularity.smooth) newtonStep(box);
    }
    return box;
  }
  return undefined;
}

function widen({ domain }: Context, hull: Float64Array, free: Int32Array, margin: number): Float64Array {
  const box = hull.slice();
  for (const i of free) {
    const [lo, hi] = [hull[2 * i], hull[2 * i + 1]];
    const extra = 0.25 * (hi - lo) + margin * (Math.abs(lo) + 0.01 * domain.scale(lo, i));
    box[2 * i] = Math.max(lo - extra, domain.outer[2 * i]);
    box[2 * i + 1] = Math.min(hi + extra, domain.outer[2 * i + 1]);
  }
  return box;
}

/** If the objective rises strictly from a face into the box, every local minimizer in the box lies on that face. */
function pinToFace({ domain, evaluator }: Context, box: Float64Array, i: number): boolean {
  const gradient = evaluator.gradient();
  if (gradient[2 * i] > 0 && domain.touchesLower(box, i)) {
    // The whole enclosure of the bound, so that the box surely holds the true face.
    if (box[2 * i] > domain.outer[2 * i] || box[2 * i + 1] < domain.inner[2 * i]) return false;
    domain.reduceToLower(box, i);
    return true;
  }
  if (!(gradient[2 * i + 1] < 0 && domain.touchesUpper(box, i))) return false;
  if (box[2 * i + 1] < domain.outer[2 * i + 1] || box[2 * i] > domain.inner[2 * i + 1]) return false;
  domain.reduceToUpper(box, i);
  return true;
}
