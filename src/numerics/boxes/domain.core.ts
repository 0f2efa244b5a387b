import { clamped, greater, type Indices, lesser, type Vector } from '../arithmetic/pairs.core.ts';
import { Box } from './box.core.ts';
import { between, WIDE } from './cuts.ts';

/** The relative width of an unbounded side that starts at 0: above that of any bounded one. */
const UNBOUNDED_WIDTH: f64 = 1e300;

/** Where a box lies in the starting box, and how large it is beside it. `StartingBox` explains the two, and fills them. */
export class Domain {
  readonly n: i32;
  readonly outer: Box;
  readonly inner: Box;
  hasIntegers: boolean = false;
  private readonly integers: StaticArray<boolean>;

  constructor(n: i32) {
    this.n = n;
    this.outer = new Box(n);
    this.inner = new Box(n);
    this.integers = new StaticArray<boolean>(n);
  }

  /** Its bounds must be integers. */
  makeInteger(i: i32): void {
    this.integers[i] = true;
    this.hasIntegers = true;
  }

  isInteger(i: i32): boolean {
    return this.hasIntegers && this.integers[i];
  }

  /** Cuts each integer side to the integers in it. False if one has none. Ceiling and floor are exact. */
  roundInward(box: Box): boolean {
    if (!this.hasIntegers) return true;
    for (let i = 0; i < this.n; i++) {
      if (!this.integers[i]) continue;
      const lo = Math.ceil(box.lo(i));
      const hi = Math.floor(box.hi(i));
      if (lo > hi) return false;
      box.set(i, lo + 0, hi);
    }
    return true;
  }

  areIntegersFixed(box: Box): boolean {
    if (!this.hasIntegers) return true;
    for (let i = 0; i < this.n; i++) if (this.integers[i] && box.width(i) !== 0) return false;
    return true;
  }

  /**
   * Whether the box may hold points at which variable i cannot be lowered a little. An integer variable never can, so to
   * the tests on derivatives each of its values is both of its faces.
   */
  touchesLower(box: Box, i: i32): boolean {
    return box.lo(i) <= this.inner.lo(i) || this.isInteger(i);
  }

  touchesUpper(box: Box, i: i32): boolean {
    return box.hi(i) >= this.inner.hi(i) || this.isInteger(i);
  }

  touchesFace(box: Box, i: i32): boolean {
    return this.touchesLower(box, i) || this.touchesUpper(box, i);
  }

  /** Leaves the whole enclosure of the bound, and all of an integer side. */
  reduceToLower(box: Box, i: i32): void {
    if (!this.isInteger(i)) box.setHi(i, lesser(box.hi(i), this.inner.lo(i)));
  }

  reduceToUpper(box: Box, i: i32): void {
    if (!this.isInteger(i)) box.setLo(i, greater(box.lo(i), this.inner.hi(i)));
  }

  /**
   * Lists the variables by which the derivative vanishes at a minimizer in the box, and returns their number. One that
   * may lie on a face is not among them, and gives no equation.
   */
  listFreeVariables(box: Box, free: Indices): i32 {
    let count = 0;
    for (let i = 0; i < this.n; i++) if (!this.touchesFace(box, i)) free[count++] = i;
    return count;
  }

  holds(point: Vector): boolean {
    for (let i = 0; i < this.n; i++) {
      const x = point[i];
      if (!(x >= this.inner.lo(i) && x <= this.inner.hi(i) && Number.isFinite(x))) return false;
      if (this.isInteger(i) && x !== Math.floor(x)) return false;
    }
    return true;
  }

  /** The nearest number to x that variable i can take. */
  clamp(x: f64, i: i32): f64 {
    const nearest = this.isInteger(i) ? Math.round(x) : x;
    return clamped(clamped(nearest, -Number.MAX_VALUE, Number.MAX_VALUE), this.inner.lo(i), this.inner.hi(i));
  }

  /** A finite point of the box: its middle, moved into the inner box if the two meet. */
  centre(box: Box, point: Vector): void {
    for (let i = 0; i < this.n; i++) {
      point[i] = clamped(this.clamp(between(box.lo(i), box.hi(i), 0.5), i), box.lo(i), box.hi(i));
    }
  }

  /** The length against which variable i counts as small or large near x. */
  scale(x: f64, i: i32): f64 {
    return lesser(this.outer.width(i), greater(WIDE, Math.abs(x)));
  }

  /**
   * A side's width, free of its variable's unit. That of an unbounded side is huge, and less the further out it starts.
   * A side that holds two integers is never small.
   */
  relativeWidth(box: Box, i: i32): f64 {
    const width = box.width(i);
    const nearest = greater(greater(box.lo(i), -box.hi(i)), 0);
    if (width === Infinity) return UNBOUNDED_WIDTH / (1 + Math.log1p(nearest));
    return width > 0 ? width / this.scale(nearest, i) + f64(this.isInteger(i)) : 0;
  }

  largestRelativeWidth(box: Box): f64 {
    let largest: f64 = 0;
    for (let i = 0; i < this.n; i++) largest = greater(largest, this.relativeWidth(box, i));
    return largest;
  }
}
