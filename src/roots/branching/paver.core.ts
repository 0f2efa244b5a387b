// Set inversion (Jaulin and Walter 1993): a box is dropped, proved to lie inside the set, or split down to the tolerance.
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import { type BoxQueue, QueueOrder } from '../../numerics/store/box-queue.core.ts';
import type { Contractor } from '../narrowing/contractor.core.ts';
import { RootCount } from '../proof/root-count.ts';
import { type Conditions, Met } from '../system/conditions.core.ts';
import type { Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';
import { Pruner } from './pruner.core.ts';

/** A paving that cannot reach the tolerance ends with this many boxes on its boundary. They draw a fine picture. */
const BOXES_OF_A_SKETCH: f64 = 32768;

/** Wherever a paving ends, its boundary is then even. */
class WidestFirst extends QueueOrder {
  constructor(private readonly domain: Domain) {
    super();
  }

  override key(candidate: Candidate): f64 {
    return -this.domain.largestRelativeWidth(candidate.box);
  }
}

export class Paver extends Pruner {
  /** Once the tolerance has proved to be out of reach, no box of this relative width or less is split. */
  private finalWidth: f64 = -1;

  constructor(
    system: System,
    resolution: Resolution,
    contractor: Contractor,
    private readonly conditions: Conditions,
  ) {
    super(system, resolution, contractor);
  }

  override arrange(queue: BoxQueue): void {
    queue.order = new WidestFirst(this.system.domain);
  }

  protected override decide(box: Box): RootCount {
    if (this.contractor.contract(box) === Step.empty) return RootCount.none;
    const met = this.conditions.judge(box);
    return met === Met.open ? RootCount.undecided : met === Met.everywhere ? RootCount.all : RootCount.none;
  }

  protected override direction(box: Box): i32 {
    let widest = 0;
    let largest: f64 = -1;
    for (let i = 0; i < box.n; i++) {
      const width = this.system.domain.relativeWidth(box, i);
      if (!(width > largest) || this.resolution.isSmallSide(box, i)) continue;
      widest = i;
      largest = width;
    }
    return widest;
  }

  /** A boundary is at least a curve, whose boxes double as their width halves. */
  protected override coarsenessAt(box: Box, waiting: f64, room: f64): f64 {
    const width = this.system.domain.largestRelativeWidth(box);
    const isOutOfReach = waiting >= BOXES_OF_A_SKETCH && waiting * this.resolution.excess(box) > 2 * room;
    if (width > this.finalWidth && (isOutOfReach || waiting + 2 >= room)) this.finalWidth = width;
    return width <= this.finalWidth ? Infinity : 1;
  }
}
