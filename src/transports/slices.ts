import type { Rank } from '../parallel/rank.ts';
import { seconds } from './clock.ts';

/** A busy rank looks at its messages at least this often. */
export const SLICE_SECONDS = 250e-6;
/** A look at an empty mailbox, with the scheme's turn and the way into the search and out again. */
export const LOOK_SECONDS = 0.5e-6;
/**
 * A new thread's looks are interpreted, and cost twenty times as much. To have V8 optimize them takes some 50 ms, which
 * a run of a few seconds does not earn back. So a thread's first slices are long and few.
 */
const COLD = { slices: 3000, sliceSeconds: 2e-3, lookSeconds: 10e-6 };
/** Bounds the overrun when items suddenly turn dear, and still fills a slice with items of half a microsecond. */
export const MAX_SLICE_ITEMS = 512;
/** A rank that is flooded with messages must still come up for air. */
export const MAX_PACKETS_IN_A_ROW = 256;

export type Worker = Pick<Rank, 'work' | 'urgentMessages'>;

/**
 * How long a rank works between two looks at its mail. The rule is the same for every scheme and every transport.
 *
 * If requests come every g seconds, slices of s seconds lose the share look / s to looking, and s / 2g to the ranks that
 * wait for an answer. The sum is least at s = √(2 · look · g). The time since the last request stands in for g: a rank
 * in demand looks after every item, as in the papers, and one that is left alone hardly at all.
 */
export class SlicePacer {
  private items: number = 1;
  private urgentMessages: number = 0;
  private itemSeconds: number = Infinity;
  private quietSeconds: number = 0;

  constructor(
    private readonly clock: () => number,
    protected longestSeconds: number,
    protected lookSeconds: number,
  ) {}

  /** Returns the number of items handled. */
  workOneSlice(rank: Worker): number {
    if (rank.urgentMessages !== this.urgentMessages) this.quietSeconds = 0;
    this.urgentMessages = rank.urgentMessages;
    const sliceSeconds = Math.min(Math.sqrt(2 * this.lookSeconds * this.quietSeconds), this.longestSeconds);
    // A slice shrinks at once, but at most doubles: a few cheap items say little about the next.
    const fitting = sliceSeconds > 0 ? Math.round(sliceSeconds / this.itemSeconds) : 0;
    this.items = Math.max(1, Math.min(fitting, 2 * this.items, MAX_SLICE_ITEMS));

    const startSeconds = this.clock();
    const taken = rank.work(this.items);
    const tookSeconds = this.clock() - startSeconds;
    this.quietSeconds += tookSeconds;
    if (taken > 0) this.itemSeconds = tookSeconds / taken;
    return taken;
  }
}

let slicesInThread = 0;

/** Cuts a rank's work into slices, and its real time into turns. */
export class Slicer extends SlicePacer {
  private turnStartSeconds: number = seconds();

  constructor() {
    super(seconds, COLD.sliceSeconds, COLD.lookSeconds);
  }

  override workOneSlice(rank: Worker): number {
    if (++slicesInThread > COLD.slices) {
      this.longestSeconds = SLICE_SECONDS;
      this.lookSeconds = LOOK_SECONDS;
    }
    return super.workOneSlice(rank);
  }

  isTurnOver(turnSeconds: number): boolean {
    return seconds() - this.turnStartSeconds >= turnSeconds;
  }

  /** Lets timers, signals, I/O and other runs in this thread have their turn. */
  async passTurn(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.turnStartSeconds = seconds();
  }
}
