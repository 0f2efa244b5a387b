// Which box to take next (Tapamo Kahou 2.4.2 and 2.4.3; Revol 3.6). The order decides the work, never the answer.
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { QueueOrder } from '../../numerics/store/box-queue.core.ts';
import type { Context } from '../context/context.core.ts';

/** A new guess at the minimum changes every key, so a list gets one when this share of it has been taken. */
const SHARE_PER_GUESS: f64 = 1 / 16;

/** This one is best first. */
export class Selection extends QueueOrder {
  constructor(protected readonly context: Context) {
    super();
  }

  /** Asked before each box is taken: whether its pieces go on a stack. It may also have the queue rekeyed. */
  isDepthFirst(): boolean {
    return false;
  }
}

export class SelectionKind {
  constructor(
    readonly name: string,
    private readonly create: (context: Context) => Selection,
  ) {}

  build(context: Context): Selection {
    return this.create(context);
  }
}

/** One whose key is not the lower bound. */
abstract class KeyedSelection extends Selection {
  override isBestFirst(): boolean {
    return false;
  }
}

/** A box's age counts from when it joined this rank's list. */
class OldestFirst extends KeyedSelection {
  private arrivals: f64 = 0;

  override key(_: Candidate): f64 {
    return this.arrivals++;
  }
}

class DepthFirst extends Selection {
  override isDepthFirst(): boolean {
    return true;
  }
}

class LargestFirst extends KeyedSelection {
  override key(candidate: Candidate): f64 {
    return -candidate.box.largestWidth();
  }
}

/** Best-first until the list first gets shorter, a sign that f̃ is good; then depth-first. */
class Hybrid extends Selection {
  private longest: i32 = 0;
  private hasShrunk: boolean = false;

  override isDepthFirst(): boolean {
    const length = this.context.queue.length;
    if (length < this.longest) this.hasShrunk = true;
    this.longest = max(this.longest, length);
    return this.hasShrunk;
  }
}

/**
 * The box in whose enclosure the minimum would lie highest: pf = (fₖ − inf F) / (sup F − inf F). The guess fₖ at the
 * minimum lies halfway between its two bounds. At f̃ itself the order may not converge (2.5).
 */
class RejectIndex extends KeyedSelection {
  private guess: f64 = NaN;
  private boxesSinceGuess: f64 = 0;

  override key(candidate: Candidate): f64 {
    const index = (this.guess - candidate.lower) / ((candidate.upper - candidate.lower) * this.weightOf(candidate));
    return Number.isNaN(index) ? -Infinity : -index;
  }

  override isDepthFirst(): boolean {
    const queue = this.context.queue;
    if (++this.boxesSinceGuess < SHARE_PER_GUESS * queue.length) return false;
    this.boxesSinceGuess = 0;
    this.guess = middle(queue.lowerBound(), this.context.incumbent.value);
    queue.rekey();
    return false;
  }

  protected weightOf(_: Candidate): f64 {
    return 1;
  }
}

/** The same over the box's width, which favours small boxes. */
class RelativeRejectIndex extends RejectIndex {
  protected override weightOf(candidate: Candidate): f64 {
    return candidate.box.largestWidth();
  }
}

export const SELECTIONS: SelectionKind[] = [
  new SelectionKind('best-first', (context: Context) => new Selection(context)),
  new SelectionKind('oldest-first', (context: Context) => new OldestFirst(context)),
  new SelectionKind('breadth-first', (context: Context) => new OldestFirst(context)),
  new SelectionKind('depth-first', (context: Context) => new DepthFirst(context)),
  new SelectionKind('largest-first', (context: Context) => new LargestFirst(context)),
  new SelectionKind('reject-index', (context: Context) => new RejectIndex(context)),
  new SelectionKind('relative-reject-index', (context: Context) => new RelativeRejectIndex(context)),
  new SelectionKind('hybrid', (context: Context) => new Hybrid(context)),
];
