import type { Choice } from '../../search/search.ts';
import { Candidate, HEADER } from '../boxes/candidate.ts';
import { Heap } from './heap.ts';
import { RowStore } from './row-store.ts';

/** What a waiting box in n variables costs: its row, a key and a row number, with the heap's room to grow. */
export const bytesPerBox = (n: number): number => 8 * (HEADER + 2 * n) + 16;

/** More boxes than this in a row are not one box's pieces but a list from elsewhere, too long to sort by insertion. */
const MAX_SIBLINGS = 256;

/**
 * The boxes that wait for work: a heap in the order of a key, and above it a stack. While `depthFirst` is set, new boxes
 * go on the stack, so one subtree is finished before the next begins and the queue stops growing.
 */
export class BoxQueue {
  depthFirst = false;
  readonly rowLength: number;
  private readonly store: RowStore;
  private readonly heap: Heap;
  private readonly stack: number[] = [];
  /** The height of the stack before the latest box's pieces came. */
  private siblingsFrom = 0;
  private readonly keyOf: (candidate: Candidate) => number;
  private readonly scratch: Candidate;

  constructor(n: number, keyOf: (candidate: Candidate) => number) {
    this.rowLength = HEADER + 2 * n;
    this.store = new RowStore(this.rowLength);
    this.heap = new Heap((row) => this.store.field(row, 1));
    this.keyOf = keyOf;
    this.scratch = new Candidate(n);
  }

  get length(): number {
    return this.heap.length + this.stack.length;
  }

  push(candidate: Candidate): void {
    const { store, stack } = this;
    const row = store.allocate();
    candidate.write(store.page(row), store.offset(row));
    if (!this.depthFirst || stack.length - this.siblingsFrom >= MAX_SIBLINGS) {
      this.heap.push(this.keyOf(candidate), row);
      return;
    }
    // The most promising of the siblings goes on top.
    let place = stack.length;
    for (; place > this.siblingsFrom && this.lowerOf(stack[place - 1]) < candidate.lower; place--) {
      stack[place] = stack[place - 1];
    }
    stack[place] = row;
  }

  pop(into: Candidate): Candidate {
    const row = this.stack.pop() ?? this.heap.pop();
    this.siblingsFrom = this.stack.length;
    this.read(row, into);
    this.store.free(row);
    return into;
  }

  nextLowerBound(): number {
    if (this.length === 0) return Infinity;
    return this.lowerOf(this.stack.at(-1) ?? this.heap.rows[0]);
  }

  lowerBound(): number {
    let least = Infinity;
    for (const row of this.stack) least = Math.min(least, this.lowerOf(row));
    for (let i = 0; i < this.heap.length; i++) least = Math.min(least, this.lowerOf(this.heap.rows[i]));
    return least;
  }

  /** Moves the stack into the heap. */
  surface(): void {
    for (const row of this.stack.splice(0)) this.heap.push(this.keyOf(this.read(row, this.scratch)), row);
    this.siblingsFrom = 0;
  }

  /** Computes the heap's keys again, for a selection rule whose keys age. */
  rekey(): void {
    this.heap.rebuild((row) => this.keyOf(this.read(row, this.scratch)));
  }

  /** Removes the heap's boxes whose lower bound is above the cut-off, and shows each to `removed`. */
  purge(cutoff: number, removed: (candidate: Candidate) => void): void {
    this.heap.rebuild((row, key) => {
      if (this.lowerOf(row) <= cutoff) return key;
      removed(this.read(row, this.scratch));
      this.store.free(row);
      return Number.NaN;
    });
  }

  /** Removes up to `count` boxes, and shows each to `taken`. The stack gives its bottom, where the large boxes are. */
  take(count: number, choice: Choice, taken: (candidate: Candidate) => void): void {
    const { heap } = this;
    const kept: [key: number, row: number][] = [];
    const rows: number[] = [];
    while (rows.length < count && heap.length > 0) {
      if (choice === 'alternate' && heap.length > count - rows.length) kept.push([heap.keys[0], heap.pop()]);
      rows.push(choice === 'worst' ? heap.popLeaf() : heap.pop());
    }
    for (const [key, row] of kept) heap.push(key, row);
    for (const row of rows.concat(this.stack.splice(0, count - rows.length))) {
      taken(this.read(row, this.scratch));
      this.store.free(row);
    }
  }

  clear(): void {
    this.heap.length = 0;
    this.stack.length = 0;
    this.store.clear();
  }

  /** Shows every box to `visit`, in no order. */
  forEach(visit: (candidate: Candidate) => void): void {
    for (let i = 0; i < this.heap.length; i++) visit(this.read(this.heap.rows[i], this.scratch));
    for (const row of this.stack) visit(this.read(row, this.scratch));
  }

  private lowerOf(row: number): number {
    return this.store.field(row, 0);
  }

  private read(row: number, into: Candidate): Candidate {
    return into.read(this.store.page(row), this.store.offset(row));
  }
}
