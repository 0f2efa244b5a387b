import type { Pair } from '../arithmetic/pairs.core.ts';
import type { Candidate } from '../boxes/candidate.core.ts';
import { DIRECTIONS, HEADER, LOWER, MEMO, UPPER } from './row-layout.ts';

/** The place of one stored item: an address in a `RowStore`, with no fields of its own. */
@final
export class Row {
  get address(): usize {
    return changetype<usize>(this);
  }

  field(index: i32): f64 {
    return load<f64>(this.address + (usize(index) << 3));
  }

  setField(index: i32, value: f64): void {
    store<f64>(this.address + (usize(index) << 3), value);
  }

  get lower(): f64 {
    return this.field(LOWER);
  }

  side(i: i32): Pair {
    return v128.load(this.address + (usize(i) << 4), 8 * HEADER);
  }

  setSide(i: i32, side: Pair): void {
    v128.store(this.address + (usize(i) << 4), side, 8 * HEADER);
  }

  readInto(candidate: Candidate): Candidate {
    candidate.lower = this.field(LOWER);
    candidate.upper = this.field(UPPER);
    candidate.directions = this.field(DIRECTIONS);
    candidate.memo = this.field(MEMO);
    const box = candidate.box;
    for (let i = 0, n = box.n; i < n; i++) box.setSide(i, this.side(i));
    return candidate;
  }

  writeFrom(candidate: Candidate): Row {
    this.setField(LOWER, candidate.lower);
    this.setField(UPPER, candidate.upper);
    this.setField(DIRECTIONS, candidate.directions);
    this.setField(MEMO, candidate.memo);
    const box = candidate.box;
    for (let i = 0, n = box.n; i < n; i++) this.setSide(i, box.side(i));
    return this;
  }
}

/** A problem may have thousands of parts with a few boxes each, so blocks start small, and double. */
const FIRST_BLOCK_ROWS: usize = 4;
const MAX_BLOCK_BYTES: usize = 1 << 20;

/** Rows of one length, in blocks, so that growing copies nothing. A freed row holds the address of the next free one. */
export class RowStore {
  readonly rowLength: i32;
  private readonly rowBytes: usize;
  private blockRows: usize = FIRST_BLOCK_ROWS;
  private next: usize = 0;
  private blockEnd: usize = 0;
  private firstFree: usize = 0;

  constructor(rowLength: i32) {
    this.rowLength = rowLength;
    this.rowBytes = usize(rowLength) << 3;
  }

  allocate(): Row {
    const freed = this.firstFree;
    if (freed !== 0) {
      this.firstFree = load<usize>(freed);
      return changetype<Row>(freed);
    }
    if (this.blockEnd - this.next < this.rowBytes) {
      const bytes = this.blockRows * this.rowBytes;
      this.next = heap.alloc(bytes);
      this.blockEnd = this.next + bytes;
      if (bytes < MAX_BLOCK_BYTES) this.blockRows *= 2;
    }
    this.next += this.rowBytes;
    return changetype<Row>(this.next - this.rowBytes);
  }

  free(row: Row): void {
    store<usize>(row.address, this.firstFree);
    this.firstFree = row.address;
  }

  /** The core frees no memory, so an array that has been outgrown becomes rows. */
  recycle(start: usize, bytes: usize): void {
    for (let left = bytes; left >= this.rowBytes; left -= this.rowBytes) {
      this.free(changetype<Row>(start + left - this.rowBytes));
    }
  }

  /** A larger copy of an array that serves these rows. Its new part is not touched, and so costs no memory yet. */
  grow(array: usize, bytes: usize, largerBytes: usize): usize {
    const larger = heap.alloc(largerBytes);
    memory.copy(larger, array, bytes);
    this.recycle(array, bytes);
    return larger;
  }
}

const FIRST_CAPACITY: i32 = 8;

/** Rows in the order of their coming. */
export class RowList {
  length: i32 = 0;
  readonly store: RowStore;
  /** Of the array of the rows' addresses. */
  start: usize = 0;
  private capacity: i32 = 0;

  constructor(store: RowStore) {
    this.store = store;
  }

  at(place: i32): Row {
    assert(place >= 0 && place < this.length, 'a place lies within its list');
    return load<Row>(this.start + (usize(place) << 2));
  }

  put(place: i32, row: Row): void {
    assert(place >= 0 && place < this.length, 'a place lies within its list');
    store<Row>(this.start + (usize(place) << 2), row);
  }

  push(row: Row): void {
    if (this.length === this.capacity) {
      this.capacity = max(2 * this.capacity, FIRST_CAPACITY);
      this.start = this.store.grow(this.start, usize(this.length) << 2, usize(this.capacity) << 2);
    }
    this.put(this.length++, row);
  }

  pop(): Row {
    const row = this.at(this.length - 1);
    this.length--;
    return row;
  }

  /** Frees all its rows. */
  clear(): void {
    while (this.length > 0) this.store.free(this.pop());
  }

  leastOf(field: i32): f64 {
    let least = Infinity;
    for (let place = 0; place < this.length; place++) {
      const value = this.at(place).field(field);
      if (value < least) least = value;
    }
    return least;
  }
}
