import type { Graph, Node } from '../../model/graph.ts';
import type { Constraint } from '../../model/problem.ts';
import type { StartingBox } from '../../numerics/boxes/starting-box.ts';

/** What one branch and bound minimizes: a formula in a graph of its own, in which every variable occurs and can vary. */
export interface Task {
  readonly graph: Graph;
  readonly objective: Node;
  readonly constraints: readonly Constraint[];
  readonly domain: StartingBox;
}
