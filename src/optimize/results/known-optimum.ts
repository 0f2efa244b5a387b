// A known optimal value as input (Tapamo Kahou 2.6.3). It serves as the cut-off from the first box on.
import { addUp } from '../../interval/rounding.ts';
import { InputError } from '../../model/input-error.ts';
import type { Problem } from '../../model/problem.ts';
import type { Outcome } from '../../search/search.ts';
import type { IntervalSettings } from '../context/settings.ts';

/** A value that is typed in has been rounded. It may be off by the tolerance, or by a few units in its last place. */
function slackOf({ tol, relTol }: IntervalSettings, known: number): number {
  return Math.max(tol, Math.max(relTol, 16 * Number.EPSILON) * Math.abs(known), Number.MIN_VALUE);
}

const signOf = (problem: Problem): number => (problem.objective?.sense === 'maximize' ? -1 : 1);

/** The value of the minimized objective above which the user vouches that no minimizer lies; +∞ if there is none. */
export function ceilingOf(problem: Problem, settings: IntervalSettings): number {
  const { knownOptimum } = settings;
  return knownOptimum === undefined ? Infinity : addUp(signOf(problem) * knownOptimum, slackOf(settings, knownOptimum));
}

/** Says what the outcome rests on. If the search has refuted the value, its boxes prove nothing, and there is none. */
export function restOnKnownOptimum(outcome: Outcome, problem: Problem, settings: IntervalSettings): Outcome {
  const { knownOptimum } = settings;
  if (knownOptimum === undefined) return outcome;
  const sign = signOf(problem);
  const [lower, upper] = (outcome.value ?? [Infinity * sign, Infinity * sign]).map((end) => sign * end).sort(ascending);
  const slack = slackOf(settings, knownOptimum);
  if (lower >= ceilingOf(problem, settings)) {
    const side = sign > 0 ? 'above' : 'below';
    throw new InputError(`the known optimum ${knownOptimum} is wrong: every value is ${side} it by ${slack} or more`);
  }
  const note =
    upper < sign * knownOptimum - slack
      ? `The given optimum ${knownOptimum} is wrong: a better value was found. The result does not rest on it.`
      : `The result rests on the given optimum ${knownOptimum}: boxes with only worse values were discarded.`;
  return { ...outcome, notes: [...outcome.notes, note] };
}

function ascending(a: number, b: number): number {
  return a < b ? -1 : 1;
}
