import { contains } from '../../interval/bounds.ts';
import type { PavingBox } from '../../numerics/boxes/clusters.ts';
import type { TaskSearch } from '../loop/task-search.ts';

export interface BestPoint {
  readonly point: readonly number[];
  /** Bounds the value at the point from above; +∞ if no point is known. */
  readonly upper: number;
}

/**
 * The point to report. Near a minimizer, values differ by less than their rounding errors, so the incumbent may have
 * only half of its digits right. The middle of a box that is `proved` to hold one minimizer has them all. It takes the
 * incumbent's place, unless it is surely worse or would cost the tolerance.
 */
export function bestPoint(search: TaskSearch, proved: readonly PavingBox[], lower: number): BestPoint {
  const found = { point: Array.from(search.incumbent.point), upper: search.incumbent.value };
  const holdsIncumbent = ({ sides }: PavingBox): boolean => sides.every((side, i) => contains(side, found.point[i]));
  if (proved.length === 0 || proved.some(holdsIncumbent)) return found;
  const lowest = proved.reduce((best, hull) => (hull.lower < best.lower ? hull : best));
  const centre = search.inCore(found.point);
  search.context.domain.centre(search.inlet.fromPaving(lowest).box, centre);
  const point = Array.from(centre);
  const value = search.proveValueAt(point);
  if (!value || value.lo > found.upper) return found;
  return value.hi <= found.upper || search.allows(lower, value.hi) ? { point, upper: value.hi } : found;
}
