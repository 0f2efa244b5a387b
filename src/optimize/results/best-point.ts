import type { Candidate } from '../../numerics/boxes/candidate.ts';
import type { BranchAndBound } from '../loop/branch-and-bound.ts';

export interface BestPoint {
  readonly point: Float64Array;
  /** Bounds the value at the point from above; +∞ if no point is known. */
  readonly upper: number;
}

/**
 * The point to report. Near a minimizer, values differ by less than their rounding errors, so the incumbent may have
 * only half of its digits right. The middle of a box that is `proved` to hold one minimizer has them all. It takes the
 * incumbent's place, unless it is surely worse or would cost the tolerance.
 */
export function bestPoint(search: BranchAndBound, proved: readonly Candidate[], lower: number): BestPoint {
  const { incumbent, domain, stopping } = search;
  const found = { point: incumbent.point, upper: incumbent.value };
  const holdsIncumbent = ({ box }: Candidate): boolean =>
    incumbent.point.every((x, i) => box[2 * i] <= x && x <= box[2 * i + 1]);
  if (proved.length === 0 || proved.some(holdsIncumbent)) return found;

  const point = new Float64Array(domain.n);
  domain.centre(proved.reduce((best, hull) => (hull.lower < best.lower ? hull : best)).box, point);
  const value = incumbent.proveValueAt(point);
  if (!value || value.lo > found.upper) return found;
  return value.hi <= found.upper || stopping.allows(lower, value.hi) ? { point, upper: value.hi } : found;
}
