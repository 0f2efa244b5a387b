import type { Domain } from '../numerics/boxes/domain.ts';
import type { Goal } from '../search/settings.ts';

/** A side that keeps more than this share of its width has stalled. */
const STALLED_SHARE = 0.9;
/** Narrowing counts as progress until a side is this far below the resolution. */
const POLISH: number = 2 ** -20;
/** A curve or a surface of roots has no fine cover that fits in memory. So the resolution coarsens. */
const BOXES_PER_DOUBLING = 1024;
const MAX_COARSENESS: number = 2 ** 80;
const FEW_ULPS: number = 4 * Number.EPSILON;

/** The width at which a box that can be neither discarded nor proved is set aside. */
export class Resolution {
  /** The factor by which that width differs from the tolerance. */
  coarseness = 1;
  private readonly absolute: Float64Array;
  private readonly relative: number;
  private undecided = 0;

  constructor({ outer, n }: Domain, { tol, relTol }: Goal) {
    // A variable whose whole range is below 1 gets a finer tolerance in proportion.
    const unit = (i: number): number => Math.min(1, outer[2 * i + 1] - outer[2 * i]);
    this.absolute = new Float64Array(n).map((_, i) => Math.max(tol, Number.EPSILON) * unit(i) + Number.MIN_VALUE);
    this.relative = Math.max(relTol, FEW_ULPS);
  }

  isSmallSide(box: Float64Array, i: number, factor = 1): boolean {
    const lo = box[2 * i];
    const hi = box[2 * i + 1];
    const size = Math.max(lo, -hi, 0);
    const wanted = factor * this.coarseness * Math.max(this.absolute[i], this.relative * size);
    return hi - lo <= Math.max(wanted, FEW_ULPS * size, 1e-280) || lo === Number.MAX_VALUE || hi === -Number.MAX_VALUE;
  }

  isSmall(box: Float64Array): boolean {
    for (let i = 0; i < this.absolute.length; i++) if (!this.isSmallSide(box, i)) return false;
    return true;
  }

  hasShrunk(before: Float64Array, after: Float64Array): boolean {
    for (let i = 0; i < this.absolute.length; i++) {
      const isNarrower = after[2 * i + 1] - after[2 * i] < STALLED_SHARE * (before[2 * i + 1] - before[2 * i]);
      if (isNarrower && !this.isSmallSide(before, i, POLISH)) return true;
    }
    return false;
  }

  noteUndecided(): void {
    if (++this.undecided % BOXES_PER_DOUBLING !== 0) return;
    this.coarseness = this.coarseness < MAX_COARSENESS ? 2 * this.coarseness : Infinity;
  }
}
