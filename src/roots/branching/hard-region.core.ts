// A curve or a surface of roots has no fine cover that fits in memory, and nor has a region that rounding or overflow
// leaves undecided. So the resolution coarsens there, and only there.
import { Box } from '../../numerics/boxes/box.core.ts';

const MAX_COARSENESS: f64 = 2 ** 80;

/**
 * A coarse box is set aside only next to one that has stayed undecided down to the tolerance. The search goes depth
 * first, so the boxes that follow such a one lie beside it.
 */
export class HardRegion {
  private coarseness: f64 = 1;
  private undecided: i32 = 0;
  private readonly latestFine: Box;

  constructor(
    n: i32,
    private readonly boxesPerDoubling: i32,
  ) {
    this.latestFine = new Box(n);
  }

  /** 1, unless the latest fine box is nearer to this one than its own width. */
  coarsenessAt(box: Box): f64 {
    const fine = this.latestFine;
    if (this.coarseness === 1) return 1;
    for (let i = 0; i < box.n; i++) {
      if (box.lo(i) - box.width(i) > fine.hi(i) || box.hi(i) + box.width(i) < fine.lo(i)) return 1;
    }
    return this.coarseness;
  }

  add(box: Box, isFine: boolean): void {
    if (isFine) this.latestFine.copyFrom(box);
    if (++this.undecided % this.boxesPerDoubling !== 0) return;
    this.coarseness = this.coarseness < MAX_COARSENESS ? 2 * this.coarseness : Infinity;
  }
}
