import type { Range } from '../../search/search.ts';
import type { RootsResult } from './result.ts';

/** The best point and the boxes of a result, with the variables' names as keys. */
export interface Named<Name extends string = string> {
  /** Null if no point was found, and for a system of equations. */
  readonly point: Record<Name, number> | null;
  readonly solutions: { readonly box: Record<Name, Range>; readonly unique: boolean }[];
}

/**
 * Gives a result's `point` and `solutions` by the names of the variables.
 *
 * @example const [lo, hi] = byName(await minimize('x^2 - y', { x: [-1, 2], y: [0, 6] })).solutions[0].box.y;
 */
export function byName<Name extends string>(
  result: Pick<RootsResult<Name>, 'variables' | 'solutions'> & { readonly point?: readonly number[] | null },
): Named<Name> {
  const { variables, point, solutions } = result;
  const keyed = <T>(entries: readonly T[]): Record<Name, T> =>
    Object.fromEntries(variables.map((name, i) => [name, entries[i]])) as Record<Name, T>;
  return {
    point: point ? keyed(point) : null,
    solutions: solutions.map(({ box, unique }) => ({ box: keyed(box), unique })),
  };
}
