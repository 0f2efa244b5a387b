import type { Bounds } from '../interval/bounds.ts';
import type { Builder, Node, NodeKind, OperatorName } from './operators/operator.ts';

/** The graph, as far as the rules see it. */
interface Graph extends Builder {
  readonly kinds: readonly NodeKind[];
  readonly left: readonly Node[];
  readonly right: readonly Node[];
  enclosed(bounds: Bounds): Node;
  enclosureOf(node: Node): Bounds | undefined;
  mayBeInteger(node: Node): boolean;
}

/**
 * A cheaper or tighter node for an operation, or undefined. Every rule keeps the domain exactly: `0·u`, `0/u`, `u − u`,
 * `u^0` and `sqrt(u)^2` stay as they are, since each is undefined where `u` or the operation is.
 */
export function simplify(graph: Graph, name: OperatorName, x: Node, y: Node): Node | undefined {
  const first = graph.doubleOf(x);
  const second = graph.doubleOf(y);
  const negated = (node: Node): Node | undefined => (graph.kinds[node] === 'neg' ? graph.left[node] : undefined);
  switch (name) {
    case 'neg':
      return negated(x);
    case 'add':
      if (first === 0) return y;
      if (second === 0) return x;
      if (graph.kinds[y] === 'neg') return graph.apply('sub', x, graph.left[y]);
      if (graph.kinds[x] === 'neg') return graph.apply('sub', y, graph.left[x]);
      return x > y ? graph.apply('add', y, x) : undefined;
    case 'sub':
      if (second === 0) return x;
      if (first === 0) return graph.apply('neg', y);
      return graph.kinds[y] === 'neg' ? graph.apply('add', x, graph.left[y]) : undefined;
    case 'mul':
      return simplifyProduct(graph, x, y);
    case 'div':
      return second === 1 ? x : undefined;
    case 'pow':
      if (second === 0.5) return graph.apply('sqrt', x);
      return graph.mayBeInteger(y) ? integerPower(graph, x, y) : undefined;
    case 'powInt':
      if (second === 1) return x;
      return second === 2 ? graph.apply('sqr', x) : undefined;
    case 'sqr':
    case 'abs':
      return graph.kinds[x] === 'neg' || graph.kinds[x] === 'abs' ? graph.apply(name, graph.left[x]) : undefined;
    case 'min':
    case 'max':
      return x === y ? x : undefined;
    default:
      return undefined;
  }
}

/** `powInt` needs a constant node. An exponent that is not proved defined gives its enclosure, and stays for its domain. */
function integerPower(graph: Graph, x: Node, y: Node): Node {
  if (graph.kinds[y] === 'constant') return graph.apply('powInt', x, y);
  const power = graph.apply('powInt', x, graph.enclosed(graph.enclosureOf(y) as Bounds));
  return graph.apply('add', power, graph.apply('mul', graph.number(0), y));
}

function simplifyProduct(graph: Graph, x: Node, y: Node): Node | undefined {
  if (x === y) return graph.apply('sqr', x);
  // One order for both spellings: a constant first, otherwise the older node.
  const constantLast = graph.kinds[y] === 'constant';
  if (graph.kinds[x] !== 'constant' && (constantLast || x > y)) return graph.apply('mul', y, x);
  if (graph.doubleOf(x) === 1) return y;
  if (graph.doubleOf(x) === -1) return graph.apply('neg', y);
  if (graph.kinds[x] === 'constant' && graph.kinds[y] === 'mul' && graph.kinds[graph.left[y]] === 'constant') {
    return graph.apply('mul', graph.apply('mul', x, graph.left[y]), graph.right[y]);
  }
  return joinFactors(graph, x, y) ?? joinFactors(graph, y, x);
}

/** Finds `u·u` and `u·ln u` in `(a·u)·factor`. As one operator they are bounded tightly, and `u·ln u` finitely. */
function joinFactors(graph: Graph, product: Node, factor: Node): Node | undefined {
  const join = (u: Node): Node | undefined => {
    if (u === factor) return graph.apply('sqr', u);
    return graph.kinds[factor] === 'ln' && graph.left[factor] === u ? graph.apply('xlnx', u) : undefined;
  };
  const whole = join(product);
  if (whole !== undefined) return whole;
  const [left, right] = [graph.left[product], graph.right[product]];
  if (graph.kinds[product] === 'neg') {
    const joined = join(left);
    return joined === undefined ? undefined : graph.apply('neg', joined);
  }
  if (graph.kinds[product] !== 'mul') return undefined;
  for (const [u, rest] of [
    [left, right],
    [right, left],
  ]) {
    const joined = join(u);
    if (joined !== undefined) return graph.apply('mul', rest, joined);
  }
  return undefined;
}
