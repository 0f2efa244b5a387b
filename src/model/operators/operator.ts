import type { Bounds } from '../../interval/bounds.ts';
import type { Regularity } from '../../interval/regularity.ts';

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
  | 'erf'
  | 'erfc'
  | 'gamma'
  | 'lgamma'
  | 'digamma'
  | 'abs'
  | 'sign'
  | 'floor'
  | 'ceil';

/** The second operand of `powInt` and of `zeta` is a constant integer; `pow` is the real power, defined for x > 0, and at 0 if y > 0. */
export type BinaryName =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'powInt'
  | 'pow'
  | 'atan2'
  | 'min'
  | 'max'
  | 'zeta'
  | 'comparison'
  | 'same'
  | 'atLeast'
  | 'offZero';

export type OperatorName = UnaryName | BinaryName;

/** The index of a node in its graph. A node's operands have smaller indices. */
export type Node = number;
export type NodeKind = OperatorName | 'constant' | 'variable';

/** What a row needs of the expression graph, to write a derivative in it. */
export interface Builder {
  apply(name: OperatorName, x: Node, y?: Node): Node;
  realPower(x: Node, y: Node): Node;
  number(x: number): Node;
  pi(): Node;
  doubleOf(node: Node): number | undefined;
}

/** Each gives x where a branch of an `if` is taken. Elsewhere it gives a number near x, of the kind that it names. */
export interface Guard {
  /** `least` is −1 or more. A result other than x is less than ⅛ above it. */
  atLeast(x: Node, least: number): Node;
  positive(x: Node): Node;
  nonzero(x: Node): Node;
}

/** In the weak sense, so `floor` is increasing; and across gaps of the domain too, so `tan` is not. */
export type Monotonicity = 'increasing' | 'decreasing' | 'none';

/** In all operands together. Anything but `none` also says that the domain is convex. */
export type Convexity = 'linear' | 'convex' | 'concave' | 'none';

/** What holds of an operator on its whole domain. Proofs rest on these, and no other file keeps a list of names. */
export interface Facts {
  /** No jump anywhere on its domain. A pole is not in the domain. */
  readonly isContinuous: boolean;
  /** No kink or jump inside its domain. The slope may be infinite at an edge, as that of √x is. */
  readonly isSmooth: boolean;
  /** For each operand, while the other is fixed. */
  readonly monotonicity: readonly Monotonicity[];
  readonly convexity: Convexity;
  /** Encloses the least period in the first operand. */
  readonly period: Bounds | null;
  /** The rough running time of its enclosure, in units of one addition. */
  readonly cost: number;
}

/** All that the solver knows about an operator. A unary one ignores `y`. No argument is ever empty. */
export interface Operator extends Facts {
  readonly arity: 1 | 2;
  /** Encloses the values at those points of x × y where the operator is defined. */
  enclose(x: Bounds, y: Bounds): Bounds;
  /** The operator's domain and kinks, as what holds on all of x × y. */
  regularity(x: Bounds, y: Bounds): Regularity;
  /** The operation, with guards that keep it in its domain. Only an operator that is defined everywhere needs none. */
  guarded?(graph: Builder, guard: Guard, x: Node, y: Node): Node;
  /** The result is x itself wherever y is at most this. */
  readonly equalsFirstUpTo?: number;
  /** The partial derivative by operand 0 or 1, where `z` is the result. It need be right only where `z` is smooth. */
  derivative(graph: Builder, operand: 0 | 1, x: Node, y: Node, z: Node): Node;
  /** Narrows operand 0 or 1, keeping every point of x × y where the operator is defined and its value lies in `z`. */
  invert(operand: 0 | 1, x: Bounds, y: Bounds, z: Bounds): Bounds;
}
