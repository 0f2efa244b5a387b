// One box mostly differs from the last in a side or two, and a costly part of a formula often depends on few variables.
// Such a part is computed again only if one of its own has changed.
import { Regularity } from '../interval/regularity.ts';
import type { Graph, Node } from '../model/graph.ts';
import type { Arena } from './arena.ts';
import { REGULARITY } from './assembler.ts';
import { costOfNodes } from './cost.ts';
import type { PassWriter, Statement } from './pass-writer.ts';
import { type Code, control, f64x2, i32, type Local, v128 } from './wasm/instructions.ts';
import { INTERVAL_BYTES } from './wasm/layout.ts';

/** A set of variables is the bits of a positive i32. With more variables than that, neighbours share a bit. */
const BITS = 30;
const ALL: number = 2 ** BITS - 1;
/** The value, the gradient and the Hessian. */
const MAX_PASSES = 3;
const WORD_BYTES = 4;
/** A test and a call cost about a third of this, in arithmetic operations. */
const MIN_GUARDED_COST = 40;

/** Nodes in an order in which they can be computed. */
export interface Section {
  readonly nodes: Node[];
  /** The variables that they depend on, if they are to be skipped while none of those changes. */
  readonly variables?: number;
}

const eachWord = (words: Local, value: (old: Code) => Code): Code =>
  Array.from({ length: MAX_PASSES }, (_, k) =>
    i32.store(words, value(i32.load(words, WORD_BYTES * k)), WORD_BYTES * k),
  );

const NOTE_CHANGE: Statement = (_, side, lastSide, words, bit) =>
  control.if(
    v128.any(f64x2.ne(v128.load(side), v128.load(lastSide))),
    v128.store(lastSide, v128.load(side)),
    eachWord(words, (old) => i32.or(old, bit)),
  );

const SPOIL_ALL: Statement = (_, words) => eachWord(words, () => i32.const(ALL));

/** What a skipped section proved is not recorded, so only smooth ones are skipped, and only on top of fresh slots. */
const MARK_FRESH: Statement = (_, own, earlier) =>
  control.if(
    i32.and(i32.eq(REGULARITY, i32.const(Regularity.smooth)), i32.eqz(i32.load(earlier))),
    i32.store(own, i32.const(0)),
  );

/** For a kernel whose forward passes are a chain, each after all those before it. */
export class ChangeTracker {
  private readonly variablesOf: Map<Node, number> = new Map();
  /** A word that is always 0, and then for each pass the variables that have changed since its slots were fresh. */
  private readonly words: number;
  private passes = 0;

  constructor(
    private readonly graph: Graph,
    private readonly arena: Arena,
    private readonly box: Float64Array,
  ) {
    this.words = arena.allocate(1) + WORD_BYTES;
    new Int32Array(arena.doubles.buffer, this.words, MAX_PASSES).fill(ALL);
  }

  /** The nodes of the next pass, by the variables that they depend on. An operand depends on no more than its user. */
  sectionsOf(order: readonly Node[]): Section[] {
    const groups = new Map<number, Node[]>();
    for (const node of order) {
      const variables = this.note(node);
      groups.get(variables)?.push(node) ?? groups.set(variables, [node]);
    }
    const bitsInUse = Math.min(BITS, this.box.length / 2);
    return [...groups]
      .sort(([a], [b]) => countOf(a) - countOf(b))
      .map(([variables, nodes]) =>
        2 * countOf(variables) <= bitsInUse && costOfNodes(this.graph, nodes) >= MIN_GUARDED_COST
          ? { nodes, variables }
          : { nodes },
      );
  }

  /** Starts the next pass, and returns the address of its word. The first compares the box with the last one. */
  beginPass(writer: PassWriter): number {
    const n = this.box.length / 2;
    const last = this.passes === 0 ? this.arena.allocate(n) : 0;
    for (let i = 0; i < n && this.passes === 0; i++) {
      writer.emit(
        NOTE_CHANGE,
        this.box.byteOffset + i * INTERVAL_BYTES,
        last + i * INTERVAL_BYTES,
        this.words,
        this.bitOf(i),
      );
    }
    if (this.passes === MAX_PASSES) throw new Error('a kernel that tracks changes has too many passes');
    return this.words + WORD_BYTES * this.passes;
  }

  endPass(writer: PassWriter): void {
    const own = this.words + WORD_BYTES * this.passes++;
    writer.emit(MARK_FRESH, own, own - WORD_BYTES);
  }

  /** A backward pass narrows the slots, so that they no longer hold on the whole box. */
  spoilAll(writer: PassWriter): void {
    writer.emit(SPOIL_ALL, this.words);
  }

  private note(node: Node): number {
    const { graph, variablesOf } = this;
    const of = (operand: Node): number => variablesOf.get(operand) ?? this.note(operand);
    let variables = 0;
    if (graph.kinds[node] === 'variable') variables = this.bitOf(graph.left[node]);
    else if (graph.isOperation(node)) variables = of(graph.left[node]) | of(graph.right[node]);
    variablesOf.set(node, variables);
    return variables;
  }

  private bitOf(variable: number): number {
    return 1 << Math.floor(variable * Math.min(1, BITS / (this.box.length / 2)));
  }
}

function countOf(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}
