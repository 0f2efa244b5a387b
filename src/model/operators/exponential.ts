import { div } from '../../interval/arithmetic.ts';
import { intersect } from '../../interval/bounds.ts';
import { AT_LEAST_ONE, NON_NEGATIVE, WITHIN_ONE } from '../../interval/constants.ts';
import { exp, ln, xlnx } from '../../interval/elementary/exponential.ts';
import { acosh, asinh, atanh, cosh, sinh, tanh } from '../../interval/elementary/hyperbolic.ts';
import type { Operator } from './operator.ts';
import {
  Cost,
  closedDomain,
  oneMinusSquare,
  onePlusSquare,
  openDomain,
  operandWithin,
  positiveOperand,
  reciprocal,
  SMOOTH,
  unary,
  withMagnitude,
} from './rows.ts';

/** So far below 1 that the kernel's rounding does not reach the pole of atanh. */
const BELOW_ONE: number = 1 - 8 * Number.EPSILON;

type Name = 'exp' | 'ln' | 'xlnx' | 'sinh' | 'cosh' | 'tanh' | 'asinh' | 'acosh' | 'atanh';

export const EXPONENTIAL: Record<Name, Operator> = {
  exp: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'convex',
    period: null,
    cost: Cost.elementary,
    enclose: exp,
    derivative: (_graph, _x, z) => z,
    preimage: ln,
  }),
  ln: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'concave',
    period: null,
    cost: Cost.elementary,
    enclose: ln,
    regularity: openDomain(NON_NEGATIVE),
    guarded: positiveOperand('ln'),
    derivative: reciprocal,
    preimage: exp,
  }),
  xlnx: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'convex',
    period: null,
    cost: Cost.elementary,
    enclose: xlnx,
    regularity: openDomain(NON_NEGATIVE),
    guarded: positiveOperand('xlnx'),
    derivative: (graph, x) => graph.apply('add', graph.number(1), graph.apply('ln', x)),
    // x·ln x = z means x = exp(z/x).
    preimage: (z, x) => exp(div(z, intersect(x, NON_NEGATIVE))),
  }),
  sinh: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: sinh,
    derivative: (graph, x) => graph.apply('cosh', x),
    preimage: asinh,
  }),
  cosh: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'convex',
    period: null,
    cost: Cost.elementary,
    enclose: cosh,
    derivative: (graph, x) => graph.apply('sinh', x),
    preimage: (z, x) => withMagnitude(x, acosh(z)),
  }),
  tanh: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: tanh,
    derivative: (graph, _x, z) => oneMinusSquare(graph, z),
    preimage: atanh,
  }),
  asinh: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: asinh,
    derivative: (graph, x) => reciprocal(graph, graph.apply('sqrt', onePlusSquare(graph, x))),
    preimage: sinh,
  }),
  acosh: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'concave',
    period: null,
    cost: Cost.elementary,
    enclose: acosh,
    regularity: closedDomain(AT_LEAST_ONE),
    guarded: (graph, guard, x) => graph.apply('acosh', guard.atLeast(x, 1)),
    derivative: (graph, x) =>
      reciprocal(graph, graph.apply('sqrt', graph.apply('sub', graph.apply('sqr', x), graph.number(1)))),
    preimage: (z) => cosh(intersect(z, NON_NEGATIVE)),
  }),
  atanh: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: atanh,
    regularity: openDomain(WITHIN_ONE),
    guarded: operandWithin(BELOW_ONE, 'atanh'),
    derivative: (graph, x) => reciprocal(graph, oneMinusSquare(graph, x)),
    preimage: tanh,
  }),
};
