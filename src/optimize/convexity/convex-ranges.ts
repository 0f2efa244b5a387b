import type { Bounds } from '../../interval/bounds.ts';
import { nodesOfRows, type Task } from '../context/task.ts';
import { ConvexityAnalysis } from './analysis.ts';
import { Curvature, isConcave, isConvex } from './curvature.ts';

/**
 * The ranges of the rows in a convex relaxation of the task on a box. A row keeps its upper end only if it is convex,
 * and its lower end only if it is concave, so a curved equality becomes an inequality. Undefined unless the objective is
 * convex, each row that is not implied keeps an end, and something is curved.
 */
export function convexRanges(task: Task, box: readonly Bounds[], allowed: readonly Bounds[]): Bounds[] | undefined {
  const analysis = new ConvexityAnalysis(task.graph, box);
  const ranges: Bounds[] = [];
  let isCurved = false;
  for (const [row, node] of nodesOfRows(task).entries()) {
    const curvature = analysis.of(node);
    const lo = isConcave(curvature) ? allowed[row].lo : -Infinity;
    const hi = isConvex(curvature) ? allowed[row].hi : Infinity;
    const isKept = row === 0 ? isConvex(curvature) : lo > -Infinity || hi < Infinity;
    if (!isKept && !task.constraints[row - 1]?.isImplied) return undefined;
    isCurved ||= isKept && curvature !== Curvature.affine;
    ranges.push({ lo, hi });
  }
  return isCurved ? ranges : undefined;
}
