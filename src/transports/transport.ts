import type { Message } from '../parallel/messages.ts';
import type { Rank } from '../parallel/rank.ts';

/** The seam between the ranks and the way their messages travel. A transport places the ranks, and drives them. */
export interface Transport {
  /**
   * Resolves when the root has finished; the result is then read from the root. Rejects with `WorkerDeath`, or with
   * what a rank threw, and in either case only after the other ranks are torn down.
   */
  run(launch: Launch): Promise<RunFacts>;
}

export interface Launch {
  /** The ranks beside the root. */
  readonly workers: number;
  readonly start: StartPolicy;
  /** What the run has already taken, in reading the problem. It counts towards the time before workers are started. */
  readonly spentSeconds?: number;
  /** Plain data, from which each worker's entry point assembles its rank. Asked for only if workers are started. */
  job(): unknown;
  /** Builds a rank in the calling thread: the root, or in a simulation every rank. */
  assemble(communicator: Communicator): Rank | Promise<Rank>;
  /** Called between the root's slices of work, and while it waits: the place for limits, progress and snapshots. */
  watch(seconds: number): void;
  /** Called many times a second for each worker that owes the root an answer. What it throws ends the run. */
  onSilence?(rank: number, silentSeconds: number): void;
}

/**
 * `if-it-lasts`: the root begins alone, and workers are started only if the run proves long.
 * `at-once`: workers are started at once, and the root works alone until all are ready.
 * `together`: the root waits until all are ready, so that the whole run is the scheme's.
 */
export type StartPolicy = 'if-it-lasts' | 'at-once' | 'together';

/** What a transport gives to each rank. */
export interface Communicator {
  /** The root is rank 0. */
  readonly id: number;
  readonly rankCount: number;
  /** Never blocks. Messages between two ranks keep their order. */
  send(to: number, message: Message): void;
  /** Seconds since the root began to work, as nearly alike on all ranks as the transport can make it. */
  now(): number;
}

/** What a worker's entry point hands to the transport, which knows nothing of jobs. */
export type Assemble<Job> = (job: Job, communicator: Communicator) => Rank | Promise<Rank>;

export interface RunFacts {
  /** If so, `solvingSeconds` is virtual time. */
  readonly simulated: boolean;
  /** Until the root began to work: assembling it, and under `together` waiting for the workers. */
  readonly startupSeconds: number;
  /** From then until the root finished. */
  readonly solvingSeconds: number;
  /** The cores that the ranks had between them. */
  readonly cores: number;
}

/** A worker's thread or process ended without a word. Its items are lost, so the run must begin again from a snapshot. */
export class WorkerDeath extends Error {
  override readonly name: string = 'WorkerDeath';

  constructor(rank: number, cause: string) {
    super(`the worker of rank ${rank} died: ${cause}`);
  }
}
