// exp and ln, by reduction to a short series. The error bounds are derived in docs/internals/elementary-functions.md.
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
