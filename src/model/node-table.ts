import type { Node, NodeKind } from './operators/operator.ts';

/** An entry: the kind's code, the two operands, and the node. A code of 0 marks a free place. */
const ENTRY = 4;
const FIRST_PLACES = 256;
/** A smaller table grows eightfold: moving its entries costs more than its memory does. */
const LARGE_TABLE: number = 1 << 18;
const codes: Map<NodeKind, number> = new Map();

function codeOf(kind: NodeKind): number {
  return codes.get(kind) ?? codes.set(kind, codes.size + 1).size;
}

/** The node for each kind and pair of operands. A hash table of integers: a `Map` took half the time of building a graph. */
export class NodeTable {
  private entries: Int32Array = new Int32Array(FIRST_PLACES * ENTRY);
  private count = 0;

  get(kind: NodeKind, x: number, y: number): Node | undefined {
    const at = this.find(codeOf(kind), x, y);
    return this.entries[at] === 0 ? undefined : this.entries[at + 3];
  }

  set(kind: NodeKind, x: number, y: number, node: Node): Node {
    if (2 * ENTRY * ++this.count > this.entries.length) {
      const old = this.entries;
      this.entries = new Int32Array((old.length < LARGE_TABLE ? 8 : 2) * old.length);
      for (let at = 0; at < old.length; at += ENTRY)
        if (old[at] !== 0) this.put(old[at], old[at + 1], old[at + 2], old[at + 3]);
    }
    this.put(codeOf(kind), x, y, node);
    return node;
  }

  private put(code: number, x: number, y: number, node: Node): void {
    const { entries } = this;
    const at = this.find(code, x, y);
    entries[at] = code;
    entries[at + 1] = x;
    entries[at + 2] = y;
    entries[at + 3] = node;
  }

  /** The place of the entry, or the free one where it belongs. */
  private find(code: number, x: number, y: number): number {
    const { entries } = this;
    const mask = entries.length - 1;
    const hash = Math.imul(Math.imul(x, 0x9e3779b1) ^ Math.imul(y + (code << 24), 0x85ebca6b), 0xc2b2ae35);
    let at = ((hash ^ (hash >>> 15)) * ENTRY) & mask;
    while (entries[at] !== 0 && (entries[at] !== code || entries[at + 1] !== x || entries[at + 2] !== y)) {
      at = (at + ENTRY) & mask;
    }
    return at;
  }
}
