// What each operator means, by its textbook definition. Each throws UNDEFINED outside its domain.
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import {
  add,
  compare,
  div,
  floor,
  integer,
  mul,
  neg,
  order,
  type Real,
  sign,
  sqrt,
  sub,
  toDouble,
  UNDECIDED,
  UNDEFINED,
} from './real.ts';
import { digamma, erf, erfc, gamma, lgamma, zeta } from './special.ts';
import { atan, cos, exp, ln, pi, sin } from './transcendental.ts';

const ONE = integer(1);
const half = (x: Real): Real => ({ ...x, exponent: x.exponent - 1 });
const abs = (x: Real): Real => (x.mid < 0n ? neg(x) : x);
const sqr = (x: Real): Real => mul(x, x);
const cosineOfArcsine = (x: Real): Real => sqrt(mul(sub(ONE, x), add(ONE, x)));

function atan2(y: Real, x: Real): Real {
  // The sign of the larger coordinate is the one that can be told.
  if (order(y) > order(x)) return sub(mul(integer(sign(y)), half(pi())), atan(div(x, y)));
  const acute = atan(div(y, x));
  if (sign(x) > 0) return acute;
  return sign(y) < 0 ? sub(acute, pi()) : add(acute, pi());
}

export function powInt(x: Real, n: number): Real {
  if (n < 0) return div(ONE, powInt(x, -n));
  if (n === 0) return ONE;
  const even = sqr(powInt(x, Math.floor(n / 2)));
  return n % 2 === 0 ? even : mul(even, x);
}

function pow(x: Real, y: Real): Real {
  if (sign(x) !== 0) return exp(mul(y, ln(x)));
  if (sign(y) <= 0) throw UNDEFINED;
  return x;
}

function asinh(x: Real): Real {
  return x.mid < 0n ? neg(asinh(neg(x))) : ln(add(x, sqrt(add(sqr(x), ONE))));
}

function acosh(x: Real): Real {
  if (compare(x, 1) < 0) throw UNDEFINED;
  return ln(add(x, sqrt(mul(sub(x, ONE), add(x, ONE)))));
}

export const FUNCTIONS: Record<OperatorName, (x: Real, y: Real) => Real> = {
  neg,
  add,
  sub,
  mul,
  div,
  sqr,
  sqrt,
  powInt: (x, n) => {
    if (n.radius > 0n) throw UNDECIDED;
    return powInt(x, toDouble(n));
  },
  pow,
  exp,
  ln,
  xlnx: (x) => mul(x, ln(x)),
  sin,
  cos,
  tan: (x) => div(sin(x), cos(x)),
  asin: (x) => atan2(x, cosineOfArcsine(x)),
  acos: (x) => atan2(cosineOfArcsine(x), x),
  atan,
  atan2,
  sinh: (x) => half(sub(exp(x), exp(neg(x)))),
  cosh: (x) => half(add(exp(x), exp(neg(x)))),
  tanh: (x) => sub(ONE, div(integer(2), add(exp(add(x, x)), ONE))),
  asinh,
  acosh,
  atanh: (x) => half(ln(div(add(ONE, x), sub(ONE, x)))),
  erf,
  erfc,
  gamma,
  lgamma,
  digamma,
  zeta: (x, n) => zeta(x, toDouble(n)),
  abs,
  sign: (x) => integer(sign(x)),
  floor,
  ceil: (x) => neg(floor(neg(x))),
  min: (x, y) => (compare(x, y) < 0 ? x : y),
  max: (x, y) => (compare(x, y) > 0 ? x : y),
  comparison: (x, y) => integer(compare(x, y) < 0 ? 1 : 0),
  same: (x) => x,
  atLeast: (x, y) => (compare(y, -2) > 0 && compare(x, y) < 0 ? y : x),
  offZero: (x, y) => (compare(abs(x), y) < 0 ? y : x),
};
