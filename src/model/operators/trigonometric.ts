import { add, mul, neg, sqr, sqrt, sub } from '../../interval/arithmetic.ts';
import { type Bounds, contains, EMPTY, ENTIRE, intersect, isEmpty, point } from '../../interval/bounds.ts';
import { HALF_PI, PI, TWO_PI, WITHIN_ONE } from '../../interval/constants.ts';
import { acos, asin, atan, atan2 } from '../../interval/elementary/inverse-trigonometric.ts';
import { cos, holdsPoleOfTan, sin, tan } from '../../interval/elementary/trigonometric.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Builder, Node, Operator } from './operator.ts';
import {
  Cost,
  closedDomain,
  JUMPING,
  oneMinusSquare,
  onePlusSquare,
  operandWithin,
  reciprocal,
  SMOOTH,
  unary,
  withProduct,
} from './rows.ts';

/** Beyond this, x/π no longer tells to within one which half turn x lies in. */
const MAX_NARROWED_ANGLE: number = 1e15;

export const TRIGONOMETRIC: Record<'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'atan2', Operator> = {
  sin: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'none',
    period: TWO_PI,
    cost: Cost.elementary,
    enclose: sin,
    derivative: (graph, x) => graph.apply('cos', x),
    preimage: (z, x) => {
      const angle = asin(z);
      return withinBranches(x, angle, neg(angle));
    },
  }),
  cos: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'none',
    period: TWO_PI,
    cost: Cost.elementary,
    enclose: cos,
    derivative: (graph, x) => graph.apply('neg', graph.apply('sin', x)),
    preimage: (z, x) => {
      const angle = acos(z);
      return withinBranches(x, angle, sub(PI, angle));
    },
  }),
  tan: unary({
    ...SMOOTH,
    monotonicity: 'none',
    convexity: 'none',
    period: PI,
    cost: Cost.elementary,
    enclose: tan,
    regularity: (x) => (holdsPoleOfTan(x) ? Regularity.unknown : Regularity.smooth),
    guarded: (graph, guard, x) => graph.apply('div', graph.apply('sin', x), guard.nonzero(graph.apply('cos', x))),
    derivative: (graph, _x, z) => onePlusSquare(graph, z),
    preimage: (z, x) => {
      const angle = atan(z);
      return withinBranches(x, angle, angle);
    },
  }),
  asin: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: asin,
    regularity: closedDomain(WITHIN_ONE),
    guarded: operandWithin(1, 'asin'),
    derivative: (graph, x) => arcsineSlope(graph, x),
    preimage: (z) => sin(intersect(z, { lo: -HALF_PI.hi, hi: HALF_PI.hi })),
  }),
  acos: unary({
    ...SMOOTH,
    monotonicity: 'decreasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: acos,
    regularity: closedDomain(WITHIN_ONE),
    guarded: operandWithin(1, 'acos'),
    derivative: (graph, x) => graph.apply('neg', arcsineSlope(graph, x)),
    preimage: (z) => cos(intersect(z, { lo: 0, hi: PI.hi })),
  }),
  atan: unary({
    ...SMOOTH,
    monotonicity: 'increasing',
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: atan,
    derivative: (graph, x) => reciprocal(graph, onePlusSquare(graph, x)),
    preimage: (z) => {
      // HALF_PI.lo is the last double before the pole.
      if (z.lo > HALF_PI.lo || z.hi < -HALF_PI.lo) return EMPTY;
      const { lo, hi } = tan(intersect(z, { lo: -HALF_PI.lo, hi: HALF_PI.lo }));
      return { lo: z.lo < -HALF_PI.lo ? ENTIRE.lo : lo, hi: z.hi > HALF_PI.lo ? ENTIRE.hi : hi };
    },
  }),
  // The operands are the point's ordinate and abscissa, in that order.
  atan2: {
    arity: 2,
    ...JUMPING,
    monotonicity: ['none', 'none'],
    convexity: 'none',
    period: null,
    cost: Cost.elementary,
    enclose: atan2,
    regularity: (y, x) => {
      if (!contains(y, 0) || x.lo > 0) return Regularity.smooth;
      // On the negative axis the angle jumps from −π to π.
      if (x.hi < 0) return Regularity.defined;
      return y.lo === y.hi && x.lo === x.hi ? Regularity.nowhereDefined : Regularity.unknown;
    },
    guarded: (graph, guard, y, x) => graph.apply('atan2', y, guard.nonzero(x)),
    derivative: (graph, operand, y, x) => {
      const squaredRadius = graph.apply('add', graph.apply('sqr', y), graph.apply('sqr', x));
      return graph.apply('div', operand === 0 ? x : graph.apply('neg', y), squaredRadius);
    },
    invert: (operand, y, x, z) => {
      // (x, y) = r·(cos z, sin z), and so y·cos z = x·sin z.
      const angle = intersect(z, atan2(y, x));
      const radius = sqrt(add(sqr(x), sqr(y)));
      const [sine, cosine] = [sin(angle), cos(angle)];
      return operand === 0
        ? withProduct(intersect(y, mul(radius, sine)), cosine, mul(x, sine))
        : withProduct(intersect(x, mul(radius, cosine)), sine, mul(y, cosine));
    },
  },
};

function arcsineSlope(graph: Builder, x: Node): Node {
  return reciprocal(graph, graph.apply('sqrt', oneMinusSquare(graph, x)));
}

/**
 * Moves each end of x inward to the nearest branch: k·π + `even` for even k, and k·π + `odd` for odd k. The branches
 * follow each other in the order of k, and branch k lies within π of k·π.
 */
function withinBranches(x: Bounds, even: Bounds, odd: Bounds): Bounds {
  if (isEmpty(even)) return EMPTY;
  const lo = firstMember(x.lo, even, odd);
  const hi = 0 - firstMember(-x.hi, neg(even), neg(odd));
  return lo <= hi ? { lo, hi } : EMPTY;
}

function firstMember(from: number, even: Bounds, odd: Bounds): number {
  if (Math.abs(from) > MAX_NARROWED_ANGLE) return from;
  for (let k = Math.floor(from / Math.PI) - 2; ; k++) {
    const branch = add(mul(point(k), PI), k % 2 === 0 ? even : odd);
    if (branch.hi >= from) return Math.max(branch.lo, from);
  }
}
