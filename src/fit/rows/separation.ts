/** Writes a residual as Σ βⱼ·φⱼ + φ, where the parameters βⱼ occur in no φ. */
import type { Graph, Node } from '../../model/graph.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { nodesUnder } from '../../model/traversal.ts';
import type { Form, Regression } from './regression.ts';

/** In place of a parameter: the term that has none for a factor. */
const OFFSET = -1;

type Terms = Map<number, Node>;

/** As many as can be linear together: of `a*b*x`, only one. Those without bounds have the first claim. */
export function linearParameters({ parameters, forms }: Regression): number[] {
  const isBounded = (i: number): number => Number(parameters[i].upper.hi - parameters[i].lower.lo < Infinity);
  const free = [...parameters.keys()].filter((i) => !parameters[i].isFixed);
  const linear: number[] = [];
  for (const candidate of free.sort((a, b) => isBounded(a) - isBounded(b))) {
    const isLinearIn = (form: Form): boolean =>
      !form.parameters.includes(candidate) || termsOf(form, [...linear, candidate]) !== undefined;
    if (forms.every(isLinearIn)) linear.push(candidate);
  }
  return linear.sort((a, b) => a - b);
}

/** The φⱼ of the weighted residual, and last the offset φ. They are all defined exactly where the residual is. */
export function basisOf(form: Form, linear: readonly number[]): Node[] {
  const { graph } = form;
  const terms = termsOf(form, linear) as Terms;
  const scale = graph.apply('sqrt', form.weight);
  return [...linear, OFFSET].map((key) => {
    const term = terms.get(key);
    return term === undefined ? graph.number(0) : graph.apply('mul', scale, term);
  });
}

function termsOf({ graph, left, right, parameters, featureCount }: Form, linear: readonly number[]): Terms | undefined {
  const residual = graph.apply('sub', left, right);
  // Only nodes that depend on a linear parameter are in it.
  const known = new Map<Node, Terms>();
  const termsAt = (node: Node): Terms => known.get(node) ?? new Map([[OFFSET, node]]);
  const each = (node: Node, change: (term: Node) => Node): Terms =>
    new Map([...termsAt(node)].map(([key, term]) => [key, change(term)]));
  for (const node of nodesUnder(graph, [residual])) {
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    const parameter = kind === 'variable' ? parameters[x - featureCount] : undefined;
    if (parameter !== undefined && linear.includes(parameter)) known.set(node, new Map([[parameter, graph.number(1)]]));
    if (!graph.isOperation(node) || !(known.has(x) || known.has(y))) continue;
    const negative = (term: Node): Node => graph.apply('neg', term);
    if (kind === 'neg') known.set(node, each(x, negative));
    // Two spellings of one formula, with one domain.
    else if (kind === 'same') known.set(node, termsAt(x));
    else if (kind === 'add') known.set(node, sumOf(graph, termsAt(x), termsAt(y)));
    else if (kind === 'sub') known.set(node, sumOf(graph, termsAt(x), each(y, negative)));
    else if ((kind === 'mul' || kind === 'div') && !known.has(y))
      known.set(
        node,
        each(x, (term) => graph.apply(kind, term, y)),
      );
    else if (kind === 'mul' && !known.has(x))
      known.set(
        node,
        each(y, (term) => graph.apply(kind, x, term)),
      );
    else return undefined;
  }
  return termsAt(residual);
}

function sumOf(graph: Graph, first: Terms, second: Terms): Terms {
  const sum = new Map(first);
  for (const [key, term] of second) {
    const other = sum.get(key);
    sum.set(key, other === undefined ? term : graph.apply('add', other, term));
  }
  return sum;
}

/**
 * The formulas with 0·u, 0/u and 0ᵘ written as 0, and u⁰ as 1. Each equals its original wherever that is defined, but
 * may be defined, and smooth, where that is not.
 */
export function withZerosFolded(graph: Graph, roots: readonly Node[]): Node[] {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) ?? node;
  const isZero = (node: Node): boolean => graph.doubleOf(node) === 0;
  for (const node of nodesUnder(graph, roots)) {
    if (!graph.isOperation(node)) continue;
    const kind = graph.kinds[node] as OperatorName;
    const [x, y] = [copyOf(graph.left[node]), copyOf(graph.right[node])];
    if (isZero(x) && (kind === 'mul' || kind === 'div' || kind === 'pow')) copies.set(node, x);
    else if (isZero(y) && kind === 'mul') copies.set(node, y);
    else if (isZero(y) && kind === 'powInt') copies.set(node, graph.number(1));
    else if (x !== graph.left[node] || y !== graph.right[node]) copies.set(node, graph.reapply(kind, x, y));
  }
  return roots.map(copyOf);
}
