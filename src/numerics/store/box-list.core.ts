import { clamped, first, greater, lesser, second } from '../arithmetic/pairs.core.ts';
import { Box } from '../boxes/box.core.ts';
import { type Candidate, UNEXAMINED } from '../boxes/candidate.core.ts';
import { type Row, RowList, RowStore } from './row.core.ts';
import { DIRECTIONS, HEADER, LOWER, MEMO, UPPER } from './row-layout.ts';

/** So many boxes show where all of a list lies. Any others outside their extent fall in the grid's outer cells. */
const SAMPLES: i32 = 4096;
/** Keeps the extent finite. */
const FAR: f64 = 1e300;

/** Boxes in no order. */
export class BoxList {
  readonly n: i32;
  readonly rows: RowList;

  constructor(n: i32) {
    this.n = n;
    this.rows = new RowList(new RowStore(HEADER + 2 * n));
  }

  get length(): i32 {
    return this.rows.length;
  }

  add(candidate: Candidate): void {
    this.rows.push(this.rows.store.allocate().writeFrom(candidate));
  }

  lowerBound(): f64 {
    return this.rows.leastOf(LOWER);
  }

  /** Removes the boxes whose lower bound is above the cut-off. */
  purge(cutoff: f64): void {
    const rows = this.rows;
    let kept = 0;
    for (let place = 0; place < rows.length; place++) {
      const row = rows.at(place);
      if (row.lower <= cutoff) rows.put(kept++, row);
      else rows.store.free(row);
    }
    rows.length = kept;
  }

  /** Replaces the boxes by at most 2^bits hulls that cover them. */
  coarsen(bits: i32): void {
    const cover = new Cover(this.rows, this.n, bits);
    cover.absorb(this.rows);
    cover.addTo(this);
  }
}

/** Hulls that cover a list of boxes: those whose lower corners share a cell of a grid become one. */
export class Cover {
  private readonly n: i32;
  private readonly extent: Box;
  private readonly axes: i32[];
  private readonly cellsPerAxis: i32;
  /** The first row that falls in a cell grows into the hull of all that do. */
  private readonly hulls: StaticArray<Row | null>;
  private readonly store: RowStore;

  /** A grid of at most 2^bits cells, to suit these rows. */
  constructor(rows: RowList, n: i32, bits: i32) {
    const extent = new Box(n);
    extent.fill(Infinity, -Infinity);
    for (let place = 0; place < rows.length; place += 1 + rows.length / SAMPLES) {
      for (let i = 0; i < n; i++) extent.widenSide(i, f64x2.splat(cornerOf(rows.at(place), i)));
    }
    const axes: i32[] = [];
    for (let i = 0; i < n && axes.length < bits; i++) if (extent.width(i) > 0) axes.push(i);
    this.axes = axes;
    this.n = n;
    this.extent = extent;
    this.cellsPerAxis = 1 << (bits / max(1, axes.length));
    this.hulls = new StaticArray<Row | null>(axes.length > 0 ? 1 << bits : 1);
    this.store = rows.store;
  }

  /** Empties a list of the same store. It needs no copy of the boxes, which may fill the memory. */
  absorb(rows: RowList): void {
    for (let place = 0; place < rows.length; place++) {
      const row = rows.at(place);
      const cell = this.cellOf(row);
      const hull = this.hulls[cell];
      if (hull === null) this.hulls[cell] = row;
      else this.merge(hull, row);
    }
    rows.length = 0;
  }

  addTo(list: BoxList): void {
    for (let cell = 0; cell < this.hulls.length; cell++) {
      const hull = this.hulls[cell];
      if (hull === null) continue;
      const copy = list.rows.store.allocate();
      memory.copy(copy.address, hull.address, usize(this.store.rowLength) << 3);
      copy.setField(DIRECTIONS, UNEXAMINED);
      list.rows.push(copy);
      this.store.free(hull);
    }
  }

  private cellOf(row: Row): i32 {
    let cell = 0;
    for (let k = 0; k < this.axes.length; k++) {
      const i = this.axes[k];
      const share = (cornerOf(row, i) - this.extent.lo(i)) / this.extent.width(i);
      cell = cell * this.cellsPerAxis + i32(clamped(share * this.cellsPerAxis, 0, this.cellsPerAxis - 1));
    }
    return cell;
  }

  private merge(hull: Row, row: Row): void {
    hull.setField(LOWER, lesser(hull.lower, row.lower));
    hull.setField(UPPER, greater(hull.field(UPPER), row.field(UPPER)));
    // What was noted of either box need not be true of their hull.
    hull.setField(MEMO, 0);
    for (let i = 0; i < this.n; i++) {
      const lo = lesser(first(hull.side(i)), first(row.side(i)));
      hull.setSide(i, f64x2(lo, greater(second(hull.side(i)), second(row.side(i)))));
    }
    this.store.free(row);
  }
}

function cornerOf(row: Row, i: i32): f64 {
  return clamped(first(row.side(i)), -FAR, FAR);
}
