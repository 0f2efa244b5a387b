/** What the environment says of the launcher that started this process. Loads nothing. */
import { fstatSync, readFileSync } from 'node:fs';

export type Family = 'mpich' | 'openmpi';
type Environment = NodeJS.ProcessEnv;

/** This process's place in a run of `mpiexec` or `srun`. What the launcher does not tell, MPI will. */
export interface MpiLaunch {
  readonly rank?: number;
  readonly size?: number;
  /** The family of libraries that the launcher most likely belongs to. */
  readonly family?: Family;
  readonly isFirstOnHost: boolean;
}

/** The variables that each launcher sets. */
const LAUNCHERS: readonly { family: Family; rank: string; size?: string; sign?: string }[] = [
  { family: 'openmpi', rank: 'OMPI_COMM_WORLD_RANK', size: 'OMPI_COMM_WORLD_SIZE' },
  // MPICH's Hydra and its descendants, and `srun --mpi=pmi2`.
  { family: 'mpich', rank: 'PMI_RANK', size: 'PMI_SIZE' },
  // Hydra with `-pmi-port`.
  { family: 'mpich', rank: 'PMI_ID', sign: 'PMI_PORT' },
  // `srun --mpi=pmix`.
  { family: 'openmpi', rank: 'PMIX_RANK', size: 'SLURM_STEP_NUM_TASKS' },
];
const RANK_ON_HOST = ['OMPI_COMM_WORLD_LOCAL_RANK', 'MPI_LOCALRANKID', 'PALS_LOCAL_RANKID', 'SLURM_LOCALID'];
const COPIES_ON_HOST = ['OMPI_COMM_WORLD_LOCAL_SIZE', 'MPI_LOCALNRANKS', 'PALS_LOCAL_SIZE', 'PMI_LOCAL_SIZE'];
/** A batch script has `SLURM_NTASKS` too, though it runs once. Only `srun` sets the variables of a step. */
const COPIES = ['OMPI_COMM_WORLD_SIZE', 'PMI_SIZE', 'SLURM_STEP_NUM_TASKS'];
const COPY_NUMBER = ['PMI_ID', 'PMIX_RANK', 'PALS_RANKID', 'ALPS_APP_PE', 'SLURM_PROCID'];

/** Undefined unless a launcher that we know started several ranks, or does not say how many. */
export function mpiLaunch(environment: Environment = process.env): MpiLaunch | undefined {
  const launch = readLaunch(environment);
  return launch?.size === 1 ? undefined : launch;
}

/** Undefined unless a launcher that we know started this process, be it alone. */
export function readLaunch(environment: Environment = process.env): MpiLaunch | undefined {
  for (const launcher of LAUNCHERS) {
    const rank = numberIn(environment, [launcher.rank]);
    const size = launcher.size ? numberIn(environment, [launcher.size]) : undefined;
    if (rank === undefined || !(launcher.sign ? environment[launcher.sign] : rank < (size ?? 0))) continue;
    const isFirstOnHost = rank === 0 || numberIn(environment, RANK_ON_HOST) === 0;
    return { rank, size, family: launcher.family, isFirstOnHost };
  }
  return undefined;
}

/** For a launcher that we do not know. */
export function unknownLaunch(environment: Environment = process.env): MpiLaunch {
  return { isFirstOnHost: !numberIn(environment, RANK_ON_HOST) };
}

/** Whether some launcher has plainly started more processes than this one. */
export function hasSiblings(environment: Environment = process.env): boolean {
  const exceeds = (names: string[], bound: number): boolean => names.some((name) => Number(environment[name]) > bound);
  return exceeds(COPIES, 1) || exceeds(COPIES_ON_HOST, 1) || exceeds(COPY_NUMBER, 0);
}

/** How many processes the launcher has started on this host; 1 if there is none, or it does not say. */
export function copiesOnHost(environment: Environment = process.env): number {
  // Slurm lists the tasks of each node, in which `4(x2),3` stands for 4, 4, 3.
  const byNode = environment.SLURM_STEP_TASKS_PER_NODE?.split(',').flatMap((entry) => {
    const [, tasks, repeats = '1'] = /^(\d+)(?:\(x(\d{1,6})\))?$/.exec(entry) ?? [];
    return new Array<number>(Number(repeats)).fill(Number(tasks));
  });
  return numberIn(environment, COPIES_ON_HOST) || byNode?.[numberIn(environment, ['SLURM_NODEID']) ?? 0] || 1;
}

/** Whether the rank's place belongs to an MPI program that has called us, and whose variables we have only inherited. */
export function isCalledByMpiProgram(): boolean {
  const isRankVariable = (entry: string): boolean =>
    LAUNCHERS.some(({ rank }) => entry === `${rank}=${process.env[rank]}`);
  try {
    // The walk ends at the launcher, which is no rank itself.
    for (let pid = process.ppid; procFile(pid, 'environ').split('\0').some(isRankVariable); ) {
      if (/\/libmpi(ch|_\w+)?\.so/.test(procFile(pid, 'maps'))) return true;
      pid = Number(/^PPid:\s*(\d+)/m.exec(procFile(pid, 'status'))?.[1]);
    }
  } catch {
    // Only Linux tells, and only of our own processes.
  }
  return false;
}

/** Hydra hands each rank a socket, which a wrapper such as `npx` does not pass on. `MPI_Init` would abort. */
export function isCutOffFromLauncher(): boolean {
  const descriptor = launcherDescriptor();
  try {
    return descriptor !== undefined && !fstatSync(descriptor).isSocket();
  } catch {
    return true;
  }
}

export function launcherDescriptor(): number | undefined {
  return numberIn(process.env, ['PMI_FD']);
}

function procFile(pid: number, name: string): string {
  return readFileSync(`/proc/${pid}/${name}`, 'latin1');
}

/** The value of the first of these variables that holds a count. */
function numberIn(environment: Environment, names: readonly string[]): number | undefined {
  const text = names.map((name) => environment[name] ?? '').find((value) => /^\d+$/.test(value));
  return text === undefined ? undefined : Number(text);
}
