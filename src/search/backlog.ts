import type { Core } from '../kernel/core/core.ts';

/** The rest of a core's memory is for the kernels, and for the arrays of a heap, which grow by doubling. */
const LIST_SHARE = 0.6;

/** The rest is for their pieces. */
const REFILL_SHARE = 0.25;

/** The memory for boxes, as far as a core can hold them. */
export function memoryInCore(core: Core, memoryBytes: number): number {
  return Math.min(memoryBytes, LIST_SHARE * core.maxBytes);
}

/**
 * Items that wait outside the core. Its memory ends at 4 GB, and a search keeps within that by going depth first. But
 * the checkpoint of many ranks may hold more, and is given to one.
 */
export class Backlog {
  length = 0;
  private readonly batches: Float64Array[] = [];

  /** The core has room for `capacity` items. */
  constructor(
    private readonly rowLength: number,
    private readonly capacity: number,
  ) {}

  /** Returns the rows that fit in a core that holds so many items, and keeps the rest, which must not change. */
  keepExcess(rows: Float64Array, held: number): Float64Array {
    const fitting = Math.max(0, Math.floor(this.capacity - held)) * this.rowLength;
    if (rows.length <= fitting) return rows;
    this.batches.push(rows.subarray(fitting));
    this.length += (rows.length - fitting) / this.rowLength;
    return rows.subarray(0, fitting);
  }

  /** The next rows for a core that holds so many items: none, until it has run dry. */
  refill(held: number): Float64Array {
    return this.take(held > 0 ? 0 : Math.ceil(REFILL_SHARE * this.capacity));
  }

  /** Removes up to `count` items. */
  take(count: number): Float64Array {
    const last = this.batches.pop() ?? new Float64Array(0);
    const kept = Math.max(0, last.length - count * this.rowLength);
    if (kept > 0) this.batches.push(last.subarray(0, kept));
    this.length -= (last.length - kept) / this.rowLength;
    return last.slice(kept);
  }

  /** An item starts with its lower bound. */
  lowerBound(): number {
    let least = Infinity;
    for (const rows of this.batches) {
      for (let at = 0; at < rows.length; at += this.rowLength) least = Math.min(least, rows[at]);
    }
    return least;
  }

  /** Copies them all to the end of `rows`. */
  copyTo(rows: Float64Array): Float64Array {
    let offset = rows.length - this.length * this.rowLength;
    for (const batch of this.batches) {
      rows.set(batch, offset);
      offset += batch.length;
    }
    return rows;
  }
}
