import { InputError } from '../../model/input-error.ts';

/** What a problem may cost to read. Each is far above real use, and stated in docs/reference/language.md. */
export const MAX_FILE_BYTES: number = 32 * 2 ** 20;
export const MAX_NESTING = 256;
export const MAX_VARIABLES = 10_000;
export const MAX_MATRIX_ENTRIES = 1_000_000;
export const MAX_NUMBER_LENGTH = 2_000;
/** Numbers, names and operations, once every sum, loop, product of matrices and call is written out. */
export const MAX_STEPS = 4_000_000;
export const TOO_MANY_STEPS: string = `written out, the problem has more than ${grouped(MAX_STEPS)} numbers, names and operations`;

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function checkFileSize(bytes: number, sourceName: string, maxBytes: number = MAX_FILE_BYTES): void {
  if (bytes > maxBytes) throw new InputError(`${sourceName}: larger than the limit of ${maxBytes >> 20} MB`);
}

/** A reader asks whether its run must stop after this many steps, which take some milliseconds. */
export const STEPS_BETWEEN_LOOKS = 1024;
