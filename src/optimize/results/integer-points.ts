import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import type { TaskSearch } from '../loop/task-search.ts';

/** As `UniquenessProof.isolate`, where all variables are integers: a feasible point is isolated, smooth or not. */
export function isolateIntegerPoint(search: TaskSearch, hull: Candidate): boolean {
  if (hull.box.largestWidth() !== 0) return false;
  const point = readSides(hull.box).map(({ lo }) => lo);
  const value = search.proveValueAt(point);
  if (!value) return false;
  hull.raiseLower(value.lo);
  search.incumbent.adopt(value.hi, search.inCore(point));
  return true;
}
