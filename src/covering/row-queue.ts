import { Heap } from '../numerics/store/heap.ts';
import { RowStore } from '../numerics/store/row-store.ts';
import type { Choice } from '../search/search.ts';

/** Items are taken by the least of one field times a sign, and among equals by the least of another. */
export interface Order {
  readonly field: number;
  readonly sign: 1 | -1;
}

/** The items that wait for work, as plain rows. */
export class RowQueue {
  private readonly store: RowStore;
  private readonly heap: Heap;

  constructor(
    readonly rowLength: number,
    private order: Order,
    tieField: number,
  ) {
    this.store = new RowStore(rowLength);
    this.heap = new Heap((row) => this.store.field(row, tieField));
  }

  get length(): number {
    return this.heap.length;
  }

  /** With the heap's key and row number. */
  get bytes(): number {
    return this.length * (8 * this.rowLength + 16);
  }

  push(item: Float64Array): void {
    const row = this.store.allocate();
    this.store.page(row).set(item, this.store.offset(row));
    this.heap.push(this.keyOf(row), row);
  }

  pop(into: Float64Array): void {
    this.remove(this.heap.pop(), into, 0);
  }

  /** A field of the item at a place in the heap. Place 0 is next in turn. */
  field(place: number, index: number): number {
    return this.store.field(this.heap.rows[place], index);
  }

  reorder(order: Order): void {
    if (order === this.order) return;
    this.order = order;
    this.heap.rebuild((row) => this.keyOf(row));
  }

  /** Moves items to the start of `rows`. There must be that many. */
  take(count: number, choice: Choice, rows: Float64Array): void {
    const { heap } = this;
    const kept: number[] = [];
    for (let i = 0; i < count; i++) {
      if (choice === 'alternate' && heap.length > count - i) kept.push(heap.pop());
      this.remove(choice === 'worst' ? heap.popLeaf() : heap.pop(), rows, i * this.rowLength);
    }
    for (const row of kept) heap.push(this.keyOf(row), row);
  }

  /** Copies the item at a place in the heap. */
  read(place: number, into: Float64Array, offset = 0): void {
    this.copy(this.heap.rows[place], into, offset);
  }

  clear(): void {
    this.heap.length = 0;
    this.store.clear();
  }

  private keyOf(row: number): number {
    return this.order.sign * this.store.field(row, this.order.field);
  }

  private remove(row: number, into: Float64Array, offset: number): void {
    this.copy(row, into, offset);
    this.store.free(row);
  }

  private copy(row: number, into: Float64Array, offset: number): void {
    const page = this.store.page(row);
    const start = this.store.offset(row);
    for (let i = 0; i < this.rowLength; i++) into[offset + i] = page[start + i];
  }
}
