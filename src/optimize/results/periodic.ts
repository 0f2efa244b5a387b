import type { Problem } from '../../model/problem.ts';
import type { Outcome, Range, Solution } from '../../search/search.ts';
import type { Decomposition } from '../structure/decompose.ts';

const DIGITS = 10;

/** Only one period of some variables was searched. One more box holds the repetitions of what was found there. */
export function withRepetitions(outcome: Outcome, problem: Problem, { windows, faces }: Decomposition): Outcome {
  if (windows.size === 0 || outcome.solutions.length === 0) return outcome;
  // The window's edge is no bound of the problem, so a point that is least on it need be no local minimizer.
  const isInside = (box: Range[]): boolean =>
    [...windows].every(([i, { side }]) => box[i][0] > side.lo && box[i][1] < side.hi);
  const found = outcome.solutions.map(({ box, unique }): Solution => ({ box, unique: unique && isInside(box) }));
  const rest = faces.map(({ lower, upper }, i): Range => {
    if (windows.has(i)) return [lower.lo, upper.hi];
    return found.map(({ box }) => box[i]).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
  });
  const periods = [...windows].map(
    ([i, { period }]) => `${problem.variables[i].name}, with period ${Number(period.toPrecision(DIGITS))}`,
  );
  const note = `The problem repeats in ${periods.join(', and in ')}. The last box stands for the repetitions of the others.`;
  return {
    ...outcome,
    solutions: [...found, { box: rest, unique: false }],
    paving: [...outcome.paving, rest],
    notes: [...outcome.notes, note],
  };
}
