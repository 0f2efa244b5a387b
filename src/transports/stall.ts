/** A scheme that leaves boxes unhandled for good. The simulator knows when that has happened; a real run must ask. */
import type { Rank } from '../parallel/rank.ts';
import type { Census } from '../parallel/reports.ts';

const MAX_RANKS_NAMED = 4;
/** No scheme needs longer to start work again: a message may pass through every rank, and find each asleep. */
const PATIENCE = { seconds: 2, secondsPerRank: 0.02 };
/** Surveys cost messages, so they are rare until one shows no work. */
const SURVEY_GAP = { calmSeconds: 1, warySeconds: 0.1 };
/** A longer wait for an answer says that the machine was busy or asleep, and not that the scheme was. */
const MAX_COUNTED_SECONDS = 0.5;

/** Its message completes the sentence "The scheme ...". */
export class Stall extends Error {
  override readonly name: string = 'Stall';

  /** `lengths` are those of the lists, by rank. */
  static leaving(symptom: string, lengths: readonly number[]): Stall {
    const holders = lengths.flatMap((length, rank) => (length > 0 ? `rank ${rank} holds ${length}` : []));
    const named = holders.slice(0, MAX_RANKS_NAMED).join(', ') + (holders.length > MAX_RANKS_NAMED ? ', ...' : '');
    const advice = 'A rank that holds boxes must have a quota above 0, or give them to one that has';
    return new Stall(`stalled: ${symptom}. Boxes are left${named && ` (${named})`}. ${advice}`);
  }
}

/** Surveys a real run while its root does no work. Throws once the ranks have long answered, and none has worked. */
export class StallAlarm {
  private census: Census | undefined;
  private rootSlices: number = 0;
  private askedSeconds: number = 0;
  private isWaiting: boolean = false;
  private stalledSeconds: number = 0;

  constructor(private readonly root: Rank) {}

  watch(seconds: number): void {
    const { root } = this;
    if (root.slices !== this.rootSlices || root.isEnding) {
      this.rootSlices = root.slices;
      this.askedSeconds = seconds;
      this.stalledSeconds = 0;
      return;
    }
    if (this.isWaiting && root.census === this.census) return;
    this.isWaiting = false;
    const gapSeconds = seconds - this.askedSeconds;
    if (gapSeconds < (this.stalledSeconds > 0 ? SURVEY_GAP.warySeconds : SURVEY_GAP.calmSeconds)) return;
    if (root.census && root.census !== this.census) this.judge(root.census, gapSeconds);
    this.askedSeconds = seconds;
    this.isWaiting = true;
    root.requestProgress();
  }

  private judge(census: Census, gapSeconds: number): void {
    const hasWorked = census.slices !== this.census?.slices;
    this.census = census;
    this.stalledSeconds = hasWorked ? 0 : this.stalledSeconds + Math.min(gapSeconds, MAX_COUNTED_SECONDS);
    const patienceSeconds = PATIENCE.seconds + PATIENCE.secondsPerRank * census.lengths.length;
    if (this.stalledSeconds < patienceSeconds) return;
    throw Stall.leaving(`no rank has handled a box for ${Math.round(patienceSeconds)} s`, census.lengths);
  }
}
