/** The root's check that its workers still answer. A process that is suspended, or a host that hangs, does not die. */
import { seconds } from './clock.ts';

/** A worker is asked this often, but the root asks no more than so many in a second. */
const CALL_SECONDS = 0.5;
const MAX_CALLS_PER_SECOND = 500;
const REVIEW_SECONDS = 0.05;
/** Time in which the root was itself away, in a long step or suspended, is not held against the workers. */
const MAX_COUNTED_GAP_SECONDS = 0.25;

export class RollCall {
  /** By rank, when it was asked what it has not answered. Its job is the first question. */
  private readonly asked: Map<number, number> = new Map();
  private attentiveSeconds: number = 0;
  private reviewedSeconds: number = seconds();
  private nextCallSeconds: number = CALL_SECONDS;

  constructor(
    private readonly workers: number,
    private readonly call: (rank: number) => void,
    private readonly onSilence: (rank: number, silentSeconds: number) => void,
  ) {
    for (let rank = 1; rank <= workers; rank++) this.asked.set(rank, 0);
  }

  heard(rank: number): void {
    this.asked.delete(rank);
  }

  /** To be called often, and after the packets that have come are read. */
  review(nowSeconds: number = seconds()): void {
    const gapSeconds = nowSeconds - this.reviewedSeconds;
    if (gapSeconds < REVIEW_SECONDS) return;
    this.reviewedSeconds = nowSeconds;
    this.attentiveSeconds += Math.min(gapSeconds, MAX_COUNTED_GAP_SECONDS);
    for (const [rank, askedSeconds] of this.asked) this.onSilence(rank, this.attentiveSeconds - askedSeconds);
    if (this.attentiveSeconds < this.nextCallSeconds) return;
    this.nextCallSeconds = this.attentiveSeconds + Math.max(CALL_SECONDS, this.workers / MAX_CALLS_PER_SECOND);
    for (let rank = 1; rank <= this.workers; rank++) {
      if (this.asked.has(rank)) continue;
      this.asked.set(rank, this.attentiveSeconds);
      this.call(rank);
    }
  }
}
