// A table lists the tuples of cells, one for each variable of its scope, that may still hold a minimizer. A tuple does
// not name its cells: it is known by its links to tuples of smaller tables. Halving and pruning renumber the links, so
// nothing is ever looked up.
import type { Indices, Vector } from '../../../numerics/arithmetic/pairs.core.ts';

/** The core cannot free an array that has been outgrown. By doubling, those add up to less than the one in use. */
export const GROWTH: f64 = 2;
/** An array of the core holds less than 2³⁰ bytes. */
const MAX_TUPLES: f64 = 2 ** 26;

/** The memory that tables have taken, and may take. */
export class Allowance {
  maxBytes: f64 = 0;
  usedBytes: f64 = 0;
  /** All ranks lend memory for the tables. This is the part of them that each must leave free. */
  rankShare: f64 = 1;
}

export function grownVector(old: Vector, length: i32): Vector {
  const grown = new StaticArray<f64>(length);
  memory.copy(changetype<usize>(grown), changetype<usize>(old), usize(old.length) << 3);
  return grown;
}

/** Leads from each tuple of a table to its projection in another. */
export class Link {
  tuples: Indices = new StaticArray<i32>(0);
  readonly target: Table;

  constructor(target: Table) {
    this.target = target;
  }
}

export class Table {
  length: i32 = 0;
  capacity: i32 = 0;
  /** Among the tables of its tree. */
  place: i32 = 0;
  /** For each tuple, a lower bound of what the table stands for. +∞ says that it has no minimizer, whatever the cut-off. */
  values: Vector = new StaticArray<f64>(0);
  /** For each tuple, how far at least the sum lies above its least value wherever the tuple is chosen. */
  excesses: Vector = new StaticArray<f64>(0);
  readonly links: Link[] = [];
  /** The tuple of the least sum. */
  chosen: i32 = 0;
  /** The places in the scope whose cells are being halved, as bits. */
  halved: i32 = 0;
  /** The tuples' new numbers, while they are pruned. */
  private renumbered: Indices = new StaticArray<i32>(0);
  readonly scope: Indices;
  private readonly isTarget: boolean;

  /** A table that no link leads to keeps its excesses in place of its values. */
  constructor(scope: Indices, isTarget: boolean) {
    this.scope = scope;
    this.isTarget = isTarget;
  }

  /** Its length once it is halved. */
  get nextLength(): f64 {
    return f64(this.length) * f64(1 << popcnt<i32>(this.halved));
  }

  get linkCount(): i32 {
    return this.links.length;
  }

  /** What it must allocate to hold so many tuples. */
  bytesToHold(length: f64): f64 {
    if (length > MAX_TUPLES) return Infinity;
    return length <= this.capacity ? 0 : this.capacityFor(length) * this.bytesPerTuple();
  }

  reserve(length: f64): void {
    if (length > this.capacity) this.grow(i32(this.capacityFor(length)));
  }

  linkAt(k: i32): Link {
    return this.links[k];
  }

  /** Starts afresh with so many tuples, whose links all lead to the first tuple of their target. */
  resize(length: i32): void {
    this.reserve(length);
    this.length = length;
    for (let k = 0; k < this.links.length; k++) this.links[k].tuples.fill(0, 0, length);
  }

  /** Replaces tuple t by the tuples t·2ᵐ + b, where bit j of b tells the half of the j-th of m halved variables. */
  halve(): void {
    const shift = popcnt<i32>(this.halved);
    if (shift === 0) return;
    for (let k = 0; k < this.links.length; k++) {
      const target = this.links[k].target;
      const tuples = this.links[k].tuples;
      const targetShift = popcnt<i32>(target.halved);
      for (let halves = 0; halves < 1 << shift; halves++) PROJECTIONS[halves] = this.project(halves, target);
      for (let t = this.length - 1; t >= 0; t--) {
        const base = tuples[t] << targetShift;
        for (let halves = 0; halves < 1 << shift; halves++) tuples[(t << shift) + halves] = base + PROJECTIONS[halves];
      }
    }
    this.length <<= shift;
  }

  /**
   * Removes the tuples whose excess is above the slack. The targets of its links must have been pruned.
   * A target keeps the values and excesses of the others.
   */
  prune(slack: f64): void {
    const excesses = this.excesses;
    const length = this.length;
    for (let k = 0; k < this.links.length; k++) {
      const tuples = this.links[k].tuples;
      const renumbered = this.links[k].target.renumbered;
      for (let t = 0, kept = 0; t < length; t++) {
        const tuple = renumbered[tuples[t]];
        assert(tuple >= 0 || excesses[t] > slack, 'the projection of a live tuple lives');
        tuples[kept] = tuple;
        kept += i32(excesses[t] <= slack);
      }
    }
    let kept = 0;
    for (let t = 0; t < length; t++) {
      const lives = excesses[t] <= slack;
      if (this.isTarget) {
        this.renumbered[t] = lives ? kept : -1;
        this.values[kept] = this.values[t];
        excesses[kept] = excesses[t];
      }
      kept += i32(lives);
    }
    this.length = kept;
  }

  protected bytesPerTuple(): f64 {
    return (this.isTarget ? 20 : 8) + 4 * this.links.length;
  }

  protected grow(capacity: i32): void {
    this.capacity = capacity;
    this.values = new StaticArray<f64>(capacity);
    this.excesses = this.isTarget ? new StaticArray<f64>(capacity) : this.values;
    if (this.isTarget) this.renumbered = new StaticArray<i32>(capacity);
    for (let k = 0; k < this.links.length; k++) {
      const link = this.links[k];
      const grown = new StaticArray<i32>(capacity);
      for (let t = 0; t < this.length; t++) grown[t] = link.tuples[t];
      link.tuples = grown;
    }
  }

  private capacityFor(length: f64): f64 {
    return Math.min(Math.max(length, GROWTH * this.capacity), MAX_TUPLES);
  }

  /** Those bits of `halves` that belong to the target's variables. Both scopes ascend. */
  private project(halves: i32, target: Table): i32 {
    let projection = 0;
    for (let place = 0, bit = 0, targetPlace = 0, targetBit = 0; targetPlace < target.scope.length; place++) {
      const isShared = this.scope[place] === target.scope[targetPlace];
      if (isShared) targetPlace++;
      if (((this.halved >> place) & 1) === 0) continue;
      if (isShared) projection |= ((halves >> bit) & 1) << targetBit++;
      bit++;
    }
    return projection;
  }
}

/** Room for the pieces of one tuple, in a scope of up to 8 variables. */
const PROJECTIONS: Indices = new StaticArray<i32>(256);
