/** Where the ranks of a run live: how many there are, on which transport, and when they start. */
import { availableParallelism, cpus } from 'node:os';
import { addressLimitBytes } from '../../kernel/core/memory.ts';
import { usableCores, usableMemoryBytes } from '../../transports/host.ts';
import { copiesOnHost } from '../../transports/mpi/launcher.ts';
import { mostRanksOnOneHost, mpiRankCount } from '../../transports/mpi/mpi.ts';
import type { StartPolicy } from '../../transports/transport.ts';
import type { GivenOptions, Settings } from '../options/all.ts';
import { OptionError } from '../options/option.ts';
import type { SourcedProblem } from '../sourced-problem.ts';

type TransportName = NonNullable<Settings['transport']>;

export interface Placement {
  readonly transport: TransportName;
  readonly workers: number;
  readonly start: StartPolicy;
}

/** A thread or a process costs tens of megabytes, so a slip of the finger must not start thousands. */
const MAX_WORKERS: Record<TransportName, number> = { threads: 512, cluster: 512, mpi: Infinity, sim: 4095 };
/** The same on every machine, as all else in a simulation is. */
const DEFAULT_SIMULATED_WORKERS = 15;
const DEFAULT_MEMORY_FRACTION = 1 / 4;
const BYTES_PER_MEGABYTE = 2 ** 20;
/** Under `ulimit -v`: what Node takes for itself, what a thread needs to run at all, and what it needs to be of use. */
const ADDRESS_MEGABYTES = { node: 1200, leastForThread: 300, ampleForThread: 600 };

export function placementOf(problem: SourcedProblem, given: GivenOptions): Placement {
  const transport = given.transport ?? (mpiRankCount() > 1 ? 'mpi' : 'threads');
  const staysInThisThread = problem.source === undefined && transport !== 'sim';
  const workers = given.workers ?? (staysInThisThread ? 0 : defaultWorkers(transport));
  if (workers > MAX_WORKERS[transport]) {
    const advice = workers <= MAX_WORKERS.sim ? `; the sim transport takes ${MAX_WORKERS.sim}` : '';
    throw new OptionError('workers', `must be at most ${MAX_WORKERS[transport]} on ${transport}${advice}`);
  }
  if (transport === 'threads' && workers > threadsThatFit(ADDRESS_MEGABYTES.leastForThread)) {
    const most = threadsThatFit(ADDRESS_MEGABYTES.leastForThread);
    throw new OptionError(
      'workers',
      `must be at most ${most} under this limit on address space (ulimit -v); the cluster transport takes more`,
    );
  }
  if (workers > 0 && staysInThisThread) {
    throw new OptionError('workers', 'must be 0 for a function; export it from a module, which workers can load');
  }
  return { transport, workers, start: given.startWorkers ?? defaultStart(transport, given) };
}

/** One rank's share of the memory for boxes. */
export function memoryShareBytes(placement: Placement, megabytes: number | undefined): number {
  const addressBytes = (DEFAULT_MEMORY_FRACTION * addressLimitBytes()) / ranksInProcess(placement);
  return Math.min(addressBytes, wantedShareBytes(placement, megabytes));
}

/** The ranks that draw on the root's address space. */
export function ranksInProcess({ transport, workers }: Placement): number {
  return transport === 'threads' || transport === 'sim' ? workers + 1 : 1;
}

export function ranksOnOneHost({ transport, workers }: Placement): number {
  return transport === 'mpi' ? mostRanksOnOneHost(workers + 1) : workers + 1;
}

function threadsThatFit(megabytesEach: number): number {
  return Math.max(0, Math.floor((addressLimitBytes() / BYTES_PER_MEGABYTE - ADDRESS_MEGABYTES.node) / megabytesEach));
}

function wantedShareBytes({ transport, workers }: Placement, megabytes: number | undefined): number {
  const ranks = workers + 1;
  if (megabytes !== undefined) return (megabytes * BYTES_PER_MEGABYTE) / ranks;
  // Under MPI the other hosts are taken to have this one's memory.
  const ranksHere = transport === 'mpi' ? mostRanksOnOneHost(ranks) : ranks * (mpiRankCount() > 1 ? 1 : copiesOnHost());
  return (DEFAULT_MEMORY_FRACTION * usableMemoryBytes()) / ranksHere;
}

function defaultWorkers(transport: TransportName): number {
  if (transport === 'sim') return DEFAULT_SIMULATED_WORKERS;
  if (transport === 'mpi') return mpiRankCount() - 1;
  const fitting = transport === 'threads' ? threadsThatFit(ADDRESS_MEGABYTES.ampleForThread) : Infinity;
  return Math.min(ownCores() - 1, MAX_WORKERS[transport], fitting);
}

/** Copies that a launcher has started side by side share the host's cores, unless it has bound each to its own. */
function ownCores(): number {
  const copies = copiesOnHost();
  const isShared = copies > 1 && availableParallelism() === cpus().length;
  return isShared ? Math.max(1, Math.floor(usableCores() / copies)) : usableCores();
}

function defaultStart(transport: TransportName, given: GivenOptions): StartPolicy {
  // Whoever names a scheme or a trace came to see the scheme at work.
  if (transport === 'mpi' || given.scheme !== undefined || given.trace !== undefined) return 'together';
  return given.workers === undefined ? 'if-it-lasts' : 'at-once';
}
