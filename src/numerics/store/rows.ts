// Between the core's stored rows and JavaScript.
import type { Core } from '../../kernel/core/core.ts';
import type { Candidate } from '../boxes/candidate.core.ts';
import type { PavingBox } from '../boxes/clusters.ts';
import { sidesOfEnds, writeSides } from '../boxes/starting-box.ts';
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
