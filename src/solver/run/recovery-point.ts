/** Keeps the last snapshot of a run, to recover from: in the checkpoint file if there is one, and else in memory. */
import type { Snapshot } from '../../parallel/reports.ts';
import type { Search } from '../../search/search.ts';
import { cannotWrite } from '../writable.ts';
import type { Log } from './logs.ts';
import type { Plan } from './plan.ts';

/** A snapshot is a copy of all boxes. Nobody asked for one in memory, so it is taken only while it is small. */
const UNASKED_FRACTION_OF_MEMORY = 1 / 8;

/** With workers, snapshots begin this early and their gaps double, so that a young run that loses a rank keeps half. */
const FIRST_SNAPSHOT_SECONDS = 2;

export interface CheckpointFile {
  readonly path: string;
  /** Whether the file holds the state that this run begins from. */
  readonly isCurrent: boolean;
  /** Atomic: if it fails, the file is as it was. */
  save(snapshot: Snapshot): Promise<void>;
  /** Rejects unless the file still holds a search of this problem, under these options. */
  load(): Promise<Snapshot>;
}

/** What the options `checkpoint` and `resume` come to. */
export interface Storage {
  readonly file?: CheckpointFile;
  readonly resumed?: Snapshot;
  /** Sentences for the user: why nothing is resumed, or where an older checkpoint has gone. */
  readonly warning?: string;
}

export class RecoveryPoint {
  private readonly file: CheckpointFile | undefined;
  /** The last snapshot, until it is safely in the file. */
  private held: Snapshot | undefined;
  private saving: Promise<void> = Promise.resolve();
  private hasSaved: boolean = false;
  private saveFailure: string | undefined;
  /** While a snapshot is being taken or written. The next interval begins only after that. */
  private isBusy: boolean = false;
  private dueSeconds: number | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly log: Log,
    { file, resumed }: Storage,
  ) {
    this.file = file;
    this.held = resumed;
  }

  beginAttempt(seconds: number): void {
    this.isBusy = false;
    // A job that is killed early should find a file to resume.
    this.dueSeconds = this.file && !this.file.isCurrent && !this.hasSaved ? seconds : undefined;
  }

  /** Whether to ask for a snapshot now. If so, `keep` is expected next. */
  isDue(seconds: number, rootSearch: Pick<Search, 'length' | 'rowLength'>): boolean {
    if (this.isBusy) return false;
    this.dueSeconds ??= seconds + this.gapSeconds(seconds);
    if (seconds < this.dueSeconds) return false;
    this.dueSeconds = undefined;
    const { placement, orders } = this.plan;
    const rootBytes = Float64Array.BYTES_PER_ELEMENT * rootSearch.length * rootSearch.rowLength;
    const isSmall = rootBytes <= UNASKED_FRACTION_OF_MEMORY * orders.search.memoryBytes;
    this.isBusy = this.file !== undefined || (placement.workers > 0 && isSmall);
    return this.isBusy;
  }

  keep(snapshot: Snapshot): void {
    const { file } = this;
    // One rank may give up while the others go on. The last snapshot from before that stays, and no more are taken.
    if (snapshot.findings.some(({ isDeadEnd }) => isDeadEnd)) return;
    this.held = snapshot;
    this.log('debug', 'took a snapshot', { boxes: snapshot.counters.boxes });
    // A simulation must not depend on the speed of the disk.
    this.isBusy = file !== undefined && this.plan.placement.transport !== 'sim';
    if (file) this.saving = this.saving.then(() => this.save(file, snapshot));
  }

  async latest(): Promise<Snapshot | undefined> {
    await this.saving;
    if (this.held || !this.hasSaved) return this.held;
    return this.file?.load().catch((error: Error) => {
      this.log('warn', `cannot recover from the checkpoint: ${error.message}`);
      return undefined;
    });
  }

  /** Waits for the file. Returns why the last snapshot is not in it, if it is not. */
  async flush(): Promise<string | undefined> {
    await this.saving;
    return this.saveFailure;
  }

  /** For the message of a run that failed. */
  advice(): string {
    return this.file && this.hasSaved ? `; the search can be resumed from ${this.file.path}` : '';
  }

  private gapSeconds(seconds: number): number {
    const { settings, placement } = this.plan;
    const isYoungRunAtRisk = placement.workers > 0 && placement.transport !== 'sim';
    return Math.min(settings.checkpointEvery, isYoungRunAtRisk ? Math.max(FIRST_SNAPSHOT_SECONDS, seconds) : Infinity);
  }

  private async save(file: CheckpointFile, snapshot: Snapshot): Promise<void> {
    if (snapshot !== this.held) return;
    try {
      await file.save(snapshot);
      if (snapshot === this.held) this.held = undefined;
      this.hasSaved = true;
      this.saveFailure = undefined;
      this.log('info', 'saved a checkpoint', { path: file.path, boxes: snapshot.counters.boxes });
    } catch (error) {
      const failure = cannotWrite(file.path, error);
      if (failure !== this.saveFailure) this.log('warn', `${failure}; any earlier checkpoint stays in place`);
      this.saveFailure = failure;
    }
    if (this.plan.placement.transport !== 'sim') this.isBusy = false;
  }
}
