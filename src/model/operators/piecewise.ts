import { neg } from '../../interval/arithmetic.ts';
import { type Bounds, contains, EMPTY, intersect, isEmpty } from '../../interval/bounds.ts';
import { NON_NEGATIVE, WITHIN_ONE } from '../../interval/constants.ts';
import { abs, ceil, floor, max, min, sign } from '../../interval/piecewise.ts';
import { Regularity } from '../../interval/regularity.ts';
import { addUp } from '../../interval/rounding.ts';
import type { Builder, Node, Operator } from './operator.ts';
import { Cost, JUMPING, KINKED, unary, withMagnitude } from './rows.ts';

export const PIECEWISE: Record<'abs' | 'sign' | 'floor' | 'ceil' | 'min' | 'max', Operator> = {
  abs: unary({
    ...KINKED,
    monotonicity: 'none',
    convexity: 'convex',
    period: null,
    cost: Cost.addition,
    enclose: abs,
    regularity: breakAtZero,
    derivative: (graph, x) => graph.apply('sign', x),
    preimage: (z, x) => withMagnitude(x, intersect(z, NON_NEGATIVE)),
  }),
  sign: unary({
    ...JUMPING,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.division,
    enclose: sign,
    regularity: breakAtZero,
    derivative: flat,
    preimage: (z) => {
      const signs = integersIn(intersect(z, WITHIN_ONE));
      return isEmpty(signs) ? EMPTY : { lo: signs.lo < 0 ? -Infinity : 0, hi: signs.hi > 0 ? Infinity : 0 };
    },
  }),
  floor: unary({
    ...JUMPING,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.division,
    enclose: floor,
    regularity: breaksAtIntegers,
    derivative: flat,
    preimage: withFloorIn,
  }),
  ceil: unary({
    ...JUMPING,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.division,
    enclose: ceil,
    regularity: breaksAtIntegers,
    derivative: flat,
    preimage: (z) => neg(withFloorIn(neg(z))),
  }),
  min: {
    arity: 2,
    ...KINKED,
    monotonicity: ['increasing', 'increasing'],
    convexity: 'concave',
    period: null,
    cost: Cost.addition,
    enclose: min,
    regularity: breakWhereEqual,
    derivative: (graph, operand, x, y) => step(graph, operand === 0 ? 'sub' : 'add', x, y),
    invert: (operand, x, y, z) => (operand === 0 ? withMinimum(x, y, z) : withMinimum(y, x, z)),
  },
  max: {
    arity: 2,
    ...KINKED,
    monotonicity: ['increasing', 'increasing'],
    convexity: 'convex',
    period: null,
    cost: Cost.addition,
    enclose: max,
    regularity: breakWhereEqual,
    derivative: (graph, operand, x, y) => step(graph, operand === 0 ? 'add' : 'sub', x, y),
    invert: (operand, x, y, z) =>
      neg(operand === 0 ? withMinimum(neg(x), neg(y), neg(z)) : withMinimum(neg(y), neg(x), neg(z))),
  },
};

function breakAtZero(x: Bounds): Regularity {
  return contains(x, 0) ? Regularity.defined : Regularity.smooth;
}

function breaksAtIntegers(x: Bounds): Regularity {
  return isEmpty(integersIn(x)) ? Regularity.smooth : Regularity.defined;
}

function breakWhereEqual(x: Bounds, y: Bounds): Regularity {
  return isEmpty(intersect(x, y)) ? Regularity.smooth : Regularity.defined;
}

function flat(graph: Builder): Node {
  return graph.number(0);
}

/** (1 ± sign(x − y))/2. On a box that holds the kink, it encloses the slope of each side that the box reaches into. */
function step(graph: Builder, direction: 'add' | 'sub', x: Node, y: Node): Node {
  const side = graph.apply('sign', graph.apply('sub', x, y));
  return graph.apply('mul', graph.number(0.5), graph.apply(direction, graph.number(1), side));
}

function integersIn(x: Bounds): Bounds {
  return intersect(ceil({ lo: x.lo, hi: Infinity }), floor({ lo: -Infinity, hi: x.hi }));
}

function withFloorIn(z: Bounds): Bounds {
  const values = integersIn(z);
  return isEmpty(values) ? EMPTY : { lo: values.lo, hi: addUp(values.hi, 1) };
}

/** An operand is never below the minimum, and it is the minimum if the other operand cannot be. */
function withMinimum(x: Bounds, other: Bounds, z: Bounds): Bounds {
  if (other.hi < z.lo) return EMPTY;
  return intersect(x, other.lo > z.hi ? z : { lo: z.lo, hi: Infinity });
}
