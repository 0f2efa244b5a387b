import { add, div, mul, neg, sub } from '../../interval/arithmetic.ts';
import { EMPTY, intersect } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Operator } from './operator.ts';
import { Cost, poleAtZero, reciprocal, SMOOTH, smooth, unary, withProduct } from './rows.ts';

export const ARITHMETIC: Record<'neg' | 'add' | 'sub' | 'mul' | 'div', Operator> = {
  neg: unary({
    ...SMOOTH,
    monotonicity: 'decreasing',
    convexity: 'linear',
    period: null,
    cost: Cost.addition,
    enclose: neg,
    derivative: (graph) => graph.number(-1),
    preimage: neg,
  }),
  add: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['increasing', 'increasing'],
    convexity: 'linear',
    period: null,
    cost: Cost.addition,
    enclose: add,
    regularity: smooth,
    derivative: (graph) => graph.number(1),
    invert: (operand, x, y, z) => (operand === 0 ? intersect(x, sub(z, y)) : intersect(y, sub(z, x))),
  },
  sub: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['increasing', 'decreasing'],
    convexity: 'linear',
    period: null,
    cost: Cost.addition,
    enclose: sub,
    regularity: smooth,
    derivative: (graph, operand) => graph.number(operand === 0 ? 1 : -1),
    invert: (operand, x, y, z) => (operand === 0 ? intersect(x, add(z, y)) : intersect(y, sub(x, z))),
  },
  mul: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['none', 'none'],
    convexity: 'none',
    period: null,
    cost: Cost.addition,
    enclose: mul,
    regularity: smooth,
    derivative: (_graph, operand, x, y) => (operand === 0 ? y : x),
    invert: (operand, x, y, z) => (operand === 0 ? withProduct(x, y, z) : withProduct(y, x, z)),
  },
  div: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['none', 'none'],
    convexity: 'none',
    period: null,
    cost: Cost.division,
    enclose: div,
    regularity: (_x, y) => poleAtZero(y),
    guarded: (graph, guard, x, y) => graph.apply('div', x, guard.nonzero(y)),
    derivative: (graph, operand, _x, y, z) =>
      operand === 0 ? reciprocal(graph, y) : graph.apply('neg', graph.apply('div', z, y)),
    invert: (operand, x, y, z) => {
      if (poleAtZero(y) === Regularity.nowhereDefined) return EMPTY;
      return operand === 0 ? intersect(x, mul(z, y)) : withProduct(y, z, x);
    },
  },
};
