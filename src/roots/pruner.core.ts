// Branch and prune: what happens to the boxes of a system.
import type { Vector } from '../numerics/arithmetic/pairs.core.ts';
import { Box } from '../numerics/boxes/box.core.ts';
import { Candidate } from '../numerics/boxes/candidate.core.ts';
import { between, OFF_CENTRE } from '../numerics/boxes/cuts.ts';
import { Step } from '../numerics/newton/step.ts';
import type { BoxList } from '../numerics/store/box-list.core.ts';
import type { BoxQueue } from '../numerics/store/box-queue.core.ts';
import type { DiscardFeed } from '../search/ledger.core.ts';
import type { Contractor } from './contractor.core.ts';
import type { RootIsolator } from './isolator.core.ts';
import type { Resolution } from './resolution.core.ts';
import { RootCount } from './root-count.ts';
import type { System } from './system.core.ts';

/** A box this small, relative to the starting box, may have met the rounding errors before it meets the tolerance. */
const WORTH_A_PROOF: f64 = 2 ** -26;
/** Beside the tests, in units of one interval operation: for a box, and for each entry of the Jacobian. */
const BOX_EFFORT: f64 = 100;
const ENTRY_EFFORT: f64 = 4;

export class Pruner {
  feed: DiscardFeed | null = null;
  /** The box that is being worked on, and the same as it was taken. */
  private readonly current: Candidate;
  private readonly original: Box;
  private readonly merits: Vector;
  private readonly rowSums: Vector;

  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    private readonly contractor: Contractor,
    private readonly isolator: RootIsolator,
  ) {
    const n = system.domain.n;
    this.current = new Candidate(n);
    this.original = new Box(n);
    this.merits = new StaticArray<f64>(n);
    this.rowSums = new StaticArray<f64>(n);
  }

  /** Takes up to `maxBoxes` boxes of the search itself. The more of them stay undecided, the coarser it goes on. */
  work(queue: BoxQueue, settled: BoxList, maxBoxes: f64, maxSettled: f64): void {
    for (let left = maxBoxes; left > 0 && queue.length > 0 && settled.length <= maxSettled; left--) {
      if (this.step(queue, settled)) this.resolution.noteUndecided();
      this.system.meter.ledger.boxes++;
    }
  }

  /** Discards the next box, settles it with its `RootCount` as its memo, or splits it. Returns whether it settled undecided. */
  step(queue: BoxQueue, settled: BoxList): boolean {
    const candidate = queue.pop(this.current);
    const feed = this.feed;
    this.original.copyFrom(candidate.box);
    this.system.meter.charge(BOX_EFFORT + ENTRY_EFFORT * this.system.pattern.rows.length);
    const count = this.decide(candidate.box);
    candidate.memo = count;
    if (count === RootCount.none) {
      if (feed !== null) feed.discarded(this.original, this.contractor.lastTest);
      return false;
    }
    const isSettled = count !== RootCount.undecided || this.resolution.isSmall(candidate.box);
    if (isSettled) settled.add(candidate);
    else this.split(candidate, queue);
    return isSettled && count === RootCount.undecided;
  }

  /** After `Stopped` was thrown through a step: puts its box back, as it was. */
  recover(queue: BoxQueue): void {
    this.current.box.copyFrom(this.original);
    queue.push(this.current);
  }

  private decide(box: Box): RootCount {
    const step = this.contractor.contract(box);
    if (step === Step.empty) return RootCount.none;
    if (step === Step.unique) return this.isolator.place(box);
    if (!this.resolution.isSmall(box) && this.system.domain.largestRelativeWidth(box) > WORTH_A_PROOF)
      return RootCount.undecided;
    // No operator works at a pole or a jump, where f changes sign without a root. Propagation may.
    return this.contractor.propagate(box) ? this.isolator.isolate(box) : RootCount.none;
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

  /** The variable with the largest share in the equations' changes; without a Jacobian, the widest. */
  private direction(box: Box): i32 {
    const hasShares = this.measureShares(box);
    let best = 0;
    let bestMerit: f64 = -1;
    for (let i = 0; i < box.n; i++) {
      const merit = hasShares ? this.merits[i] : this.system.domain.relativeWidth(box, i);
      if (!(merit > bestMerit) || this.resolution.isSmallSide(box, i)) continue;
      best = i;
      bestMerit = merit;
    }
    return best;
  }

  /** Sums |Jᵢⱼ|·w(Xⱼ) over the equations, each scaled to a total of 1 so that its unit does not matter. */
  private measureShares(box: Box): boolean {
    const jacobian = this.contractor.jacobian;
    if (jacobian === null) return false;
    const rows = this.system.pattern.rows;
    const columns = this.system.pattern.columns;
    for (let i = 0; i < box.n; i++) {
      this.rowSums[i] = Number.MIN_VALUE;
      this.merits[i] = 0;
    }
    for (let k = 0; k < rows.length; k++) this.rowSums[rows[k]] += jacobian.magnitude(k) * box.width(columns[k]);
    for (let k = 0; k < rows.length; k++) {
      this.merits[columns[k]] += (jacobian.magnitude(k) * box.width(columns[k])) / this.rowSums[rows[k]];
    }
    for (let i = 0; i < box.n; i++) if (!Number.isFinite(this.merits[i])) return false;
    return true;
  }
}
