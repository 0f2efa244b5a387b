// A function of one column. Each cut is a line under ±φ: a tangent where that is convex, the secant where it is concave,
// and otherwise an edge of the convex hull of a polygon that lies under it.
import { Regularity } from '../../interval/regularity.ts';
import { intervalSum, magnitude, negative, product } from '../../numerics/arithmetic/interval-pairs.core.ts';
import {
  clamped,
  first,
  greater,
  lesser,
  type Pair,
  second,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { above, below, middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import type { Cuts } from './cuts.core.ts';
import type { Shape } from './shapes.core.ts';
import { Bend, Sides } from './sides.ts';
import { putEnclosed, Term } from './terms.core.ts';

/** The polygon's error falls as the square of this. */
const PIECES: i32 = 8;
/** A steeper tangent is as good as a bound on the argument, and would spoil the linear program. */
const STEEPEST: f64 = 1e12;
/** So it moves inward by this share of the way to the middle, and then by this many times more at each try. */
const FIRST_RETREAT: f64 = 2 ** -20;
const RETREAT_GROWTH: f64 = 32;
/** Below this, an integer's neighbour is a double. */
const LARGE_INTEGER: f64 = 2 ** 52;

export class CurveTerm extends Term {
  /** The argument's range, within the domain. */
  private lo: f64 = 0;
  private hi: f64 = 0;
  private bend: Bend = Bend.unknown;
  private hasBend: boolean = false;
  /** The polygon's corners, and its heights there; or just the two ends. */
  private readonly corners: Vector = new StaticArray<f64>(PIECES + 1);
  private readonly heights: Vector = new StaticArray<f64>(PIECES + 1);
  /** The side for which they hold. */
  private polygonSide: Sides = Sides.none;
  private pieces: i32 = 0;

  constructor(
    column: i32,
    private readonly argument: i32,
    private readonly shape: Shape,
    private readonly hasIntegralArgument: boolean,
  ) {
    super(column);
  }

  override passOn(merit: f64, _ranges: Box, _shares: Vector, merits: Vector): void {
    merits[this.argument] += merit;
  }

  override separate(cuts: Cuts, point: Vector): void {
    if (this.cutSides === Sides.none || !(this.lo < this.hi)) return;
    const at = clamped(point[this.argument], this.lo, this.hi);
    // Between integers a cut may lie beyond the curve, and at the edge of the domain the curve has no value.
    const excess = this.hasIntegralArgument ? NaN : point[this.column] - this.valueAt(point);
    if (!(excess >= 0) && (this.cutSides & Sides.below) !== 0) this.write(cuts, Sides.below, at);
    if (!(excess <= 0) && (this.cutSides & Sides.above) !== 0) this.write(cuts, Sides.above, at);
  }

  override write(cuts: Cuts, side: i32, at: f64): void {
    if (!(this.lo < this.hi && cuts.program.hasRoomFor(2))) return;
    const near = clamped(at, this.lo, this.hi);
    if (!this.isConvexFrom(side)) this.writeEdge(cuts, side, near);
    else if (this.hasIntegralArgument && Math.abs(near) < LARGE_INTEGER) this.writeStep(cuts, side, near);
    else this.writeTangent(cuts, side, near);
  }

  /** More tangents mend an error on the convex side, and no split does. */
  override errorAt(point: Vector): f64 {
    const error = super.errorAt(point);
    if (!(error > 0)) return 0;
    return this.isConvexFrom(point[this.column] < this.valueAt(point) ? Sides.below : Sides.above) ? 0 : error;
  }

  protected override valueAt(point: Vector): f64 {
    const value = this.shape.value(f64x2.splat(clamped(point[this.argument], this.lo, this.hi)));
    return middle(first(value), second(value));
  }

  protected override rangeFrom(ranges: Box): Pair {
    // A point at which a node is undefined is not feasible.
    this.lo = greater(ranges.lo(this.argument), this.shape.least);
    this.hi = lesser(ranges.hi(this.argument), this.shape.greatest);
    this.hasBend = false;
    this.polygonSide = Sides.none;
    return this.lo <= this.hi ? this.shape.value(f64x2(this.lo, this.hi)) : f64x2(Infinity, -Infinity);
  }

  private isConvexFrom(side: Sides): boolean {
    if (!this.hasBend) this.bend = this.shape.bendOn(f64x2(this.lo, this.hi));
    this.hasBend = true;
    return this.bend === (side === Sides.below ? Bend.convex : Bend.concave);
  }

  /** ±φ at a point; the whole line unless it is proved defined there. */
  private heightAt(side: Sides, u: f64): Pair {
    const value = this.shape.value(f64x2.splat(u));
    return this.shape.regularity >= Regularity.defined ? facing(side, value) : f64x2(-Infinity, Infinity);
  }

  private writeTangent(cuts: Cuts, side: Sides, near: f64): void {
    const inner = between(this.lo, this.hi, 0.5);
    for (let share: f64 = 0; share <= 1; share = greater(FIRST_RETREAT, RETREAT_GROWTH * share)) {
      const at = clamped(near + share * (inner - near), this.lo, this.hi);
      const height = this.heightAt(side, at);
      if (this.shape.regularity !== Regularity.smooth) continue;
      const slope = facing(side, this.shape.slope(at));
      if (!(magnitude(slope) < STEEPEST)) continue;
      this.writeLine(cuts, side, at, height, slope);
      return;
    }
  }

  /** A convex function lies above the line through two neighbouring integers, except between them. */
  private writeStep(cuts: Cuts, side: Sides, near: f64): void {
    const at = lesser(Math.floor(near), Math.floor(this.hi) - 1);
    if (!(at >= this.lo)) return;
    const height = this.heightAt(side, at);
    this.writeLine(cuts, side, at, height, intervalSum(this.heightAt(side, at + 1), negative(height)));
  }

  /** ±φ(u) − s·u ≥ h − s·at, for some s and h in their enclosures. */
  private writeLine(cuts: Cuts, side: Sides, at: f64, height: Pair, slope: Pair): void {
    cuts.program.put(this.column, side === Sides.below ? 1 : -1, 0);
    putEnclosed(cuts, this.argument, negative(slope));
    cuts.finish(this, side, at, first(intervalSum(height, product(slope, f64x2.splat(-at)))));
  }

  /** Any slope will do, since the line is then lowered until it passes under every corner. */
  private writeEdge(cuts: Cuts, side: Sides, near: f64): void {
    if (this.polygonSide !== side) this.layPolygon(side);
    if (this.pieces === 0) return;
    const slope = this.hullSlopeAt(near);
    let least = Infinity;
    for (let k = 0; k <= this.pieces; k++)
      least = Math.min(least, below(this.heights[k] - above(slope * this.corners[k])));
    cuts.program.put(this.column, side === Sides.below ? 1 : -1, 0);
    cuts.program.put(this.argument, -slope, 0);
    cuts.finish(this, side, near, least);
  }

  /** On a piece of width w, a function lies at most φ″·w²/8 under its chord. */
  private layPolygon(side: Sides): void {
    const corners = this.corners;
    const pieces = this.bend === Bend.unknown ? PIECES : 1;
    this.polygonSide = side;
    this.pieces = 0;
    if (!(this.hi - this.lo < Infinity)) return;
    for (let k = 0; k < pieces; k++) corners[k] = lesser(this.lo + ((this.hi - this.lo) * k) / pieces, this.hi);
    corners[pieces] = this.hi;
    let sagBefore: f64 = 0;
    for (let k = 0; k <= pieces; k++) {
      const sag = this.bend === Bend.unknown && k < pieces ? this.sagOn(side, corners[k], corners[k + 1]) : 0;
      this.heights[k] = below(first(this.heightAt(side, corners[k])) - Math.max(sagBefore, sag));
      if (!(this.heights[k] > -Infinity)) return;
      sagBefore = sag;
    }
    this.pieces = pieces;
  }

  private sagOn(side: Sides, from: f64, to: f64): f64 {
    const curvature = greater(second(facing(side, this.shape.curvature(f64x2(from, to)))), 0);
    const width = above(to - from);
    return above(above(above(0.125 * curvature) * width) * width);
  }

  /** Walks along the lower hull, from the left, to the edge over a point. */
  private hullSlopeAt(u: f64): f64 {
    let slope: f64 = 0;
    for (let from = 0; from < this.pieces && this.corners[from] <= u; ) {
      let to = this.pieces;
      slope = Infinity;
      for (let k = this.pieces; k > from; k--) {
        const rise = (this.heights[k] - this.heights[from]) / (this.corners[k] - this.corners[from]);
        if (!(rise < slope)) continue;
        slope = rise;
        to = k;
      }
      from = to;
    }
    return slope;
  }
}

/** A line above φ is one under −φ. */
function facing(side: Sides, x: Pair): Pair {
  return side === Sides.below ? x : negative(x);
}
