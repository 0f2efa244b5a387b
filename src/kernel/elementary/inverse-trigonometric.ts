// atan by a series, and asin, acos and atan2 from it. atan passes on at most the relative error of its argument.
import { UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import { HALF_PI, PI } from '../../interval/constants.ts';
import {
  ATAN_ERROR,
  ATAN_SERIES,
  HALF_PI_TAIL,
  TAN_EIGHTH_PI,
  TAN_THREE_EIGHTHS_PI,
} from '../../interval/elementary/series.ts';
import { Regularity } from '../../interval/regularity.ts';
import { divideByPositive } from '../lanes/arithmetic.ts';
import { choose, excludesZero, hi, join, minusLo, negate, roundOut } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, control, f64, f64x2, i32, i64x2, type Local, v128 } from '../wasm/instructions.ts';
import { odd, oddSeries, routineOf, widen } from './approximation.ts';

/** atan x = π/4 + atan((x − 1)/(x + 1)) = π/2 + atan(−1/x), whichever has the least argument. */
const atanLanes = odd((scope, x) => {
  const [isMiddle, isLarge, share, t] = Array.from({ length: 4 }, () => scope.local());
  const step = v128.and(isMiddle, scope.constant(1));
  const numerator = v128.select(isLarge, scope.constant(-1), f64x2.sub(x, step));
  const denominator = v128.select(isLarge, x, f64x2.add(v128.and(isMiddle, x), scope.constant(1)));
  const [head, tail] = [HALF_PI.lo, HALF_PI_TAIL].map((part) => f64x2.mul(share, scope.constant(part)));
  return [
    isMiddle.set(f64x2.gt(x, scope.constant(TAN_EIGHTH_PI))),
    isLarge.set(f64x2.gt(x, scope.constant(TAN_THREE_EIGHTHS_PI))),
    share.set(f64x2.add(v128.and(isMiddle, scope.constant(0.5)), v128.and(isLarge, scope.constant(0.5)))),
    t.set(f64x2.div(numerator, denominator)),
    f64x2.add(head, f64x2.add(oddSeries(scope, t, ATAN_SERIES, t), tail)),
  ];
});

const ATAN_LANES: Routine = routineOf(atanLanes);

export const ATAN: Routine = routineOf((scope, x) => widen(scope, atanLanes(scope, x), ATAN_ERROR));

/** asin x = atan(x/√((1 − x)(1 + x))) */
export function encloseAsin(scope: Scope, x: Local): Code {
  const tangent = withinOne(scope, x, (t, below, above) => f64x2.div(t, f64x2.sqrt(f64x2.mul(below, above))));
  return widen(scope, scope.call(ATAN_LANES, tangent), ATAN_ERROR + 4 * UNIT_ROUNDOFF);
}

/** acos x = 2·atan √((1 − x)/(1 + x)). It decreases, so the lanes start as (hi, lo). */
export function encloseAcos(scope: Scope, x: Local): Code {
  const ends = v128.xor(negate(x), scope.constant(0, -0));
  const tangent = withinOne(scope, ends, (_, below, above) => f64x2.sqrt(f64x2.div(below, above)));
  const angles = f64x2.mul(scope.call(ATAN_LANES, tangent), scope.constant(-2, 2));
  return widen(scope, angles, ATAN_ERROR + 3 * UNIT_ROUNDOFF);
}

/** Hands `body` t, 1 − t and 1 + t, for the lanes t cut to [−1, 1]. */
function withinOne(scope: Scope, lanes: Code, body: (t: Local, below: Code, above: Code) => Code): Code {
  const one = scope.constant(1);
  return scope.let(f64x2.max(f64x2.min(lanes, one), scope.constant(-1)), (t) =>
    body(t, f64x2.sub(one, t), f64x2.add(one, t)),
  );
}

/** The angle of a point (x, y) with x ≥ 0. A divisor [0, 0] is stretched a little, which only adds points. */
const RIGHT_HALF_ANGLE: Routine = {
  parameters: 2,
  body: (scope, y, x) =>
    scope.let(join(x, scope.constant(-Infinity, Number.MIN_VALUE)), (divisor) =>
      scope.call(ATAN, roundOut(scope, divideByPositive(scope, y, divisor))),
    ),
};

export const ATAN2: Routine = {
  parameters: 2,
  body: (scope, y, x) => {
    const zero = f64.const(0);
    // A quarter turn brings the upper or the lower half plane onto the right one.
    const turned = (ordinate: Code, abscissa: Code, turn: Code): Code =>
      roundOut(scope, f64x2.add(scope.call(RIGHT_HALF_ANGLE, ordinate, abscissa), turn));
    const upper = turned(negate(x), y, scope.constant(-HALF_PI.lo, HALF_PI.hi));
    const lower = turned(x, negate(y), scope.constant(HALF_PI.hi, -HALF_PI.lo));
    const left = choose(f64.le(minusLo(y), zero), upper, choose(f64.lt(hi(y), zero), lower, scope.constant(PI.hi)));
    const isOrigin = i64x2.all(f64x2.eq(v128.or(x, y), scope.constant(0)));
    return [
      control.if(
        i32.and(i32.eqz(excludesZero(scope, y)), f64.ge(minusLo(x), zero)),
        // On the negative axis the angle jumps, and at the origin there is none.
        scope.demote(Regularity.defined),
        control.if(f64.ge(hi(x), zero), scope.demote(Regularity.unknown)),
        control.if(isOrigin, scope.demote(Regularity.nowhereDefined)),
      ),
      choose(f64.le(minusLo(x), zero), scope.call(RIGHT_HALF_ANGLE, y, x), left),
    ];
  },
};
