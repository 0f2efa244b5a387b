// ln x = k·ln 2 + ln m with m = x/2ᵏ between √½ and √2, as in src/interval/elementary/exponential.ts.
import { EXPONENT_BIAS, MIN_NORMAL, UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import { INVERSE_E } from '../../interval/constants.ts';
import { LN_ERROR, LN_SERIES, LN2_PARTS } from '../../interval/elementary/series.ts';
import { choose, flip, join, negate } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, f64x2, i32, i64x2, type Local, v128 } from '../wasm/instructions.ts';
import { oddSeries, routineOf, widen, withoutMinusInfinity } from './approximation.ts';

/** 2⁵²: a small integer in its low bits is added to its value. It also lifts any subnormal into the normal range. */
const TWO_TO_52: number = 1 / Number.EPSILON;
export const LN1P_LANES_ERROR: number = LN_ERROR + 4 * UNIT_ROUNDOFF;

/** Encloses ln on the positive part of x. If there is none, the result lies below −MAX. */
export function encloseLn(scope: Scope, x: Local): Code {
  const ends = scope.local();
  const isOrdinary = v128.and(f64x2.ge(ends, scope.constant(MIN_NORMAL)), f64x2.lt(ends, scope.constant(Infinity)));
  return [
    ends.set(flip(scope, x)),
    choose(i64x2.all(isOrdinary), outward(scope, lnLanes(scope, ends)), scope.call(LN_OF_EXTREMES, ends)),
  ];
}

export const LN: Routine = routineOf(encloseLn);

/** From (lo, hi), either of which may be negative, zero, subnormal or infinite. */
const LN_OF_EXTREMES: Routine = routineOf((scope, ends) => {
  const [isTiny, lifted] = [scope.local(), scope.local()];
  const isLimit = v128.or(f64x2.le(ends, scope.constant(0)), f64x2.eq(ends, scope.constant(Infinity)));
  const limits = v128.select(isTiny, scope.constant(Infinity, -Number.MAX_VALUE), scope.constant(Infinity));
  return [
    isTiny.set(f64x2.lt(ends, scope.constant(MIN_NORMAL))),
    lifted.set(v128.select(isTiny, f64x2.mul(ends, scope.constant(TWO_TO_52)), ends)),
    v128.select(isLimit, limits, outward(scope, lnLanes(scope, lifted, v128.and(isTiny, scope.constant(52))))),
  ];
});

/** ln(1 + x) in each lane, for x ≥ 0. With w = 1 + x rounded, ln(w)·x/(w − 1) makes up for that rounding (Kahan). */
export const LN1P_LANES: Routine = routineOf((scope, x) =>
  scope.let(f64x2.add(x, scope.constant(1)), (w) => {
    const corrected = f64x2.mul(lnLanes(scope, w), f64x2.div(x, f64x2.sub(w, scope.constant(1))));
    return v128.select(v128.or(f64x2.eq(w, scope.constant(1)), f64x2.eq(w, scope.constant(Infinity))), x, corrected);
  }),
);

/** x·ln x falls from its limit 0 at 0 to −1/e at 1/e, and rises from there. */
export function encloseXlnx(scope: Scope, x: Local): Code {
  const [ends, normal, values] = [scope.local(), scope.local(), scope.local()];
  const passesMinimum = i64x2.all(f64x2.ge(x, scope.constant(-INVERSE_E.hi, INVERSE_E.lo)));
  const bothEnds = withoutMinusInfinity(scope, join(values, f64x2.neg(negate(values))));
  return [
    ends.set(f64x2.max(flip(scope, x), scope.constant(0))),
    // Taking a subnormal's logarithm at MIN_NORMAL is off by 5% of a result below η, which `widen` allows.
    normal.set(f64x2.max(ends, scope.constant(MIN_NORMAL))),
    values.set(flip(scope, f64x2.mul(ends, lnLanes(scope, normal)))),
    values.set(widen(scope, bothEnds, LN_ERROR + UNIT_ROUNDOFF)),
    choose(passesMinimum, f64x2.shuffle(scope.constant(INVERSE_E.hi), values, 0, 3), values),
  ];
}

function outward(scope: Scope, logarithms: Code): Code {
  return widen(scope, flip(scope, logarithms), LN_ERROR);
}

/** ln(x/2^lift) in each lane, for a positive normal x. */
export function lnLanes(scope: Scope, x: Local, lift?: Code): Code {
  const [carried, m, k, s] = Array.from({ length: 4 }, () => scope.local());
  const sqrtHalf = scope.constant(Math.SQRT1_2);
  const field = v128.or(i64x2.shrUnsigned(carried, i32.const(52)), scope.constant(TWO_TO_52));
  const exponent = f64x2.sub(field, scope.constant(TWO_TO_52 + EXPONENT_BIAS));
  const series = oddSeries(scope, f64x2.add(s, s), LN_SERIES, s);
  const [head, tail] = LN2_PARTS.map((part) => f64x2.mul(k, scope.constant(part)));
  return [
    // As integers: a significand of √2 or more carries into the exponent field. The bits of −∞ mask that field.
    carried.set(i64x2.add(i64x2.sub(x, sqrtHalf), scope.constant(1))),
    m.set(i64x2.add(v128.andNot(carried, scope.constant(-Infinity)), sqrtHalf)),
    k.set(lift ? f64x2.sub(exponent, lift) : exponent),
    s.set(f64x2.div(f64x2.sub(m, scope.constant(1)), f64x2.add(m, scope.constant(1)))),
    f64x2.add(head, f64x2.add(series, tail)),
  ];
}
