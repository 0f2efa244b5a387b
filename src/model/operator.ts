import type { Bounds } from '../interval/bounds.ts';
import type { Graph, Node } from './graph.ts';
import type { Regularity } from './regularity.ts';

export type UnaryName =
  | 'neg'
  | 'sqr'
  | 'sqrt'
  | 'exp'
  | 'ln'
  | 'xlnx'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'asinh'
  | 'acosh'
  | 'atanh'
  | 'abs'
  | 'sign'
  | 'floor'
  | 'ceil';

/** The second operand of `powInt` is a constant integer; `pow` is the real power, defined for x > 0, and at 0 if y > 0. */
export type BinaryName = 'add' | 'sub' | 'mul' | 'div' | 'powInt' | 'pow' | 'atan2' | 'min' | 'max';

export type OperatorName = UnaryName | BinaryName;

/** All that the solver knows about an operator. A unary one ignores `y`. No argument is ever empty. */
export interface Operator {
  readonly arity: 1 | 2;
  /** Encloses the values at those points of x × y where the operator is defined. */
  enclose(x: Bounds, y: Bounds): Bounds;
  /** The operator's domain and kinks, as what holds on all of x × y. */
  regularity(x: Bounds, y: Bounds): Regularity;
  /** The partial derivative by operand 0 or 1, where `z` is the result. It need be right only where `z` is smooth. */
  derivative(graph: Graph, operand: 0 | 1, x: Node, y: Node, z: Node): Node;
  /** Narrows operand 0 or 1, keeping every point of x × y where the operator is defined and its value lies in `z`. */
  invert(operand: 0 | 1, x: Bounds, y: Bounds, z: Bounds): Bounds;
}
