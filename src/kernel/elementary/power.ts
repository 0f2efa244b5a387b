// Real powers and roots, from exp and ln in interval arithmetic.
import { Regularity } from '../../interval/regularity.ts';
import { divideByPositive, multiply, requirePositive, squareRoot } from '../lanes/arithmetic.ts';
import { choose, hi, meet, minusLo, negate, roundOut, withinEither } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, control, f64, f64x2, i32, type Local } from '../wasm/instructions.ts';
import { EXP } from './exponential.ts';
import { LN } from './logarithm.ts';

const ZERO: Code = f64.const(0);

export const POW: Routine = {
  parameters: 2,
  body: (scope, x, y) => [
    control.if(
      f64.ge(minusLo(x), ZERO),
      requirePositive(scope, x),
      // 0ʸ is defined only for y > 0.
      control.if(f64.ge(minusLo(y), ZERO), scope.demote(Regularity.unknown)),
      control.if(i32.and(f64.le(hi(x), ZERO), f64.le(hi(y), ZERO)), scope.demote(Regularity.nowhereDefined)),
    ),
    choose(
      f64.gt(hi(x), ZERO),
      scope.let(scope.call(LN, x), (logarithm) =>
        scope.call(EXP, roundOut(scope, multiply(scope, logarithm, y, 'mixed', 'mixed', false))),
      ),
      scope.constant(0),
    ),
  ],
};

/** The inverse of `powInt` for one exponent, as a routine of (x, y, z). */
export function integerRootRoutine(exponent: number): Routine | undefined {
  if (exponent === 0 || !Number.isInteger(exponent)) return undefined;
  return {
    parameters: 3,
    body: (scope, x, _, z) => {
      const nothing = scope.constant(-Number.MAX_VALUE);
      // A negative power is never 0.
      const reaches = exponent > 0 ? f64.ge : f64.gt;
      const bases = (power: Local): Code => choose(reaches(hi(power), ZERO), root(scope, power, exponent), nothing);
      if (exponent % 2 === 0) return scope.let(bases(z), (size) => withinEither(scope, x, size, negate(size)));
      return withinEither(scope, x, bases(z), scope.let(scope.let(negate(z), bases), negate));
    },
  };
}

/** The non-negative n-th roots of the non-negative members of z. The upper end is never 0. */
function root(scope: Scope, z: Local, n: number): Code {
  if (n < 0) {
    const reciprocal = (size: Local): Code =>
      scope.let(scope.constant(-1, 1), (one) => divideByPositive(scope, one, size));
    return roundOut(scope, scope.let(root(scope, z, -n), reciprocal), { sign: 'positive' });
  }
  if (n === 1) return meet(roundOut(scope, z), scope.constant(0, Infinity));
  if (n % 2 === 1) return scope.call(EXP, roundOut(scope, f64x2.div(scope.call(LN, z), scope.constant(n))));
  const halved = roundOut(scope, squareRoot(scope, z), { sign: 'positive', bounded: true, normal: true });
  return scope.let(halved, (rest) => root(scope, rest, n / 2));
}
