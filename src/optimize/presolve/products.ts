// Formulas as products of powers.
import type { Graph, Node } from '../../model/graph.ts';

/** A longer product is left as it is. Shared factors could otherwise make the list exponentially long. */
const MAX_FACTORS = 32;

/** The exponent is an integer other than 0. */
export interface Factor {
  readonly base: Node;
  readonly exponent: number;
}

/**
 * Factors, constants among them, whose product is the formula, with the same domain. So equal bases are not merged, and
 * a divisor of a divisor is not taken for a factor.
 */
export function factorsOf(graph: Graph, root: Node): Factor[] {
  const factors: Factor[] = [];
  const pending: Factor[] = [{ base: root, exponent: 1 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { base, exponent } = next;
    const inner = factors.length + pending.length < MAX_FACTORS ? operandFactors(graph, base) : [];
    const isWhole = inner.length === 0 || (exponent < 0 && inner.some((factor) => factor.exponent < 0));
    if (isWhole || Math.abs(exponent) > MAX_FACTORS) factors.push(next);
    else pending.push(...inner.map((factor) => ({ base: factor.base, exponent: factor.exponent * exponent })));
  }
  return factors;
}

function operandFactors(graph: Graph, node: Node): Factor[] {
  const [x, y] = [graph.left[node], graph.right[node]];
  const power = (base: Node, exponent = 1): Factor => ({ base, exponent });
  switch (graph.kinds[node]) {
    case 'mul':
      return [power(x), power(y)];
    case 'div':
      return [power(x), power(y, -1)];
    case 'neg':
      return [power(graph.number(-1)), power(x)];
    case 'sqr':
      return [power(x, 2)];
    case 'powInt': {
      const exponent = graph.doubleOf(y);
      return exponent && Math.abs(exponent) <= MAX_FACTORS ? [power(x, exponent)] : [];
    }
    default:
      return [];
  }
}

export function productOf(graph: Graph, factors: readonly Factor[]): Node {
  const side = (sign: number, own: readonly Factor[]): Node =>
    own
      .filter(({ exponent }) => sign * exponent > 0)
      .map(({ base, exponent }) => graph.apply('powInt', base, graph.number(sign * exponent)))
      .reduce((product, power) => graph.apply('mul', product, power), graph.number(1));
  const [constant, varying] = [true, false].map((isConstant) => {
    const own = factors.filter(({ base }) => (graph.kinds[base] === 'constant') === isConstant);
    return graph.apply('div', side(1, own), side(-1, own));
  });
  return graph.apply('mul', constant, varying);
}

export function reciprocalsOf(factors: readonly Factor[]): Factor[] {
  return factors.map(({ base, exponent }) => ({ base, exponent: -exponent }));
}
