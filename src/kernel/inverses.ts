// The code that narrows an operand, given the result: the backward step of propagation. Each keeps every point at which
// the operator is defined and has its value in z. One that has no code here falls back on the scalar table.

import { Regularity } from '../interval/regularity.ts';
import { GUARD_OFF } from '../model/operators/conditional.ts';
import type { OperatorName } from '../model/operators/operator.ts';
import { ELEMENTARY_INVERSES, integerRootRoutine } from './elementary/index.ts';
import { multiply, QUOTIENT, signedPower, squareRoot } from './lanes/arithmetic.ts';
import { hi, isInverted, join, meet, minusLo, negate, roundOut, type Sign, withinEither } from './lanes/lanes.ts';
import type { Scope } from './lanes/routine.ts';
import type { Operation } from './operation.ts';
import { type Code, control, f64, f64x2, i32, type Local } from './wasm/instructions.ts';

/** `own` is the operand to narrow, and `other` the operator's other one. */
type Inverse = (scope: Scope, own: Local, other: Local, z: Local, operand: 0 | 1, operation: Operation) => Code;

function withMagnitude(scope: Scope, x: Local, size: Code, sign: Sign): Code {
  if (sign === 'positive') return size;
  return scope.let(size, (r) => (sign === 'negative' ? negate(r) : withinEither(scope, x, r, negate(r))));
}

const sum = (scope: Scope, x: Code, y: Code, { bounded }: Operation): Code =>
  roundOut(scope, f64x2.add(x, y), { bounded, normal: true });

/** No operand of a minimum lies below it, and an operand is the minimum itself if the other lies above it. */
const invertMin = (scope: Scope, other: Local, z: Local): Code =>
  control.select(f64.gt(f64.neg(minusLo(other)), hi(z)), z, join(z, scope.constant(-Infinity, Infinity)));

/** Where the level cannot be the result, x is. The level itself is not worth narrowing. */
const invertGuard: Inverse = (scope, own, other, z, operand) => {
  if (operand === 1) return own;
  const isOff = f64.le(hi(other), f64.const(GUARD_OFF));
  return control.select(i32.or(isOff, scope.let(meet(other, z), isInverted)), z, own);
};

const INVERSES: Partial<Record<OperatorName, Inverse>> = {
  neg: (_scope, _own, _other, z) => negate(z),
  add: (scope, _own, other, z, _operand, operation) => sum(scope, z, negate(other), operation),
  sub: (scope, _own, other, z, operand, operation) => sum(scope, other, operand === 0 ? z : negate(z), operation),
  mul: (scope, own, other, z) => scope.call(QUOTIENT, own, other, z),
  div: (scope, own, other, z, operand, operation) =>
    operand === 0
      ? roundOut(scope, multiply(scope, z, other, operation.z, operation.y, operation.bounded))
      : scope.call(QUOTIENT, own, z, other),
  sqr: (scope, own, _other, z, _operand, operation) => {
    const root = roundOut(scope, squareRoot(scope, z), { sign: 'positive', bounded: true, normal: true });
    return withMagnitude(scope, own, root, operation.x);
  },
  sqrt: (scope, _own, _other, z) =>
    meet(roundOut(scope, signedPower(scope, meet(z, scope.constant(0, Infinity)), 2)), scope.constant(0, Infinity)),
  abs: (scope, own, _other, z, _operand, operation) => withMagnitude(scope, own, z, operation.x),
  comparison: (scope, own, other, z, operand) => {
    const [below, above] = [
      join(other, scope.constant(Infinity, -Infinity)),
      join(other, scope.constant(-Infinity, Infinity)),
    ];
    const [ifTrue, ifFalse] = operand === 0 ? [below, above] : [above, below];
    return control.select(
      f64.lt(minusLo(z), f64.const(0)),
      ifTrue,
      control.select(f64.lt(hi(z), f64.const(1)), ifFalse, own),
    );
  },
  same: (_scope, _own, other, z) => meet(other, z),
  atLeast: invertGuard,
  offZero: invertGuard,
  min: (scope, _own, other, z) => invertMin(scope, other, z),
  max: (scope, _own, other, z) =>
    scope.let(
      scope.let(negate(other), (minusOther) => scope.let(negate(z), (minusZ) => invertMin(scope, minusOther, minusZ))),
      negate,
    ),
};

/** The narrowed operand. An inverted result means that nothing is left. */
export function inverseCode(scope: Scope, x: Local, y: Local, z: Local, operand: 0 | 1, operation: Operation): Code {
  const { name, exponent } = operation;
  const [own, other] = operand === 0 ? [x, y] : [y, x];
  const elementary = name === 'powInt' ? integerRootRoutine(exponent) : ELEMENTARY_INVERSES[name]?.[operand];
  if (elementary) return meet(own, scope.call(elementary, x, y, z));
  const narrowed = INVERSES[name]?.(scope, own, other, z, operand, operation);
  return meet(own, narrowed ?? scope.scalarInverse(name, operand, x, y, z));
}

/** Whether the inverse is costly enough to skip when it cannot narrow: z is unchanged, and all of x × y is the domain. */
export function isWorthSkipping({ name, regularity }: Operation): boolean {
  return regularity >= Regularity.defined && name !== 'add' && name !== 'sub' && name !== 'neg';
}
