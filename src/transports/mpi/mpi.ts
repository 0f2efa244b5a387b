import { InputError } from '../../model/input-error.ts';
import { runRoot } from '../root-loop.ts';
import type { Assemble, Launch, RunFacts, Transport } from '../transport.ts';
import type { Membership } from './join.ts';
import {
  hasSiblings,
  isCalledByMpiProgram,
  isCutOffFromLauncher,
  type MpiLaunch,
  mpiLaunch,
  readLaunch,
  unknownLaunch,
} from './launcher.ts';

const SWITCH_VARIABLE = 'INFIMUM_MPI';
const HOW_TO_STAY_APART = `give --transport threads, or set ${SWITCH_VARIABLE}=off`;

export interface MpiWishes {
  readonly library?: string;
  /** True joins under any launcher, and false under none. Without it, the variable or else the launcher decides. */
  readonly isWanted?: boolean;
  /** Hears of a launch that is most likely not what its user meant. */
  warn?(message: string): void;
}

/** A process joins MPI once in its life. */
let joining: Promise<Membership | 'served'> | undefined;
let membership: Membership | undefined;
/** The ranks serve one job at a time, so runs queue. */
let lastRun: Promise<unknown> = Promise.resolve();

/**
 * Every process of a launch must call this, before it does anything else. Rank 0, and a process that stays out of MPI,
 * get `root` and go on. The other ranks serve until rank 0 exits, and then get `served`.
 */
export async function enterMpi<Job>(assemble: Assemble<Job>, wishes: MpiWishes = {}): Promise<'root' | 'served'> {
  if (joining === undefined) {
    const launch = launchToJoin(wishes);
    if (launch === undefined) return 'root';
    joining = import('./join.ts').then(({ join }) => join(launch, wishes.library, assemble));
  }
  const joined = await joining;
  if (joined === 'served') return joined;
  if (!membership && joined.hasOtherCommands) {
    wishes.warn?.(
      `the ranks were given different commands, and all work on that of rank 0; to run each its own, ${HOW_TO_STAY_APART}`,
    );
  }
  membership = joined;
  return 'root';
}

function launchToJoin({ isWanted = switchedOn(), warn }: MpiWishes): MpiLaunch | undefined {
  if (isWanted === false) return undefined;
  const launch = mpiLaunch();
  if (launch && isCalledByMpiProgram()) {
    if (!isWanted) return undefined;
    throw new InputError('MPI cannot be used here: the program that called us is itself this rank of the launch');
  }
  if (launch && isCutOffFromLauncher()) {
    const cause = "a wrapper, such as npx, has closed the launcher's connection (PMI_FD)";
    if (isWanted) throw new InputError(`${cause}; let the launcher start infimum itself`);
    warn?.(`${cause}, so each copy works alone; let the launcher start infimum itself, or ${HOW_TO_STAY_APART}`);
    return undefined;
  }
  if (launch || readLaunch()) return launch;
  if (isWanted) return unknownLaunch();
  if (hasSiblings()) {
    warn?.(
      `a launcher has started several copies, and each works alone; to join them give --transport mpi, and if that is meant, ${HOW_TO_STAY_APART}`,
    );
  }
  return undefined;
}

function switchedOn(): boolean | undefined {
  const value = process.env[SWITCH_VARIABLE]?.toLowerCase();
  if (!value) return undefined;
  if (['on', '1', 'yes', 'true'].includes(value)) return true;
  if (['off', '0', 'no', 'false'].includes(value)) return false;
  throw new InputError(`${SWITCH_VARIABLE} must be on or off, not '${process.env[SWITCH_VARIABLE]}'`);
}

/** The number of ranks that a run over MPI may use: 1 unless this process has entered a launch as its root. */
export function mpiRankCount(): number {
  return membership?.hosts.length ?? 1;
}

/** Of the first `rankCount` ranks of the launch, the most that share one host. */
export function mostRanksOnOneHost(rankCount: number): number {
  const counts = new Map<number, number>();
  for (const host of membership?.hosts.slice(0, rankCount) ?? []) counts.set(host, (counts.get(host) ?? 0) + 1);
  return [...counts.values()].reduce((most, count) => Math.max(most, count), 1);
}

/** One rank in each process that the launcher started. A run with fewer workers uses the first of them. */
export const mpi: Transport = {
  async run(launch: Launch): Promise<RunFacts> {
    requireRanks(launch.workers + 1);
    const link = membership?.link;
    if (link === undefined || launch.workers === 0) return runRoot(launch);
    const run = lastRun.then(() => {
      link.beginJob();
      // A rank that dies takes the whole launch with it, so there is no death to report.
      return runRoot(launch, () => ({ link, disband: (ending) => void link.endJob(ending) }));
    });
    lastRun = Promise.allSettled([run]);
    return run;
  },
};

function requireRanks(rankCount: number): void {
  if (!membership && mpiLaunch()) throw new InputError('every rank must call joinMpi() before a run over MPI');
  if (!membership && !readLaunch()) {
    throw new InputError(
      'the mpi transport needs a launcher, as in: mpiexec -n 4 infimum PROBLEM. ' +
        'MPICH and Open MPI each bring one (on Debian or Ubuntu: apt install mpich, or openmpi-bin). ' +
        `Under another launcher, set ${SWITCH_VARIABLE}=on before joinMpi()`,
    );
  }
  const size = mpiRankCount();
  if (size < rankCount) throw new InputError(`this run needs ${rankCount} ranks, but the launcher started ${size}`);
}
