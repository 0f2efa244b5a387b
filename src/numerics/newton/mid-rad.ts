import { addDown, addUp } from '../../interval/rounding.ts';
import { above, below, middle, radius } from '../rounding-error.ts';
import { Step } from './gauss-seidel.ts';

/** Bounded intervals as midpoints and radii, the form in which sums of products are cheapest to enclose. */
export class MidRadVector {
  readonly mids: Float64Array;
  readonly radii: Float64Array;

  constructor(length: number) {
    this.mids = new Float64Array(length);
    this.radii = new Float64Array(length);
  }

  /** False if the interval is unbounded. */
  set(k: number, lo: number, hi: number): boolean {
    this.mids[k] = middle(lo, hi);
    this.radii[k] = lo === 0 && hi === 0 ? 0 : radius(lo, hi, this.mids[k]);
    return Number.isFinite(this.mids[k] + this.radii[k]);
  }

  /** Entry i becomes Xᵢ − cᵢ. */
  setOffset(i: number, box: Float64Array, centre: Float64Array): boolean {
    return this.set(i, below(box[2 * i] - centre[i]), above(box[2 * i + 1] - centre[i]));
  }
}

/** Cuts side i to centre + mid ± spread. `unique` says that this lies in its interior. An overflow changes nothing. */
export function narrowSide(box: Float64Array, i: number, centre: number, mid: number, spread: number): Step {
  if (!Number.isFinite(Math.abs(mid) + spread)) return Step.narrowed;
  const lo = addDown(centre, below(mid - spread));
  const hi = addUp(centre, above(mid + spread));
  if (lo > box[2 * i + 1] || hi < box[2 * i]) return Step.empty;
  const isInterior = lo > box[2 * i] && hi < box[2 * i + 1];
  box[2 * i] = Math.max(box[2 * i], lo);
  box[2 * i + 1] = Math.min(box[2 * i + 1], hi);
  return isInterior ? Step.unique : Step.narrowed;
}
