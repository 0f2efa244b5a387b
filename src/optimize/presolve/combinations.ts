// Formulas as exact linear combinations of their terms, and Gaussian elimination on those. Nothing here is rounded.
import { type Rational, reduce } from '../../interval/rational.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms } from '../../model/linear-terms.ts';

/** The coefficient of each term, none of them zero. The constant is that of the term 1. */
export type Combination = Map<Node, Rational>;

export const UNIT: Rational = { numerator: 1n, denominator: 1n };
/** Elimination gives up after so many operations on fractions, some hundredths of a second. */
const MAX_OPERATIONS = 50_000;

export const negated = ({ numerator, denominator }: Rational): Rational => ({ numerator: -numerator, denominator });
export const signOf = ({ numerator }: Rational): number => Math.sign(Number(numerator));
export const times = (x: Rational, y: Rational): Rational =>
  reduce(x.numerator * y.numerator, x.denominator * y.denominator);
export const over = (x: Rational, y: Rational): Rational =>
  reduce(x.numerator * y.denominator, x.denominator * y.numerator);

/** It equals the formula wherever that is defined. A multiple by a number that is no fraction, such as π·x, is one term. */
export function combinationOf(graph: Graph, root: Node): Combination {
  const isWhole = (node: Node): boolean => {
    if (graph.kinds[node] === 'div') return !graph.constants.get(graph.right[node])?.exact;
    const factor = graph.kinds[node] === 'mul' ? graph.constants.get(graph.left[node]) : undefined;
    return factor !== undefined && !factor.exact && !factor.timesPi;
  };
  const sum: Combination = new Map();
  for (const { coefficient, node } of linearTerms(graph, root, isWhole)) {
    const value = graph.constants.get(node);
    const isNumber = value?.exact !== undefined || value?.timesPi !== undefined;
    const [factor, term] = isNumber ? [graph.apply('mul', coefficient, node), graph.number(1)] : [coefficient, node];
    const { exact, timesPi } = graph.constants.get(factor) ?? {};
    if (exact) addMultiple(sum, exact, new Map([[term, UNIT]]));
    else if (timesPi) addMultiple(sum, timesPi, new Map([[graph.apply('mul', graph.pi(), term), UNIT]]));
    else return new Map([[root, UNIT]]);
  }
  return sum;
}

export function formulaOf(graph: Graph, sum: Combination): Node {
  const terms = [...sum].sort(([a], [b]) => a - b);
  return graph.sum(terms.map(([term, factor]) => graph.apply('mul', graph.fraction(factor), term)));
}

/** sum += factor·other */
export function addMultiple(sum: Combination, factor: Rational, other: Combination): Combination {
  for (const [term, coefficient] of other) {
    const { numerator: a, denominator: b } = sum.get(term) ?? { numerator: 0n, denominator: 1n };
    const [c, d] = [factor.numerator * coefficient.numerator, factor.denominator * coefficient.denominator];
    if (a * d + c * b === 0n) sum.delete(term);
    else sum.set(term, reduce(a * d + c * b, b * d));
  }
  return sum;
}

/** The combination as a multiple of one whose first coefficient is 1. Multiples of each other get the same `key`. */
export function directionOf(sum: Combination): { key: string; factor: Rational } {
  const terms = [...sum].sort(([a], [b]) => a - b);
  const factor = terms[0]?.[1] ?? UNIT;
  const shares = terms.map(([term, coefficient]) => [term, ...Object.values(over(coefficient, factor))]);
  return { key: shares.join(';'), factor };
}

/** The span of some combinations, in echelon form. */
export class Span {
  private readonly pivots: [term: Node, row: Combination][] = [];
  private operations = 0;

  /** The combination less a member of the span. Empty only if it lies in the span. */
  remainderOf(sum: Combination): Combination {
    const rest = new Map(sum);
    for (const [term, row] of this.operations < MAX_OPERATIONS ? this.pivots : []) {
      const coefficient = rest.get(term);
      if (!coefficient) continue;
      addMultiple(rest, negated(over(coefficient, row.get(term) as Rational)), row);
      this.operations += row.size;
    }
    return rest;
  }

  /** Returns whether that has enlarged the span. The newest term is the pivot: few other rows hold it. */
  add(sum: Combination): boolean {
    const rest = this.remainderOf(sum);
    if (rest.size > 0) this.pivots.push([[...rest.keys()].reduce((a, b) => Math.max(a, b)), rest]);
    return rest.size > 0;
  }
}
