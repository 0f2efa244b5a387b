// What the rows of the operator table are built from.
import { divExtended, neg } from '../../interval/arithmetic.ts';
import { type Bounds, contains, hull, intersect } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Builder, Facts, Monotonicity, Node, Operator, OperatorName } from './operator.ts';

type Breaks = Pick<Facts, 'isContinuous' | 'isSmooth'>;

export const SMOOTH: Breaks = { isContinuous: true, isSmooth: true };
export const KINKED: Breaks = { isContinuous: true, isSmooth: false };
export const JUMPING: Breaks = { isContinuous: false, isSmooth: false };

export enum Cost {
  addition = 1,
  division = 3,
  elementary = 12,
  special = 40,
}

/** The row of an operator with one operand. */
interface UnaryRow extends Omit<Facts, 'monotonicity'> {
  readonly monotonicity: Monotonicity;
  enclose(x: Bounds): Bounds;
  /** Only an operator that is defined and smooth on the whole line may leave this out. */
  regularity?(x: Bounds): Regularity;
  guarded?: Operator['guarded'];
  derivative(graph: Builder, x: Node, z: Node): Node;
  /** Encloses the members of x whose value lies in z. It may reach beyond x. */
  preimage(z: Bounds, x: Bounds): Bounds;
}

export function unary({ monotonicity, regularity, derivative, preimage, ...row }: UnaryRow): Operator {
  if (!regularity && !row.isSmooth) throw new Error('an operator with kinks or jumps must say where they are');
  return {
    ...row,
    arity: 1,
    monotonicity: [monotonicity],
    regularity: regularity ?? smooth,
    derivative: (graph, _operand, x, _y, z) => derivative(graph, x, z),
    invert: (_operand, x, _y, z) => intersect(x, preimage(z, x)),
  };
}

export function smooth(): Regularity {
  return Regularity.smooth;
}

/** For an operator that is defined and smooth strictly between two ends. */
export function openDomain({ lo, hi }: Bounds): (x: Bounds) => Regularity {
  return (x) => {
    if (x.hi <= lo || x.lo >= hi) return Regularity.nowhereDefined;
    return x.lo > lo && (x.hi < hi || hi === Infinity) ? Regularity.smooth : Regularity.unknown;
  };
}

/** For an operator that is also defined at the two ends, though not smooth there. */
export function closedDomain({ lo, hi }: Bounds): (x: Bounds) => Regularity {
  return (x) => {
    if (x.hi < lo || x.lo > hi) return Regularity.nowhereDefined;
    if (x.lo < lo || x.hi > hi) return Regularity.unknown;
    return x.lo > lo && (x.hi < hi || hi === Infinity) ? Regularity.smooth : Regularity.defined;
  };
}

/** For an operator that is smooth but for a pole at 0. */
export function poleAtZero(x: Bounds): Regularity {
  if (!contains(x, 0)) return Regularity.smooth;
  return x.lo === x.hi ? Regularity.nowhereDefined : Regularity.unknown;
}

/** The guard of an operator that is defined for x > 0. */
export function positiveOperand(name: OperatorName): Operator['guarded'] {
  return (graph, guard, x) => graph.apply(name, guard.positive(x));
}

/** The guard of an operator that is defined for |x| ≤ `size`. */
export function operandWithin(size: number, name: OperatorName): Operator['guarded'] {
  return (graph, guard, x) => {
    const negated = guard.atLeast(graph.apply('neg', guard.atLeast(x, -size)), -size);
    return graph.apply(name, graph.apply('neg', negated));
  };
}

/** The hull of the members of x that lie in either piece. */
export function withinEither(x: Bounds, first: Bounds, second: Bounds): Bounds {
  return hull(intersect(x, first), intersect(x, second));
}

/** The members of x whose magnitude lies in `size`, which has no negative member. */
export function withMagnitude(x: Bounds, size: Bounds): Bounds {
  return withinEither(x, neg(size), size);
}

/** The members of x that some member of `factor` multiplies into `product`. */
export function withProduct(x: Bounds, factor: Bounds, product: Bounds): Bounds {
  return withinEither(x, ...divExtended(product, factor));
}

export function reciprocal(graph: Builder, x: Node): Node {
  return graph.apply('div', graph.number(1), x);
}

export function onePlusSquare(graph: Builder, x: Node): Node {
  return graph.apply('add', graph.number(1), graph.apply('sqr', x));
}

export function oneMinusSquare(graph: Builder, x: Node): Node {
  return graph.apply('sub', graph.number(1), graph.apply('sqr', x));
}
