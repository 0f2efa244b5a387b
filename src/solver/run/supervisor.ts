/** Watches over a run from the root: limits, progress, snapshots, and a fresh start when a worker dies. */
import type { Rank } from '../../parallel/rank.ts';
import type { Census, Snapshot, Summary } from '../../parallel/reports.ts';
import type { Search } from '../../search/search.ts';
import { type Communicator, type RunFacts, type Transport, WorkerDeath } from '../../transports/transport.ts';
import { CrashError } from '../errors.ts';
import { assemble } from './assemble.ts';
import type { Controls } from './controls.ts';
import type { Log } from './logs.ts';
import type { Plan } from './plan.ts';
import { progressOf } from './progress.ts';
import type { RecoveryPoint } from './recovery-point.ts';

export const MAX_RECOVERIES = 4;
const FIRST_PROGRESS_SECONDS = 0.1;
/** A survey costs a pass over every list, so a long run is surveyed less often. */
const PROGRESS_GAP = { leastSeconds: 0.1, mostSeconds: 2, fractionOfRun: 1 / 50 };

export interface Supervision extends Controls {
  readonly plan: Plan;
  readonly transport: Transport;
  readonly recoveryPoint: RecoveryPoint;
  readonly log: Log;
  /** Wall-clock seconds since the problem began to be read. */
  elapsedSeconds(): number;
}

export interface Ending {
  readonly summary: Summary;
  readonly facts: RunFacts;
  /** The root's search, which has absorbed all findings. */
  readonly search: Search;
  readonly stopCause?: 'signal' | 'timeLimit' | 'maxBoxes' | 'memory';
  readonly recoveries: number;
}

export function supervise(supervision: Supervision): Promise<Ending> {
  return new Supervisor(supervision).run();
}

class Supervisor {
  private readonly supervision: Supervision;
  private root: Rank | undefined;
  private stopCause: Ending['stopCause'];
  /** On the run's own clock, which in a simulation is the virtual one. */
  private seconds: number = 0;
  private nextProgressSeconds: number = FIRST_PROGRESS_SECONDS;

  constructor(supervision: Supervision) {
    this.supervision = supervision;
  }

  async run(): Promise<Ending> {
    const { recoveryPoint, log } = this.supervision;
    let resume = await recoveryPoint.latest();
    const earlierBoxes = resume?.counters.boxes ?? 0;
    for (let recoveries = 0; ; recoveries++) {
      try {
        return {
          ...(await this.attempt(resume, Math.max(0, (resume?.counters.boxes ?? 0) - earlierBoxes))),
          recoveries,
        };
      } catch (error) {
        if (!(error instanceof WorkerDeath)) throw error;
        // The dead worker's boxes are gone, so nothing of this attempt counts but its snapshots.
        this.root = undefined;
        resume = await recoveryPoint.latest();
        if (recoveries === MAX_RECOVERIES) {
          const message = `gave up after ${recoveries + 1} deaths of workers; at the last, ${error.message}`;
          throw new CrashError(message + recoveryPoint.advice(), { cause: error });
        }
        log('warn', `${error.message}; going on from ${resume ? 'the last snapshot' : 'the start'}`);
      }
    }
  }

  private async attempt(resume: Snapshot | undefined, spentBoxes: number): Promise<Omit<Ending, 'recoveries'>> {
    const { plan, transport, recoveryPoint } = this.supervision;
    const { problem, settings, placement } = plan;
    const orders = { ...plan.orders, maxBoxes: settings.maxBoxes && settings.maxBoxes - spentBoxes };
    const duties = {
      resume,
      snapshotAtStop: settings.checkpoint !== undefined,
      onSnapshot: (snapshot: Snapshot): void => recoveryPoint.keep(snapshot),
      onProgress: (census: Census): void => this.report(census),
    };
    const startSeconds = this.seconds;
    recoveryPoint.beginAttempt(startSeconds);

    const facts = await transport.run({
      workers: placement.workers,
      start: placement.start,
      job: () => ({ ...orders, source: problem.source }),
      assemble: async (communicator: Communicator) => {
        if (communicator.id > 0) return assemble(problem, orders, communicator);
        this.root = await assemble(problem, orders, communicator, duties);
        return this.root;
      },
      watch: (seconds) => this.watch(startSeconds + seconds),
    });

    const summary = this.root?.summary;
    if (!this.root || !summary) throw new Error('the transport ended before the root had finished');
    return {
      summary,
      facts: facts.simulated ? { ...facts, solvingSeconds: startSeconds + facts.solvingSeconds } : facts,
      search: this.root.search,
      stopCause: this.stopCauseOf(summary),
    };
  }

  private stopCauseOf({ wasStopped, outcome }: Summary): Ending['stopCause'] {
    if (wasStopped) return this.stopCause ?? 'maxBoxes';
    // The other methods stop by themselves only at their limit on calls, and say so.
    return outcome.status === 'stopped' && this.supervision.plan.settings.method === 'interval' ? 'memory' : undefined;
  }

  private watch(seconds: number): void {
    const { plan, signal, recoveryPoint, onProgress, elapsedSeconds } = this.supervision;
    const { root } = this;
    if (!root) return;
    this.seconds = seconds;
    if (signal?.aborted) this.stopCause ??= 'signal';
    if (elapsedSeconds() >= (plan.settings.timeLimit ?? Infinity)) this.stopCause ??= 'timeLimit';
    if (this.stopCause) {
      root.stop();
      return;
    }
    if (recoveryPoint.isDue(seconds, root.search)) root.requestSnapshot();
    if (onProgress && this.isProgressDue()) root.requestProgress();
  }

  private isProgressDue(): boolean {
    const seconds = this.supervision.elapsedSeconds();
    if (seconds < this.nextProgressSeconds) return false;
    const { leastSeconds, mostSeconds, fractionOfRun } = PROGRESS_GAP;
    this.nextProgressSeconds = seconds + Math.min(Math.max(leastSeconds, fractionOfRun * seconds), mostSeconds);
    return true;
  }

  private report(census: Census): void {
    const { plan, onProgress, elapsedSeconds } = this.supervision;
    onProgress?.(progressOf(plan, census, elapsedSeconds()));
  }
}
