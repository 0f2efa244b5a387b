// An interval is one f64x2 that holds (−lo, hi). Widening it is then rounding both lanes up, negating it is swapping
// them, and intersection and hull are the lanes' minimum and maximum. No lane is ever NaN or −∞.

import { type Code, control, f64, f64x2, type Local, ValueType, v128 } from '../wasm/instructions.ts';
import type { Scope } from './routine.ts';

/** Times a double, this is between 3/4 and 3/2 of its last place: adding it reaches the next double. */
const PHI: number = 0.75 * Number.EPSILON;
/** Covers underflow. It lies far above the subnormals, which are slow, so that its multiples stay clear of them. */
export const ETA = 1e-290;

/** Those that most statements use: for flipping, for magnitudes, and for rounding. */
export const COMMON_CONSTANTS: readonly (readonly [number, number])[] = [
  [-0, 0],
  [-0, -0],
  [0, 0],
  [PHI, PHI],
  [ETA, ETA],
  [1 - Number.EPSILON, 1 + Number.EPSILON],
];

/** What is known of a value's sign before the kernel runs: never negative, never positive, or nothing. */
export type Sign = 'positive' | 'negative' | 'mixed';

export const negate = (x: Local): Code => f64x2.shuffle(x, x, 1, 0);
export const meet = (x: Code, y: Code): Code => f64x2.min(x, y);
export const join = (x: Code, y: Code): Code => f64x2.max(x, y);
/** The ends of an interval, each as an f64. */
export const minusLo = (x: Code): Code => f64x2.lane(x, 0);
export const hi = (x: Code): Code => f64x2.lane(x, 1);

/** Turns (−lo, hi) into (lo, hi), and back. */
export const flip = (scope: Scope, x: Code): Code => v128.xor(x, scope.constant(-0, 0));
export const isInverted = (x: Local): Code => f64.lt(hi(x), f64.neg(minusLo(x)));
export const excludesZero = (scope: Scope, x: Code): Code => v128.any(f64x2.lt(x, scope.constant(0)));

/** One of two intervals. Only the one that is chosen is computed. */
export function choose(condition: Code, yes: Code, no: Code): Code {
  return control.choose(ValueType.v128, condition, yes, no);
}

/** The hull of those parts of x that lie in either of two pieces. */
export function withinEither(scope: Scope, x: Local, first: Code, second: Code): Code {
  return scope.let(meet(x, first), (a) =>
    scope.let(meet(x, second), (b) => control.select(isInverted(a), b, control.select(isInverted(b), a, join(a, b)))),
  );
}

export interface Rounding {
  readonly sign?: Sign;
  /** Whether overflow is ruled out. */
  readonly bounded?: boolean;
  /** Whether underflow is ruled out, or harmless, as in a sum. */
  readonly normal?: boolean;
  /** How many roundings to nearest the lanes have been through; one if not given. */
  readonly roundings?: number;
}

/**
 * Upper bounds of two numbers, from their values rounded to nearest: x + |x|·φ + η (Rump, Zimmermann, Boldo and
 * Melquiond 2009). Where the interval's sign is known, so is that of each lane, and one product does it.
 */
export function roundOut(scope: Scope, nearest: Code, { sign, bounded, normal, roundings }: Rounding = {}): Code {
  // A lane that overflowed to −∞ stands for a finite number, below −MAX.
  const lanes = bounded ? nearest : f64x2.max(nearest, scope.constant(-Number.MAX_VALUE));
  const step = (roundings ?? 1) * Number.EPSILON;
  const widened =
    sign === 'positive' || sign === 'negative'
      ? f64x2.mul(lanes, sign === 'positive' ? scope.constant(1 - step, 1 + step) : scope.constant(1 + step, 1 - step))
      : scope.let(lanes, (x) =>
          f64x2.add(x, f64x2.mul(v128.andNot(x, scope.constant(-0)), scope.constant(roundings ? step : PHI))),
        );
  return normal ? widened : f64x2.add(widened, scope.constant(ETA));
}
