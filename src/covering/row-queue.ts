import { Core } from '../kernel/core/core.ts';
import type { Heap } from '../numerics/store/heap.core.ts';
import type { Row, RowList, RowStore } from '../numerics/store/row.core.ts';
import { copyRows } from '../numerics/store/rows.ts';
import { memoryInCore } from '../search/backlog.ts';
import { PICKS } from '../search/picks.ts';
import type { Choice } from '../search/search.ts';

/** Items are taken by the least of one field times a sign, and among equals by the least of another. */
export interface Order {
  readonly field: number;
  readonly sign: 1 | -1;
}

/** The items that wait for work, as plain rows in the core's heap. */
export class RowQueue {
  private readonly core: Core = new Core();
  private readonly store: RowStore;
  private readonly heap: Heap;
  private readonly rows: RowList;
  private readonly taken: RowList;

  constructor(
    readonly rowLength: number,
    private order: Order,
    tieField: number,
  ) {
    const { core } = this;
    this.store = core.create<typeof RowStore>('RowStore', rowLength);
    this.heap = core.create<typeof Heap>('Heap', this.store, tieField);
    this.rows = this.heap.rows;
    this.taken = core.create<typeof RowList>('RowList', this.store);
  }

  get length(): number {
    return this.rows.length;
  }

  /** The share that it fills of so much memory, or of its core's if that is less. A row has a key and an address. */
  fullness(memoryBytes: number): number {
    return (this.length * (8 * this.rowLength + 16)) / memoryInCore(this.core, memoryBytes);
  }

  push(item: Float64Array): void {
    const row = this.store.allocate();
    this.fieldsOf(row).set(item);
    this.heap.push(this.order.sign * item[this.order.field], row);
  }

  pop(into: Float64Array): void {
    const row = this.heap.pop();
    into.set(this.fieldsOf(row));
    this.store.free(row);
  }

  /** A field of the item at a place in the heap. Place 0 is next in turn. */
  field(place: number, index: number): number {
    return this.rows.at(place).field(index);
  }

  reorder(order: Order): void {
    if (order === this.order) return;
    this.order = order;
    this.heap.orderBy(order.field, order.sign);
  }

  /** Moves items to the start of `rows`. There must be that many. */
  take(count: number, choice: Choice, rows: Float64Array): void {
    this.heap.take(count, PICKS[choice], this.taken);
    copyRows(this.core, this.taken, rows, 0, this.rowLength);
    this.taken.clear();
  }

  /** Copies the item at a place in the heap. */
  read(place: number, into: Float64Array, offset = 0): void {
    into.set(this.fieldsOf(this.rows.at(place)), offset);
  }

  clear(): void {
    this.rows.clear();
  }

  private fieldsOf({ address }: Row): Float64Array {
    const { buffer } = this.core.viewTo(address + this.rowLength * Float64Array.BYTES_PER_ELEMENT);
    return new Float64Array(buffer, address, this.rowLength);
  }
}
