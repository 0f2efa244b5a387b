// The little interval arithmetic that algorithms on boxes need beside the kernel's. An interval is a pair (lo, hi).
import { first, greater, lesser, type Pair, second, swapped } from './pairs.core.ts';
import { above, below, middle } from './rounding-error.ts';

/** Encloses x − c. A difference never underflows, so a zero stays exact. */
export function offsetFrom(x: Pair, centre: f64): Pair {
  const nearest = f64x2.sub(x, f64x2.splat(centre));
  // An end that overflowed inward stands for a finite number.
  const finite = f64x2.pmax(
    f64x2.pmin(nearest, f64x2(Number.MAX_VALUE, Infinity)),
    f64x2(-Infinity, -Number.MAX_VALUE),
  );
  return f64x2.add(finite, f64x2.mul(f64x2.abs(finite), f64x2(-Number.EPSILON, Number.EPSILON)));
}

/** 0·∞ is NaN in floating point, but ∞ is no member of an interval: the product that counts is 0. */
function productsOfEnds(x: Pair, y: Pair): Pair {
  const products = f64x2.mul(x, y);
  return v128.and(products, f64x2.eq(products, products));
}

/** A lower bound of x·y. */
export function leastProduct(x: Pair, y: Pair): f64 {
  const least = f64x2.pmin(productsOfEnds(x, y), productsOfEnds(x, swapped(y)));
  return below(lesser(first(least), second(least)));
}

export function product(x: Pair, y: Pair): Pair {
  const straight = productsOfEnds(x, y);
  const crossed = productsOfEnds(x, swapped(y));
  const least = f64x2.pmin(straight, crossed);
  const greatest = f64x2.pmax(straight, crossed);
  return f64x2(below(lesser(first(least), second(least))), above(greater(first(greatest), second(greatest))));
}

export function negative(x: Pair): Pair {
  return f64x2.neg(swapped(x));
}

export function intervalSum(x: Pair, y: Pair): Pair {
  return f64x2(below(first(x) + first(y)), above(second(x) + second(y)));
}

export function square(x: Pair): Pair {
  const nearest = greater(greater(first(x), -second(x)), 0);
  const furthest = magnitude(x);
  return f64x2(greater(below(nearest * nearest), 0), above(furthest * furthest));
}

/** Encloses x / y, for a y that has no negative member, and a positive one. */
export function quotientByPositive(x: Pair, y: Pair): Pair {
  const least = Math.abs(first(y));
  const lo = first(x) / (first(x) < 0 ? least : second(y));
  const hi = second(x) / (second(x) > 0 ? least : second(y));
  return f64x2(below(lo), above(hi));
}

export function magnitude(x: Pair): f64 {
  return greater(-first(x), second(x));
}

export function holdsZero(x: Pair): boolean {
  return first(x) <= 0 && second(x) >= 0;
}

/** A midpoint and a radius that cover the interval. Their sum is not finite if the interval is unbounded. */
export function midRad(x: Pair): Pair {
  const mid = middle(first(x), second(x));
  // As in `offsetFrom`, nothing underflows.
  return f64x2(mid, greater(second(x) - mid, mid - first(x)) * (1 + Number.EPSILON));
}
