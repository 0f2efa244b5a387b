import type { LibraryHandle } from 'koffi';
import { InputError } from '../../model/input-error.ts';
import { ABIS, type Abi, type HandleName, MPI_MAX_ERROR_STRING, MPI_SUCCESS } from './abi.ts';
import type { Family } from './launcher.ts';
import { INSTALL_ADVICE, libraryFiles } from './library-files.ts';
import { StableMemory } from './stable-memory.ts';

type Koffi = typeof import('koffi').default;
type Handle = number | bigint;
/** A typed array stands for a pointer to its first element, which is good until the call returns. */
type Argument = Handle | ArrayBufferView | null;

/** Of each function that we call: an `i`nteger, a `h`andle or a `p`ointer for each parameter. */
const PARAMETERS = {
  MPI_Init_thread: 'ppip',
  MPI_Comm_set_errhandler: 'hh',
  MPI_Comm_rank: 'hp',
  MPI_Comm_size: 'hp',
  MPI_Isend: 'pihiihp',
  MPI_Iprobe: 'iihpp',
  MPI_Get_count: 'php',
  MPI_Irecv: 'pihiihp',
  MPI_Test: 'ppp',
  MPI_Iallreduce: 'ppihhhp',
  MPI_Abort: 'hi',
  MPI_Finalize: '',
} as const;

/** Each function throws if MPI reports an error. */
export type Mpi = { readonly abi: Abi; readonly memory: StableMemory } & Readonly<Record<HandleName, Handle>> &
  Readonly<Record<keyof typeof PARAMETERS, (...values: Argument[]) => void>>;

/** Loads `file`, or else the system's library of the launcher's family. */
export async function loadMpi(family: Family | undefined, file?: string): Promise<Mpi> {
  // As it loads, the network library UCX moves the heap's end up and back to test its hooks. A thread of V8's that
  // allocates in between loses its memory, and the process crashes later. UCX does without the hooks if told to.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const koffi = await importKoffi();
  const library = openLibrary(koffi, family, file);
  const abi = ABIS[exports(library, 'ompi_mpi_comm_world') ? 'openmpi' : 'mpich'];
  const types: Record<string, string> = { i: 'int', h: abi.handleType, p: 'void *' };
  const handles = Object.entries(abi.handles).map(([name, value]) => [
    name,
    typeof value === 'string' ? library.symbol(value) : value,
  ]);
  const functions = Object.entries(PARAMETERS).map(([name, parameters]) => {
    const call = library.func(
      name,
      'int',
      Array.from(parameters, (letter) => types[letter]),
    );
    const checked = (...values: Argument[]): void => {
      const code = call(...values);
      if (code !== MPI_SUCCESS) throw new Error(`${name} failed: ${describeError(library, code)}`);
    };
    return [name, checked];
  });
  return Object.fromEntries([['abi', abi], ['memory', new StableMemory(koffi)], ...handles, ...functions]);
}

async function importKoffi(): Promise<Koffi> {
  try {
    return (await import('koffi')).default;
  } catch (cause) {
    throw new InputError('MPI needs the optional package koffi, which did not load: run npm install koffi', { cause });
  }
}

function openLibrary(koffi: Koffi, family: Family | undefined, file: string | undefined): LibraryHandle {
  const files = libraryFiles(family);
  const faults: string[] = [];
  for (const candidate of file === undefined ? files : [file]) {
    try {
      // Open MPI's plug-ins look for its symbols in the global scope.
      const library = koffi.load(candidate, { global: true });
      if (exports(library, 'MPI_Init_thread')) return library;
      faults.push('it is not an MPI library');
    } catch (error) {
      faults.push((error as Error).message);
    }
  }
  if (file !== undefined) throw new InputError(`cannot use ${file} as the MPI library: ${faults[0]}`);
  const advice = INSTALL_ADVICE[family ?? 'mpich'];
  throw new InputError(`found no MPI library (${files.join(', ')}): ${advice}, or name its file with --mpi-library`);
}

function exports(library: LibraryHandle, name: string): boolean {
  try {
    return Boolean(library.symbol(name));
  } catch {
    return false;
  }
}

function describeError(library: LibraryHandle, code: number): string {
  const text = Buffer.alloc(MPI_MAX_ERROR_STRING);
  const length = new Int32Array(1);
  library.func('MPI_Error_string', 'int', ['int', 'void *', 'void *'])(code, text, length);
  return text.toString('utf8', 0, length[0]);
}
