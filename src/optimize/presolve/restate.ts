// Equal formulas should fare equally. This writes the ones that people type in the form that encloses best.
import type { Bounds } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { nodesUnder } from '../../model/traversal.ts';
import type { Row } from '../context/task.ts';
import { joinLogarithm, pairQuotients } from './indeterminate.ts';
import { EdgePoles, type Ends } from './poles.ts';
import { Ranges } from './ranges.ts';

/** A longer formula was written by a program, and looking through it would delay the start. */
export const MAX_RESTATED_NODES = 20_000;

/** Formulas that leave the feasible set of the rows as it is, and every value on it. `box` is the outer box. */
export function restateFormulas(
  graph: Graph,
  roots: readonly Node[],
  rows: readonly Row[],
  box: readonly Bounds[],
  endsOf: (variable: number) => Ends,
): Node[] {
  const ranges = new Ranges(graph, box);
  const poles = new EdgePoles(ranges, endsOf, rows);
  const has = (kind: string): boolean => graph.kinds.some((other) => other === kind);
  const ofProducts = (rule: typeof joinLogarithm) => (node: Node) =>
    graph.kinds[node] === 'mul' || graph.kinds[node] === 'div' ? rule(ranges, node) : undefined;
  let formulas = [...roots];
  if (has('ln')) formulas = rewritten(graph, formulas, ofProducts(joinLogarithm));
  if (has('div')) formulas = rewritten(graph, formulas, ofProducts(pairQuotients));
  return rewritten(graph, formulas, (node) => poles.oneSided(node));
}

/** Applies a rule to each operation, operands first. */
function rewritten(graph: Graph, roots: readonly Node[], rule: (node: Node) => Node | undefined): Node[] {
  const changed = new Map<Node, Node>();
  const now = (node: Node): Node => changed.get(node) ?? node;
  for (const node of nodesUnder(graph, roots)) {
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'constant' || kind === 'variable') continue;
    const copy = changed.has(x) || changed.has(y) ? graph.reapply(kind, now(x), now(y)) : node;
    const result = rule(copy) ?? copy;
    if (result !== node) changed.set(node, result);
  }
  return roots.map(now);
}
