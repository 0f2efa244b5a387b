import type { Graph, Node } from '../model/graph.ts';
import type { Slots } from './slots.ts';

const CALL_COST = 15;
const VARIABLE_COST = 1;
/** A range table is read at two places far apart, mostly out of the cache. */
const LOOKUP_COST = 30;

/** The rough running time of a sweep over these nodes, in units of one arithmetic operation. */
export function costOf(slots: Slots, nodes: readonly Node[]): number {
  return (
    CALL_COST + costOfNodes(slots.graph, nodes) + LOOKUP_COST * nodes.filter((node) => slots.tables.has(node)).length
  );
}

export function costOfNodes(graph: Graph, nodes: readonly Node[]): number {
  let cost = 0;
  for (const node of nodes)
    cost += graph.kinds[node] === 'variable' ? VARIABLE_COST : (graph.operatorOf(node)?.cost ?? 0);
  return cost;
}
