import { Graph, type Node } from '../../model/graph.ts';
import type { Constraint } from '../../model/problem.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { type Faces, StartingBox } from '../../numerics/boxes/starting-box.ts';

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

/** Some formulas in a graph of their own, with these of their variables numbered from 0. */
export function extractTask(
  source: Graph,
  objective: Node,
  constraints: readonly Row[],
  variables: readonly number[],
  faces: readonly Faces[],
): Task {
  const graph = new Graph();
  const renamed = new Map(variables.map((variable, i) => [variable, graph.variable(i)]));
  const [copy, ...bodies] = copyFormulas(source, [objective, ...constraints.map(({ body }) => body)], graph, (node) =>
    source.kinds[node] === 'variable' ? renamed.get(source.left[node]) : undefined,
  );
  return {
    graph,
    objective: copy,
    constraints: constraints.map((row, i) => ({ ...row, body: bodies[i] })),
    domain: new StartingBox(variables.map((variable) => faces[variable])),
  };
}

/** Row 0 is the objective, and row i the i-th constraint. */
export function nodesOfRows({ objective, constraints }: Task): Node[] {
  return [objective, ...constraints.map(({ body }) => body)];
}
