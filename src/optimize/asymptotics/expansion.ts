// Interval arithmetic loses all at ∞ − ∞, 0·∞ and 0/0, however small the box. Keeping the power of a small number t apart
// from its factor decides these limits: sin t / t is t·[cos T, 1] / t, and 1/t + ln t is t⁻¹ times a positive number.
import { add, div, mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, point } from '../../interval/bounds.ts';
import { ONE, ZERO } from '../../interval/constants.ts';
import { exp, ln, xlnx } from '../../interval/elementary/exponential.ts';
import { OPERATORS } from '../../model/operators.ts';

/** t^order · factor. Orders are multiples of 1/GRID of modest size, so that their sums are exact. */
export interface Monomial {
  readonly order: number;
  readonly factor: Bounds;
}

/** For each t in (0, T], the value is a member of `base` plus one of the monomial. If the order is not positive, the base is 0. */
export interface Expansion extends Monomial {
  readonly base: Bounds;
}

const GRID = 64;
const MAX_ORDER = 4096;
/** A logarithm grows more slowly than this power, and an exponential faster than that one. */
const LOGARITHM_ORDER: number = 1 / 8;
const EXPONENTIAL_ORDER = 16;
const NOTHING: Monomial = { order: MAX_ORDER, factor: ZERO };

export const isZero = (x: Bounds): boolean => x.lo === 0 && x.hi === 0;
export const constant = (base: Bounds): Expansion => ({ base, ...NOTHING });

/** The arithmetic of expansions for t in (0, T]. */
export class Expansions {
  private readonly reach: Bounds;

  constructor(reach: number) {
    this.reach = { lo: 0, hi: reach };
  }

  of(base: Bounds, { order, factor }: Monomial): Expansion {
    if (isZero(factor)) return constant(base);
    if (Math.abs(order) > MAX_ORDER) return constant(this.range({ base, order, factor }));
    return order > 0
      ? { base, order, factor }
      : { base: ZERO, ...this.merge({ order, factor }, { order: 0, factor: base }) };
  }

  range({ base, order, factor }: Expansion): Bounds {
    return isZero(factor) ? base : add(base, mul(this.powerOfT(point(order)), factor));
  }

  /** The leading terms go first, so that those of one order may cancel or outweigh each other. */
  sum(terms: Expansion[]): Expansion {
    return terms.sort((x, y) => x.order - y.order).reduce((x, y) => this.of(add(x.base, y.base), this.merge(x, y)));
  }

  multiply(x: Expansion, y: Expansion): Expansion {
    const crossed = this.merge(scale(x, y.base), scale(y, x.base));
    return this.of(
      mul(x.base, y.base),
      this.merge(crossed, { order: x.order + y.order, factor: mul(x.factor, y.factor) }),
    );
  }

  /** (t^a·c)^p = t^(a·p)·c^p. What is left when a·p is rounded down to the grid goes into the factor. */
  power({ order }: Monomial, exponent: Bounds, poweredFactor: Bounds): Expansion {
    const exact = mul(point(order), exponent);
    const rounded = Math.floor(exact.lo * GRID) / GRID;
    if (!(Math.abs(rounded) <= MAX_ORDER)) return constant(mul(this.powerOfT(exact), poweredFactor));
    return this.of(ZERO, { order: rounded, factor: mul(this.powerOfT(sub(exact, point(rounded))), poweredFactor) });
  }

  /** φ(b + m) = φ(b) + φ′(b)·m + ½·φ″(ξ)·m², for a φ that is smooth from the base to the value. */
  taylor(x: Monomial, atBase: Bounds, slopeAtBase: Bounds, curvature: Bounds): Expansion {
    const square = mul(mul(point(0.5), curvature), OPERATORS.sqr.enclose(x.factor, x.factor));
    return this.of(atBase, this.merge(scale(x, slopeAtBase), { order: 2 * x.order, factor: square }));
  }

  /** ln(t^a·c) = t^−ε·(a·t^ε·ln t + t^ε·ln c), and t^ε·ln t is bounded. */
  logarithm({ order, factor }: Monomial): Expansion {
    const small = this.powerOfT(point(LOGARITHM_ORDER));
    const tamed = add(mul(point(order / LOGARITHM_ORDER), xlnx(small)), mul(small, ln(factor)));
    return this.of(ZERO, { order: -LOGARITHM_ORDER, factor: tamed });
  }

  /** Of an argument that tends to −∞ or to +∞. With u = t^a ≥ U, e^(−k·u)·u^m is greatest at u = max(U, m/k). */
  exponential({ order, factor }: Monomial): Expansion {
    const k = point(factor.hi < 0 ? -factor.hi : factor.lo);
    const m = point(Math.ceil(EXPONENTIAL_ORDER / -order));
    const peak = OPERATORS.max.enclose(point(this.powerOfT(point(order)).lo), div(m, k));
    const falling = { lo: 0, hi: exp(sub(mul(m, ln(peak)), mul(k, peak))).hi };
    return factor.hi < 0
      ? this.of(ZERO, { order: -order * m.lo, factor: falling })
      : this.of(ZERO, { order: order * m.lo, factor: div(ONE, falling) });
  }

  private merge(x: Monomial, y: Monomial): Monomial {
    if (isZero(x.factor) || isZero(y.factor))
      return isZero(x.factor) ? { order: y.order, factor: y.factor } : { order: x.order, factor: x.factor };
    const [leading, other] = x.order <= y.order ? [x, y] : [y, x];
    // A leading term that may vanish cannot outweigh the next; but if it has one sign, the next still bounds the sum.
    const mayVanish = leading.order < 0 && (leading.factor.lo === 0 || leading.factor.hi === 0);
    const [kept, absorbed] = mayVanish ? [other, leading] : [leading, other];
    const share = this.powerOfT(point(absorbed.order - kept.order));
    return { order: kept.order, factor: add(kept.factor, mul(share, absorbed.factor)) };
  }

  private powerOfT(order: Bounds): Bounds {
    return isZero(order) ? ONE : OPERATORS.pow.enclose(this.reach, order);
  }
}

function scale({ order, factor }: Monomial, by: Bounds): Monomial {
  return { order, factor: mul(factor, by) };
}
