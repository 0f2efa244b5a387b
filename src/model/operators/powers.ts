import { div, neg, sqr, sqrt } from '../../interval/arithmetic.ts';
import { type Bounds, contains, EMPTY, hull, intersect } from '../../interval/bounds.ts';
import { NON_NEGATIVE, ONE, ZERO } from '../../interval/constants.ts';
import { exp, ln } from '../../interval/elementary/exponential.ts';
import { pow, powInt, powOfAnyBase, root } from '../../interval/elementary/power.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Builder, Node, Operator } from './operator.ts';
import {
  Cost,
  closedDomain,
  poleAtZero,
  positiveOperand,
  SMOOTH,
  unary,
  withinEither,
  withMagnitude,
  withProduct,
} from './rows.ts';

export const POWERS: Record<'sqr' | 'sqrt' | 'powInt' | 'pow', Operator> = {
  sqr: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'convex',
    period: null,
    cost: Cost.addition,
    enclose: sqr,
    derivative: (graph, x) => graph.apply('mul', graph.number(2), x),
    preimage: (z, x) => withMagnitude(x, sqrt(z)),
  }),
  sqrt: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'concave',
    period: null,
    cost: Cost.division,
    enclose: sqrt,
    regularity: closedDomain(NON_NEGATIVE),
    guarded: positiveOperand('sqrt'),
    derivative: (graph, _x, z) => graph.apply('div', graph.number(0.5), z),
    preimage: (z) => sqr(intersect(z, NON_NEGATIVE)),
  }),
  // An exponent that is not one double is a constant that may be an integer, such as ln(8)/ln(2). A negative base
  // then counts as possibly defined: its values are enclosed and its points kept, but nothing is proved about them.
  powInt: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['none', 'none'],
    convexity: 'none',
    period: null,
    cost: Cost.division,
    enclose: (x, y) => (y.lo === y.hi ? powInt(x, y.lo) : powOfAnyBase(x, y)),
    regularity: (x, y) => {
      if (y.lo === y.hi) return y.lo < 0 ? poleAtZero(x) : Regularity.smooth;
      return x.lo < 0 || x.hi === 0 ? Regularity.unknown : powRegularity(x, y);
    },
    guarded: (graph, guard, x, y) =>
      graph.apply('powInt', graph.doubleOf(y) === undefined ? guard.positive(x) : guard.nonzero(x), y),
    derivative: (graph, operand, x, y) => (operand === 0 ? powerRule(graph, 'powInt', x, y) : graph.number(0)),
    invert: (operand, x, y, z) => {
      if (operand === 1) return y;
      return y.lo === y.hi ? integerBases(x, y.lo, z) : x;
    },
  },
  pow: {
    arity: 2,
    ...SMOOTH,
    monotonicity: ['none', 'none'],
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: pow,
    regularity: powRegularity,
    guarded: (graph, guard, x, y) => graph.realPower(guard.positive(x), y),
    derivative: (graph, operand, x, y, z) =>
      operand === 0 ? powerRule(graph, 'pow', x, y) : graph.apply('mul', z, graph.apply('ln', x)),
    invert: (operand, x, y, z) => {
      // Either y·ln x = ln z, or x = z = 0 and y > 0.
      const vanishes = contains(x, 0) && contains(z, 0) && y.hi > 0;
      if (operand === 0) return withinEither(x, exp(withProduct(ln(x), y, ln(z))), vanishes ? ZERO : EMPTY);
      return hull(withProduct(y, ln(x), ln(z)), vanishes ? intersect(y, NON_NEGATIVE) : EMPTY);
    },
  },
};

function powRegularity(x: Bounds, y: Bounds): Regularity {
  if (x.lo > 0) return Regularity.smooth;
  if (x.hi < 0 || (x.hi === 0 && y.hi <= 0)) return Regularity.nowhereDefined;
  return x.lo === 0 && y.lo > 0 ? Regularity.defined : Regularity.unknown;
}

/** y·xʸ⁻¹. The cheaper y·z/x would name x twice, which widens it, and would have a pole at 0. */
function powerRule(graph: Builder, name: 'pow' | 'powInt', x: Node, y: Node): Node {
  if (graph.doubleOf(y) === 0) return y;
  return graph.apply('mul', y, graph.apply(name, x, graph.apply('sub', y, graph.number(1))));
}

/** The members of x whose n-th power lies in z. */
function integerBases(x: Bounds, n: number, z: Bounds): Bounds {
  if (n === 0) return contains(z, 1) ? x : EMPTY;
  const positiveBases = (power: Bounds): Bounds => (n > 0 ? root(power, n) : div(ONE, root(power, -n)));
  return withinEither(x, positiveBases(z), neg(positiveBases(n % 2 === 0 ? z : neg(z))));
}
