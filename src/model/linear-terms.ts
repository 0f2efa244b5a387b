import type { Graph, Node } from './graph.ts';
import { throwIfMustStopAt } from './stopping.ts';
import { nodesUnder } from './traversal.ts';

/** `coefficient · node`, where the coefficient is a constant node. */
export interface Term {
  readonly coefficient: Node;
  readonly node: Node;
}

/**
 * The formula as a sum of terms that are no sums or multiples themselves, unless they are to stay whole. A term that
 * cancels stays, for its domain.
 */
export function linearTerms(graph: Graph, root: Node, isWhole?: (node: Node) => boolean): Term[] {
  const coefficients = new Map<Node, Node>([[root, graph.number(1)]]);
  const add = (node: Node, coefficient: Node): void => {
    const earlier = coefficients.get(node);
    coefficients.set(node, earlier === undefined ? coefficient : graph.apply('add', earlier, coefficient));
  };
  const leaves = new Set<Node>();
  const isLeaf = (node: Node): boolean => {
    if (!isLinear(graph, node) || isWhole?.(node)) leaves.add(node);
    return leaves.has(node);
  };
  for (const [count, node] of nodesUnder(graph, [root], isLeaf).reverse().entries()) {
    throwIfMustStopAt(count);
    const coefficient = coefficients.get(node) as Node;
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'mul') add(y, graph.apply('mul', coefficient, x));
    else if (kind === 'div') add(x, graph.apply('div', coefficient, y));
    else if (kind === 'neg') add(x, graph.apply('neg', coefficient));
    else {
      add(x, coefficient);
      add(y, kind === 'add' ? coefficient : graph.apply('neg', coefficient));
    }
  }
  const terms = [...leaves].filter((node) => coefficients.has(node)).sort((a, b) => a - b);
  return terms.map((node) => ({ coefficient: coefficients.get(node) as Node, node }));
}

/** Whether a node is a sum or a constant multiple, defined wherever its operands are. */
export function isLinear(graph: Graph, node: Node): boolean {
  const kind = graph.kinds[node];
  if (kind === 'mul') return graph.kinds[graph.left[node]] === 'constant';
  const divisor = kind === 'div' ? graph.boundsOf(graph.right[node]) : undefined;
  return divisor ? divisor.lo > 0 || divisor.hi < 0 : kind === 'add' || kind === 'sub' || kind === 'neg';
}

export function sumOfTerms(graph: Graph, terms: readonly Term[]): Node {
  return graph.sum(terms.map(({ coefficient, node }) => graph.apply('mul', coefficient, node)));
}
