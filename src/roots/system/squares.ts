// A quadratic in one variable, such as x·(3 − 2x), names it twice, and so is neither enclosed nor inverted exactly. As a
// completed square it is both.
import type { Bounds } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { isLinear, linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import { nodesUnder } from '../../model/traversal.ts';

/** In one variable, or in none. The coefficients are constant nodes, from the constant term up. */
interface Polynomial {
  readonly variable: Node | undefined;
  readonly coefficients: readonly Node[];
  readonly occurrences: number;
}

/** Sums that equal the given ones at every point. `ranges` are those of the variables. */
export function completeSquares(graph: Graph, sums: readonly Node[], ranges: readonly Bounds[]): Node[] {
  const quadratics = new Map<Node, Polynomial | undefined>();
  for (const node of nodesUnder(graph, sums)) quadratics.set(node, quadraticOf(graph, node, quadratics));
  return sums.map((sum) => {
    const terms = linearTerms(graph, sum);
    const byVariable = new Map<Node, Term[]>();
    for (const term of terms) {
      const variable = quadratics.get(term.node)?.variable;
      if (variable !== undefined) byVariable.set(variable, [...(byVariable.get(variable) ?? []), term]);
    }
    const replaced = new Set<Term>();
    const squares = [...byVariable.values()].flatMap((own) => {
      const parts = own.map(({ coefficient, node }) => scaled(graph, coefficient, quadratics.get(node) as Polynomial));
      const square = asSquare(graph, parts.reduce(plus.bind(null, graph)), ranges);
      for (const term of square.length > 0 ? own : []) replaced.add(term);
      return square;
    });
    if (squares.length === 0) return sum;
    const whole = sumOfTerms(graph, [...terms.filter((term) => !replaced.has(term)), ...squares]);
    return withOneConstant(graph, whole);
  });
}

function withOneConstant(graph: Graph, sum: Node): Node {
  const terms = linearTerms(graph, sum);
  const partOf = (isConstant: boolean): Node =>
    sumOfTerms(
      graph,
      terms.filter(({ node }) => (graph.kinds[node] === 'constant') === isConstant),
    );
  return graph.apply('add', partOf(false), partOf(true));
}

/** a·(x + b/2a)² + (c − b²/4a); or no terms, if nothing would be gained. */
function asSquare(graph: Graph, polynomial: Polynomial, ranges: readonly Bounds[]): Term[] {
  const [c, b, a] = polynomial.coefficients;
  const variable = polynomial.variable as Node;
  if (a === undefined || polynomial.occurrences < 2) return [];
  const shift = graph.apply('div', b, graph.apply('mul', graph.number(2), a));
  const [offset, range] = [graph.boundsOf(shift), ranges[graph.left[variable]]];
  // If a may be 0, the shift is no constant. A vertex outside the range would only make the two terms cancel.
  if (!offset || !(-offset.hi >= range.lo && -offset.lo <= range.hi)) return [];
  return [
    { coefficient: a, node: graph.apply('sqr', graph.apply('add', variable, shift)) },
    { coefficient: graph.number(1), node: graph.apply('sub', c, graph.apply('mul', a, graph.apply('sqr', shift))) },
  ];
}

/** Undefined unless the node is a polynomial of degree 2 or less, in one variable or none. */
function quadraticOf(graph: Graph, node: Node, known: Map<Node, Polynomial | undefined>): Polynomial | undefined {
  const kind = graph.kinds[node];
  if (kind === 'constant') return { variable: undefined, coefficients: [node], occurrences: 0 };
  if (kind === 'variable') return { variable: node, coefficients: [graph.number(0), graph.number(1)], occurrences: 1 };
  const [x, y] = [known.get(graph.left[node]), known.get(graph.right[node])];
  if (!x || !y || (x.variable ?? y.variable) !== (y.variable ?? x.variable)) return undefined;
  if (kind === 'add') return plus(graph, x, y);
  if (kind === 'sub') return plus(graph, x, scaled(graph, graph.number(-1), y));
  if (kind === 'neg') return scaled(graph, graph.number(-1), x);
  if (kind === 'div' && isLinear(graph, node))
    return scaled(graph, graph.apply('div', graph.number(1), graph.right[node]), x);
  if ((kind !== 'mul' && kind !== 'sqr') || x.coefficients.length + y.coefficients.length > 4) return undefined;
  const multiples = x.coefficients.map((factor, degree): Polynomial => {
    const zeros = new Array<Node>(degree).fill(graph.number(0));
    return { ...y, coefficients: [...zeros, ...scaled(graph, factor, y).coefficients] };
  });
  return {
    variable: x.variable ?? y.variable,
    coefficients: multiples.reduce(plus.bind(null, graph)).coefficients,
    occurrences: kind === 'sqr' ? x.occurrences : x.occurrences + y.occurrences,
  };
}

function scaled(graph: Graph, factor: Node, x: Polynomial): Polynomial {
  return { ...x, coefficients: x.coefficients.map((coefficient) => graph.apply('mul', factor, coefficient)) };
}

function plus(graph: Graph, x: Polynomial, y: Polynomial): Polynomial {
  const [longer, shorter] = [x.coefficients, y.coefficients].sort((a, b) => b.length - a.length);
  return {
    variable: x.variable ?? y.variable,
    coefficients: longer.map((own, k) => (k < shorter.length ? graph.apply('add', own, shorter[k]) : own)),
    occurrences: x.occurrences + y.occurrences,
  };
}
