import type { Regularity } from '../../interval/regularity.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import type { Code, Local, ValueType } from '../wasm/instructions.ts';

/** A WebAssembly function of `f64x2` values. A module holds those routines that its code calls. */
export interface Routine {
  readonly parameters: number;
  /** How many values it leaves; one if not given. */
  readonly results?: number;
  body(scope: Scope, ...parameters: Local[]): Code;
}

/** What the body of a routine can ask for. */
export interface Scope {
  /** A fresh local variable; an `f64x2` if no type is given. */
  local(type?: ValueType): Local;
  /** Computes an `f64x2` once, for a body that uses it several times. */
  let(value: Code, body: (value: Local) => Code): Code;
  /** A pair of doubles, from memory: V8 loads one faster than it builds one. */
  constant(first: number, second?: number): Code;
  call(routine: Routine, ...operands: Code[]): Code;
  /** Records that the formula is at most this regular on the box. */
  demote(regularity: Regularity): Code;
  /** The operator's enclosure by the scalar table, which also demotes. Slow: it crosses into JavaScript. */
  scalar(name: OperatorName, x: Code, y?: Code): Code;
  /** The narrowed operand by the scalar table. Slow likewise. */
  scalarInverse(name: OperatorName, operand: 0 | 1, x: Code, y: Code, z: Code): Code;
}
