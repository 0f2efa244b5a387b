// The operators in which `if` is written out. src/model/conditional.ts puts them together.
import { neg } from '../../interval/arithmetic.ts';
import { type Bounds, contains, EMPTY, hull, intersect, isEmpty } from '../../interval/bounds.ts';
import { abs } from '../../interval/piecewise.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Builder, Facts, Node, Operator } from './operator.ts';
import { Cost, JUMPING, SMOOTH, smooth, withinEither } from './rows.ts';

/** A guard whose level is at most this does nothing. It lies below the edge of every domain. */
export const GUARD_OFF = -2;

const atMost = (hi: number): Bounds => ({ lo: -Infinity, hi });
const atLeast = (lo: number): Bounds => ({ lo, hi: Infinity });

const GUARD: Pick<Operator, 'arity' | 'equalsFirstUpTo'> & Facts = {
  arity: 2,
  ...JUMPING,
  monotonicity: ['increasing', 'increasing'],
  convexity: 'none',
  period: null,
  cost: Cost.addition,
  equalsFirstUpTo: GUARD_OFF,
};

export const CONDITIONAL: Record<'comparison' | 'same' | 'atLeast' | 'offZero', Operator> = {
  // 1 if x < y, and otherwise 0.
  comparison: {
    arity: 2,
    ...JUMPING,
    monotonicity: ['decreasing', 'increasing'],
    convexity: 'none',
    period: null,
    cost: Cost.addition,
    enclose: (x, y) => ({ lo: x.hi < y.lo ? 1 : 0, hi: x.lo < y.hi ? 1 : 0 }),
    regularity: (x, y) => smoothIf(areApart(x, y)),
    derivative: (graph) => graph.number(0),
    invert: (operand, x, y, z) => {
      const [own, lower, upper] = operand === 0 ? [x, atMost(y.hi), atLeast(y.lo)] : [y, atLeast(x.lo), atMost(x.hi)];
      return withinEither(own, contains(z, 1) ? lower : EMPTY, contains(z, 0) ? upper : EMPTY);
    },
  },
  // x. It may be applied only to two formulas for one function, and then has the better of their enclosures.
  same: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['increasing', 'increasing'],
    convexity: 'linear',
    period: null,
    cost: Cost.addition,
    equalsFirstUpTo: Infinity,
    enclose: intersect,
    regularity: smooth,
    derivative: (graph, operand) => graph.number(operand === 0 ? 1 : 0),
    invert: (_operand, x, y, z) => intersect(intersect(x, y), z),
  },
  // The level y if the guard is on and x < y, and otherwise x.
  atLeast: {
    ...GUARD,
    enclose: (x, y) => {
      if (y.hi <= GUARD_OFF) return x;
      return { lo: y.lo > GUARD_OFF ? Math.max(x.lo, y.lo) : x.lo, hi: Math.max(x.hi, y.hi) };
    },
    regularity: (x, y) => smoothIf(y.hi < GUARD_OFF || x.lo > y.hi || (y.lo > GUARD_OFF && x.hi < y.lo)),
    derivative: (graph, operand, x, y) => {
      const isOn = graph.apply('comparison', graph.number(GUARD_OFF), y);
      return slopeOfGuard(graph, operand, graph.apply('mul', isOn, graph.apply('comparison', x, y)));
    },
    invert: (operand, x, y, z) => invertGuard(operand, x, y, z, intersect(y, atLeast(GUARD_OFF)), atMost),
  },
  // The level y if |x| < y, and otherwise x.
  offZero: {
    ...GUARD,
    enclose: (x, y) => {
      const size = abs(x);
      const kept = y.lo > 0 ? withinEither(x, neg(atLeast(y.lo)), atLeast(y.lo)) : x;
      return hull(kept, size.lo < y.hi ? intersect(y, atLeast(size.lo)) : EMPTY);
    },
    regularity: (x, y) => smoothIf(areApart(abs(x), y)),
    // Two comparisons in place of one with |x|, whose kink is none of the guard's.
    derivative: (graph, operand, x, y) => {
      const [isBelow, isAbove] = [graph.apply('comparison', x, y), graph.apply('comparison', graph.apply('neg', y), x)];
      return slopeOfGuard(graph, operand, graph.apply('mul', isBelow, isAbove));
    },
    invert: (operand, x, y, z) => invertGuard(operand, x, y, z, intersect(y, atLeast(0)), (hi) => ({ lo: -hi, hi })),
  },
};

function areApart(x: Bounds, y: Bounds): boolean {
  return isEmpty(intersect(x, y));
}

function smoothIf(isClear: boolean): Regularity {
  return isClear ? Regularity.smooth : Regularity.defined;
}

/** `isReplaced` is 1 where the guard gives its level, and 0 where it gives x. */
function slopeOfGuard(graph: Builder, operand: 0 | 1, isReplaced: Node): Node {
  return operand === 0 ? graph.apply('sub', graph.number(1), isReplaced) : isReplaced;
}

/** Either the result is x, or it is one of the `levels`, and x is among the members that this level replaces. */
function invertGuard(
  operand: 0 | 1,
  x: Bounds,
  y: Bounds,
  z: Bounds,
  levels: Bounds,
  replacedBy: (level: number) => Bounds,
): Bounds {
  const given = intersect(levels, z);
  if (operand === 1) return areApart(x, z) ? given : y;
  return withinEither(x, z, isEmpty(given) ? EMPTY : replacedBy(given.hi));
}
