import type { Goal } from '../search/settings.ts';
import type { Decomposition, Part } from './structure/decompose.ts';

/**
 * How a watcher is told of what one part rules out. Only problems in two variables are drawn. A part may have just one
 * of them, and then rules out a strip: whatever the other is.
 */
export function watcherOf(
  { faces }: Decomposition,
  { occurrences }: Part,
  onDiscard: Goal['onDiscard'],
): Goal['onDiscard'] {
  if (!onDiscard || faces.length !== 2 || occurrences[0].length === 0) return undefined;
  return (ends, test) => {
    for (const variables of occurrences) {
      const box = Float64Array.from(faces.flatMap(({ lower, upper }) => [lower.lo, upper.hi]));
      for (const [i, variable] of variables.entries()) box.set(ends.subarray(2 * i, 2 * i + 2), 2 * variable);
      onDiscard(box, test);
    }
  };
}
