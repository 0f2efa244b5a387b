import type { Problem } from '../model/problem.ts';
import type { Range } from '../search/search.ts';
import type { ProblemSource } from './source.ts';

/**
 * A problem with the plain data that it was built from, which is what workers and checkpoints get. Only a problem whose
 * objective is a function in the caller's own thread has none.
 */
export interface SourcedProblem extends Problem {
  readonly source?: ProblemSource;
}

/** The box, rounded outward. */
export function boxOf({ graph, variables }: Problem): Range[] {
  return variables.map(({ lower, upper }) => [
    (lower === undefined ? undefined : graph.boundsOf(lower)?.lo) ?? -Infinity,
    (upper === undefined ? undefined : graph.boundsOf(upper)?.hi) ?? Infinity,
  ]);
}
