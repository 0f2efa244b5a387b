import { enterMpi } from '../../transports/mpi/mpi.ts';
import { assembleRank } from '../run/assemble.ts';

/**
 * Every process that `mpiexec` starts must call this first. Rank 0, and a process that no launcher started, get `root`
 * and go on to solve. The other ranks work for rank 0 until it exits, and then get `served`.
 *
 * @example if ((await joinMpi()) === 'root') console.log(await solve(await readProblem('kow')));
 */
export function joinMpi(library?: string): Promise<'root' | 'served'> {
  return enterMpi(assembleRank, { library, warn: (message) => process.emitWarning(message) });
}
