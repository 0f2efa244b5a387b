/** The one place where a search and a scheme are joined into a rank. A transport supplies the communicator. */

import type { Problem } from '../../model/problem.ts';
import { Rank, type RankSetup } from '../../parallel/rank.ts';
import { Recorder } from '../../parallel/recorder.ts';
import type { SchemeOrders } from '../../parallel/scheme-spec.ts';
import type { Search } from '../../search/search.ts';
import type { Communicator } from '../../transports/transport.ts';
import { loadScheme } from '../schemes/load.ts';
import { loadProblem, type ProblemSource } from '../source.ts';
import { traced } from './logs.ts';
import { createSearch, type SearchSettings } from './searches.ts';

/** What every rank of a run is told. Plain data. */
export interface Orders {
  readonly search: SearchSettings;
  readonly scheme: SchemeOrders;
  readonly maxBoxes?: number;
  /** Whether to keep what the report of the run draws. */
  readonly record: boolean;
  /** Whether the run goes on from a checkpoint whose search drew its boxes, and for that kept two variables together. */
  readonly tellsDiscards: boolean;
  readonly tracePath?: string;
}

/** What is sent to a worker. */
export interface Job extends Orders {
  readonly source: ProblemSource;
}

/** What only the root is told. */
type RootDuties = Pick<RankSetup, 'resume' | 'onSnapshot' | 'onProgress' | 'snapshotAtStop'>;

/** For a worker's entry point. */
export async function assembleRank(job: Job, communicator: Communicator): Promise<Rank> {
  return assemble(await loadProblem(job.source), job, communicator);
}

export async function assemble(
  problem: Problem,
  orders: Orders,
  communicator: Communicator,
  duties: RootDuties = {},
): Promise<Rank> {
  const recorder = orders.record ? new Recorder(communicator.rankCount) : undefined;
  return new Rank({
    rank: communicator.id,
    rankCount: communicator.rankCount,
    scheme: await loadScheme(orders.scheme),
    search: await assembleSearch(problem, orders, communicator.id, recorder),
    seed: orders.search.seed,
    send: orders.tracePath === undefined ? communicator.send : traced(communicator, orders.tracePath),
    clock: communicator.now,
    maxBoxes: orders.maxBoxes,
    memoryBytes: orders.search.memoryBytes,
    recorder,
    ...duties,
  });
}

export function assembleSearch(problem: Problem, orders: Orders, rank = 0, recorder?: Recorder): Promise<Search> {
  return createSearch(problem, {
    ...orders.search,
    rank,
    onDiscard: recorder?.onDiscard,
    keepsPlaneWhole: orders.tellsDiscards,
  });
}
