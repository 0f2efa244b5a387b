/** A scheme that leaves boxes unhandled for good. The simulator knows when that has happened; a real run must ask. */
import type { Rank } from '../rank.ts';
import type { Census } from '../reports.ts';

const MAX_RANKS_NAMED = 4;
/** No scheme needs longer to start work again: a message may pass through every rank, and find each asleep. */
const PATIENCE = { seconds: 2, secondsPerRank: 0.02 };
/** Surveys cost messages, so they are rare while they show work. */
const SURVEY_GAP = { leastSeconds: 0.1, mostSeconds: 1 };
/** In a flood a survey hardly gets through. One that waits behind so many messages of the root's shows one. */
const FLOOD_MESSAGES = 200_000;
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
  private calmSeconds: number = SURVEY_GAP.leastSeconds;
  private stalledSeconds: number = 0;
  /** The time of the last survey, or of the root's last work. */
  private sinceSeconds: number = 0;
  /** While a survey is under way: the messages that the root had read before it. */
  private messagesBefore: number | undefined;

  constructor(private readonly root: Rank) {}

  watch(seconds: number): void {
    const { root, census, messagesBefore } = this;
    if (root.slices !== this.rootSlices || root.isEnding) {
      this.rootSlices = root.slices;
      this.sinceSeconds = seconds;
      this.stalledSeconds = 0;
    } else if (messagesBefore === undefined) {
      if (seconds - this.sinceSeconds < (this.stalledSeconds > 0 ? SURVEY_GAP.leastSeconds : this.calmSeconds)) return;
      this.messagesBefore = root.urgentMessages;
      root.requestProgress();
    } else if (root.census && root.census !== census) this.judge(root.census, seconds);
    else if (census && this.stalledSeconds > 0 && root.urgentMessages - messagesBefore > FLOOD_MESSAGES) {
      throw Stall.leaving('a flood of messages, in which no rank handles a box', census.lengths);
    }
  }

  private judge(census: Census, seconds: number): void {
    const hasWorked = census.slices !== this.census?.slices;
    const countedSeconds = Math.min(seconds - this.sinceSeconds, MAX_COUNTED_SECONDS);
    this.stalledSeconds = hasWorked ? 0 : this.stalledSeconds + countedSeconds;
    if (hasWorked && this.census) this.calmSeconds = SURVEY_GAP.mostSeconds;
    this.census = census;
    this.sinceSeconds = seconds;
    this.messagesBefore = undefined;
    const patienceSeconds = PATIENCE.seconds + PATIENCE.secondsPerRank * census.lengths.length;
    if (this.stalledSeconds < patienceSeconds) return;
    throw Stall.leaving(`no rank has handled a box for ${Math.round(patienceSeconds)} s`, census.lengths);
  }
}
