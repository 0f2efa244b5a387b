import { expect, test } from 'vitest';
import { copiesOnHost, hasSiblings, mpiLaunch } from '../../../src/transports/mpi/launcher.ts';
import { libraryFiles } from '../../../src/transports/mpi/library-files.ts';

test.each([
  [
    { OMPI_COMM_WORLD_RANK: '2', OMPI_COMM_WORLD_SIZE: '4', OMPI_COMM_WORLD_LOCAL_RANK: '0', PMIX_RANK: '2' },
    { rank: 2, size: 4, family: 'openmpi', isFirstOnHost: true },
  ],
  [
    { PMI_RANK: '1', PMI_SIZE: '2', MPI_LOCALRANKID: '1', SLURM_LOCALID: '0' },
    { rank: 1, size: 2, family: 'mpich', isFirstOnHost: false },
  ],
  [
    { PMIX_RANK: '0', SLURM_STEP_NUM_TASKS: '64' },
    { rank: 0, size: 64, family: 'openmpi', isFirstOnHost: true },
  ],
  [
    { PMI_PORT: 'node:4000', PMI_ID: '1' },
    { rank: 1, family: 'mpich', isFirstOnHost: false },
  ],
  [{ PMI_ID: '1' }, undefined],
  [{ SLURM_PROCID: '0', SLURM_NTASKS: '64' }, undefined],
  [{ PMI_RANK: '0', PMI_SIZE: '1' }, undefined],
  [{ PMI_RANK: '', PMI_SIZE: '4' }, undefined],
])('reads the launch from %o', (environment, launch) => {
  expect(mpiLaunch(environment)).toEqual(launch);
});

test.each([
  [{}, false, 1],
  // A batch script, which runs once.
  [{ SLURM_PROCID: '0', SLURM_NTASKS: '64', SLURM_TASKS_PER_NODE: '32(x2)' }, false, 1],
  [{ SLURM_STEP_NUM_TASKS: '11', SLURM_STEP_TASKS_PER_NODE: '4(x2),3', SLURM_NODEID: '1' }, true, 4],
  [{ SLURM_STEP_NUM_TASKS: '11', SLURM_STEP_TASKS_PER_NODE: '4(x2),3', SLURM_NODEID: '2' }, true, 3],
  [{ PALS_RANKID: '0', PALS_LOCAL_SIZE: '12' }, true, 12],
  [{ PMI_SIZE: '8', MPI_LOCALNRANKS: '2', SLURM_STEP_TASKS_PER_NODE: '1(x4)' }, true, 2],
  [{ SLURM_STEP_TASKS_PER_NODE: 'many' }, false, 1],
])('tells the copies that run beside this one from %o', (environment, isOneOfMany, onHost) => {
  expect([hasSiblings(environment), copiesOnHost(environment)]).toEqual([isOneOfMany, onHost]);
});

test("a vendor's library is tried before the system's, but not under Open MPI's own launcher", () => {
  const intel = { I_MPI_ROOT: '/opt/impi' };
  expect(libraryFiles('mpich', intel, 'linux')[0]).toBe('/opt/impi/lib/release/libmpi.so.12');
  expect(libraryFiles('openmpi', { ...intel, OMPI_COMM_WORLD_RANK: '0' }, 'linux')[0]).toBe('libmpi.so.40');
  expect(libraryFiles('openmpi', { CRAY_MPICH_DIR: '/opt/cray', PMIX_RANK: '0' }, 'linux')[0]).toMatch('lib-abi-mpich');
  const plain = libraryFiles('mpich', {}, 'linux');
  expect(plain.indexOf('libmpi.so.12')).toBeLessThan(plain.indexOf('libmpich.so.12'));
  expect(libraryFiles('openmpi', {}, 'darwin')).toContain('/opt/homebrew/lib/libmpi.40.dylib');
});
