/** When a box is split no further. Every search ends by these rules, whatever the model. */
import type { Goal } from '../../search/settings.ts';
import { cutOf } from '../bounds/split-rule.ts';
import type { SeparableModel } from '../rows/separable-model.ts';

/** The rest is left for rounding. */
const TOLERANCE_SHARE = 0.99;
const FINEST_RESOLUTION: number = 2 ** -44;
/** Near 0, a side is measured against this share of its whole range, or of 1 if that is less. */
const LEAST_SCALE = 1e-3;
/** So many boxes that no splitting helps show a whole curve or surface of them, which needs a coarser cover. */
const BOXES_PER_RESOLUTION = 16;
/** Splits of boxes that are already within the tolerance. They lead into a basin, if the best fit has one. */
const PATIENCE_PER_BASIN = 4000;
/** Otherwise they only make the cover of the best fits finer, and get this many rows between them. */
const FLAT_PATIENCE_ROWS = 200_000;
const FLAT_PATIENCE: readonly [least: number, most: number] = [60, 1000];

export class StoppingRule {
  private resolution = FINEST_RESOLUTION;
  private unsplittable = 0;
  private refinements = 0;
  private readonly flatPatience: number;
  private readonly scales: number[];

  constructor(
    { unknowns, rowCount }: SeparableModel,
    private readonly goal: Pick<Goal, 'tol' | 'relTol'>,
  ) {
    this.flatPatience = Math.min(Math.max(FLAT_PATIENCE_ROWS / rowCount, FLAT_PATIENCE[0]), FLAT_PATIENCE[1]);
    this.scales = unknowns.map(({ lower, upper }) => LEAST_SCALE * Math.min(upper.hi - lower.lo, 1));
  }

  isWithinTolerance(lower: number, best: number): boolean {
    const { tol, relTol } = this.goal;
    return best < Infinity && best - lower <= TOLERANCE_SHARE * Math.max(tol, Math.min(relTol, 0.5) * best);
  }

  /** Counts a split of a box that is within the tolerance, and says whether it may be made. */
  mayRefine(basins: number): boolean {
    return ++this.refinements <= (basins * PATIENCE_PER_BASIN || this.flatPatience);
  }

  isWide(box: Float64Array, k: number): boolean {
    const [lo, hi] = [box[2 * k], box[2 * k + 1]];
    const cut = cutOf(lo, hi);
    if (!(lo < cut && cut < hi) || this.resolution === Infinity) return false;
    return hi - lo > this.resolution * Math.max(Math.min(Math.abs(lo), Math.abs(hi)), this.scales[k]);
  }

  noteUnsplittable(): void {
    if (++this.unsplittable % BOXES_PER_RESOLUTION === 0)
      this.resolution = this.resolution > 1e6 ? Infinity : 2 * this.resolution;
  }
}
