// A formula's value, gradient and Hessian at a point, in high precision. Derivatives are carried forward through the
// tree by textbook rules: neither the method nor the rules are the product's.
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { FUNCTIONS, powInt } from '../oracle/functions.ts';
import {
  add,
  compare,
  div,
  floor,
  fromDecimal,
  integer,
  mul,
  neg,
  order,
  type Real,
  sign,
  sqrt,
  sub,
  toDouble,
  UNDEFINED,
} from '../oracle/real.ts';
import { digamma, gaussian, zeta } from '../oracle/special.ts';
import { cos, ln, pi, sin } from '../oracle/transcendental.ts';
import { type Choice, type Formula, isChoice, isConstant, takesFirstBranch } from './formula.ts';

export interface Jet {
  readonly value: Real;
  readonly gradient: Real[];
  readonly hessian: Real[][];
}

const [ZERO, ONE, TWO] = [0, 1, 2].map(integer);
const inverse = (x: Real): Real => div(ONE, x);
const square = (x: Real): Real => mul(x, x);
const twice = (x: Real): Real => add(x, x);

/** A constant exponent that is an integer makes a power an integer one. */
function meaningOf(name: OperatorName, exponent: Formula, base: Real, y: Real): OperatorName {
  if (name !== 'pow' || !isConstant(exponent) || sign(base) > 0) return name;
  return compare(y, floor(y)) === 0 ? 'powInt' : name;
}

/** The branch that is taken, and whether the point lies on the switch. */
function branchAt(choice: Choice, [left, right, yes, no]: Formula[], point: readonly Real[]): [Formula, boolean] {
  const side = compare(valueAt(left, point), valueAt(right, point));
  return [takesFirstBranch(choice, side) ? yes : no, side === 0 && !(isFixed(left) && isFixed(right))];
}

/** Whether no variable is left once each `if` with a constant condition is replaced by its branch. */
function isFixed(formula: Formula): boolean {
  if (typeof formula !== 'object') return isConstant(formula);
  const [name, ...operands] = formula;
  if (!isChoice(name)) return operands.every(isFixed);
  return operands.slice(0, 2).every(isFixed) && isFixed(branchAt(name, operands, [])[0]);
}

/** Throws UNDEFINED outside the formula's domain. */
export function valueAt(formula: Formula, point: readonly Real[]): Real {
  if (typeof formula === 'number') return point[formula];
  if (typeof formula === 'string') return formula === 'pi' ? pi() : fromDecimal(formula);
  const [name, ...operands] = formula;
  if (isChoice(name)) return valueAt(branchAt(name, operands, point)[0], point);
  const [x, y = x] = operands.map((operand) => valueAt(operand, point));
  return FUNCTIONS[meaningOf(name, operands[1], x, y)](x, y);
}

/**
 * Throws UNDEFINED also at a jump or a vertical tangent. At a kink it takes one side, whose derivatives must then be
 * enclosed too: the whole may be smooth there, as |x|² is.
 */
export function jetAt(formula: Formula, point: readonly Real[]): Jet {
  if (typeof formula !== 'object' || isFixed(formula)) {
    const gradient = point.map((_, i) => (i === formula ? ONE : ZERO));
    return { value: valueAt(formula, point), gradient, hessian: point.map(() => point.map(() => ZERO)) };
  }
  const [written, ...operands] = formula;
  if (isChoice(written)) {
    const [branch, isOnSwitch] = branchAt(written, operands, point);
    if (isOnSwitch) throw UNDEFINED;
    return jetAt(branch, point);
  }
  const [x, y = x] = operands.map((operand) => jetAt(operand, point));
  const name = meaningOf(written, operands[1], x.value, y.value);
  const value = FUNCTIONS[name](x.value, y.value);
  switch (name) {
    case 'add':
      return sum(x, y);
    case 'sub':
      return sum(x, apply('neg', y));
    case 'mul':
      return product(x, y);
    case 'div':
      return product(x, power(y, -1));
    case 'powInt':
      return power(x, toDouble(y.value));
    case 'pow':
      return apply('exp', product(y, apply('ln', x)));
    case 'atan2': {
      if (order(x.value) > order(y.value)) return { ...apply('neg', apply('atan', product(y, power(x, -1)))), value };
      if (sign(y.value) < 0) offZero(x.value);
      return { ...apply('atan', product(x, power(y, -1))), value };
    }
    case 'min':
    case 'max':
      return compare(x.value, y.value) < 0 === (name === 'min') ? x : y;
    default:
      return chain(x, value, ...slopes(name, x.value, value));
  }
}

function offZero(x: Real): number {
  if (sign(x) === 0) throw UNDEFINED;
  return sign(x);
}

/** The first and second derivative at x of a unary operator whose value there is z. */
function slopes(name: OperatorName, x: Real, z: Real): [Real, Real] {
  // f′ = s·q^(−1/2) or f′ = 1/q, where q = a + b·x².
  const overRoot = (s: number, a: number, b: number): [Real, Real] => {
    const q = add(integer(a), mul(integer(b), square(x)));
    const first = div(integer(s), sqrt(q));
    return [first, div(mul(mul(integer(-b), x), first), q)];
  };
  const overQuadratic = (b: number): [Real, Real] => {
    const first = inverse(add(ONE, mul(integer(b), square(x))));
    return [first, mul(mul(integer(-2 * b), x), square(first))];
  };
  const overSquare = (of: Real, s: number): [Real, Real] => [
    inverse(square(of)),
    div(mul(integer(2 * s), z), square(of)),
  ];
  const bell = (height: number): [Real, Real] => {
    const first = mul(integer(height), gaussian(x));
    return [first, mul(neg(twice(x)), first)];
  };
  const flat = (distanceToJump: Real): [Real, Real] => {
    offZero(distanceToJump);
    return [ZERO, ZERO];
  };
  const rules: Partial<Record<OperatorName, () => [Real, Real]>> = {
    neg: () => [integer(-1), ZERO],
    sqr: () => [twice(x), TWO],
    sqrt: () => [inverse(twice(z)), inverse(mul(integer(-4), mul(x, z)))],
    exp: () => [z, z],
    ln: () => [inverse(x), neg(inverse(square(x)))],
    xlnx: () => [add(ln(x), ONE), inverse(x)],
    sin: () => [cos(x), neg(z)],
    cos: () => [neg(sin(x)), neg(z)],
    tan: () => overSquare(cos(x), 1),
    asin: () => overRoot(1, 1, -1),
    acos: () => overRoot(-1, 1, -1),
    atan: () => overQuadratic(1),
    sinh: () => [FUNCTIONS.cosh(x, x), z],
    cosh: () => [FUNCTIONS.sinh(x, x), z],
    tanh: () => overSquare(FUNCTIONS.cosh(x, x), -1),
    asinh: () => overRoot(1, 1, 1),
    acosh: () => overRoot(1, -1, 1),
    atanh: () => overQuadratic(-1),
    erf: () => bell(2),
    erfc: () => bell(-2),
    gamma: () => [mul(z, digamma(x)), mul(z, add(square(digamma(x)), zeta(x, 2)))],
    lgamma: () => [digamma(x), zeta(x, 2)],
    abs: () => [integer(sign(x) || -1), ZERO],
    sign: () => flat(x),
    floor: () => flat(sub(x, z)),
    ceil: () => flat(sub(x, z)),
  };
  const rule = rules[name];
  if (!rule) throw new Error(`the oracle has no derivative for ${name}`);
  return rule();
}

function apply(name: OperatorName, x: Jet): Jet {
  const value = FUNCTIONS[name](x.value, x.value);
  return chain(x, value, ...slopes(name, x.value, value));
}

function power(x: Jet, n: number): Jet {
  const term = (factor: bigint, exponent: number): Real =>
    factor === 0n ? ZERO : mul(integer(factor), powInt(x.value, exponent));
  return chain(x, term(1n, n), term(BigInt(n), n - 1), term(BigInt(n) * BigInt(n - 1), n - 2));
}

function chain({ gradient, hessian }: Jet, value: Real, first: Real, second: Real): Jet {
  return {
    value,
    gradient: gradient.map((slope) => mul(first, slope)),
    hessian: hessian.map((row, i) => row.map((h, j) => add(mul(first, h), mul(second, mul(gradient[i], gradient[j]))))),
  };
}

function sum(x: Jet, y: Jet): Jet {
  return {
    value: add(x.value, y.value),
    gradient: x.gradient.map((slope, i) => add(slope, y.gradient[i])),
    hessian: x.hessian.map((row, i) => row.map((h, j) => add(h, y.hessian[i][j]))),
  };
}

function product(x: Jet, y: Jet): Jet {
  const half = (a: Jet, b: Jet): Jet => ({
    value: ZERO,
    gradient: a.gradient.map((slope) => mul(slope, b.value)),
    hessian: a.hessian.map((row, i) => row.map((h, j) => add(mul(h, b.value), mul(a.gradient[i], b.gradient[j])))),
  });
  return { ...sum(half(x, y), half(y, x)), value: mul(x.value, y.value) };
}
