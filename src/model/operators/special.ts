import { neg } from '../../interval/arithmetic.ts';
import { type Bounds, hull, intersect } from '../../interval/bounds.ts';
import { NON_NEGATIVE } from '../../interval/constants.ts';
import { erf, erfAt, erfc, erfcOfNegated } from '../../interval/elementary/error-function.ts';
import { ln } from '../../interval/elementary/exponential.ts';
import {
  digamma,
  digammaAt,
  gamma,
  LGAMMA_MINIMIZER,
  lgamma,
  lgammaAt,
  zeta,
  zetaAt,
} from '../../interval/elementary/gamma.ts';
import { preimageOfDecreasing, preimageOfIncreasing } from '../../interval/elementary/inversion.ts';
import type { Builder, Node, Operator } from './operator.ts';
import { Cost, openDomain, positiveOperand, SMOOTH, unary } from './rows.ts';

export const SPECIAL: Record<'erf' | 'erfc' | 'gamma' | 'lgamma' | 'digamma' | 'zeta', Operator> = {
  erf: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.special,
    enclose: erf,
    derivative: bellCurve,
    preimage: (z, x) => preimageOfIncreasing(erfAt, x, z),
  }),
  erfc: unary({
    ...SMOOTH,
    monotonicity: 'decreasing',
    convexity: 'none',
    period: null,
    cost: Cost.special,
    enclose: erfc,
    derivative: (graph, x) => graph.apply('neg', bellCurve(graph, x)),
    preimage: (z, x) => neg(preimageOfIncreasing(erfcOfNegated, neg(x), z)),
  }),
  gamma: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'convex',
    period: null,
    cost: Cost.special,
    enclose: gamma,
    regularity: openDomain(NON_NEGATIVE),
    guarded: positiveOperand('gamma'),
    derivative: (graph, x, z) => graph.apply('mul', z, graph.apply('digamma', x)),
    preimage: (z, x) => withLgammaIn(ln(z), x),
  }),
  lgamma: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'convex',
    period: null,
    cost: Cost.special,
    enclose: lgamma,
    regularity: openDomain(NON_NEGATIVE),
    guarded: positiveOperand('lgamma'),
    derivative: (graph, x) => graph.apply('digamma', x),
    preimage: withLgammaIn,
  }),
  digamma: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'concave',
    period: null,
    cost: Cost.special,
    enclose: digamma,
    regularity: openDomain(NON_NEGATIVE),
    guarded: positiveOperand('digamma'),
    derivative: (graph, x) => graph.apply('zeta', x, graph.number(2)),
    preimage: (z, x) => preimageOfIncreasing(digammaAt, intersect(x, NON_NEGATIVE), z),
  }),
  zeta: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['decreasing', 'none'],
    convexity: 'convex',
    period: null,
    cost: Cost.special,
    enclose: (x, n) => zeta(x, n.lo),
    regularity: openDomain(NON_NEGATIVE),
    guarded: (graph, guard, x, n) => graph.apply('zeta', guard.positive(x), n),
    derivative: (graph, operand, x, n) => {
      if (operand === 1) return graph.number(0);
      return graph.apply('mul', graph.apply('neg', n), graph.apply('zeta', x, graph.apply('add', n, graph.number(1))));
    },
    invert: (operand, x, n, z) =>
      operand === 1 ? n : preimageOfDecreasing((t) => zetaAt(t, n.lo), intersect(x, NON_NEGATIVE), z),
  },
};

/** (2/√π)·e^(−x²) */
function bellCurve(graph: Builder, x: Node): Node {
  const height = graph.apply('div', graph.number(2), graph.apply('sqrt', graph.pi()));
  return graph.apply('mul', height, graph.apply('exp', graph.apply('neg', graph.apply('sqr', x))));
}

/** The falling and the rising side, each by itself. The minimizer lies between two doubles, whose enclosures hold its value. */
function withLgammaIn(z: Bounds, x: Bounds): Bounds {
  const falling = preimageOfDecreasing(lgammaAt, intersect(x, { lo: 0, hi: LGAMMA_MINIMIZER.lo }), z);
  const rising = preimageOfIncreasing(lgammaAt, intersect(x, { lo: LGAMMA_MINIMIZER.hi, hi: Infinity }), z);
  return hull(falling, rising);
}
