import { intersect, isEmpty, point as pointBounds } from '../../interval/bounds.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import { valueIfFeasible } from '../constraints/exact-points.ts';
import { FixedRows } from '../constraints/fixed-rows.ts';
import type { CompiledRows } from '../context/rows.ts';
import type { Task } from '../context/task.ts';

/**
 * Bounds the objective at a point, by fractions where the formulas allow. The upper bound is +∞ unless the point is
 * proved to meet the constraints, and the lower is +∞ if it is proved not to.
 */
export function judgePoint(
  task: Task,
  rows: CompiledRows | undefined,
  point: ArrayLike<number>,
): [lower: number, upper: number] {
  const box = Array.from(point, pointBounds);
  const value = valueIfFeasible(task, rows?.proved ?? [], box);
  if (value) return [value.lo, value.hi];
  const allowed = rows ? readSides(rows.constraints.allowed) : [];
  const fixed = new FixedRows(task, box);
  const isRefuted = allowed.some((range, row) => isEmpty(intersect(fixed.enclose(row), range)));
  return [isRefuted ? Infinity : -Infinity, Infinity];
}
