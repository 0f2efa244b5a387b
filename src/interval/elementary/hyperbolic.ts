// The hyperbolic functions and their inverses, from exp and ln in interval arithmetic, by formulas that do not cancel.
//
// The error bounds follow the method of docs/internals/elementary-functions.md, with u = 2⁻⁵³.
//
// Large arguments. Beyond 20, e⁻²ˣ < 2⁻⁵⁷, so the scalar code takes sinh and cosh as e^(x/2)·e^(x/2)/2 widened by an
// ulp, and tanh as the last ulp below 1. The kernel cuts x at 709: an inner end keeps that value, and an outer one
// becomes infinite. Before x² can overflow, asinh and acosh become ln 2x: beyond 10⁹ and widened by an ulp in the
// scalar code, beyond 10²⁰ in the kernel.
import { add, div, mul, sqr, sqrt, sub } from '../arithmetic.ts';
import { type Bounds, EMPTY, intersect, point } from '../bounds.ts';
import { AT_LEAST_ONE, HALF, LN2, ONE, TWO, WITHIN_ONE } from '../constants.ts';
import { abs } from '../piecewise.ts';
import { nextDown, nextUp } from '../rounding.ts';
import { type AtPoint, increasing, odd, TOWARDS_INFINITY } from './enclosure.ts';
import { exp, expm1, ln, ln1p } from './exponential.ts';

/** Beyond this, e⁻²ˣ < 2⁻⁵⁷: sinh x and cosh x are eˣ/2, and tanh x is 1, to less than an ulp. */
const SATURATION: number = 20;
/** Beyond this, asinh x and acosh x are ln 2x to less than an ulp. */
const LARGE: number = 1e9;

const sinhAt: AtPoint = odd((x) => {
  if (x > SATURATION) return oneUlpWider(halfExp(x));
  const e = expm1(point(x));
  return mul(HALF, add(e, div(e, add(e, ONE))));
});

const tanhAt: AtPoint = odd((x) => {
  if (x > SATURATION) return { lo: nextDown(1), hi: 1 };
  const e = expm1(point(2 * x));
  // e/(e + 2), where each end of e is divided by its own sum.
  return increasing((end) => intersect(div(point(end), add(point(end), TWO)), WITHIN_ONE), e);
});

const asinhAt: AtPoint = odd((x) => {
  if (x > LARGE) return lnOfTwice(x);
  const square = sqr(point(x));
  return ln1p(add(point(x), div(square, add(ONE, sqrt(add(ONE, square))))));
});

const atanhAt: AtPoint = odd((x) =>
  x === 1 ? TOWARDS_INFINITY : mul(HALF, ln1p(div(point(2 * x), sub(ONE, point(x))))),
);

export function sinh(x: Bounds): Bounds {
  return increasing(sinhAt, x);
}

export function cosh(x: Bounds): Bounds {
  return increasing(coshAt, abs(x));
}

export function tanh(x: Bounds): Bounds {
  return increasing(tanhAt, x);
}

export function asinh(x: Bounds): Bounds {
  return increasing(asinhAt, x);
}

export function acosh(x: Bounds): Bounds {
  return increasing(acoshAt, intersect(x, AT_LEAST_ONE));
}

export function atanh(x: Bounds): Bounds {
  return x.lo >= 1 || x.hi <= -1 ? EMPTY : increasing(atanhAt, intersect(x, WITHIN_ONE));
}

function coshAt(x: number): Bounds {
  if (x > SATURATION) return oneUlpWider(halfExp(x));
  const e = exp(point(x));
  return intersect(mul(HALF, add(e, div(ONE, e))), AT_LEAST_ONE);
}

function acoshAt(x: number): Bounds {
  if (x > LARGE) return lnOfTwice(x);
  const t = sub(point(x), ONE);
  return ln1p(add(t, sqrt(mul(t, add(t, TWO)))));
}

/** eˣ/2, which is still a double a little after eˣ has overflowed. */
function halfExp(x: number): Bounds {
  const root = exp(point(x / 2));
  return mul(mul(HALF, root), root);
}

function lnOfTwice(x: number): Bounds {
  return oneUlpWider(add(ln(point(x)), LN2));
}

function oneUlpWider(x: Bounds): Bounds {
  return { lo: nextDown(x.lo), hi: nextUp(x.hi) };
}
