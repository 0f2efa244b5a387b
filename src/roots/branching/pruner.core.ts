// Branch and prune: what happens to the boxes of a system.
import { Box } from '../../numerics/boxes/box.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { between, OFF_CENTRE } from '../../numerics/boxes/cuts.ts';
import type { BoxList } from '../../numerics/store/box-list.core.ts';
import type { BoxQueue } from '../../numerics/store/box-queue.core.ts';
import type { DiscardFeed } from '../../search/ledger.core.ts';
import type { Contractor } from '../narrowing/contractor.core.ts';
import { RootCount } from '../proof/root-count.ts';
import type { Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';

/** Beside the tests, in units of one interval operation: for a box, and for each of its sides. */
const BOX_EFFORT: f64 = 100;
const EFFORT_PER_SIDE: f64 = 20;

/** Its kinds look for isolated roots, or pave a set. */
export abstract class Pruner {
  feed: DiscardFeed | null = null;
  /** The box that is being worked on, and the same as it was taken. */
  private readonly current: Candidate;
  private readonly original: Box;

  constructor(
    protected readonly system: System,
    protected readonly resolution: Resolution,
    protected readonly contractor: Contractor,
  ) {
    this.current = new Candidate(system.domain.n);
    this.original = new Box(system.domain.n);
  }

  /** Sets the order of a queue. */
  abstract arrange(queue: BoxQueue): void;

  /** Takes up to `maxBoxes` boxes of the search itself, whose resolution adapts to the boxes that stay undecided. */
  work(queue: BoxQueue, settled: BoxList, maxBoxes: f64, maxSettled: f64): void {
    for (let left = maxBoxes; left > 0 && queue.length > 0 && settled.length <= maxSettled; left--) {
      const box = this.take(queue);
      this.resolution.coarseness = this.coarsenessAt(box, queue.length, maxSettled - settled.length);
      if (this.prune(queue, settled)) this.noteUndecided(box);
      this.system.meter.ledger.boxes++;
    }
  }

  /** Takes one box, at the resolution as it stands. */
  step(queue: BoxQueue, settled: BoxList): void {
    this.take(queue);
    this.prune(queue, settled);
  }

  /** After `Stopped` was thrown through a step: puts its box back, as it was. */
  recover(queue: BoxQueue): void {
    this.current.box.copyFrom(this.original);
    queue.push(this.current);
  }

  /** Narrows the box. */
  protected abstract decide(box: Box): RootCount;

  /** The side to split, of a box that is not small. */
  protected abstract direction(box: Box): i32;

  /** So many other boxes are `waiting`, and there is `room` to settle so many. */
  protected abstract coarsenessAt(box: Box, waiting: f64, room: f64): f64;

  protected noteUndecided(_box: Box): void {}

  private take(queue: BoxQueue): Box {
    this.original.copyFrom(queue.pop(this.current).box);
    return this.current.box;
  }

  /** Discards the box, settles it with its `RootCount` as its memo, or splits it. Returns whether it settled undecided. */
  private prune(queue: BoxQueue, settled: BoxList): boolean {
    const candidate = this.current;
    const feed = this.feed;
    this.system.meter.charge(BOX_EFFORT + EFFORT_PER_SIDE * candidate.box.n);
    const count = this.decide(candidate.box);
    if (count === RootCount.none) {
      if (feed !== null) feed.discarded(this.original, this.contractor.lastTest);
      return false;
    }
    candidate.memo = count;
    const isSettled = count !== RootCount.undecided || this.resolution.isSmall(candidate.box);
    if (isSettled) settled.add(candidate);
    else this.split(candidate, queue);
    return isSettled && count === RootCount.undecided;
  }

  private split(candidate: Candidate, queue: BoxQueue): void {
    const box = candidate.box;
    const i = this.direction(box);
    const lo = box.lo(i);
    const cut = between(lo, box.hi(i), OFF_CENTRE);
    box.setLo(i, cut);
    queue.push(candidate);
    box.set(i, lo, cut);
    queue.push(candidate);
  }
}
