/** Four children share a cache line of keys, and halve the depth. */
const ARITY = 4;

/** A priority queue of row numbers, least key first (Tapamo Kahou 2.4.4). */
export class Heap {
  length = 0;
  keys: Float64Array = new Float64Array(64);
  rows: Int32Array = new Int32Array(64);
  private readonly tieKey: (row: number) => number;

  /** Of two rows with equal keys, that with the lesser tie key comes first; if those are equal too, the newer. */
  constructor(tieKey: (row: number) => number) {
    this.tieKey = tieKey;
  }

  push(key: number, row: number): void {
    if (this.length === this.keys.length) this.grow();
    const { keys, rows } = this;
    let hole = this.length++;
    while (hole > 0) {
      const parent = (hole - 1) >> 2;
      if (this.precedes(keys[parent], rows[parent], key, row)) break;
      keys[hole] = keys[parent];
      rows[hole] = rows[parent];
      hole = parent;
    }
    keys[hole] = key;
    rows[hole] = row;
  }

  pop(): number {
    const first = this.rows[0];
    const last = --this.length;
    this.sink(0, this.keys[last], this.rows[last]);
    return first;
  }

  /** Removes a leaf: a row that is far from its turn. */
  popLeaf(): number {
    return this.rows[--this.length];
  }

  /** Gives each row a new key, or removes it if that is NaN. Takes linear time. */
  rebuild(keyOf: (row: number, key: number) => number): void {
    const { keys, rows, length } = this;
    this.length = 0;
    for (let i = 0; i < length; i++) {
      const key = keyOf(rows[i], keys[i]);
      if (Number.isNaN(key)) continue;
      keys[this.length] = key;
      rows[this.length++] = rows[i];
    }
    for (let i = (this.length - 2) >> 2; i >= 0; i--) this.sink(i, keys[i], rows[i]);
  }

  private precedes(key: number, row: number, otherKey: number, otherRow: number): boolean {
    return key < otherKey || (key === otherKey && this.tieKey(row) < this.tieKey(otherRow));
  }

  private sink(start: number, key: number, row: number): void {
    const { keys, rows, length } = this;
    let hole = start;
    for (let first = ARITY * hole + 1; first < length; first = ARITY * hole + 1) {
      let least = first;
      const end = Math.min(first + ARITY, length);
      for (let i = first + 1; i < end; i++) if (this.precedes(keys[i], rows[i], keys[least], rows[least])) least = i;
      if (!this.precedes(keys[least], rows[least], key, row)) break;
      keys[hole] = keys[least];
      rows[hole] = rows[least];
      hole = least;
    }
    keys[hole] = key;
    rows[hole] = row;
  }

  private grow(): void {
    const { keys, rows } = this;
    const capacity = Math.ceil(1.25 * keys.length);
    this.keys = new Float64Array(capacity);
    this.rows = new Int32Array(capacity);
    this.keys.set(keys);
    this.rows.set(rows);
  }
}
