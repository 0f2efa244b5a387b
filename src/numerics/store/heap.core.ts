import { swapped } from '../arithmetic/pairs.core.ts';
import { type Row, RowList, type RowStore } from './row.core.ts';

/** Four children share a cache line of keys, and halve the depth. */
const ARITY: i32 = 4;
const FIRST_CAPACITY: i32 = 8;

/** Which items to give away: the next in turn, every second of those, or ones far from their turn. */
export enum Pick {
  best = 0,
  alternate = 1,
  worst = 2,
}

/** A priority queue of rows, least key first (Tapamo Kahou 2.4.4). */
export class Heap {
  /** The next in turn is the first. */
  readonly rows: RowList;
  private keys: usize = 0;
  private capacity: i32 = 0;

  /** Of two rows with equal keys, that with less in its `tieField` comes first; if that is equal too, the newer. */
  constructor(
    store: RowStore,
    private readonly tieField: i32,
  ) {
    this.rows = new RowList(store);
  }

  get length(): i32 {
    return this.rows.length;
  }

  keyAt(place: i32): f64 {
    return load<f64>(this.keys + (usize(place) << 3));
  }

  push(key: f64, row: Row): void {
    const rows = this.rows;
    let hole = rows.length;
    if (hole === this.capacity) {
      this.capacity = max(2 * hole, FIRST_CAPACITY);
      this.keys = rows.store.grow(this.keys, usize(hole) << 3, usize(this.capacity) << 3);
    }
    rows.push(row);
    while (hole > 0) {
      const parent = (hole - 1) >> 2;
      if (this.precedes(this.keyAt(parent), rows.at(parent), key, row)) break;
      this.put(hole, this.keyAt(parent), rows.at(parent));
      hole = parent;
    }
    this.put(hole, key, row);
  }

  pop(): Row {
    const rows = this.rows;
    const next = rows.at(0);
    const last = rows.pop();
    if (rows.length > 0) this.sink(0, this.keyAt(rows.length), last);
    return next;
  }

  /** Moves up to `count` rows to the end of a list. */
  take(count: i32, pick: Pick, taken: RowList): void {
    const rows = this.rows;
    // The rows that `alternate` passes over wait beyond the heap's end, in the places that popping has freed.
    const end = rows.length;
    let passed = 0;
    for (let left = count; left > 0 && rows.length > 0; left--) {
      if (pick === Pick.alternate && rows.length > left) {
        const key = this.keyAt(0);
        const row = this.pop();
        passed++;
        this.put(end - passed, key, row);
      }
      taken.push(pick === Pick.worst ? rows.pop() : this.pop());
    }
    for (; passed > 0; passed--) this.push(this.keyAt(end - passed), this.rowAt(end - passed));
  }

  /** With `restore`, the way to change many keys, or to remove many rows, in linear time. */
  put(place: i32, key: f64, row: Row): void {
    assert(place >= 0 && place < this.capacity, 'a place lies within its heap');
    store<f64>(this.keys + (usize(place) << 3), key);
    store<Row>(this.rows.start + (usize(place) << 2), row);
  }

  /** Makes a heap of the first so many places. */
  restore(length: i32): void {
    this.rows.length = length;
    for (let place = (length - 2) >> 2; place >= 0; place--) this.sink(place, this.keyAt(place), this.rowAt(place));
  }

  /** Makes a field of each row, times a sign, its key. */
  orderBy(field: i32, sign: f64): void {
    for (let place = 0; place < this.length; place++) {
      this.put(place, sign * this.rowAt(place).field(field), this.rowAt(place));
    }
    this.restore(this.length);
  }

  private rowAt(place: i32): Row {
    return changetype<Row>(load<usize>(this.rows.start + (usize(place) << 2)));
  }

  private precedes(key: f64, row: Row, otherKey: f64, other: Row): boolean {
    return key < otherKey || (key === otherKey && row.field(this.tieField) < other.field(this.tieField));
  }

  private sink(start: i32, key: f64, row: Row): void {
    const length = this.length;
    let hole = start;
    for (let child = ARITY * hole + 1; child < length; child = ARITY * hole + 1) {
      const least = child + ARITY <= length ? this.leastOfFour(child) : this.leastOf(child, length);
      if (!this.precedes(this.keyAt(least), this.rowAt(least), key, row)) break;
      this.put(hole, this.keyAt(least), this.rowAt(least));
      hole = least;
    }
    this.put(hole, key, row);
  }

  /** Without a branch, unless keys tie: which child is least cannot be predicted. */
  private leastOfFour(child: i32): i32 {
    const left = v128.load(this.keys + (usize(child) << 3));
    const right = v128.load(this.keys + (usize(child) << 3), 16);
    const lessers = f64x2.pmin(left, right);
    const least = f64x2.pmin(lessers, swapped(lessers));
    const places = i64x2.bitmask(f64x2.eq(left, least)) | (i64x2.bitmask(f64x2.eq(right, least)) << 2);
    return popcnt<i32>(places) === 1 ? child + ctz<i32>(places) : this.leastOf(child, child + ARITY);
  }

  private leastOf(from: i32, to: i32): i32 {
    let least = from;
    for (let place = from + 1; place < to; place++) {
      if (this.precedes(this.keyAt(place), this.rowAt(place), this.keyAt(least), this.rowAt(least))) least = place;
    }
    return least;
  }
}
