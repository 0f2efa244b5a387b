// Bounds g(x) − λ·(x − c) on a tuple of cells, where g is a term and c the cells' centres; if need be by cutting it up.
import { Regularity } from '../../../interval/regularity.ts';
import {
  first,
  greater,
  type Indices,
  lesser,
  type Pair,
  second,
  type Vector,
} from '../../../numerics/arithmetic/pairs.core.ts';
import { below, radius, relativeError, TINY } from '../../../numerics/arithmetic/rounding-error.ts';
import { Box } from '../../../numerics/boxes/box.core.ts';
import type { Meter } from '../../../search/ledger.core.ts';
import type { Pass } from '../../../search/pass.core.ts';
import { centreOf, tamed, upperHalfFrom } from './cells.core.ts';

/** The work for an evaluation beside the kernel's, in units of one interval operation. */
const CALL_EFFORT: f64 = 12;
/** What a tuple lacks at this depth, or after so many bisections in all, is left to the next round. */
const MAX_DEPTH: i32 = 24;
const MAX_BISECTIONS: i32 = 1024;

/** At least |g − slope|·reach for every g in the interval, but for two roundings. */
function deviation(gradient: Pair, slope: f64, reach: f64): f64 {
  return greater(second(gradient) - slope, slope - first(gradient)) * reach;
}

/** A formula in the variables of a scope, and the piece of a tuple on which it is being bounded. */
export class Piece {
  readonly sides: Box;
  /** λ and c. */
  readonly slopes: Vector;
  readonly origin: Vector;
  readonly centre: Vector;
  readonly radii: Vector;
  readonly isInteger: Indices;
  /** While a tuple is cut up: the bound that is worth proving, and by how much that stays below a value that was seen. */
  private target: f64 = 0;
  private accuracy: f64 = 0;
  private bisections: i32 = 0;

  /** The gradient's pass runs after the value's. Both read `input`. */
  constructor(
    private readonly input: Box,
    private readonly valuePass: Pass,
    private readonly gradientPass: Pass,
    readonly meter: Meter,
  ) {
    this.sides = new Box(input.n);
    this.slopes = new StaticArray<f64>(input.n);
    this.origin = new StaticArray<f64>(input.n);
    this.centre = new StaticArray<f64>(input.n);
    this.radii = new StaticArray<f64>(input.n);
    this.isInteger = new StaticArray<i32>(input.n);
  }

  /** Of the last evaluation. */
  get value(): Pair {
    return this.valuePass.values.side(0);
  }

  get gradient(): Box {
    return this.gradientPass.values;
  }

  enclose(): Regularity {
    this.input.copyFrom(this.sides);
    return this.evaluate();
  }

  encloseAtCentre(): Regularity {
    this.input.setToPoint(this.centre);
    return this.evaluate();
  }

  /** False if the pass gave up, and has left the results of an earlier piece. */
  differentiate(): boolean {
    return this.gradientPass.run(this.meter) !== Regularity.nowhereDefined;
  }

  /** A lower bound of g at the centre; +∞ if there is no finite one. */
  centreValue(): f64 {
    if (this.encloseAtCentre() === Regularity.nowhereDefined) return Infinity;
    const value = tamed(first(this.value));
    return value === -Infinity ? Infinity : value;
  }

  /** A lower bound of g(x) − λ·(x − centre), given `centreValue`; +∞ if g is nowhere defined. */
  bound(atCentre: f64): f64 {
    const regularity = this.enclose();
    if (regularity === Regularity.nowhereDefined) return Infinity;
    const natural = this.lessSlopes(first(this.value));
    return this.betterOf(natural, atCentre, this.meanValueLoss(regularity));
  }

  /** Tries to raise a bound of the whole tuple to the target, or to within the accuracy of its true least value. */
  tighten(known: f64, target: f64, accuracy: f64): f64 {
    this.target = target;
    this.accuracy = accuracy;
    this.bisections = 0;
    return this.subdivide(known, 0);
  }

  /** From a lower bound of a function, to one of that function less λ·(x − centre). */
  lessSlopes(bound: f64): f64 {
    let loss: f64 = 0;
    // An unbounded cell has no slope.
    for (let i = 0; i < this.slopes.length; i++)
      if (this.slopes[i] !== 0) loss += Math.abs(this.slopes[i]) * this.radii[i];
    return this.less(bound, loss);
  }

  /** The same by the mean-value form, from the function's value at the centre and its gradient on the piece. */
  lessDeviations(atCentre: f64, gradient: Box): f64 {
    return this.less(atCentre, this.deviations(gradient));
  }

  private deviations(gradient: Box): f64 {
    let loss: f64 = 0;
    for (let i = 0; i < this.slopes.length; i++) loss += deviation(gradient.side(i), this.slopes[i], this.radii[i]);
    return loss;
  }

  /** After `enclose`. The mean value theorem needs a derivative at every point of the piece. */
  private meanValueLoss(regularity: Regularity): f64 {
    return regularity !== Regularity.smooth || !this.differentiate() ? Infinity : this.deviations(this.gradient);
  }

  /** Of the natural bound and the mean-value form. */
  private betterOf(natural: f64, atCentre: f64, loss: f64): f64 {
    return tamed(atCentre === Infinity ? natural : greater(natural, this.less(atCentre, loss)));
  }

  /** At most `bound` less the exact value of `loss`, which is a rounded sum of products that are not negative. */
  private less(bound: f64, loss: f64): f64 {
    return below(bound - (loss * (1 + relativeError(this.slopes.length)) + TINY));
  }

  /** At least λ·(centre − c). */
  offset(): f64 {
    let sum: f64 = 0;
    let size: f64 = 0;
    for (let i = 0; i < this.slopes.length; i++) {
      const product = this.slopes[i] === 0 ? 0 : this.slopes[i] * (this.centre[i] - this.origin[i]);
      sum += product;
      size += Math.abs(product);
    }
    return sum + (relativeError(this.slopes.length) * size + TINY);
  }

  /** Depth first, the variables in turn. Returns the least bound of the two halves. */
  private subdivide(known: f64, depth: i32): f64 {
    if (depth === MAX_DEPTH || this.bisections === MAX_BISECTIONS) this.target = lesser(this.target, known);
    if (known >= this.target) return known;
    const i = depth % this.sides.n;
    const lo = this.sides.lo(i);
    const hi = this.sides.hi(i);
    if (lo === hi) return this.subdivide(known, depth + 1);
    this.bisections++;
    const cut = this.centre[i];
    const next = upperHalfFrom(cut, hi, this.isInteger[i] !== 0);
    const least = lesser(this.boundHalf(i, lo, cut, known, depth), this.boundHalf(i, next, hi, known, depth));
    this.setSide(i, lo, hi);
    return least;
  }

  private boundHalf(i: i32, lo: f64, hi: f64, known: f64, depth: i32): f64 {
    if (known >= this.target) return known;
    this.setSide(i, lo, hi);
    const offset = this.offset();
    const regularity = this.enclose();
    if (regularity === Regularity.nowhereDefined) return Infinity;
    let bound = tamed(this.lessSlopes(first(this.value)));
    // The natural bound often suffices, at a third of the cost.
    if (bound - offset < this.target) {
      const loss = this.meanValueLoss(regularity);
      const atCentre = this.centreValue();
      this.target = lesser(this.target, atCentre - offset - this.accuracy);
      bound = this.betterOf(bound, atCentre, loss);
    }
    return this.subdivide(greater(known, tamed(below(bound - offset))), depth + 1);
  }

  private setSide(i: i32, lo: f64, hi: f64): void {
    this.sides.set(i, lo, hi);
    this.centre[i] = centreOf(lo, hi, this.isInteger[i] !== 0);
    this.radii[i] = radius(lo, hi, this.centre[i]);
  }

  private evaluate(): Regularity {
    this.meter.charge(CALL_EFFORT);
    return this.valuePass.run(this.meter);
  }
}
