import { add, div, mul, neg, sqr, sqrt, sub } from '../arithmetic.ts';
import { type Bounds, EMPTY, ENTIRE, hull, intersect, isEmpty, point } from '../bounds.ts';
import { PI } from '../constants.ts';
import { formatDown, formatUp } from '../decimal-output.ts';
import { erf, erfc } from '../elementary/error-function.ts';
import { exp, ln } from '../elementary/exponential.ts';
import { gamma, lgamma } from '../elementary/gamma.ts';
import { acosh, asinh, atanh, cosh, sinh, tanh } from '../elementary/hyperbolic.ts';
import { acos, asin, atan, atan2 } from '../elementary/inverse-trigonometric.ts';
import { powOfAnyBase } from '../elementary/power.ts';
import { cos, sin, tan } from '../elementary/trigonometric.ts';
import { abs, ceil, floor, max, min, sign } from '../piecewise.ts';
import { parseDecimal } from '../rational.ts';
import { subUp } from '../rounding.ts';

/** A number stands for that very double. A string such as `'0.1'` stands for the real number that it spells. */
export type IntervalLike = Interval | number | string;

/**
 * An immutable, closed interval of real numbers. Each operation encloses its values at all those members of its
 * operands where it is defined, rounding included; where there are none, the result is empty.
 *
 * @example new Interval('0.1').mul(3).sub('0.3').contains(0) // true
 */
export class Interval {
  static readonly EMPTY: Interval = Interval.of(EMPTY);
  static readonly ENTIRE: Interval = Interval.of(ENTIRE);
  static readonly PI: Interval = Interval.of(PI);

  readonly lo: number;
  readonly hi: number;

  /** The reals from `lo` to `hi`. An infinite end means "unbounded", and (∞, −∞) is the empty interval. */
  constructor(lo: number | string, hi: number | string = lo) {
    this.lo = encloseEnd(lo).lo + 0; // −0 + 0 is 0
    this.hi = encloseEnd(hi).hi + 0;
    const holdsReals = this.lo <= this.hi && this.lo < Infinity && this.hi > -Infinity;
    if (!holdsReals && !(this.lo === EMPTY.lo && this.hi === EMPTY.hi)) {
      throw new RangeError(`no real number lies in [${lo}, ${hi}]`);
    }
    Object.freeze(this);
  }

  private static of({ lo, hi }: Bounds): Interval {
    return new Interval(lo, hi);
  }

  get isEmpty(): boolean {
    return isEmpty(this);
  }

  /** Rounded up. NaN if the interval is empty. */
  get width(): number {
    return this.isEmpty ? NaN : subUp(this.hi, this.lo);
  }

  /** A finite member, as near the middle as doubles allow. NaN if the interval is empty. */
  get midpoint(): number {
    if (this.isEmpty) return NaN;
    if (this.lo === -this.hi) return 0;
    const middle = Number.isFinite(this.lo + this.hi) ? (this.lo + this.hi) / 2 : this.lo / 2 + this.hi / 2;
    return Math.min(Math.max(middle, -Number.MAX_VALUE), Number.MAX_VALUE);
  }

  /** Whether every member of `other` is a member of this interval. */
  contains(other: IntervalLike): boolean {
    const { lo, hi } = from(other);
    return this.lo <= lo && hi <= this.hi;
  }

  equals(other: IntervalLike): boolean {
    const { lo, hi } = from(other);
    return this.lo === lo && this.hi === hi;
  }

  intersect(other: IntervalLike): Interval {
    return Interval.of(intersect(this, from(other)));
  }

  hull(other: IntervalLike): Interval {
    return Interval.of(hull(this, from(other)));
  }

  add(other: IntervalLike): Interval {
    return Interval.of(add(this, from(other)));
  }

  sub(other: IntervalLike): Interval {
    return Interval.of(sub(this, from(other)));
  }

  mul(other: IntervalLike): Interval {
    return Interval.of(mul(this, from(other)));
  }

  div(other: IntervalLike): Interval {
    return Interval.of(div(this, from(other)));
  }

  min(other: IntervalLike): Interval {
    return Interval.of(min(this, from(other)));
  }

  max(other: IntervalLike): Interval {
    return Interval.of(max(this, from(other)));
  }

  /** The integers among the exponents take any base. The others need one that is not negative. */
  pow(exponent: IntervalLike): Interval {
    return Interval.of(powOfAnyBase(this, from(exponent)));
  }

  /** The angle of the point whose ordinate is this interval, as in `Math.atan2(this, x)`. */
  atan2(x: IntervalLike): Interval {
    return Interval.of(atan2(this, from(x)));
  }

  neg(): Interval {
    return Interval.of(neg(this));
  }

  sqr(): Interval {
    return Interval.of(sqr(this));
  }

  sqrt(): Interval {
    return Interval.of(sqrt(this));
  }

  exp(): Interval {
    return Interval.of(exp(this));
  }

  ln(): Interval {
    return Interval.of(ln(this));
  }

  sin(): Interval {
    return Interval.of(sin(this));
  }

  cos(): Interval {
    return Interval.of(cos(this));
  }

  tan(): Interval {
    return Interval.of(tan(this));
  }

  asin(): Interval {
    return Interval.of(asin(this));
  }

  acos(): Interval {
    return Interval.of(acos(this));
  }

  atan(): Interval {
    return Interval.of(atan(this));
  }

  sinh(): Interval {
    return Interval.of(sinh(this));
  }

  cosh(): Interval {
    return Interval.of(cosh(this));
  }

  tanh(): Interval {
    return Interval.of(tanh(this));
  }

  asinh(): Interval {
    return Interval.of(asinh(this));
  }

  acosh(): Interval {
    return Interval.of(acosh(this));
  }

  atanh(): Interval {
    return Interval.of(atanh(this));
  }

  erf(): Interval {
    return Interval.of(erf(this));
  }

  erfc(): Interval {
    return Interval.of(erfc(this));
  }

  /** Γ, on the positive members. */
  gamma(): Interval {
    return Interval.of(gamma(this));
  }

  /** ln Γ, on the positive members. */
  lgamma(): Interval {
    return Interval.of(lgamma(this));
  }

  abs(): Interval {
    return Interval.of(abs(this));
  }

  sign(): Interval {
    return Interval.of(sign(this));
  }

  floor(): Interval {
    return Interval.of(floor(this));
  }

  ceil(): Interval {
    return Interval.of(ceil(this));
  }

  /** The ends as decimals of at most `digits` significant digits, rounded outward. */
  toString(digits: number = 17): string {
    return this.isEmpty ? '[empty]' : `[${formatDown(this.lo, digits)}, ${formatUp(this.hi, digits)}]`;
  }
}

function from(x: IntervalLike): Interval {
  return x instanceof Interval ? x : new Interval(x);
}

function encloseEnd(end: number | string): Bounds {
  if (typeof end === 'number') return point(end);
  if (typeof end !== 'string') throw new TypeError(`expected a number or a decimal string, not ${typeof end}`);
  const text = end.trim();
  const digits = text.replace(/^[+-]/, '');
  const size = digits === 'Infinity' ? point(Infinity) : parseDecimal(digits).bounds;
  return text.startsWith('-') ? neg(size) : size;
}
