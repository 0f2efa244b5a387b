// The hyperbolic functions from E = eˣ − 1, and their inverses from ln(1 + x). No formula cancels, and each passes on
// at most the relative error of E or of the logarithm's argument, so the errors simply add up.
import { UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import { magnitude } from '../lanes/arithmetic.ts';
import { flip, meet } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, f64x2, type Local, v128 } from '../wasm/instructions.ts';
import { odd, routineOf, widen, withoutMinusInfinity } from './approximation.ts';
import { EXPM1_LANES, EXPM1_LANES_ERROR, MAX_EXPM1_ARGUMENT } from './exponential.ts';
import { LN1P_LANES, LN1P_LANES_ERROR } from './logarithm.ts';

/** Beyond this, asinh x and acosh x are ln(1 + x) + ln 2 to far less than an ulp. Below it, x² is finite. */
const LARGE: number = 1e20;

/** sinh x = (E + E/(E + 1))/2 */
export const SINH: Routine = routineOf((scope, x) => {
  const lanes = odd((_, size) =>
    withExpm1(scope, size, (e) => f64x2.mul(f64x2.add(e, share(scope, e, 1)), scope.constant(0.5))),
  );
  return unboundedIfCut(scope, x, widen(scope, lanes(scope, x), EXPM1_LANES_ERROR + 3 * UNIT_ROUNDOFF));
});

/** cosh x = 1 + E·(E/(E + 1))/2 */
export const COSH: Routine = routineOf((scope, x) =>
  scope.let(magnitude(scope, x), (size) => {
    const ends = withExpm1(scope, f64x2.abs(size), (e) =>
      f64x2.add(scope.constant(1), f64x2.mul(f64x2.mul(e, scope.constant(0.5)), share(scope, e, 1))),
    );
    const lanes = widen(scope, flip(scope, ends), EXPM1_LANES_ERROR + 4 * UNIT_ROUNDOFF);
    return meet(unboundedIfCut(scope, size, lanes), scope.constant(-1, Infinity));
  }),
);

/** tanh x = E/(E + 2), with E = e²ˣ − 1 */
export const TANH: Routine = routineOf((scope, x) => {
  const lanes = odd((_, size) => withExpm1(scope, f64x2.add(size, size), (e) => share(scope, e, 2)));
  return meet(widen(scope, lanes(scope, x), EXPM1_LANES_ERROR + 2 * UNIT_ROUNDOFF), scope.constant(1));
});

/** asinh x = ln(1 + x + x²/(1 + √(1 + x²))) */
export const ASINH: Routine = routineOf((scope, x) => {
  const one = scope.constant(1);
  const excess = (square: Local): Code => f64x2.div(square, f64x2.add(one, f64x2.sqrt(f64x2.add(one, square))));
  const lanes = odd((_, size) => lnOfSum(scope, size, scope.let(f64x2.mul(size, size), excess)));
  return widen(scope, lanes(scope, x), LN1P_LANES_ERROR + 6 * UNIT_ROUNDOFF);
});

/** acosh x = ln(1 + t + √(t·(t + 2))), with t = x − 1 */
export function encloseAcosh(scope: Scope, x: Local): Code {
  const ends = scope.let(f64x2.max(f64x2.sub(flip(scope, x), scope.constant(1)), scope.constant(0)), (t) =>
    lnOfSum(scope, t, f64x2.sqrt(f64x2.mul(t, f64x2.add(t, scope.constant(2))))),
  );
  return widen(scope, flip(scope, ends), LN1P_LANES_ERROR + 4 * UNIT_ROUNDOFF);
}

/** atanh x = ln(1 + 2x/(1 − x))/2 */
export function encloseAtanh(scope: Scope, x: Local): Code {
  const lanes = odd((_, size) => {
    const gap = f64x2.max(f64x2.sub(scope.constant(1), size), scope.constant(0));
    return f64x2.mul(scope.call(LN1P_LANES, f64x2.div(f64x2.add(size, size), gap)), scope.constant(0.5));
  });
  return widen(scope, withoutMinusInfinity(scope, lanes(scope, x)), LN1P_LANES_ERROR + 2 * UNIT_ROUNDOFF);
}

function withExpm1(scope: Scope, x: Code, body: (e: Local) => Code): Code {
  return scope.let(scope.call(EXPM1_LANES, f64x2.min(x, scope.constant(MAX_EXPM1_ARGUMENT))), body);
}

/** E/(E + offset) */
function share(scope: Scope, e: Local, offset: number): Code {
  return f64x2.div(e, f64x2.add(e, scope.constant(offset)));
}

/** Cutting the argument of E moves an end towards 0. That is safe for an inner end; an outer one becomes infinite. */
function unboundedIfCut(scope: Scope, x: Local, lanes: Code): Code {
  return v128.select(f64x2.gt(x, scope.constant(MAX_EXPM1_ARGUMENT)), scope.constant(Infinity), lanes);
}

/** ln(1 + x + rest), where `rest` is about x if x is large, and may then have overflowed. */
function lnOfSum(scope: Scope, x: Local, rest: Code): Code {
  return scope.let(f64x2.gt(x, scope.constant(LARGE)), (isLarge) =>
    f64x2.add(
      scope.call(LN1P_LANES, f64x2.add(x, v128.andNot(rest, isLarge))),
      v128.and(isLarge, scope.constant(Math.LN2)),
    ),
  );
}
