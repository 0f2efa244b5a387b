// The way out of WebAssembly to the operator table, for what has no compiled code: huge angles, rare inverses.
import { type Bounds, ENTIRE, isEmpty } from '../interval/bounds.ts';
import { Regularity } from '../interval/regularity.ts';
import { invariant } from '../model/invariant.ts';
import type { Operator, OperatorName } from '../model/operators/operator.ts';
import { OPERATORS } from '../model/operators.ts';
import { Address } from './wasm/layout.ts';

/** Stands for the empty set in a backward pass: it stays empty under intersection, and has no −∞ lane. */
const INVERTED = { lo: Number.MAX_VALUE, hi: -Number.MAX_VALUE };
const NAMES = Object.keys(OPERATORS) as OperatorName[];
/** A request asks for the inverse for operand 0 or 1, or for this. */
const ENCLOSE = 2;

/** The number by which code asks for an operator's enclosure, or for its inverse for one operand. */
export function scalarRequest(name: OperatorName, operand?: 0 | 1): number {
  return 4 * NAMES.indexOf(name) + (operand ?? ENCLOSE);
}

/** What a pass asks in the tests, when it finds that its box leaves the kernel's domain. */
export const OUTSIDE_DOMAIN = -1;

/** The arena, as the gate sees it. */
interface Registers {
  readonly regularity: Int32Array;
  read(address: number): Bounds;
  write(address: number, x: Bounds): void;
}

export function serveScalarRequest(arena: Registers, request: number): void {
  invariant(request !== OUTSIDE_DOMAIN, "a box lies within its kernel's domain");
  const operator = OPERATORS[NAMES[request >> 2]];
  const operand = request & 3;
  if (operand === ENCLOSE) enclose(arena, operator);
  else invert(arena, operator, operand as 0 | 1);
}

function enclose(arena: Registers, operator: Operator): void {
  const x = arena.read(Address.x);
  const y = operator.arity === 2 ? arena.read(Address.y) : x;
  // An operand is empty only once the pass has found the formula undefined.
  const result = isEmpty(x) || isEmpty(y) ? INVERTED : operator.enclose(x, y);
  const level = isEmpty(result) ? Regularity.nowhereDefined : operator.regularity(x, y);
  arena.regularity[0] = Math.min(arena.regularity[0], level);
  arena.write(Address.z, isEmpty(result) ? ENTIRE : result);
}

function invert(arena: Registers, operator: Operator, operand: 0 | 1): void {
  const [x, y, z] = [arena.read(Address.x), arena.read(Address.y), arena.read(Address.z)];
  const result = isEmpty(x) || isEmpty(y) || isEmpty(z) ? INVERTED : operator.invert(operand, x, y, z);
  arena.write(Address.z, isEmpty(result) ? INVERTED : result);
}
