// Between the core's stored rows and JavaScript.
import type { Core } from '../../kernel/core/core.ts';
import type { Candidate } from '../boxes/candidate.core.ts';
import type { PavingBox } from '../boxes/clusters.ts';
import { sidesOfEnds, writeSides } from '../boxes/starting-box.ts';
import type { Freight } from './freight.core.ts';
import type { RowList } from './row.core.ts';
import { DIRECTIONS, HEADER, LOWER, MEMO, UPPER } from './row-layout.ts';

/** Copies a list's rows, the first to `offset` and each next one `stride` further. Returns the offset after them. */
export function copyRows(core: Core, list: RowList, into: Float64Array, offset: number, stride: number): number {
  const { length, start } = list;
  if (length === 0) return offset;
  const { rowLength } = list.store;
  const { buffer } = core.memory;
  const doubles = new Float64Array(buffer);
  let to = offset;
  for (const address of new Uint32Array(buffer, start, length)) {
    const from = address >>> 3;
    for (let k = 0; k < rowLength; k++) into[to + k] = doubles[from + k];
    to += stride;
  }
  return to;
}

/** End to end. */
export function rowsOf(core: Core, ...lists: RowList[]): Float64Array {
  const { rowLength } = lists[0].store;
  const rows = new Float64Array(rowLength * lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((offset, list) => copyRows(core, list, rows, offset, rowLength), 0);
  return rows;
}

export function pavingOf(core: Core, list: RowList): PavingBox[] {
  const { rowLength } = list.store;
  const rows = rowsOf(core, list);
  return Array.from({ length: list.length }, (_, k) => {
    const at = k * rowLength;
    const sides = sidesOfEnds(rows, at + HEADER, (rowLength - HEADER) / 2);
    return { lower: rows[at + LOWER], upper: rows[at + UPPER], memo: rows[at + MEMO], sides };
  });
}

/** Moves items of one length between the core and an array, a hold at a time. */
export class Carrier {
  readonly freight: Freight;
  private readonly hold: Float64Array;

  constructor(
    core: Core,
    private readonly itemLength: number,
    headerLength: number,
  ) {
    this.freight = core.create<typeof Freight>('Freight', itemLength, headerLength);
    this.hold = this.freight.hold as Float64Array;
  }

  /** Writes a list's rows as items. Returns the offset after them. */
  fetch(list: RowList, label: number, into: Float64Array, offset: number): number {
    const { length } = list;
    for (let from = 0, count = 0; from < length; from += count) {
      count = this.freight.load(list, from, label);
      into.set(this.hold.subarray(0, count * this.itemLength), offset + from * this.itemLength);
    }
    return offset + length * this.itemLength;
  }

  /** `unload` is called with the number of items in the hold, each time that it is filled. */
  deliver(items: Float64Array, unload: (count: number) => void): void {
    for (let offset = 0; offset < items.length; offset += this.hold.length) {
      const load = items.subarray(offset, offset + this.hold.length);
      this.hold.set(load);
      unload(load.length / this.itemLength);
    }
  }
}

/** The one candidate through which JavaScript hands boxes to the core. Each use overwrites the last. */
export class Inlet {
  readonly candidate: Candidate;
  private readonly ends: StaticArray<number>;

  constructor(core: Core, n: number) {
    this.candidate = core.create<typeof Candidate>('Candidate', n);
    this.ends = this.candidate.box.ends;
  }

  fromRow(rows: ArrayLike<number>, offset: number): Candidate {
    const { candidate, ends } = this;
    candidate.lower = rows[offset + LOWER];
    candidate.upper = rows[offset + UPPER];
    candidate.directions = rows[offset + DIRECTIONS];
    candidate.memo = rows[offset + MEMO];
    for (let k = 0; k < ends.length; k++) ends[k] = rows[offset + HEADER + k];
    return candidate;
  }

  /** As a box that has yet to pass the tests. */
  fromPaving({ lower, upper, memo, sides }: PavingBox): Candidate {
    const { candidate } = this;
    Object.assign(candidate, { lower, upper, memo });
    writeSides(candidate.box, sides);
    return candidate.inherit(candidate);
  }
}
