// A polynomial in one variable, written as a sum of powers, can enclose badly in two ways. Far out, it is ∞ − ∞. And on
// a range that lies away from zero, its terms may cancel by many digits. Both are mended by writing it another way.
import type { Bounds } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { isLinear, linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import { copyFormulas, nodesUnder } from '../../model/traversal.ts';

const MAX_DEGREE = 64;
/** A shift must make the terms this many times smaller, in the geometric mean over the range. */
const MIN_GAIN = 100;
const SAMPLES = 16;

/** Coefficients as constant nodes, from the constant term up. */
type Polynomial = Node[];

/** Formulas that equal the given ones at every point. `ranges` are those of the variables. */
export function conditionPolynomials(graph: Graph, roots: readonly Node[], ranges: readonly Bounds[]): Node[] {
  const order = nodesUnder(graph, roots);
  if (!order.some((node) => (monomialOf(graph, node)?.degree ?? 0) > 1)) return [...roots];
  const operands = order.flatMap((node) =>
    graph.isOperation(node) && !isLinear(graph, node) ? [graph.left[node], graph.right[node]] : [],
  );
  const rewritten = new Map<Node, Node>();
  for (const sum of new Set([...roots, ...operands])) {
    const better = isLinear(graph, sum) ? rewriteSum(graph, sum, ranges) : undefined;
    if (better !== undefined) rewritten.set(sum, better);
  }
  return rewritten.size === 0 ? [...roots] : copyFormulas(graph, roots, graph, (node) => rewritten.get(node));
}

function monomialOf(graph: Graph, node: Node): { variable: Node; degree: number } | undefined {
  const kind = graph.kinds[node];
  if (kind === 'variable') return { variable: node, degree: 1 };
  const degree = kind === 'sqr' ? 2 : kind === 'powInt' ? (graph.doubleOf(graph.right[node]) ?? 0) : 0;
  const isMonomial = degree > 0 && degree <= MAX_DEGREE && graph.kinds[graph.left[node]] === 'variable';
  return isMonomial ? { variable: graph.left[node], degree } : undefined;
}

function rewriteSum(graph: Graph, sum: Node, ranges: readonly Bounds[]): Node | undefined {
  const terms = linearTerms(graph, sum);
  const byVariable = new Map<Node, Term[]>();
  for (const term of terms) {
    const variable = monomialOf(graph, term.node)?.variable;
    if (variable !== undefined) byVariable.set(variable, [...(byVariable.get(variable) ?? []), term]);
  }
  // The constant joins the first polynomial that is rewritten, since it may be what the other terms cancel.
  const replaced = new Set<Term>(terms.filter(({ node }) => graph.kinds[node] === 'constant'));
  let constant = sumOfTerms(graph, [...replaced]);
  const replacements: Node[] = [];
  for (const [variable, own] of byVariable) {
    if (own.length < 2) continue;
    const polynomial: Polynomial = [constant];
    for (const { coefficient, node } of own) polynomial[monomialOf(graph, node)?.degree ?? 0] = coefficient;
    const dense = Array.from(polynomial, (coefficient) => coefficient ?? graph.number(0));
    const better = rewrite(graph, dense, variable, ranges[graph.left[variable]]);
    if (better === undefined) continue;
    replacements.push(better);
    constant = graph.number(0);
    for (const term of own) replaced.add(term);
  }
  if (replacements.length === 0) return undefined;
  const others = terms.filter((term) => !replaced.has(term));
  return graph.sum([sumOfTerms(graph, others), ...replacements]);
}

function rewrite(graph: Graph, polynomial: Polynomial, x: Node, { lo, hi }: Bounds): Node | undefined {
  if (!(Math.max(-lo, hi) ** (polynomial.length - 1) < 1e300)) return nested(graph, polynomial, x);
  const centre = Math.fround(0.5 * lo + 0.5 * hi);
  if (!Number.isFinite(centre) || polynomial.length < 4) return undefined;
  const shifted = shift(graph, polynomial, graph.number(centre));
  let gain = 0;
  for (let i = 0; i < SAMPLES; i++) {
    const sample = lo + ((hi - lo) * (i + 0.5)) / SAMPLES;
    gain += Math.log(sizeOfTerms(graph, polynomial, sample) / sizeOfTerms(graph, shifted, sample - centre)) / SAMPLES;
  }
  if (!(gain > Math.log(MIN_GAIN))) return undefined;
  const offset = graph.apply('sub', x, graph.number(centre));
  return graph.sum(shifted.map((coefficient, k) => graph.apply('mul', coefficient, power(graph, offset, k))));
}

/** Horner's form. Far out, each bracket has the sign of the leading term. */
function nested(graph: Graph, polynomial: Polynomial, x: Node): Node {
  let degree = polynomial.length - 1;
  let result = polynomial[degree];
  for (let k = degree - 1; k >= 0; k--) {
    if (k > 0 && graph.doubleOf(polynomial[k]) === 0) continue;
    result = graph.apply('add', polynomial[k], graph.apply('mul', result, power(graph, x, degree - k)));
    degree = k;
  }
  return result;
}

/** The coefficients in powers of x − centre, by repeated synthetic division. Fractions stay exact. */
function shift(graph: Graph, polynomial: Polynomial, centre: Node): Polynomial {
  const shifted = [...polynomial];
  for (let done = 0; done < shifted.length - 1; done++) {
    for (let k = shifted.length - 2; k >= done; k--) {
      shifted[k] = graph.apply('add', shifted[k], graph.apply('mul', centre, shifted[k + 1]));
    }
  }
  return shifted;
}

/** Σ k·|cₖ|·|x|ᵏ, which both the rounding error and the overestimation follow. */
function sizeOfTerms(graph: Graph, polynomial: Polynomial, x: number): number {
  return polynomial.reduceRight((sum, coefficient, k) => {
    const { lo, hi } = graph.boundsOf(coefficient) as Bounds;
    return sum * Math.abs(x) + Math.max(k, 1) * Math.max(-lo, hi);
  }, 0);
}

function power(graph: Graph, x: Node, k: number): Node {
  return k === 0 ? graph.number(1) : graph.apply('powInt', x, graph.number(k));
}
