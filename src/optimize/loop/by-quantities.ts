// Solves a task in the quantities that it depends on (presolve/quantities.ts), for a bound and for a good point.
import { Graph } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { extractTask, nodesOfRows, type Task } from '../context/task.ts';
import { inFewerQuantities } from '../presolve/quantities.ts';

/** What a short search has found. */
export interface Estimate {
  readonly lower: number;
  readonly point?: readonly number[];
}

/** The bound holds for the task. The point is only a guess. */
export function estimateByQuantities(task: Task, search: (smaller: Task) => Estimate): Estimate {
  const reduction = inFewerQuantities(task);
  if (!reduction) return { lower: -Infinity };
  const { lower, point } = search(reduction.task);
  if (!point || reduction.kept.size === 0) return { lower };
  // The variables that are quantities themselves keep their values, and the others are searched for.
  const known = new Map([...reduction.kept].map(([variable, place]) => [variable, point[place]]));
  const open = [...task.domain.outer.keys()].filter((variable) => !known.has(variable));
  const graph = new Graph();
  const [objective, ...bodies] = copyFormulas(task.graph, nodesOfRows(task), graph, (node) => {
    const value = task.graph.kinds[node] === 'variable' ? known.get(task.graph.left[node]) : undefined;
    return value === undefined ? undefined : graph.number(value);
  });
  const rows = task.constraints.map((row, i) => ({ ...row, body: bodies[i] }));
  const rest = search(extractTask(graph, objective, rows, open, task.domain.faces)).point;
  return { lower, point: rest && task.domain.outer.map((_, j) => known.get(j) ?? rest[open.indexOf(j)]) };
}
