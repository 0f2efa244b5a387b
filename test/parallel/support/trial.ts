import { deepStrictEqual, ok } from 'node:assert';
import { Rank } from '../../../src/parallel/rank.ts';
import type { Census, Snapshot, Summary } from '../../../src/parallel/reports.ts';
import type { SchemeSettings } from '../../../src/parallel/scheme-settings.ts';
import type { Search } from '../../../src/search/search.ts';
import type { Machine } from '../../../src/transports/sim/machine.ts';
import { Simulation } from '../../../src/transports/sim/simulation.ts';
import { Checker, type Sent } from './checker.ts';

/** A run that takes more events than this is taken never to end. */
const MAX_EVENTS = 5_000_000;

export interface Plan {
  readonly newSearch: () => Search;
  readonly scheme: SchemeSettings;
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
  readonly tamper?: (rank: Rank, id: number, rankCount: number) => void;
}

export interface Trial {
  /** Missing after a crash. */
  readonly summary?: Summary;
  readonly searches: Search[];
  readonly snapshots: Snapshot[];
  readonly progress: Census[];
  readonly log: Sent[];
  readonly seconds: number;
}

/** One simulated run, under the checker. */
export function runTrial(plan: Plan): Trial {
  const { rankCount, scheme, seed = 0, maxBoxes, resume, opensAfter = 0 } = plan;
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
  const trial = { searches, snapshots, progress, log: checker.log };
  for (let event = 0; !root.isFinished; event++) {
    ok(event < MAX_EVENTS, 'the run does not end');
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
