/** What to do about a worker that does not answer: warn while the run goes on, and give up on it once the run must end. */
import type { Search } from '../../search/search.ts';
import type { Deadline } from './deadline.ts';
import type { Log } from './logs.ts';

const WARN_SECONDS = 5;
/** A rank is given up when the run is overdue by this much, and the rank has been silent for this long. */
const GIVE_UP = { overdueSeconds: 0.7, silentSeconds: 1.5 };
/** A user's function cannot be cut short. Ranks that have come back from long calls get twice that long, up to this. */
const MOST_SECONDS_FOR_A_CALL = 20;
/** A rank that copies or sends a long list says nothing meanwhile. This is slower than any network that we expect. */
const SLOWEST_BYTES_PER_SECOND = 50e6;

export class SilentRank extends Error {
  override readonly name: string = 'SilentRank';

  constructor(readonly rank: number) {
    super(`rank ${rank} did not answer`);
  }
}

export class SilenceWatch {
  /** By rank, the length of the silence at its last warning. */
  private readonly warned: Map<number, number> = new Map();
  /** By rank, its silence when last judged. */
  private readonly silences: Map<number, number> = new Map();
  private longestBrokenSilenceSeconds: number = 0;
  private longestListBytes: number = 0;

  constructor(
    private readonly deadline: Deadline,
    private readonly log: Log,
  ) {}

  /** Throws `SilentRank` if the run can wait no longer. The others' lists are taken to be like the root's. */
  judge(rank: number, silentSeconds: number, { length, rowLength }: Pick<Search, 'length' | 'rowLength'>): void {
    this.longestListBytes = Math.max(this.longestListBytes, Float64Array.BYTES_PER_ELEMENT * length * rowLength);
    const lastSeconds = this.silences.get(rank) ?? 0;
    if (silentSeconds < lastSeconds)
      this.longestBrokenSilenceSeconds = Math.max(this.longestBrokenSilenceSeconds, lastSeconds);
    this.silences.set(rank, silentSeconds);
    const callSeconds = Math.min(2 * this.longestBrokenSilenceSeconds, MOST_SECONDS_FOR_A_CALL);
    const unexcusedSeconds = silentSeconds - this.longestListBytes / SLOWEST_BYTES_PER_SECOND;
    const isGivenUp =
      unexcusedSeconds > Math.max(GIVE_UP.silentSeconds, callSeconds) &&
      this.deadline.overdueSeconds > GIVE_UP.overdueSeconds;
    // A rank whose every step is long is named once, and again only if it gets much worse.
    if (isGivenUp || unexcusedSeconds > Math.max(WARN_SECONDS, 10 * (this.warned.get(rank) ?? 0))) {
      this.warned.set(rank, unexcusedSeconds);
      const cause = `rank ${rank} has been silent for ${Math.round(silentSeconds)} s: it is suspended, or in one long step`;
      this.log('warn', `${cause}; ${isGivenUp ? 'ending without it' : 'no snapshot can be taken meanwhile'}`, { rank });
    }
    if (isGivenUp) throw new SilentRank(rank);
  }
}
