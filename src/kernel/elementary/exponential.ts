// eˣ = 2ᵏ·eʳ with r = x − k·ln 2, as in src/interval/elementary/exponential.ts.
import { EXPONENT_BIAS, UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import { EXP_ERROR, EXP_SERIES, LN2_PARTS } from '../../interval/elementary/series.ts';
import { flip } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, f64x2, i32, i64x2, type Local, v128 } from '../wasm/instructions.ts';
import { polynomial, ROUNDER, routineOf, subtractMultiple, withoutMinusInfinity } from './approximation.ts';

/** Lower ends below this give 0. Above it, eˣ is a normal number. */
const LEAST_LOWER_END: number = -707;
/** Upper ends are raised to this, where eˣ is about η, to keep later products clear of the slow subnormals. */
const LEAST_UPPER_END: number = -667;
/** Here eˣ has overflowed, and k is still at most 1024. */
const OVERFLOWING_END: number = 710;
/** Up to here k is at most 1023, and eˣ is finite. */
export const MAX_EXPM1_ARGUMENT: number = 709;
export const EXPM1_LANES_ERROR: number = 7 * UNIT_ROUNDOFF;

export const EXP: Routine = routineOf((scope, x) => {
  const ends = scope.local();
  const raised = f64x2.max(ends, scope.constant(LEAST_LOWER_END, LEAST_UPPER_END));
  // One product widens, turns (lo, hi) into (−lo, hi), and doubles: 2ᵏ itself may be too large for a double.
  // That product is rounded too, and may lose u. The margin is then 4u, so 1 ± margin is a double.
  const margin = EXP_ERROR + UNIT_ROUNDOFF;
  const widening = v128.and(scope.constant(2 * margin), f64x2.ne(ends, scope.constant(0)));
  const underflows = f64x2.lt(ends, scope.constant(LEAST_LOWER_END, -Infinity));
  const factor = v128.andNot(f64x2.add(scope.constant(-2, 2), widening), underflows);
  const lanes = reduced(scope, f64x2.min(raised, scope.constant(OVERFLOWING_END)), -1, (series, halfPower) =>
    f64x2.mul(f64x2.mul(f64x2.add(scope.constant(1), series), factor), halfPower),
  );
  return [ends.set(flip(scope, x)), withoutMinusInfinity(scope, lanes)];
});

/** eˣ − 1 = 2ᵏ·(eʳ − 1) + (2ᵏ − 1) in each lane, for 0 ≤ x ≤ 709. */
export const EXPM1_LANES: Routine = routineOf((scope, x) =>
  reduced(scope, x, 0, (series, power) => f64x2.add(f64x2.mul(power, series), f64x2.sub(power, scope.constant(1)))),
);

/** Hands `finish` eʳ − 1 and 2^(k + shift). */
function reduced(scope: Scope, argument: Code, shift: number, finish: (series: Code, power: Local) => Code): Code {
  const [x, biased, k, r, power] = Array.from({ length: 5 }, () => scope.local());
  // The low bits of `biased` are the exponent field of the power.
  const rounder = scope.constant(ROUNDER + EXPONENT_BIAS + shift);
  return [
    x.set(argument),
    biased.set(f64x2.add(f64x2.mul(x, scope.constant(Math.LOG2E)), rounder)),
    k.set(f64x2.sub(biased, rounder)),
    r.set(subtractMultiple(scope, x, k, LN2_PARTS)),
    power.set(i64x2.shl(biased, i32.const(52))),
    finish(f64x2.add(r, f64x2.mul(f64x2.mul(r, r), polynomial(scope, EXP_SERIES, r))), power),
  ];
}
