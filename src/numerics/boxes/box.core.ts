import { magnitude } from '../arithmetic/interval-pairs.core.ts';
import { first, greater, type Pair, pairAt, second, setPairAt, type Vector } from '../arithmetic/pairs.core.ts';

/** A list of intervals: the sides of a box, or the enclosure of a gradient. It is its ends, with no fields beside. */
@final
export class Box {
  constructor(n: i32) {
    // biome-ignore lint/correctness/noConstructorReturn: the array is the object
    return changetype<Box>(new StaticArray<f64>(2 * n));
  }

  /** lo, hi, lo, hi, ... */
  get ends(): Vector {
    return changetype<Vector>(this);
  }

  get n(): i32 {
    return this.ends.length >> 1;
  }

  lo(i: i32): f64 {
    return this.ends[2 * i];
  }

  hi(i: i32): f64 {
    return this.ends[2 * i + 1];
  }

  side(i: i32): Pair {
    return pairAt(this.ends, 2 * i);
  }

  width(i: i32): f64 {
    return this.hi(i) - this.lo(i);
  }

  magnitude(i: i32): f64 {
    return magnitude(this.side(i));
  }

  setSide(i: i32, side: Pair): void {
    setPairAt(this.ends, 2 * i, side);
  }

  /** Sides are always written whole: a processor stalls on reading one that it has just written in halves. */
  set(i: i32, lo: f64, hi: f64): void {
    this.setSide(i, f64x2(lo, hi));
  }

  setLo(i: i32, lo: f64): void {
    this.set(i, lo, this.hi(i));
  }

  setHi(i: i32, hi: f64): void {
    this.set(i, this.lo(i), hi);
  }

  copyFrom(other: Box): void {
    for (let i = 0, n = this.n; i < n; i++) this.setSide(i, other.side(i));
  }

  setToPoint(point: Vector): void {
    for (let i = 0, n = this.n; i < n; i++) this.setSide(i, f64x2.splat(point[i]));
  }

  fill(lo: f64, hi: f64): void {
    for (let i = 0, n = this.n; i < n; i++) this.set(i, lo, hi);
  }

  equals(other: Box): boolean {
    let differences = f64x2.splat(0);
    for (let i = 0, n = this.n; i < n; i++) differences = v128.or(differences, f64x2.ne(this.side(i), other.side(i)));
    return !v128.any_true(differences);
  }

  /** Cuts this box to the other. False if nothing is left. */
  intersect(other: Box): boolean {
    for (let i = 0, n = this.n; i < n; i++) {
      const own = this.side(i);
      const common = v128.shuffle<f64>(f64x2.pmax(own, other.side(i)), f64x2.pmin(own, other.side(i)), 0, 3);
      if (first(common) > second(common)) return false;
      this.setSide(i, common);
    }
    return true;
  }

  widenToHold(other: Box): void {
    for (let i = 0, n = this.n; i < n; i++) this.widenSide(i, other.side(i));
  }

  widenSide(i: i32, side: Pair): void {
    this.setSide(i, v128.shuffle<f64>(f64x2.pmin(this.side(i), side), f64x2.pmax(this.side(i), side), 0, 3));
  }

  isBounded(): boolean {
    let largest = f64x2.splat(0);
    for (let i = 0, n = this.n; i < n; i++) largest = f64x2.pmax(largest, f64x2.abs(this.side(i)));
    return !v128.any_true(f64x2.eq(largest, f64x2.splat(Infinity)));
  }

  largestWidth(): f64 {
    let largest: f64 = 0;
    for (let i = 0, n = this.n; i < n; i++) largest = greater(largest, this.width(i));
    return largest;
  }
}

/** A square matrix of intervals: the enclosure of a Hessian or of a Jacobian. */
export class IntervalMatrix {
  private readonly rows: StaticArray<Box>;

  constructor(n: i32) {
    const rows = new StaticArray<Box>(n);
    for (let i = 0; i < n; i++) rows[i] = new Box(n);
    this.rows = rows;
  }

  row(i: i32): Box {
    return this.rows[i];
  }

  at(i: i32, j: i32): Pair {
    return this.rows[i].side(j);
  }
}
