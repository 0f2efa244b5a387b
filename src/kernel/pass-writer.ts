import type { Regularity } from '../interval/regularity.ts';
import type { Arena } from './arena.ts';
import { Assembler, type CompiledPass, fits, instantiate, vectors } from './assembler.ts';
import type { Scope } from './lanes/routine.ts';
import { memoized, Recent } from './recent.ts';
import { ByteWriter, flatten } from './wasm/byte-writer.ts';
import { type Code, control, i32, type Local, local, ValueType } from './wasm/instructions.ts';

/** Code that works on the intervals at up to four addresses. Its own locals must all be `f64x2`. */
export type Statement = (scope: Scope, a: Local, b: Local, c: Local, d: Local) => Code;

/** Past this many statements, straight code outgrows the processor's caches, and takes long to compile. */
const MAX_STRAIGHT_STATEMENTS = 2500;
/** V8's optimizer takes more than linear time on a long function, so straight code is cut into ones of this size. */
const CHUNK_BYTES = 12_000;

const [A, B, C, D, CURSOR] = [0, 1, 2, 3, 4].map(local);
const ADDRESSES: readonly Local[] = [A, B, C, D];
const FIXED_LOCALS: readonly ValueType[] = new Array<ValueType>(ADDRESSES.length + 1).fill(ValueType.i32);
const SET_ADDRESS: readonly Uint8Array[] = ADDRESSES.map((address) => flatten(address.set([])));
/** The number of a statement, and its addresses. */
const ENTRY_LENGTH: number = 1 + ADDRESSES.length;

/** Formulas that differ only in their numbers share their code, and so do the ranks of a simulation. */
const recentPasses: Recent<CompiledPass> = new Recent(64);
let statementsSeen = 0;
const serialNumberOf: (statement: Statement) => number = memoized(() => statementsSeen++);

/**
 * Writes one sweep over the graph. Each distinct statement is compiled once. A short sweep is straight code, a copy for
 * each use; a long one is a loop over a list in memory, so its code does not grow with the formula.
 */
export class PassWriter {
  private readonly arena: Arena;
  private readonly assembler: Assembler;
  private readonly numbers: Map<Statement, number> = new Map();
  private readonly templates: Uint8Array[] = [];
  private readonly entries: number[] = [];

  constructor(arena: Arena) {
    this.arena = arena;
    this.assembler = new Assembler(arena);
  }

  emit(statement: Statement, a: number, b = 0, c = 0, d = 0): void {
    const { numbers } = this;
    if (!numbers.has(statement)) numbers.set(statement, numbers.size);
    this.entries.push(numbers.get(statement) as number, a, b, c, d);
  }

  finish(): () => Regularity {
    const { arena, entries } = this;
    const isStraight = entries.length <= ENTRY_LENGTH * MAX_STRAIGHT_STATEMENTS;
    if (!isStraight) return instantiate(this.compile(isStraight), arena);
    // Straight code is decided by its statements, their addresses and those of its constants.
    const key = `${Array.from(this.numbers.keys(), serialNumberOf)};${entries}`;
    const known = recentPasses.get(key);
    return instantiate(known && fits(known, arena) ? known : recentPasses.set(key, this.compile(isStraight)), arena);
  }

  private compile(isStraight: boolean): CompiledPass {
    let scratchLocals = 0;
    for (const statement of this.numbers.keys()) {
      const own: ValueType[] = [];
      this.templates.push(flatten(statement(this.assembler.scope(FIXED_LOCALS.length, own), A, B, C, D)));
      scratchLocals = Math.max(scratchLocals, own.length);
    }
    const bodies = isStraight ? this.straight() : [this.looped()];
    const locals = [...FIXED_LOCALS, ...vectors(scratchLocals)];
    return this.assembler.finish(
      bodies.map((body) => this.assembler.define({ parameters: [], results: [], locals, body })),
    );
  }

  private straight(): Code[] {
    const { entries } = this;
    const chunks = [new ByteWriter()];
    for (let at = 0; at < entries.length; at += ENTRY_LENGTH) {
      const chunk = chunks[chunks.length - 1];
      for (let k = 0; k < ADDRESSES.length && entries[at + 1 + k] !== 0; k++) {
        chunk.write(i32.const(entries[at + 1 + k])).write(SET_ADDRESS[k]);
      }
      if (chunk.write(this.templates[entries[at]]).length > CHUNK_BYTES) chunks.push(new ByteWriter());
    }
    return chunks.map((chunk) => chunk.bytes());
  }

  private looped(): Code {
    const { arena, entries, templates } = this;
    entries.push(templates.length, 0, 0, 0, 0);
    const start = arena.allocate(Math.ceil(entries.length / 4));
    new Int32Array(arena.doubles.buffer, start, entries.length).set(entries);
    const fetch = [
      ADDRESSES.map((address, k) => address.set(i32.load(CURSOR, 4 * (1 + k)))),
      i32.load(CURSOR),
      CURSOR.set(i32.add(CURSOR, i32.const(4 * ENTRY_LENGTH))),
    ];
    return [CURSOR.set(i32.const(start)), control.dispatch(fetch, templates)];
  }
}
