// A curve or a surface of roots has no fine cover that fits in memory, and nor has a region that rounding or overflow
// leaves undecided. So the resolution coarsens there, and only there.
import { Box } from '../../numerics/boxes/box.core.ts';

const BOXES_PER_DOUBLING: i32 = 1024;
const MAX_COARSENESS: f64 = 2 ** 80;

/** Where the latest undecided boxes lay. The search goes depth first, so the next ones lie beside them. */
export class HardRegion {
  private coarseness: f64 = 1;
  private undecided: i32 = 0;
  private readonly hull: Box;

  constructor(n: i32) {
    this.hull = new Box(n);
  }

  /** 1, unless the box is within its own width of the region. */
  coarsenessAt(box: Box): f64 {
    const hull = this.hull;
    if (this.coarseness === 1) return 1;
    for (let i = 0; i < box.n; i++) {
      if (box.lo(i) - box.width(i) > hull.hi(i) || box.hi(i) + box.width(i) < hull.lo(i)) return 1;
    }
    return this.coarseness;
  }

  add(box: Box): void {
    if (this.undecided % BOXES_PER_DOUBLING === 0) this.hull.copyFrom(box);
    else this.hull.widenToHold(box);
    if (++this.undecided % BOXES_PER_DOUBLING !== 0) return;
    this.coarseness = this.coarseness < MAX_COARSENESS ? 2 * this.coarseness : Infinity;
  }
}
