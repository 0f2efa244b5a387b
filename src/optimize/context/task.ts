import type { Graph, Node } from '../../model/graph.ts';
import type { Constraint } from '../../model/problem.ts';
import type { StartingBox } from '../../numerics/boxes/starting-box.ts';

/** A constraint, with what presolve/equalities.ts has learnt of it. */
export interface Row extends Constraint {
  /** Whether it is an equality that has no band. */
  readonly isExact?: boolean;
  /** Whether it holds wherever it is defined and the rows that are not implied hold. */
  readonly isImplied?: boolean;
}

/** What one branch and bound minimizes: a formula in a graph of its own, in which every variable occurs and can vary. */
export interface Task {
  readonly graph: Graph;
  readonly objective: Node;
  readonly constraints: readonly Row[];
  readonly domain: StartingBox;
}

/** Row 0 is the objective, and row i the i-th constraint. */
export function nodesOfRows({ objective, constraints }: Task): Node[] {
  return [objective, ...constraints.map(({ body }) => body)];
}
