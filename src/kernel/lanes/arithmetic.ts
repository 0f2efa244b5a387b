// Interval arithmetic on (−lo, hi) lanes. Each function gives the lanes rounded to nearest; `roundOut` widens them.
import { Regularity } from '../../interval/regularity.ts';
import { type Code, control, f64, f64x2, i32, i64x2, type Local, v128 } from '../wasm/instructions.ts';
import { choose, excludesZero, flip, hi, meet, minusLo, negate, roundOut, type Sign, withinEither } from './lanes.ts';
import type { Routine, Scope } from './routine.ts';

const ZERO: Code = f64.const(0);
const spread = (x: Local, lane: 0 | 1): Code => f64x2.shuffle(x, x, lane, lane);

/** 0·∞ is NaN in floating point, but ∞ is no member of an interval: the product that counts is 0. */
function zeroForNaN(scope: Scope, product: Code, bounded: boolean): Code {
  return bounded ? product : scope.let(product, (p) => v128.and(p, f64x2.eq(p, p)));
}

export function multiply(scope: Scope, x: Local, y: Local, xSign: Sign, ySign: Sign, bounded: boolean): Code {
  if (xSign === 'negative') {
    const product = scope.let(negate(x), (minusX) => multiply(scope, minusX, y, 'positive', ySign, bounded));
    return scope.let(product, negate);
  }
  if (ySign === 'negative' || (xSign === 'mixed' && ySign === 'positive')) {
    return multiply(scope, y, x, ySign, xSign, bounded);
  }
  if (xSign === 'positive') {
    // Both positive: lo·lo and hi·hi. Otherwise each end of y is scaled by whichever end of x takes it further.
    if (ySign === 'positive') return zeroForNaN(scope, f64x2.mul(flip(scope, x), y), bounded);
    const byHi = zeroForNaN(scope, f64x2.mul(spread(x, 1), y), bounded);
    return f64x2.max(byHi, f64x2.mul(f64x2.neg(spread(x, 0)), y));
  }
  // p and q hold the four products of ends; the largest is hi, and the largest of their negatives is −lo.
  return scope.let(zeroForNaN(scope, f64x2.mul(spread(x, 1), y), bounded), (p) =>
    scope.let(f64x2.mul(spread(x, 0), negate(y)), (q) =>
      f64x2.max(f64x2.max(p, q), f64x2.neg(scope.let(f64x2.min(p, q), negate))),
    ),
  );
}

/** x / y for y ≥ 0, y ≠ [0, 0]. A positive lane goes furthest over y's lower end, any other over its upper end. */
export function divideByPositive(scope: Scope, x: Local, y: Local): Code {
  return f64x2.div(x, v128.select(f64x2.gt(x, scope.constant(0)), f64x2.abs(spread(y, 0)), spread(y, 1)));
}

/** x / y for y ≤ 0, y ≠ [0, 0]. */
export function divideByNegative(scope: Scope, x: Local, y: Local): Code {
  return scope.let(negate(x), (minusX) => scope.let(negate(y), (minusY) => divideByPositive(scope, minusX, minusY)));
}

export function divide(scope: Scope, x: Local, y: Local): Code {
  const isZero = (z: Local): Code => i64x2.all(f64x2.eq(z, scope.constant(0)));
  const onPole = [scope.demote(Regularity.unknown), control.if(isZero(y), scope.demote(Regularity.nowhereDefined))];
  const oneSided = choose(f64.gt(hi(y), ZERO), divideByPositive(scope, x, y), divideByNegative(scope, x, y));
  const straddles = i64x2.all(f64x2.gt(y, scope.constant(0)));
  return [
    control.ifElse(excludesZero(scope, y), [], onPole),
    choose(straddles, choose(isZero(x), x, scope.constant(Infinity)), oneSided),
  ];
}

/** Narrows q to the solutions of q·divisor = product, rounded outward. */
export const QUOTIENT: Routine = {
  parameters: 3,
  body: (scope, q, divisor, product) => {
    const nothing = scope.constant(-Number.MAX_VALUE);
    const side = (exists: Code, part: Code, divideBy: typeof divideByPositive): Code =>
      choose(
        exists,
        scope.let(meet(divisor, part), (y) => roundOut(scope, divideBy(scope, product, y))),
        nothing,
      );
    const above = side(f64.gt(hi(divisor), ZERO), scope.constant(0, Infinity), divideByPositive);
    const below = side(f64.gt(minusLo(divisor), ZERO), scope.constant(Infinity, 0), divideByNegative);
    // q·0 = 0 for every q, so nothing follows while both may be zero.
    const informative = i32.or(excludesZero(scope, divisor), excludesZero(scope, product));
    return choose(informative, withinEither(scope, q, above, below), q);
  },
};

/** |x|, exactly. */
export function magnitude(scope: Scope, x: Local): Code {
  return scope.let(negate(x), (minusX) =>
    f64x2.shuffle(f64x2.min(f64x2.min(x, minusX), scope.constant(0)), f64x2.max(x, minusX), 0, 3),
  );
}

/** Raises each lane's magnitude to the power n ≥ 1 and keeps its sign, with n − 1 roundings in effect. */
export function signedPower(scope: Scope, lanes: Code, n: number): Code {
  const power = (base: Local, k: number): Code => {
    if (k === 1) return base;
    const square = scope.let(power(base, k >> 1), (half) => f64x2.mul(half, half));
    return k % 2 === 0 ? square : f64x2.mul(square, base);
  };
  if (n === 1) return lanes;
  return scope.let(lanes, (x) => scope.let(f64x2.abs(x), (size) => f64x2.mul(x, power(size, n - 1))));
}

/** The root of the part of x that is not negative. */
export function squareRoot(scope: Scope, x: Local): Code {
  return flip(scope, f64x2.sqrt(f64x2.max(flip(scope, x), scope.constant(0))));
}

/** Records what holds of a function that is defined for x ≥ 0 and smooth for x > 0. */
export function requirePositive(scope: Scope, x: Local): Code {
  return control.if(
    f64.ge(minusLo(x), ZERO),
    scope.demote(Regularity.defined),
    control.if(f64.gt(minusLo(x), ZERO), scope.demote(Regularity.unknown)),
    control.if(f64.lt(hi(x), ZERO), scope.demote(Regularity.nowhereDefined)),
  );
}
