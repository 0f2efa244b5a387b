// The backward step of propagation for the elementary functions. Each routine takes (x, y, z), and encloses the values
// of one operand at which the result lies in z. The caller intersects that with the operand.
import { UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import { HALF_PI, PI } from '../../interval/constants.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { multiply, QUOTIENT } from '../lanes/arithmetic.ts';
import { choose, meet, minusLo, negate, roundOut, withinEither } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, f64, f64x2, i32, type Local, v128 } from '../wasm/instructions.ts';
import { widen, withoutMinusInfinity } from './approximation.ts';
import { ERFC_PREIMAGE } from './error-function.ts';
import { EXP } from './exponential.ts';
import { ASINH, COSH, encloseAcosh, encloseAtanh, SINH, TANH } from './hyperbolic.ts';
import { ATAN, encloseAcos, encloseAsin } from './inverse-trigonometric.ts';
import { encloseLn, LN } from './logarithm.ts';
import { SINE_AND_COSINE, TAN } from './trigonometric.ts';

const ZERO: Code = f64.const(0);

function unary(preimage: (scope: Scope, z: Local, x: Local) => Code): Routine[] {
  return [{ parameters: 3, body: (scope, x, _, z) => preimage(scope, z, x) }];
}

function by(inverse: Routine): Routine[] {
  return unary((scope, z) => scope.call(inverse, z));
}

/** y·ln x = ln z. At x = z = 0 both logarithms are unbounded below, so that point stays. */
const BASE: Routine = {
  parameters: 3,
  body: (scope, x, y, z) => scope.call(EXP, scope.call(QUOTIENT, scope.call(LN, x), y, scope.call(LN, z))),
};

/** Likewise, but 0ʸ = 0 tells nothing of y. */
const EXPONENT: Routine = {
  parameters: 3,
  body: (scope, x, y, z) => {
    const mayVanish = i32.and(f64.ge(minusLo(x), ZERO), f64.ge(minusLo(z), ZERO));
    return choose(mayVanish, y, scope.call(QUOTIENT, y, scope.call(LN, x), scope.call(LN, z)));
  },
};

/** An operand of atan2: (x, y) = r·(cos z, sin z) with r > 0 gives its sign, and y·cos z = x·sin z its size. */
function coordinate(operand: 0 | 1): Routine {
  return {
    parameters: 3,
    body: (scope, y, x, z) => {
      const [sine, cosine] = [scope.local(), scope.local()];
      const [own, ownFactor, other, otherFactor] = operand === 0 ? [y, sine, x, cosine] : [x, cosine, y, sine];
      const side = v128.and(f64x2.gt(ownFactor, scope.constant(0)), scope.constant(Infinity));
      const product = roundOut(scope, multiply(scope, other, ownFactor, 'mixed', 'mixed', false));
      return [
        [scope.call(SINE_AND_COSINE, z), cosine.set([]), sine.set([])],
        scope.call(QUOTIENT, meet(own, side), otherFactor, product),
      ];
    },
  };
}

export const ELEMENTARY_INVERSES: Partial<Record<OperatorName, readonly Routine[]>> = {
  exp: unary(encloseLn),
  ln: by(EXP),
  // x·ln x = z means x = exp(z/x).
  xlnx: unary((scope, z, x) =>
    scope.call(EXP, scope.call(QUOTIENT, scope.constant(Infinity), meet(x, scope.constant(0, Infinity)), z)),
  ),
  pow: [BASE, EXPONENT],
  atan2: [coordinate(0), coordinate(1)],
  sin: unary((scope, z, x) =>
    scope.let(encloseAsin(scope, z), (angle) => {
      const mirrored = roundOut(scope, f64x2.add(scope.constant(-PI.lo, PI.hi), negate(angle)));
      return withinTwoBranches(scope, x, angle, mirrored);
    }),
  ),
  cos: unary((scope, z, x) =>
    scope.let(encloseAcos(scope, z), (angle) => withinTwoBranches(scope, x, angle, negate(angle))),
  ),
  tan: unary((scope, z, x) => withinRepeats(scope, x, scope.call(ATAN, z), Math.PI)),
  asin: unary((scope, z) => [scope.call(SINE_AND_COSINE, z), scope.local().set([])]),
  acos: unary((scope, z) => {
    const cosine = scope.local();
    return [scope.call(SINE_AND_COSINE, z), cosine.set([]), scope.local().set([]), cosine];
  }),
  atan: unary((scope, z) => {
    // HALF_PI.lo is the last double before the pole.
    const last = scope.constant(HALF_PI.lo);
    const tangent = scope.call(TAN, f64x2.max(f64x2.min(z, last), scope.constant(-HALF_PI.lo)));
    return v128.select(f64x2.gt(z, last), scope.constant(Infinity), tangent);
  }),
  sinh: by(ASINH),
  cosh: unary((scope, z, x) => scope.let(encloseAcosh(scope, z), (size) => withinEither(scope, x, size, negate(size)))),
  tanh: unary(encloseAtanh),
  asinh: by(SINH),
  acosh: by(COSH),
  atanh: by(TANH),
  erf: unary((scope, z) => scope.call(ERFC_PREIMAGE, roundOut(scope, f64x2.add(scope.constant(-1, 1), negate(z))))),
  erfc: by(ERFC_PREIMAGE),
};

function withinTwoBranches(scope: Scope, x: Local, first: Code, second: Code): Code {
  const [a, b] = [first, second].map((branch) => withinRepeats(scope, x, branch, 2 * Math.PI));
  return withinEither(scope, x, a, b);
}

/**
 * Bounds the members of x in the union of all branch + k·period: from above by the last repeat that starts at or before
 * x ends, and in the other lane likewise from below. Rounding can only choose a later repeat, which keeps more.
 */
function withinRepeats(scope: Scope, x: Local, branch: Code, period: number): Code {
  const upTo = (lanes: Code): Code => widen(scope, withoutMinusInfinity(scope, lanes), 4 * UNIT_ROUNDOFF);
  return scope.let(branch, (repeated) => {
    const k = f64x2.floor(upTo(f64x2.mul(f64x2.add(x, negate(repeated)), scope.constant(1 / period))));
    return roundOut(scope, f64x2.add(upTo(f64x2.mul(k, scope.constant(period))), repeated), { normal: true });
  });
}
