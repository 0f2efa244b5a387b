// The code that encloses each operator. One that has none here falls back on the scalar table.

import { Regularity } from '../interval/regularity.ts';
import { GUARD_OFF } from '../model/operators/conditional.ts';
import type { OperatorName } from '../model/operators/operator.ts';
import { ELEMENTARY_ENCLOSURES, encloseZeta } from './elementary/index.ts';
import {
  divide,
  divideByNegative,
  divideByPositive,
  magnitude,
  multiply,
  requirePositive,
  signedPower,
  squareRoot,
} from './lanes/arithmetic.ts';
import { choose, excludesZero, flip, hi, isInverted, meet, minusLo, negate, roundOut } from './lanes/lanes.ts';
import type { Scope } from './lanes/routine.ts';
import type { Operation } from './operation.ts';
import { type Code, control, f64, f64x2, i32, type Local, v128 } from './wasm/instructions.ts';

/** Up to here n roundings of relative size u stay below 2·n·u with room to spare. */
const MAX_EXPONENT: number = 1 << 20;

type Enclosure = (scope: Scope, x: Local, y: Local, operation: Operation) => Code;

const round = (scope: Scope, nearest: Code, { z, bounded, normal }: Operation): Code =>
  roundOut(scope, nearest, { sign: z, bounded, normal });
const roundSum = (scope: Scope, nearest: Code, { z, bounded }: Operation): Code =>
  roundOut(scope, nearest, { sign: z, bounded, normal: true });
const size = (scope: Scope, x: Local, operation: Operation): Code =>
  operation.x === 'positive' ? x : magnitude(scope, x);

/** A box that merely touches a kink or a jump is not smooth, so every test of clearance is strict. */
function smoothIf(scope: Scope, clear: Code, operation: Operation): Code {
  return operation.regularity === Regularity.smooth ? [] : control.if(i32.eqz(clear), scope.demote(Regularity.defined));
}

const areApart = (x: Local, y: Local): Code => v128.any(f64x2.lt(x, f64x2.neg(negate(y))));
const isBelow = (x: Local, y: Local): Code => f64.lt(hi(x), f64.neg(minusLo(y)));
const isOff = (level: Local): Code => f64.lt(hi(level), f64.const(GUARD_OFF));
const holdsNoInteger = (x: Local): Code => f64.gt(f64.ceil(f64.neg(minusLo(x))), hi(x));

const ENCLOSURES: Partial<Record<OperatorName, Enclosure>> = {
  neg: (_, x) => negate(x),
  add: (scope, x, y, operation) => roundSum(scope, f64x2.add(x, y), operation),
  sub: (scope, x, y, operation) => roundSum(scope, f64x2.add(x, negate(y)), operation),
  mul: (scope, x, y, operation) =>
    round(scope, multiply(scope, x, y, operation.x, operation.y, operation.bounded), operation),
  div: (scope, x, y, operation) => {
    const byOneSign = operation.y === 'positive' ? divideByPositive : divideByNegative;
    const hasPole = operation.regularity < Regularity.defined || operation.y === 'mixed';
    return round(scope, (hasPole ? divide : byOneSign)(scope, x, y), operation);
  },
  sqr: (scope, x, _, operation) => round(scope, signedPower(scope, size(scope, x, operation), 2), operation),
  powInt: (scope, x, y, operation) => {
    const { exponent, z, bounded, normal } = operation;
    const n = Math.abs(exponent);
    if (n === 0 || n > MAX_EXPONENT) return scope.scalar('powInt', x, y);
    const base = n % 2 === 0 ? size(scope, x, operation) : x;
    const reciprocal = (of: Local): Code =>
      scope.let(scope.constant(-1, 1), (one) => roundOut(scope, divide(scope, one, of)));
    const power = signedPower(scope, exponent > 0 ? base : scope.let(base, reciprocal), n);
    return roundOut(scope, power, { sign: z, bounded, normal, roundings: n });
  },
  sqrt: (scope, x, _, operation) => [
    operation.regularity === Regularity.smooth ? [] : requirePositive(scope, x),
    roundOut(scope, squareRoot(scope, x), { sign: 'positive', bounded: true, normal: true }),
  ],
  zeta: (scope, x, y, { exponent }) => encloseZeta(scope, x, y, exponent),
  abs: (scope, x, _, operation) => [smoothIf(scope, excludesZero(scope, x), operation), magnitude(scope, x)],
  sign: (scope, x, _, operation) => [
    smoothIf(scope, excludesZero(scope, x), operation),
    v128.and(f64x2.ne(x, scope.constant(0)), v128.or(v128.and(x, scope.constant(-0)), scope.constant(1))),
  ],
  min: (scope, x, y, operation) => [
    smoothIf(scope, areApart(x, y), operation),
    f64x2.shuffle(f64x2.max(x, y), f64x2.min(x, y), 0, 3),
  ],
  max: (scope, x, y, operation) => [
    smoothIf(scope, areApart(x, y), operation),
    f64x2.shuffle(f64x2.min(x, y), f64x2.max(x, y), 0, 3),
  ],
  // x < y throughout if x.hi < y.lo, and somewhere if x.lo < y.hi.
  comparison: (scope, x, y, operation) => [
    smoothIf(scope, areApart(x, y), operation),
    v128.and(f64x2.lt(flip(scope, f64x2.neg(negate(x))), flip(scope, y)), scope.constant(-1, 1)),
  ],
  same: (scope, x, y) =>
    scope.let(meet(x, y), (both) => [control.if(isInverted(both), scope.demote(Regularity.nowhereDefined)), both]),
  atLeast: (scope, x, y, operation) => {
    const isOn = f64.lt(minusLo(y), f64.const(-GUARD_OFF));
    const raised = f64x2.shuffle(control.select(isOn, f64x2.min(x, y), x), f64x2.max(x, y), 0, 3);
    const isClear = i32.or(isBelow(y, x), i32.and(isOn, isBelow(x, y)));
    return choose(isOff(y), x, [smoothIf(scope, isClear, operation), raised]);
  },
  // Only a box that reaches across the level is left to the scalar table.
  offZero: (scope, x, y) =>
    scope.let(magnitude(scope, x), (size) =>
      choose(isBelow(y, size), x, choose(isBelow(size, y), y, scope.scalar('offZero', x, y))),
    ),
  floor: (scope, x, _, operation) => [
    smoothIf(scope, holdsNoInteger(x), operation),
    flip(scope, f64x2.floor(flip(scope, x))),
  ],
  ceil: (scope, x, _, operation) => [
    smoothIf(scope, holdsNoInteger(x), operation),
    flip(scope, f64x2.ceil(flip(scope, x))),
  ],
};

/** Encloses the operation, and demotes the pass's regularity to what holds of it. */
export function enclosureCode(scope: Scope, x: Local, y: Local, operation: Operation): Code {
  const elementary = ELEMENTARY_ENCLOSURES[operation.name];
  if (elementary) return scope.call(elementary, ...[x, y].slice(0, elementary.parameters));
  return ENCLOSURES[operation.name]?.(scope, x, y, operation) ?? scope.scalar(operation.name, x, y);
}
