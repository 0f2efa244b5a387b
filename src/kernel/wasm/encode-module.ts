// The binary format of a module: WebAssembly Core Specification 2.0, section 5.5.
import { counted, flatten, sized } from './byte-writer.ts';
import { type Code, unsigned, ValueType } from './instructions.ts';

export interface FunctionCode {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
  readonly locals: readonly ValueType[];
  readonly body: Code;
}

export const PAGE_BYTES = 65536;
/** Just short of 4 GiB, so that the end of the memory is an address too. */
export const MAX_PAGES = 65535;
/** The one imported function, `kernel.scalar(request: i32)`, has index 0. */
export const SCALAR_IMPORT = 0;
export const FIRST_FUNCTION = 1;

const HEADER: Code = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const Kind = { function: 0, memory: 2 } as const;
const SHARED_WITH_MAXIMUM = 3;

const name = (text: string): Code => counted(Array.from(text, (letter) => letter.charCodeAt(0)));
const section = (id: number, items: readonly Code[]): Code => [id, sized(counted(items))];

/** A module that imports `kernel.memory` and `kernel.scalar`, and exports its last function as `run`. */
export function encodeModule(functions: readonly FunctionCode[]): Uint8Array<ArrayBuffer> {
  const signatures = [{ parameters: [ValueType.i32], results: [] }, ...functions];
  return flatten([
    HEADER,
    section(
      Section.type,
      signatures.map(({ parameters, results }) => [0x60, counted(parameters), counted(results)]),
    ),
    section(Section.import, [
      [name('kernel'), name('scalar'), Kind.function, SCALAR_IMPORT],
      [name('kernel'), name('memory'), Kind.memory, SHARED_WITH_MAXIMUM, 1, unsigned(MAX_PAGES)],
    ]),
    section(
      Section.function,
      functions.map((_, i) => unsigned(FIRST_FUNCTION + i)),
    ),
    section(Section.export, [[name('run'), Kind.function, unsigned(FIRST_FUNCTION + functions.length - 1)]]),
    section(
      Section.code,
      functions.map(({ locals, body }) => sized([counted(locals.map((type) => [1, type])), body, 0x0b])),
    ),
  ]);
}
