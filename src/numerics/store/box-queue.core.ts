import { lesser } from '../arithmetic/pairs.core.ts';
import { Candidate } from '../boxes/candidate.core.ts';
import { type BoxList, Cover } from './box-list.core.ts';
import { Heap, type Pick } from './heap.core.ts';
import { type Row, RowList, RowStore } from './row.core.ts';
import { HEADER, LOWER, UPPER } from './row-layout.ts';

/** More boxes than this in a row are not one box's pieces but a list from elsewhere, too long to sort by insertion. */
const MAX_SIBLINGS: i32 = 256;
/** A box's way through the heap, for each doubling of its length, in units of one interval operation... */
const DOUBLING_EFFORT: f64 = 5;
/** ...and beyond 2¹³ boxes, which no longer fit in the processor's nearer caches. */
const CACHED_DOUBLINGS: i32 = 13;
const UNCACHED_EFFORT: f64 = 30;

/** The order of a queue. This one is best first. */
export class QueueOrder {
  /** The box with the least key is next. Never NaN. */
  key(candidate: Candidate): f64 {
    return candidate.lower;
  }

  /** Whether the key is the lower bound. */
  isBestFirst(): boolean {
    return true;
  }
}

/**
 * The boxes that wait for work: a heap in the order of a key, and above it a stack. While `isDepthFirst` is set, new
 * boxes go on the stack, so one subtree is finished before the next begins and the queue stops growing.
 */
export class BoxQueue {
  isDepthFirst: boolean = false;
  order: QueueOrder = new QueueOrder();
  readonly heap: Heap;
  readonly stack: RowList;
  /** The boxes that `take` or `purge` has removed. Whoever called must clear it. */
  readonly removed: RowList;
  private readonly store: RowStore;
  private readonly scratch: Candidate;
  /** The height of the stack before the latest box's pieces came. */
  private siblingsFrom: i32 = 0;

  constructor(n: i32) {
    const store = new RowStore(HEADER + 2 * n);
    this.store = store;
    this.heap = new Heap(store, UPPER);
    this.stack = new RowList(store);
    this.removed = new RowList(store);
    this.scratch = new Candidate(n);
  }

  get length(): i32 {
    return this.heap.length + this.stack.length;
  }

  push(candidate: Candidate): void {
    const stack = this.stack;
    const row = this.store.allocate().writeFrom(candidate);
    if (!this.isDepthFirst || stack.length - this.siblingsFrom >= MAX_SIBLINGS) {
      this.heap.push(this.order.key(candidate), row);
      return;
    }
    // The most promising of the siblings goes on top.
    let place = stack.length;
    stack.push(row);
    for (; place > this.siblingsFrom && stack.at(place - 1).lower < candidate.lower; place--) {
      stack.put(place, stack.at(place - 1));
    }
    stack.put(place, row);
  }

  pop(into: Candidate): Candidate {
    const row = this.stack.length > 0 ? this.stack.pop() : this.heap.pop();
    this.siblingsFrom = this.stack.length;
    row.readInto(into);
    this.store.free(row);
    return into;
  }

  /** What it now costs to put a box in and take one out. */
  effortPerBox(): f64 {
    const doublings = this.isDepthFirst ? 0 : 32 - clz<i32>(this.heap.length);
    return DOUBLING_EFFORT * doublings + UNCACHED_EFFORT * max(0, doublings - CACHED_DOUBLINGS);
  }

  nextLowerBound(): f64 {
    if (this.stack.length > 0) return this.stack.at(this.stack.length - 1).lower;
    return this.heap.length > 0 ? this.heap.rows.at(0).lower : Infinity;
  }

  lowerBound(): f64 {
    const heap = this.heap;
    const inHeap = heap.length > 0 && this.order.isBestFirst() ? heap.keyAt(0) : heap.rows.leastOf(LOWER);
    return lesser(this.stack.leastOf(LOWER), inHeap);
  }

  /** Moves the stack into the heap. */
  surface(): void {
    for (let place = 0; place < this.stack.length; place++) {
      this.heap.push(this.keyOf(this.stack.at(place)), this.stack.at(place));
    }
    this.stack.length = 0;
    this.siblingsFrom = 0;
  }

  /** Computes the heap's keys again, for an order whose keys age. */
  rekey(): void {
    const heap = this.heap;
    for (let place = 0; place < heap.length; place++)
      heap.put(place, this.keyOf(heap.rows.at(place)), heap.rows.at(place));
    heap.restore(heap.length);
  }

  /** Removes the heap's boxes whose lower bound is above the cut-off. */
  purge(cutoff: f64): void {
    const heap = this.heap;
    let kept = 0;
    for (let place = 0; place < heap.length; place++) {
      const row = heap.rows.at(place);
      if (row.lower <= cutoff) heap.put(kept++, heap.keyAt(place), row);
      else this.removed.push(row);
    }
    if (kept < heap.length) heap.restore(kept);
  }

  /** Removes up to `count` boxes. The stack gives its bottom, where the large boxes are. */
  take(count: i32, pick: Pick): void {
    const stack = this.stack;
    this.heap.take(count, pick, this.removed);
    const given = min(count - this.removed.length, stack.length);
    if (given <= 0) return;
    for (let place = 0; place < stack.length; place++) {
      if (place < given) this.removed.push(stack.at(place));
      else stack.put(place - given, stack.at(place));
    }
    stack.length -= given;
    this.siblingsFrom = max(0, this.siblingsFrom - given);
  }

  clear(): void {
    this.heap.rows.clear();
    this.stack.clear();
    this.siblingsFrom = 0;
  }

  /** Empties the queue at once. The memory of its boxes is not used again. */
  forget(): void {
    this.heap.rows.length = 0;
    this.stack.length = 0;
    this.siblingsFrom = 0;
  }

  /** Empties the queue, and adds at most 2^bits hulls that cover its boxes to a list. */
  coarsenInto(list: BoxList, bits: i32): void {
    const cover = new Cover(this.heap.length > this.stack.length ? this.heap.rows : this.stack, list.n, bits);
    cover.absorb(this.heap.rows);
    cover.absorb(this.stack);
    cover.addTo(list);
    this.siblingsFrom = 0;
  }

  private keyOf(row: Row): f64 {
    return this.order.key(row.readInto(this.scratch));
  }
}
