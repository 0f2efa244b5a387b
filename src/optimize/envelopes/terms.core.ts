// The auxiliary columns of a lifted problem. Each stands for a function of earlier columns, and is held near it by cuts.
import {
  intervalSum,
  midRad,
  negative,
  product,
  quotientByPositive,
} from '../../numerics/arithmetic/interval-pairs.core.ts';
import {
  first,
  greater,
  type Indices,
  lesser,
  type Pair,
  second,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { below, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { type Cuts, Separator } from './cuts.core.ts';
import { Sides } from './sides.ts';

/** No side counts as wider than this, when errors are shared out by width. */
const WIDEST: f64 = 1e30;

export abstract class Term extends Separator {
  /** The sides on which it gets cuts, and those of them on which the problem's own rows need it. */
  cutSides: Sides = Sides.none;
  neededSides: Sides = Sides.none;
  /** Whether it takes only whole values. */
  isIntegral: boolean = false;
  /** Where the kernel keeps (−lo, hi) of a multiple of it, or 0; and the factor, which is not near 0. */
  slot: usize = 0;
  factorLo: f64 = 1;
  factorHi: f64 = 1;

  constructor(readonly column: i32) {
    super();
  }

  /** Sets its range, from those of its operands and the kernel's. False if it has no value. */
  enclose(ranges: Box): boolean {
    const own = this.rangeFrom(ranges);
    const known = this.slot === 0 ? own : this.rangeInKernel();
    let lo = greater(greater(-Infinity, first(own)), first(known));
    let hi = lesser(lesser(Infinity, second(own)), second(known));
    if (this.isIntegral) {
      lo = Math.ceil(lo);
      hi = Math.floor(hi);
    }
    ranges.set(this.column, lo, hi);
    return lo <= hi;
  }

  /** How far its column lies from its value at the point, if that is on a side where it is needed. Approximate. */
  errorAt(point: Vector): f64 {
    const excess = point[this.column] - this.valueAt(point);
    return (this.neededSides & (excess < 0 ? Sides.below : Sides.above)) !== 0 ? Math.abs(excess) : 0;
  }

  /** Shares out a merit of narrowing it among its operands. `shares` are the columns' widths, beside their first ones. */
  abstract passOn(merit: f64, ranges: Box, shares: Vector, merits: Vector): void;

  override separate(_cuts: Cuts, _point: Vector): void {}

  override write(_cuts: Cuts, _kind: i32, _at: f64): void {}

  protected valueAt(point: Vector): f64 {
    return point[this.column];
  }

  protected abstract rangeFrom(ranges: Box): Pair;

  private rangeInKernel(): Pair {
    const multiple = f64x2(-load<f64>(this.slot), load<f64>(this.slot, 8));
    const factor = f64x2(this.factorLo, this.factorHi);
    if (this.factorLo === 1 && this.factorHi === 1) return multiple;
    const range =
      this.factorLo > 0
        ? quotientByPositive(multiple, factor)
        : quotientByPositive(negative(multiple), negative(factor));
    // Division by a number keeps a sign, which rounding outward would lose.
    const isNonNegative = this.factorLo > 0 ? first(multiple) >= 0 : second(multiple) <= 0;
    return isNonNegative ? f64x2(greater(first(range), 0), second(range)) : range;
  }
}

/** A linear combination. A row of the program says so exactly. */
export class LinearTerm extends Term {
  constructor(
    column: i32,
    private readonly operands: Indices,
    private readonly weights: Box,
  ) {
    super(column);
  }

  override passOn(merit: f64, ranges: Box, _shares: Vector, merits: Vector): void {
    let total = Number.MIN_VALUE;
    for (let k = 0; k < this.operands.length; k++) total += this.reachOf(k, ranges);
    for (let k = 0; k < this.operands.length; k++)
      merits[this.operands[k]] += merit * (this.reachOf(k, ranges) / total);
  }

  protected override rangeFrom(ranges: Box): Pair {
    let sum = f64x2.splat(0);
    for (let k = 0; k < this.operands.length; k++)
      sum = intervalSum(sum, product(this.weights.side(k), ranges.side(this.operands[k])));
    return sum;
  }

  private reachOf(k: i32, ranges: Box): f64 {
    return this.weights.magnitude(k) * lesser(ranges.width(this.operands[k]), WIDEST);
  }
}

/** A function of two columns of which only the kernel's enclosure is known, unless other rows tie it to them. */
export class OpaqueTerm extends Term {
  constructor(
    column: i32,
    protected readonly x: i32,
    protected readonly y: i32,
  ) {
    super(column);
  }

  override passOn(merit: f64, _ranges: Box, shares: Vector, merits: Vector): void {
    const total = shares[this.x] + shares[this.y] + Number.MIN_VALUE;
    merits[this.x] += merit * (shares[this.x] / total);
    merits[this.y] += merit * (shares[this.y] / total);
  }

  protected override rangeFrom(_ranges: Box): Pair {
    return f64x2(-Infinity, Infinity);
  }
}

/** The bits of a product's recipe: the corner of its factors' ranges at which the cut is exact. */
const X_AT_UPPER: i32 = 1;
const Y_AT_UPPER: i32 = 2;

/** x·y, within its convex hull (McCormick 1976). */
export class ProductTerm extends OpaqueTerm {
  constructor(column: i32, x: i32, y: i32) {
    super(column, x, y);
  }

  override separate(cuts: Cuts, point: Vector): void {
    const excess = point[this.column] - this.valueAt(point);
    if (excess === 0 || (this.cutSides & (excess < 0 ? Sides.below : Sides.above)) === 0) return;
    // A cut lies as far from the product as the area between the point and its corner.
    const one = excess < 0 ? 0 : X_AT_UPPER;
    const opposite = one ^ (X_AT_UPPER | Y_AT_UPPER);
    const oneArea = this.areaTo(one, cuts.ranges, point);
    const oppositeArea = this.areaTo(opposite, cuts.ranges, point);
    if (lesser(oneArea, oppositeArea) < Math.abs(excess)) this.write(cuts, oneArea <= oppositeArea ? one : opposite, 0);
  }

  /** (x − a)·(y − b) has one sign on the whole box, if (a, b) is a corner. */
  override write(cuts: Cuts, corner: i32, _at: f64): void {
    const program = cuts.program;
    if (!program.hasRoomFor(3)) return;
    const a = endOf(cuts.ranges, this.x, corner & X_AT_UPPER);
    const b = endOf(cuts.ranges, this.y, corner & Y_AT_UPPER);
    const sign: f64 = corner === X_AT_UPPER || corner === Y_AT_UPPER ? -1 : 1;
    program.put(this.column, sign, 0);
    program.put(this.x, -sign * b, 0);
    program.put(this.y, -sign * a, 0);
    cuts.finish(this, corner, 0, below(-sign * a * b));
  }

  protected override valueAt(point: Vector): f64 {
    return point[this.x] * point[this.y];
  }

  protected override rangeFrom(ranges: Box): Pair {
    const range = product(ranges.side(this.x), ranges.side(this.y));
    const isNonNegative = ranges.lo(this.x) >= 0 && ranges.lo(this.y) >= 0;
    return isNonNegative ? f64x2(greater(first(range), 0), second(range)) : range;
  }

  private areaTo(corner: i32, ranges: Box, point: Vector): f64 {
    const dx = point[this.x] - endOf(ranges, this.x, corner & X_AT_UPPER);
    const dy = point[this.y] - endOf(ranges, this.y, corner & Y_AT_UPPER);
    return lesser(Infinity, Math.abs(dx * dy));
  }
}

export function endOf(ranges: Box, column: i32, isUpper: i32): f64 {
  return isUpper !== 0 ? ranges.hi(column) : ranges.lo(column);
}

/** Adds a column to the row that is being written, with a coefficient of which an enclosure is known. */
export function putEnclosed(cuts: Cuts, column: i32, coefficient: Pair): void {
  const centred = midRad(coefficient);
  cuts.program.put(column, first(centred), second(centred) + TINY);
}
