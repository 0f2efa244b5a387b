// exp and ln, by reduction to a short series.
//
// The error bounds follow the method of docs/internals/elementary-functions.md, with u = 2⁻⁵³.
//
// exp. Take k = round(x/ln 2) and r = (x − k·L₁) − k·L₂. L₁ has 32 bits and |k| < 2¹¹, so k·L₁ is exact. So is the
// first difference, which is a multiple of x's last place and needs no more than 53 bits. L₁ + L₂ is within 2⁻⁸⁵ of
// ln 2. Only the last subtraction counts: r is off by at most 0.35u, and so eʳ by that share.
//
// The correction is off by 0.58u and truncation by 0.04u, both absolute. Adding r rounds by at most 0.42u. Over
// eʳ ≥ 0.707 these make 1.46u. With 0.35u for r and u for adding 1, the total is 2.8u. Scaling by 2ᵏ is exact.
//
// Overflow and underflow. The scalar code cuts x to ±750 and multiplies by 2ᵏ in two factors with directed rounding,
// which gives [MAX, ∞] above the doubles and the neighbouring subnormals, or 0, below. The kernel cuts x at 710, where
// the product overflows by itself, and turns an overflowed lower end into MAX. A lower end below −707 gives 0. An upper
// end is raised to −667, so that no later product meets the slow subnormals.
//
// eˣ − 1. For k = 0 there is no reduction, and the same absolute errors stand against |eʳ − 1| ≥ 0.845·|r|, which gives
// 3.1u. Otherwise the scalar code subtracts 1 from the enclosure of eˣ. The kernel computes 2ᵏ·(eʳ − 1) + (2ᵏ − 1) for
// 0 ≤ x ≤ 709. Its worst case is k = 1 and r = −0.3466: an absolute error of 2·1.17u over a result of 0.414, and one
// more rounding, make 6.7u. The bound in use is 7u.
//
// ln. Write x = 2ᵏ·m with √½ ≤ m < √2, exactly; a subnormal is first scaled by 2⁵². Then ln m = 2·atanh s, with
// s = (m − 1)/(m + 1). The numerator is exact, so s is off by 2u, and the function magnifies that by less than
// 1/(1 − s²) = 1.03. The correction adds 0.09u, truncation 0.22u and the sum u: 3.4u on ln m.
//
// The result is k·L₁ + (ln m + k·L₂), which is two more roundings. Since |ln m| ≤ |ln x| for every k, nothing is
// magnified, and the total is 5.4u. At x = 1 every step gives 0. An end at 0 or ∞ gives an infinite bound.
//
// ln(1 + x), x ≥ 0. Below √2 − 1 the scalar code uses the same series with s = x/(2 + x), again off by 2u. Above, it
// takes ln of the enclosure of 1 + x. The kernel rounds w = 1 + x and computes ln(w)·x/(w − 1), or x if w = 1. That is
// x·g(w − 1) in place of x·g(x), where g(t) = ln(1 + t)/t changes by a smaller share than 1 + t does: u. With three
// more roundings the total is 9.4u, and the bound in use 10u.
import { add, mul, neg, sub } from '../arithmetic.ts';
import { exponentOf, powerOfTwo, scale } from '../binary64.ts';
import { type Bounds, EMPTY, hull, intersect, point } from '../bounds.ts';
import { INVERSE_E, NON_NEGATIVE, ONE, ZERO } from '../constants.ts';
import { around, horner, increasing, TOWARDS_INFINITY } from './enclosure.ts';
import { EXP_ERROR, EXP_SERIES, EXPM1_ERROR, LN_ERROR, LN_SERIES, LN2_PARTS } from './series.ts';

/** Beyond ±750, eˣ is outside the range of doubles. */
const EXP_LIMIT: number = 750;
/** Below this magnitude ln(1 + x) is x to far less than an ulp, and x/2 might underflow. */
const TINY: number = 1e-100;

export function exp(x: Bounds): Bounds {
  return increasing(expAt, x);
}

/** eˣ − 1, without the cancellation near 0. */
export function expm1(x: Bounds): Bounds {
  return increasing(expm1At, x);
}

export function ln(x: Bounds): Bounds {
  return x.hi > 0 ? increasing(lnAt, intersect(x, NON_NEGATIVE)) : EMPTY;
}

/** ln(1 + x) for x ≥ 0, without the cancellation near 0. */
export function ln1p(x: Bounds): Bounds {
  return increasing(ln1pAt, x);
}

/** x·ln x. It falls from its limit 0 at 0 to −1/e at 1/e, and rises from there. */
export function xlnx(x: Bounds): Bounds {
  if (x.hi <= 0) return EMPTY;
  const ends = hull(xlnxAt(x.lo), xlnxAt(x.hi));
  const passesMinimum = x.lo <= INVERSE_E.hi && x.hi >= INVERSE_E.lo;
  return passesMinimum ? { lo: -INVERSE_E.hi, hi: ends.hi } : ends;
}

function expm1Series(r: number): number {
  return r + r * r * horner(EXP_SERIES, r);
}

/** eˣ/2ᵏ */
function reducedExp(x: number, k: number): number {
  return 1 + expm1Series(x - k * LN2_PARTS[0] - k * LN2_PARTS[1]);
}

/** Within EXP_ERROR, for |x| ≤ 700. */
export function approximateExp(x: number): number {
  const k = Math.round(x * Math.LOG2E);
  return reducedExp(x, k) * powerOfTwo(k);
}

function expAt(x: number): Bounds {
  if (x === 0) return ONE;
  const clamped = Math.min(Math.max(x, -EXP_LIMIT), EXP_LIMIT);
  const k = Math.round(clamped * Math.LOG2E);
  const reduced = around(reducedExp(clamped, k), EXP_ERROR);
  // 2ᵏ in two factors, each a double. The directed products take care of overflow and underflow.
  const half = k >> 1;
  const { lo, hi } = mul(mul(reduced, point(powerOfTwo(half))), point(powerOfTwo(k - half)));
  return x > 0 ? { lo: Math.max(lo, 1), hi } : { lo, hi: Math.min(hi, 1) };
}

function expm1At(x: number): Bounds {
  return Math.abs(x) <= Math.LN2 / 2 ? around(expm1Series(x), EXPM1_ERROR) : sub(expAt(x), ONE);
}

/** ln((1 + s)/(1 − s)) */
function lnSeries(s: number): number {
  const square = s * s;
  return 2 * s + s * square * horner(LN_SERIES, square);
}

function lnAt(x: number): Bounds {
  if (x === 0) return neg(TOWARDS_INFINITY);
  return x === Infinity ? TOWARDS_INFINITY : around(approximateLn(x), LN_ERROR);
}

/** Within LN_ERROR, for a finite x > 0. */
export function approximateLn(x: number): number {
  let k = exponentOf(x);
  let m = scale(x, -k);
  if (m >= Math.SQRT2) {
    m /= 2;
    k++;
  }
  return k * LN2_PARTS[0] + (lnSeries((m - 1) / (m + 1)) + k * LN2_PARTS[1]);
}

function ln1pAt(x: number): Bounds {
  if (x < TINY) return around(x, LN_ERROR);
  if (x < Math.SQRT2 - 1) return around(lnSeries(x / (2 + x)), LN_ERROR);
  return x === Infinity ? TOWARDS_INFINITY : ln(add(ONE, point(x)));
}

function xlnxAt(x: number): Bounds {
  if (x <= 0) return ZERO;
  return x === Infinity ? TOWARDS_INFINITY : mul(point(x), lnAt(x));
}
