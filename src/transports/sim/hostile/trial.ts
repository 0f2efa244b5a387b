import { deepStrictEqual, ok } from 'node:assert';
import { Rank } from '../../../parallel/rank.ts';
import type { Census, Snapshot, Summary } from '../../../parallel/reports.ts';
import type { SchemeMaker } from '../../../parallel/scheme.ts';
import type { Search } from '../../../search/search.ts';
import type { Machine } from '../machine.ts';
import { Simulation } from '../simulation.ts';
import { Checker, type Sent } from './checker.ts';

const MAX_EVENTS = 5_000_000;

/** The run was given up for its many events, though it had not stalled. */
export class TooLong extends Error {
  override readonly name: string = 'TooLong';
}

export interface Plan {
  readonly newSearch: () => Search;
  readonly scheme: SchemeMaker;
  readonly rankCount: number;
  readonly machine: Machine;
  readonly seed?: number;
  readonly maxBoxes?: number;
  readonly memoryBytes?: number;
  readonly resume?: Snapshot;
  /** The root works alone for this many events. */
  readonly opensAfter?: number;
  /** Called before each event. It may call on the root, or return 'crash' to drop the run there. */
  readonly meddle?: (event: number, root: Rank) => 'crash' | undefined;
  readonly maxEvents?: number;
  /** Told of each message as it is sent. */
  readonly onSend?: (message: Sent, seconds: number) => void;
  /** Called on each rank before it starts, to test the checker itself. */
  readonly tamper?: (rank: Rank, id: number, rankCount: number) => void;
}

export interface Trial {
  /** Missing after a crash. */
  readonly summary?: Summary;
  readonly searches: Search[];
  readonly snapshots: Snapshot[];
  readonly progress: Census[];
  readonly seconds: number;
}

/** One simulated run, under the checker. */
export function runTrial(plan: Plan): Trial {
  const { rankCount, scheme, seed = 0, maxBoxes, resume, opensAfter = 0, maxEvents = MAX_EVENTS } = plan;
  const simulation = new Simulation(plan.machine, rankCount);
  const searches = Array.from({ length: rankCount }, plan.newSearch);
  const checker = new Checker(searches);
  const snapshots: Snapshot[] = [];
  const progress: Census[] = [];
  searches.forEach((search, id) => {
    const communicator = simulation.communicator(id);
    const rank = new Rank({
      ...{ rank: id, rankCount, search, scheme, seed, maxBoxes, resume, clock: communicator.now, snapshotAtStop: true },
      memoryBytes: plan.memoryBytes,
      send: (to, message) => {
        checker.sent(id, to, message);
        plan.onSend?.({ ...message, to }, communicator.now());
        communicator.send(to, message);
      },
      onSnapshot: (snapshot) => snapshots.push(snapshot),
      onProgress: (figures) => progress.push(figures),
    });
    const [receive, stop] = [rank.receive.bind(rank), rank.stop.bind(rank)];
    rank.receive = (message, startSeconds) => {
      checker.received(id, message);
      receive(message, startSeconds);
    };
    rank.stop = () => {
      checker.mayLeaveItems = true;
      stop();
    };
    plan.tamper?.(rank, id, rankCount);
    simulation.add(rank);
    if (id > 0) rank.open();
  });

  const [root] = simulation.ranks;
  const trial = { searches, snapshots, progress };
  for (let event = 0; !root.isFinished; event++) {
    if (event === maxEvents) throw new TooLong(`the run has not ended after ${maxEvents} events`);
    let hasCrashed = false;
    simulation.interrupt(0, () => {
      if (event === opensAfter) root.open();
      hasCrashed = plan.meddle?.(event, root) === 'crash';
    });
    if (hasCrashed) return { ...trial, seconds: simulation.seconds };
    simulation.step();
  }
  checker.mayLeaveItems = false;
  checker.endDeclared();
  if (checker.sentByTag.tag_finish) {
    ok(
      simulation.ranks.every((rank) => rank.isFinished),
      'the root finished before a worker',
    );
    deepStrictEqual(root.summary?.messages, checker.sentByTag);
  }
  return { ...trial, summary: root.summary, seconds: simulation.clockOf(0) };
}
