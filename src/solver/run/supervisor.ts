/** Watches over a run from the root: limits, progress, snapshots, silent ranks, and a fresh start when a worker dies. */
import { enterPhase, Stopped } from '../../model/stopping.ts';
import type { Rank } from '../../parallel/rank.ts';
import type { Census, Snapshot, Summary } from '../../parallel/reports.ts';
import type { Search } from '../../search/search.ts';
import { sequential } from '../../transports/sequential.ts';
import { type Communicator, type RunFacts, type Transport, WorkerDeath } from '../../transports/transport.ts';
import { CrashError } from '../errors.ts';
import { assemble } from './assemble.ts';
import type { Controls } from './controls.ts';
import type { Deadline } from './deadline.ts';
import type { Log } from './logs.ts';
import type { Plan } from './plan.ts';
import { progressOf } from './progress.ts';
import type { RecoveryPoint } from './recovery-point.ts';
import { SilenceWatch, SilentRank } from './silence.ts';

export const MAX_RECOVERIES = 4;
const FIRST_PROGRESS_SECONDS = 0.1;
/** A survey costs a pass over every list, so a long run is surveyed less often. */
const PROGRESS_GAP = { leastSeconds: 0.1, mostSeconds: 2, fractionOfRun: 1 / 50 };
/** For building a search from the last snapshot, when the ranks could not be stopped in good order. */
const SALVAGE_SECONDS = { afterCut: 0.3, afterSilence: 5 };

export interface Supervision extends Pick<Controls, 'onProgress'> {
  readonly plan: Plan;
  readonly transport: Transport;
  readonly recoveryPoint: RecoveryPoint;
  readonly log: Log;
  readonly deadline: Deadline;
}

export interface Ending {
  readonly summary: Summary;
  readonly facts: RunFacts;
  /** The root's search, which has absorbed all findings. Absent if the run ended before it had one. */
  readonly search?: Search;
  readonly stopCause?: 'signal' | 'timeLimit' | 'maxBoxes' | 'memory';
  readonly recoveries: number;
}

/** Rejects with `Stopped` if the run had to end before a search was ready. */
export function supervise(supervision: Supervision): Promise<Ending> {
  return new Supervisor(supervision).run();
}

class Supervisor {
  private readonly supervision: Supervision;
  private readonly silence: SilenceWatch;
  private root: Rank | undefined;
  private stopCause: Ending['stopCause'];
  private recoveries: number = 0;
  /** On the run's own clock, which in a simulation is the virtual one. */
  private seconds: number = 0;
  private nextProgressSeconds: number = FIRST_PROGRESS_SECONDS;

  constructor(supervision: Supervision) {
    this.supervision = supervision;
    this.silence = new SilenceWatch(supervision.deadline, supervision.log);
  }

  async run(): Promise<Ending> {
    const { deadline } = this.supervision;
    try {
      const ending = await deadline.over('compiling', () => this.outliveDeaths());
      return deadline.cutPhase ? withNote(ending, `A long step was cut short while ${deadline.cutPhase}.`) : ending;
    } catch (error) {
      if (error instanceof SilentRank || (error instanceof Stopped && this.root)) return this.salvage(error);
      throw error;
    }
  }

  private async outliveDeaths(): Promise<Ending> {
    const { plan, transport, recoveryPoint, log } = this.supervision;
    const { maxBoxes } = plan.settings;
    let resume = await recoveryPoint.latest();
    const earlierBoxes = resume?.counters.boxes ?? 0;
    for (; ; this.recoveries++) {
      try {
        const spentBoxes = Math.max(0, (resume?.counters.boxes ?? 0) - earlierBoxes);
        return await this.attempt(transport, resume, maxBoxes && maxBoxes - spentBoxes);
      } catch (error) {
        if (!(error instanceof WorkerDeath)) throw error;
        // The dead worker's boxes are gone, so nothing of this attempt counts but its snapshots.
        resume = await recoveryPoint.latest();
        if (this.recoveries === MAX_RECOVERIES) {
          const message = `gave up after ${this.recoveries + 1} deaths of workers; at the last, ${error.message}`;
          throw new CrashError(message + recoveryPoint.advice(), { cause: error });
        }
        log('warn', `${error.message}; going on from ${resume ? 'the last snapshot' : 'the start'}`);
      }
    }
  }

  /** Some boxes cannot be had: a rank does not answer, or was cut off with one in hand. A snapshot has them all. */
  private async salvage(mishap: SilentRank | Stopped): Promise<Ending> {
    const { deadline, recoveryPoint } = this.supervision;
    const isSilence = mishap instanceof SilentRank;
    // A point's value stays true whatever became of the boxes.
    const incumbent = this.root?.search.incumbent;
    this.stopCause ??= deadline.cause ?? 'maxBoxes';
    const resume = await recoveryPoint.latest();
    const answerAtOnce = (root: Rank): void => {
      if (incumbent) root.search.offer(incumbent);
      root.stop();
    };
    const ending = await deadline.over(
      'compiling',
      () => this.attempt(sequential, resume, undefined, answerAtOnce),
      Math.max(0, deadline.overdueSeconds) + SALVAGE_SECONDS[isSilence ? 'afterSilence' : 'afterCut'],
    );
    const why = isSilence ? `Rank ${mishap.rank} did not answer` : `A long step was cut short while ${mishap.phase}`;
    return withNote(ending, `${why}, so the result is that of ${resume ? 'the last snapshot' : 'the whole box'}.`);
  }

  private async attempt(
    transport: Transport,
    resume: Snapshot | undefined,
    maxBoxes: number | undefined,
    prepare?: (root: Rank) => void,
  ): Promise<Ending> {
    const { plan, recoveryPoint, deadline } = this.supervision;
    const { problem, settings, placement } = plan;
    const orders = { ...plan.orders, maxBoxes };
    const duties = {
      resume,
      snapshotAtStop: settings.checkpoint !== undefined,
      onSnapshot: (snapshot: Snapshot): void => recoveryPoint.keep(snapshot),
      onProgress: (census: Census): void => this.report(census),
    };
    const startSeconds = this.seconds;
    recoveryPoint.beginAttempt(startSeconds);
    this.root = undefined;

    const facts = await transport.run({
      workers: placement.workers,
      start: placement.start,
      spentSeconds: deadline.elapsedSeconds,
      job: () => ({ ...orders, source: problem.source }),
      assemble: async (communicator: Communicator) => {
        if (communicator.id > 0) return assemble(problem, orders, communicator);
        enterPhase('compiling');
        this.root = await assemble(problem, orders, communicator, duties);
        prepare?.(this.root);
        enterPhase('searching');
        return this.root;
      },
      watch: (seconds) => this.watch(startSeconds + seconds),
      onSilence: (rank, seconds) => this.root && this.silence.judge(rank, seconds, this.root.search),
    });

    const root = this.root as Rank | undefined;
    if (!root?.summary) throw new Error('the transport ended before the root had finished');
    return {
      summary: root.summary,
      facts: facts.simulated ? { ...facts, solvingSeconds: startSeconds + facts.solvingSeconds } : facts,
      search: root.search,
      stopCause: this.stopCauseOf(root.summary),
      recoveries: this.recoveries,
    };
  }

  private stopCauseOf({ wasStopped, outcome }: Summary): Ending['stopCause'] {
    const { plan, deadline } = this.supervision;
    if (wasStopped) return this.stopCause ?? 'maxBoxes';
    if (deadline.cutPhase) return deadline.cause;
    // The other methods stop by themselves only at their limit on calls, and say so.
    return outcome.status === 'stopped' && plan.settings.method === 'interval' ? 'memory' : undefined;
  }

  private watch(seconds: number): void {
    const { deadline, recoveryPoint, onProgress } = this.supervision;
    const { root } = this;
    if (!root) return;
    this.seconds = seconds;
    this.stopCause ??= deadline.cause;
    if (this.stopCause) {
      root.stop();
      return;
    }
    if (recoveryPoint.isDue(seconds, root.search)) root.requestSnapshot();
    if (onProgress && this.isProgressDue()) root.requestProgress();
  }

  private isProgressDue(): boolean {
    const seconds = this.supervision.deadline.elapsedSeconds;
    if (seconds < this.nextProgressSeconds) return false;
    const { leastSeconds, mostSeconds, fractionOfRun } = PROGRESS_GAP;
    this.nextProgressSeconds = seconds + Math.min(Math.max(leastSeconds, fractionOfRun * seconds), mostSeconds);
    return true;
  }

  private report(census: Census): void {
    const { plan, onProgress, deadline } = this.supervision;
    onProgress?.(progressOf(plan, census, deadline.elapsedSeconds));
  }
}

function withNote(ending: Ending, note: string): Ending {
  const { outcome } = ending.summary;
  return { ...ending, summary: { ...ending.summary, outcome: { ...outcome, notes: [...outcome.notes, note] } } };
}
