import { type Bounds, ENTIRE, intersect, isEmpty } from '../interval/bounds.ts';
import { Regularity } from '../interval/regularity.ts';
import type { Graph, Node } from '../model/graph.ts';
import type { OperatorName } from '../model/operators/operator.ts';
import { OPERATORS } from '../model/operators.ts';
import { throwIfMustStopAt } from '../model/stopping.ts';
import { nodesUnder } from '../model/traversal.ts';
import type { Arena } from './arena.ts';
import { areAlike, describe, type Operation } from './operation.ts';
import type { RangeTable } from './range-table.ts';
import { INTERVAL_BYTES } from './wasm/layout.ts';

export interface Slot {
  /** Of the node's enclosure on the current box. */
  readonly address: number;
  /** The node's range on the whole domain. Every enclosure is cut to it, so code may rely on its sign and size. */
  readonly range: Bounds;
  /** Equal operations are one object. Variables and constants have none. */
  readonly operation?: Operation;
}

/** A slot's range is kept right after its enclosure. */
export const RANGE_OFFSET: number = INTERVAL_BYTES;

/** A place in memory for each node, and what is known of the node before any box is seen. */
export class Slots {
  readonly graph: Graph;
  readonly arena: Arena;
  readonly tables: ReadonlyMap<Node, RangeTable>;
  private readonly domain: readonly Bounds[];
  private readonly slots: (Slot | undefined)[] = [];
  private readonly operations: Map<OperatorName, Operation[]> = new Map();
  private created = 0;

  constructor(graph: Graph, domain: readonly Bounds[], arena: Arena, tables: ReadonlyMap<Node, RangeTable>) {
    this.graph = graph;
    this.domain = domain;
    this.arena = arena;
    this.tables = tables;
  }

  of(node: Node): Slot {
    const { graph, slots } = this;
    while (slots.length <= node) slots.push(undefined);
    if (slots[node]) return slots[node];
    if (graph.isOperation(node) && !(slots[graph.left[node]] && slots[graph.right[node]])) {
      // Operands first, in a loop: a formula may be deeper than the stack.
      for (const inner of nodesUnder(graph, [node], (known) => slots[known] !== undefined)) this.create(inner);
    }
    return slots[node] ?? this.create(node);
  }

  private create(node: Node): Slot {
    throwIfMustStopAt(this.created++);
    const slot = this.graph.isOperation(node) ? this.forOperation(node) : this.forLeaf(node);
    this.arena.write(slot.address, slot.range);
    this.arena.write(slot.address + RANGE_OFFSET, slot.range);
    this.slots[node] = slot;
    return slot;
  }

  private forLeaf(node: Node): Slot {
    const range = this.graph.boundsOf(node) ?? this.domain[this.graph.left[node]];
    return { address: this.arena.allocate(2), range, operation: undefined };
  }

  private forOperation(node: Node): Slot {
    const name = this.graph.kinds[node] as OperatorName;
    const x = this.of(this.graph.left[node]).range;
    const y = this.of(this.graph.right[node]).range;
    const values = intersect(OPERATORS[name].enclose(x, y), this.tables.get(node)?.lookup.range ?? ENTIRE);
    const range = isEmpty(values) ? ENTIRE : values;
    const regularity = isEmpty(values) ? Regularity.nowhereDefined : OPERATORS[name].regularity(x, y);
    const described = describe(name, x, y, range, regularity);
    const known = this.operations.get(name) ?? [];
    let operation = known.find((other) => areAlike(other, described));
    if (!operation) {
      operation = described;
      known.push(described);
      this.operations.set(name, known);
    }
    return { address: this.arena.allocate(2), range, operation };
  }
}
