import type { Rank } from '../parallel/rank.ts';
import { seconds } from './clock.ts';

/** A busy rank looks at its messages this often. Looking costs under a microsecond. */
export const SLICE_SECONDS = 250e-6;
/** Bounds the overrun when items suddenly turn dear, and still fills a slice with items of a microsecond. */
export const MAX_SLICE_ITEMS = 256;
/** A rank that is flooded with messages must still come up for air. */
export const MAX_PACKETS_IN_A_ROW = 256;

/** Cuts a rank's work into slices of about equal time, whatever an item costs, and its time into turns. */
export class Slicer {
  private sliceItems: number = 1;
  private turnStartSeconds: number = seconds();

  workOneSlice(rank: Pick<Rank, 'work'>): void {
    const startSeconds = seconds();
    const taken = rank.work(this.sliceItems);
    if (taken > 0) this.sliceItems = nextSliceItems(this.sliceItems, taken, seconds() - startSeconds);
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

/** Shrinks at once, but at most doubles: a few cheap items say little about the next. */
export function nextSliceItems(asked: number, taken: number, tookSeconds: number): number {
  const fitting = Math.floor((taken * SLICE_SECONDS) / tookSeconds);
  return Math.max(1, Math.min(fitting, 2 * asked, MAX_SLICE_ITEMS));
}
