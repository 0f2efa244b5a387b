import type { Graph, Node } from '../model/graph.ts';

const CALL_COST = 15;
const VARIABLE_COST = 1;

/** The rough running time of a sweep over these nodes, in units of one arithmetic operation. */
export function costOf(graph: Graph, nodes: readonly Node[]): number {
  return CALL_COST + costOfNodes(graph, nodes);
}

export function costOfNodes(graph: Graph, nodes: readonly Node[]): number {
  let cost = 0;
  for (const node of nodes)
    cost += graph.kinds[node] === 'variable' ? VARIABLE_COST : (graph.operatorOf(node)?.cost ?? 0);
  return cost;
}
