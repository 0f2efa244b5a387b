/** When a run must end: at its time limit, or at its caller's signal. */
import { Lookout, type Phase } from '../../model/stopping.ts';

/** How long a step may go on once the run is due to end. Most steps end by themselves in this time, with a better answer. */
const GRACE_SECONDS = 0.4;

export interface Limits {
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  /** `performance.now()` when the problem began to be read. */
  readonly startedAtMs: number;
}

/** Called many times a second, also from within a step that keeps the event loop waiting. It may abort a signal. */
export type Heartbeat = (phase: Phase, elapsedSeconds: number) => void;

const heartbeats = new Set<Heartbeat>();

/** Listens to all runs of this thread. Returns the function that ends the listening. */
export function onHeartbeat(listener: Heartbeat): () => void {
  heartbeats.add(listener);
  return () => heartbeats.delete(listener);
}

export class Deadline {
  private due: { readonly cause: 'signal' | 'timeLimit'; readonly seconds: number } | undefined;
  private lookout: Lookout | undefined;

  constructor(private readonly limits: Limits) {}

  /** On the wall clock, since the problem began to be read. */
  get elapsedSeconds(): number {
    return (performance.now() - this.limits.startedAtMs) / 1000;
  }

  /** Why the run must end, if it must. */
  get cause(): 'signal' | 'timeLimit' | undefined {
    const { signal, timeLimit } = this.limits;
    if (signal?.aborted) this.due ??= { cause: 'signal', seconds: this.elapsedSeconds };
    if (timeLimit !== undefined && this.elapsedSeconds >= timeLimit) {
      this.due ??= { cause: 'timeLimit', seconds: timeLimit };
    }
    return this.due?.cause;
  }

  /** Since the run was due to end; −∞ before that. */
  get overdueSeconds(): number {
    return this.cause && this.due ? this.elapsedSeconds - this.due.seconds : -Infinity;
  }

  /** The phase in which the last task had a step cut short, if it had. */
  get cutPhase(): Phase | undefined {
    return this.lookout?.cutPhase;
  }

  /** Runs a task whose long steps are cut short, once the run is overdue by more than `graceSeconds`. */
  over<T>(phase: Phase, task: () => T | Promise<T>, graceSeconds: number = GRACE_SECONDS): Promise<T> {
    this.lookout = new Lookout(phase, (current) => {
      for (const listener of heartbeats) listener(current, this.elapsedSeconds);
      return this.overdueSeconds > graceSeconds;
    });
    return this.lookout.over(task);
  }
}

/** For work before or after a search that counts against its limits. Rejects with `Stopped` if the task throws it. */
export function watched<T>(limits: Limits, phase: Phase, task: () => T | Promise<T>): Promise<T> {
  return new Deadline(limits).over(phase, task);
}

export function whileReading<T>(limits: Limits, read: () => T | Promise<T>): Promise<T> {
  return watched(limits, 'reading', read);
}
