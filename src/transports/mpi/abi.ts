import type { Family } from './launcher.ts';

/**
 * MPI standardizes names, not their values, so each family's `mpi.h` is repeated here as far as we use it.
 * A test compiles a C program against the installed headers, and compares.
 */
export interface Abi {
  /** The C type of a communicator, a datatype, an operation, an error handler and a request. */
  readonly handleType: 'int' | 'void *';
  /** A handle is a number, or the address of the exported variable of this name. */
  readonly handles: Readonly<Record<HandleName, number | string>>;
  readonly anySource: number;
  /** `MPI_Status` as an array of `int`: its length, and the places of `MPI_SOURCE` and `MPI_TAG`. */
  readonly status: { readonly length: number; readonly source: number; readonly tag: number };
  /** The pause before `MPI_Finalize`, which `World.finalize` explains. */
  readonly finalPauseSeconds: number;
}

export type HandleName = 'MPI_COMM_WORLD' | 'MPI_BYTE' | 'MPI_DOUBLE' | 'MPI_SUM' | 'MPI_ERRORS_RETURN';

/** The same in both families. */
export const MPI_SUCCESS = 0;
export const MPI_ANY_TAG = -1;
export const MPI_THREAD_FUNNELED = 1;
/** The larger of the two. */
export const MPI_MAX_ERROR_STRING = 512;

export const ABIS: Readonly<Record<Family, Abi>> = {
  mpich: {
    handleType: 'int',
    handles: {
      MPI_COMM_WORLD: 0x44000000,
      MPI_BYTE: 0x4c00010d,
      MPI_DOUBLE: 0x4c00080b,
      MPI_SUM: 0x58000003,
      MPI_ERRORS_RETURN: 0x54000001,
    },
    anySource: -2,
    status: { length: 5, source: 2, tag: 3 },
    finalPauseSeconds: 0.1,
  },
  openmpi: {
    handleType: 'void *',
    handles: {
      MPI_COMM_WORLD: 'ompi_mpi_comm_world',
      MPI_BYTE: 'ompi_mpi_byte',
      MPI_DOUBLE: 'ompi_mpi_double',
      MPI_SUM: 'ompi_mpi_op_sum',
      MPI_ERRORS_RETURN: 'ompi_mpi_errors_return',
    },
    anySource: -1,
    status: { length: 6, source: 0, tag: 1 },
    finalPauseSeconds: 0,
  },
};
