import { lesser } from '../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../numerics/boxes/box.core.ts';
import { Candidate } from '../numerics/boxes/candidate.core.ts';
import { BoxList } from '../numerics/store/box-list.core.ts';
import type { BoxQueue } from '../numerics/store/box-queue.core.ts';

/** The boxes of a search that is cut short become at most 2¹⁰ hulls. */
const ABANDONED_BITS: i32 = 10;

/** What a search has finished with: the boxes that it keeps, and a bound on those that it has dropped. */
export class Settled {
  readonly boxes: BoxList;
  /** No point that was dropped for being within the tolerance has a value below this. */
  droppedLowerBound: f64 = Infinity;
  /** Whether the search was cut short, so that some of the boxes are merely what was left. */
  isAbandoned: boolean = false;

  constructor(n: i32) {
    this.boxes = new BoxList(n);
  }

  dropAbove(bound: f64): f64 {
    if (bound < this.droppedLowerBound) this.droppedLowerBound = bound;
    return bound;
  }

  lowerBound(): f64 {
    return lesser(this.droppedLowerBound, this.boxes.lowerBound());
  }

  /** Empties a queue, and keeps a coarse cover of its boxes, so that the outcome is still true. */
  abandon(queue: BoxQueue): void {
    if (queue.length === 0) return;
    this.isAbandoned = true;
    queue.coarsenInto(this.boxes, ABANDONED_BITS);
  }

  /** The same in constant time: the cover is one box, which must hold all of the queue's, with a bound for them all. */
  abandonWithin(queue: BoxQueue, whole: Box, lower: f64): void {
    const cover = new Candidate(this.boxes.n);
    cover.box.copyFrom(whole);
    cover.lower = lower;
    this.isAbandoned = true;
    this.boxes.add(cover);
    queue.forget();
  }
}
