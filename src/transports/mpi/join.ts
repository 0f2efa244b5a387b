import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../model/input-error.ts';
import type { Ending } from '../link.ts';
import { leaveSignalsToRoot } from '../system/signals.ts';
import type { Assemble } from '../transport.ts';
import { serveJob } from '../worker-loop.ts';
import { hasSiblings, type MpiLaunch } from './launcher.ts';
import { loadMpi } from './library.ts';
import { MpiLink } from './mpi-link.ts';
import { World } from './world.ts';

/** A launcher kills all ranks when one exits with an error, perhaps before the one that explains it has spoken. */
const LISTEN_MILLISECONDS = 2000;
const BAD_USAGE_STATUS = 2;
/** How long the exiting root waits for the others, by how its last run ended. A silent rank would never come. */
const FAREWELL_SECONDS: Record<Ending, number> = { finished: 30, unneeded: 5, failed: 1.5 };

/** What rank 0 has of its launch. The others are released when this process exits. */
export interface Membership {
  readonly link: MpiLink;
  /** By rank, a number that is the same for the ranks of one host. */
  readonly hosts: readonly number[];
  /** Whether some rank was started with other arguments than ours, which it ignores. */
  readonly hasOtherCommands: boolean;
}

/** Rank 0 returns at once. Any other serves one job after another, until rank 0 exits. */
export async function join<Job>(
  launch: MpiLaunch,
  library: string | undefined,
  assemble: Assemble<Job>,
): Promise<Membership | 'served'> {
  if (launch.rank) leaveSignalsToRoot();
  const world = await joinWorld(launch, library).catch((error: unknown) => explainOncePerHost(launch, error));
  const link = new MpiLink(world);
  const hosts = world.gatherFromAll(digestOf([hostname()]));
  const commands = world.gatherFromAll(digestOf(process.argv.slice(2)));
  if (world.rank > 0) {
    leaveSignalsToRoot();
    while (!link.isOver) await serveJob(link, assemble);
    world.finalize();
    return 'served';
  }
  process.once('exit', (status) => {
    link.endLaunch();
    if (!world.finalize(FAREWELL_SECONDS[link.lastEnding])) world.abort(status);
  });
  return { link, hosts, hasOtherCommands: commands.some((own) => own !== commands[0] && own !== digestOf([])) };
}

async function joinWorld(launch: MpiLaunch, library: string | undefined): Promise<World> {
  const world = new World(await loadMpi(launch.family, library ?? (process.env.INFIMUM_MPI_LIBRARY || undefined)));
  const isAloneByRight = launch.rank === 0 && !hasSiblings();
  if (launch.size === undefined ? world.size > 1 || isAloneByRight : world.size === launch.size) return world;
  // A library that does not understand its launcher takes each process for a run of its own.
  world.finalize();
  if (launch.size === undefined && !hasSiblings()) {
    throw new InputError(
      'the mpi transport needs a launcher, as in: mpiexec -n 4 infimum PROBLEM. ' +
        'If one did start this process, it belongs to another MPI, so name the right library with --mpi-library',
    );
  }
  throw new InputError(
    `the launcher started ${launch.size ?? 'several'} ranks, but the MPI library sees ${world.size}: ` +
      'they belong to different MPIs, so name the right library with --mpi-library, or give srun its option --mpi',
  );
}

async function explainOncePerHost(launch: MpiLaunch, error: unknown): Promise<never> {
  if (launch.isFirstOnHost || !(error instanceof InputError)) throw error;
  await sleep(LISTEN_MILLISECONDS);
  process.exit(BAD_USAGE_STATUS);
}

/** A polynomial hash, modulo a prime so small that doubles hold every step exactly. */
function digestOf(words: readonly string[]): number {
  return Buffer.from(words.join('\0')).reduce((digest, byte) => (digest * 257 + byte) % (2 ** 44 - 17), 0);
}
