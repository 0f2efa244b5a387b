import type { Regularity } from '../interval/regularity.ts';
import { throwIfMustStopAt } from '../model/stopping.ts';
import type { Arena } from './arena.ts';
import { Assembler, type CompiledPass, fits, type Guard, instantiate, vectors } from './assembler.ts';
import { COMMON_CONSTANTS } from './lanes/lanes.ts';
import type { Scope } from './lanes/routine.ts';
import { memoized, Recent } from './recent.ts';
import { ByteWriter, flatten } from './wasm/byte-writer.ts';
import { type Code, control, i32, type Local, local, ValueType } from './wasm/instructions.ts';

/** Code that works on the intervals at up to four addresses. Its own locals must all be `f64x2`. */
export type Statement = (scope: Scope, a: Local, b: Local, c: Local, d: Local) => Code;

/** A function of a pass. */
interface Chunk {
  readonly body: Code;
  readonly guard?: Guard;
}

/** Past this many statements, straight code outgrows the processor's caches, and takes long to compile. */
const MAX_STRAIGHT_STATEMENTS = 2500;
/** V8's optimizer takes more than linear time on a long function, so straight code is cut into ones of this size. */
const CHUNK_BYTES = 12_000;

const [A, B, C, D, CURSOR] = [0, 1, 2, 3, 4].map(local);
const ADDRESSES: readonly Local[] = [A, B, C, D];
/** V8 loads a constant anew for each use, which takes a third of a pass's time. A local stays in a register. */
const CONSTANT_LOCALS: readonly Local[] = COMMON_CONSTANTS.map((_, k) => local(ADDRESSES.length + 1 + k));
const FIXED_LOCALS: readonly ValueType[] = [
  ...new Array<ValueType>(ADDRESSES.length + 1).fill(ValueType.i32),
  ...vectors(CONSTANT_LOCALS.length),
];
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
  /** By the place in `entries` from which each holds. */
  private readonly guards: Map<number, Guard | undefined> = new Map();
  private guard: Guard | undefined;

  constructor(arena: Arena) {
    this.arena = arena;
    this.assembler = new Assembler(arena);
  }

  emit(statement: Statement, a: number, b = 0, c = 0, d = 0): void {
    const { numbers } = this;
    throwIfMustStopAt(this.entries.length / ENTRY_LENGTH);
    if (!numbers.has(statement)) numbers.set(statement, numbers.size);
    this.entries.push(numbers.get(statement) as number, a, b, c, d);
  }

  /** For the statements that follow. A pass that is too long to be straight code runs them all. */
  setGuard(guard: Guard | undefined): void {
    if (guard !== this.guard) this.guards.set(this.entries.length, guard);
    this.guard = guard;
  }

  finish(): () => Regularity {
    const { arena, entries } = this;
    const isStraight = entries.length <= ENTRY_LENGTH * MAX_STRAIGHT_STATEMENTS;
    if (!isStraight) return instantiate(this.compile(isStraight), arena);
    // Straight code is decided by its statements, their addresses and those of its constants.
    const key = `${Array.from(this.numbers.keys(), serialNumberOf)};${entries};${JSON.stringify([...this.guards])}`;
    const known = recentPasses.get(key);
    return instantiate(known && fits(known, arena) ? known : recentPasses.set(key, this.compile(isStraight)), arena);
  }

  private compile(isStraight: boolean): CompiledPass {
    let scratchLocals = 0;
    for (const statement of this.numbers.keys()) {
      const own: ValueType[] = [];
      this.templates.push(flatten(statement(this.scope(own), A, B, C, D)));
      scratchLocals = Math.max(scratchLocals, own.length);
    }
    const chunks: Chunk[] = isStraight ? this.straight() : [{ body: this.looped() }];
    const locals = [...FIXED_LOCALS, ...vectors(scratchLocals)];
    const { constant } = this.assembler.scope(0, []);
    const opening = flatten(
      COMMON_CONSTANTS.map(([first, second], k) => CONSTANT_LOCALS[k].set(constant(first, second))),
    );
    return this.assembler.finish(
      chunks.map(({ body, guard }) => [
        this.assembler.define({ parameters: [], results: [], locals, body: [opening, body] }),
        guard,
      ]),
    );
  }

  private scope(locals: ValueType[]): Scope {
    const scope = this.assembler.scope(FIXED_LOCALS.length, locals);
    const constant = (first: number, second: number = first): Code =>
      CONSTANT_LOCALS[COMMON_CONSTANTS.findIndex(([a, b]) => Object.is(a, first) && Object.is(b, second))] ??
      scope.constant(first, second);
    return { ...scope, constant };
  }

  private straight(): Chunk[] {
    const starts = [...new Set([0, ...this.guards.keys(), this.entries.length])];
    return starts.slice(1).flatMap((end, k) => {
      const guard = this.guards.get(starts[k]);
      const chunks: Chunk[] = [];
      for (let at = starts[k]; at < end; ) {
        const bytes = new ByteWriter();
        at = this.fillChunk(bytes, at, end);
        chunks.push({ body: bytes.bytes(), guard: chunks.length === 0 ? guard : guard && { ...guard, cost: 0 } });
      }
      return chunks;
    });
  }

  /** Writes the entries from a place on, until the chunk is full. Returns the place of the next. */
  private fillChunk(bytes: ByteWriter, from: number, end: number): number {
    const { entries, templates } = this;
    let at = from;
    for (; at < end && bytes.length <= CHUNK_BYTES; at += ENTRY_LENGTH) {
      for (let k = 1; k < ENTRY_LENGTH && entries[at + k] !== 0; k++) bytes.assignLocal(k - 1, entries[at + k]);
      bytes.append(templates[entries[at]]);
    }
    return at;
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
