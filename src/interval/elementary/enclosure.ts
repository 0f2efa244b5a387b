// From an approximation with a known error to an enclosure, and from points to intervals.
import { neg } from '../arithmetic.ts';
import { type Bounds, EMPTY, isEmpty } from '../bounds.ts';
import { addUp, mulUp, subDown } from '../rounding.ts';

/** Encloses a function's value at one double, or its limit at an infinity or at the edge of its domain. */
export type AtPoint = (x: number) => Bounds;

export function horner(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * x + coefficients[i];
  return sum;
}

export function around(value: number, relativeError: number): Bounds {
  return within(value, mulUp(Math.abs(value), relativeError));
}

export function within(value: number, error: number): Bounds {
  return { lo: subDown(value, error), hi: addUp(value, error) };
}

/** The range of an increasing function, from its values at the ends. */
export function increasing(at: AtPoint, x: Bounds): Bounds {
  if (isEmpty(x)) return EMPTY;
  return x.lo === x.hi ? at(x.lo) : { lo: at(x.lo).lo, hi: at(x.hi).hi };
}

/** Extends a function of x ≥ 0 by f(−x) = −f(x). */
export function odd(at: AtPoint): AtPoint {
  return (x) => (x < 0 ? neg(at(-x)) : at(x));
}

/** What an increasing function without bound gives at the end of its domain. */
export const TOWARDS_INFINITY: Bounds = { lo: Number.MAX_VALUE, hi: Infinity };
