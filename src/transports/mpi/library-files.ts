/** Where each MPI keeps its library. */
import type { Family } from './launcher.ts';

/** Homebrew on Apple silicon and on Intel, and MacPorts. The loader of macOS does not look in all of them. */
const MAC_FOLDERS = ['', '/opt/homebrew/lib/', '/usr/local/lib/', '/opt/local/lib/'];

export const INSTALL_ADVICE: Readonly<Record<Family, string>> = {
  mpich: 'install MPICH (on Debian or Ubuntu: apt install mpich)',
  openmpi: 'install Open MPI (on Debian or Ubuntu: apt install openmpi-bin)',
};

/** The files to try, the likeliest first. A vendor's module that is loaded goes before whatever the system has. */
export function libraryFiles(
  family: Family | undefined,
  environment: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
): string[] {
  const { I_MPI_ROOT: intel, CRAY_MPICH_DIR: cray, OMPI_COMM_WORLD_RANK, PMIX_RANK } = environment;
  const onMac = (name: string): string[] => MAC_FOLDERS.map((folder) => folder + name);
  // Both are of MPICH's family, and may also be started through PMIx.
  const vendors = [
    ...(intel ? ['lib/release', 'lib', 'intel64/lib/release'].map((folder) => `${intel}/${folder}/libmpi.so.12`) : []),
    ...(cray ? [`${cray}/lib-abi-mpich/libmpi.so.12`] : []),
  ];
  // Debian renames MPICH's library. The common name goes first, since a module sets the search path for that one.
  const mpich =
    platform === 'darwin'
      ? onMac('libmpi.12.dylib')
      : ['libmpi.so.12', 'libmpi_cray.so.12', 'libmpi_gnu.so.12', 'libmpich.so.12', 'libmpich.so'];
  const openmpi = platform === 'darwin' ? onMac('libmpi.40.dylib') : ['libmpi.so.40', 'libmpi.so'];
  if (family === 'mpich') return [...vendors, ...mpich];
  if (OMPI_COMM_WORLD_RANK !== undefined) return openmpi;
  return PMIX_RANK === undefined ? [...vendors, ...mpich, ...openmpi] : [...vendors, ...openmpi, ...mpich];
}
