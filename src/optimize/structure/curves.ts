import type { Graph, Node } from '../../model/graph.ts';
import { isLinear, linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import { copyFormulas, nodesUnder } from '../../model/traversal.ts';

/** A node and the argument through which alone it depends on the variables. */
export interface Curve {
  readonly node: Node;
  readonly argument: Node;
}

/** The curve as a formula of variable 0. */
export function shapeOf(graph: Graph, { node, argument }: Curve, target: Graph): Node {
  return copyFormulas(graph, [node], target, (inner) => (inner === argument ? target.variable(0) : undefined))[0];
}

/** For each operation that has one, the nearest node through which all its paths to the variables go. Operands first. */
function gatesUnder(graph: Graph, root: Node): Map<Node, Node> {
  const gates = new Map<Node, Node>();
  for (const node of nodesUnder(graph, [root])) {
    if (!graph.isOperation(node)) continue;
    const varying = [graph.left[node], graph.right[node]].filter((operand) => graph.kinds[operand] !== 'constant');
    let [a, b]: (Node | undefined)[] = [varying[0], varying.at(-1)];
    while (a !== undefined && b !== undefined && a !== b) {
      if (a > b) a = gates.get(a);
      else b = gates.get(b);
    }
    if (a !== undefined && a === b) gates.set(node, a);
  }
  return gates;
}

/** The largest parts of the formula in which a single argument occurs more than once. */
export function findCurves(graph: Graph, root: Node): Curve[] {
  const argumentsOf = new Map<Node, Node>();
  for (const [node, gate] of gatesUnder(graph, root)) {
    const [x, y] = [graph.left[node], graph.right[node]];
    // A function of a curve needs no table of its own: a single occurrence is enclosed exactly.
    const isJunction = x !== y && graph.kinds[x] !== 'constant' && graph.kinds[y] !== 'constant';
    if (isJunction) argumentsOf.set(node, argumentsOf.get(gate) ?? gate);
  }
  const inner = new Set<Node>();
  const curves: Curve[] = [];
  for (const [node, argument] of [...argumentsOf].reverse()) {
    if (inner.has(node)) continue;
    curves.push({ node, argument });
    for (const covered of nodesUnder(graph, [node], (below) => below === argument)) inner.add(covered);
  }
  return curves;
}

/** The same sum, with the terms that are functions of one argument added first, so that together they are a curve. */
export function gatherCurves(graph: Graph, sum: Node): Node {
  if (!isLinear(graph, sum)) return sum;
  const sources = new Map<Node, Node>();
  for (const [node, gate] of gatesUnder(graph, sum)) sources.set(node, sources.get(gate) ?? gate);
  const sourceOf = (node: Node): Node => sources.get(node) ?? node;
  const curved = linearTerms(graph, sum).filter(({ node }) => graph.isOperation(node));
  const shared = new Set(curved.map(({ node }) => sourceOf(node)));
  const groups = new Map<Node, Term[]>();
  const terms = linearTerms(graph, sum, (node) => shared.has(node));
  for (const term of terms) {
    const group = groups.get(sourceOf(term.node)) ?? [];
    group.push(term);
    groups.set(sourceOf(term.node), group);
  }
  if (groups.size === terms.length || groups.size === 1) return sum;
  return graph.sum([...groups.values()].map((group) => sumOfTerms(graph, group)));
}
