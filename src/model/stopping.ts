/**
 * How a long step learns that its run must end. Between boxes the supervisor stops a run in good order. Reading,
 * compiling, one dear box and the final refinement return to no event loop, so their loops ask here instead.
 *
 * Outside a run nothing here has any effect.
 */
import { AsyncLocalStorage } from 'node:async_hooks';

/** What a run is doing, in the words that its user sees. */
export type Phase = 'reading' | 'compiling' | 'searching' | 'refining' | 'saving';

/** Looking may cost some microseconds, so it is done no more often than this. */
const LOOK_EVERY_MS = 10;
/** Some tens of milliseconds of the compiler's work. */
const NODES_BETWEEN_POLLS = 4096;

/** Ends a step that has no partial answer. Whoever catches it may trust nothing that the step was building. */
export class Stopped extends Error {
  override readonly name: string = 'Stopped';

  constructor(readonly phase: Phase) {
    super(`the run was stopped while ${phase}`);
  }
}

/** Keeps watch for one run. Several runs may take turns in one thread, so each finds its own by its async context. */
export class Lookout {
  /** The phase in which a step was first told to stop. */
  cutPhase: Phase | undefined;
  private nextLookMs: number = 0;

  constructor(
    public phase: Phase,
    private readonly isOverdue: (phase: Phase) => boolean,
  ) {}

  /** All that `task` does, now or after an `await`, is under this lookout. */
  async over<T>(task: () => T | Promise<T>): Promise<T> {
    tasksWatched++;
    try {
      return await lookouts.run(this, task);
    } finally {
      // Following async contexts slows every promise of the caller's program.
      if (--tasksWatched === 0) lookouts.disable();
    }
  }

  look(): boolean {
    const nowMs = performance.now();
    if (nowMs >= this.nextLookMs) {
      this.nextLookMs = nowMs + LOOK_EVERY_MS;
      if (this.isOverdue(this.phase)) this.cutPhase ??= this.phase;
    }
    return this.cutPhase !== undefined;
  }
}

const lookouts = new AsyncLocalStorage<Lookout>();
let tasksWatched = 0;

/**
 * Whether to cut this step short, with what is true so far. Once true it stays true. It turns true only a moment
 * after the limit or the signal, so a short step is never cut. A call costs about a tenth of a microsecond.
 */
export function mustStop(): boolean {
  return lookouts.getStore()?.look() ?? false;
}

/** For a step that is of no use unless it is finished. */
export function throwIfMustStop(): void {
  const lookout = lookouts.getStore();
  if (lookout?.look()) throw new Stopped(lookout.phase);
}

/** For a loop over the nodes of a formula. It asks only at every so many, so a formula of common size is never cut. */
export function throwIfMustStopAt(count: number): void {
  if (count % NODES_BETWEEN_POLLS === NODES_BETWEEN_POLLS - 1) throwIfMustStop();
}

/** For a step that can be done without. Undefined if it was stopped. */
export function unlessStopped<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof Stopped) return undefined;
    throw thrown;
  }
}

/** Names what the run does from now on. Returns the phase before, for a step that goes back to it. */
export function enterPhase(phase: Phase): Phase {
  const lookout = lookouts.getStore();
  if (!lookout) return phase;
  const before = lookout.phase;
  lookout.phase = phase;
  return before;
}

/** Runs a synchronous step of another phase, such as the compiling of a pass that a box needs. */
export function inPhase<T>(phase: Phase, step: () => T): T {
  const before = enterPhase(phase);
  try {
    return step();
  } finally {
    enterPhase(before);
  }
}
