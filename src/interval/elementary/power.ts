// Powers and roots.
import { div, mul, neg, sqrt } from '../arithmetic.ts';
import { type Bounds, contains, EMPTY, hull, intersect, isEmpty, point } from '../bounds.ts';
import { NON_NEGATIVE, ONE, ZERO } from '../constants.ts';
import { abs } from '../piecewise.ts';
import { increasing, odd } from './enclosure.ts';
import { exp, ln } from './exponential.ts';

/** Up to this exponent, repeated squaring is about as tight as exp(y·ln x), and it keeps exact results exact. */
const MAX_SQUARED_EXPONENT: number = 64;

/** xⁿ for an integer n. x⁰ = 1 everywhere, and a negative power is undefined at 0. */
export function powInt(x: Bounds, n: number): Bounds {
  if (n < 0) {
    // Each side of the pole by itself: a power that underflows must not look as if it had crossed zero.
    const side = (size: Bounds): Bounds => div(ONE, powInt(intersect(size, NON_NEGATIVE), -n));
    return hull(side(x), n % 2 === 0 ? side(neg(x)) : neg(side(neg(x))));
  }
  const at = (end: number): Bounds => powerBySquaring(end, n);
  return n % 2 === 0 ? increasing(at, abs(x)) : increasing(odd(at), x);
}

/** The real power of IEEE 1788: defined for x > 0, and at x = 0 for y > 0. */
export function pow(x: Bounds, y: Bounds): Bounds {
  const base = intersect(x, NON_NEGATIVE);
  if (isEmpty(base) || isEmpty(y)) return EMPTY;
  if (base.hi === 0) return y.hi > 0 ? ZERO : EMPTY;
  if (y.lo === y.hi && Math.abs(y.lo) <= MAX_SQUARED_EXPONENT) {
    if (Number.isInteger(y.lo)) return powInt(base, y.lo);
    if (Number.isInteger(2 * y.lo)) return powInt(sqrt(base), 2 * y.lo);
  }
  return exp(mul(y, ln(base)));
}

/** xʸ under both readings: the real power, and for each integer in y the power that takes any base. */
export function powOfAnyBase(x: Bounds, y: Bounds): Bounds {
  if (isEmpty(x) || isEmpty(y)) return EMPTY;
  const size = x.lo < 0 ? neg(x) : EMPTY;
  const ofNegativeBases = hull(tightPow(size, integersIn(y, 0)), neg(tightPow(size, integersIn(y, 1))));
  return hull(hull(tightPow(x, y), ofNegativeBases), contains(y, 0) ? ONE : EMPTY);
}

/** The real power by both methods, so that one exponent never does worse than an interval around it. */
function tightPow(x: Bounds, y: Bounds): Bounds {
  const base = intersect(x, NON_NEGATIVE);
  if (base.hi <= 0 || y.lo !== y.hi) return pow(base, y);
  return intersect(Number.isInteger(y.lo) ? powInt(base, y.lo) : pow(base, y), exp(mul(y, ln(base))));
}

/** Encloses the even or the odd integers in y. */
function integersIn(y: Bounds, parity: 0 | 1): Bounds {
  if (y.lo === y.hi) return Math.abs(y.lo % 2) === parity ? y : EMPTY;
  const firstFrom = (end: number): number => {
    const first = Math.ceil(end);
    // Beyond 2⁵³ the next integer is no double, and the end stands for it.
    return Math.abs(first % 2) === parity || !Number.isSafeInteger(first) ? first : first + 1;
  };
  return intersect(y, { lo: firstFrom(y.lo), hi: -firstFrom(-y.hi) });
}

/** The non-negative n-th roots of the non-negative members of x, for an integer n > 0. */
export function root(x: Bounds, n: number): Bounds {
  return pow(x, div(ONE, point(n)));
}

function powerBySquaring(x: number, n: number): Bounds {
  let result = ONE;
  let square = point(x);
  for (let rest = n; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = mul(result, square);
    if (rest > 1) square = mul(square, square);
  }
  return result;
}
