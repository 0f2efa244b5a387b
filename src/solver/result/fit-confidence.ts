/** Profile confidence intervals: all θ with S(θ) ≤ S*·(1 + F/ν), where F is the level's quantile of F(1, ν). */
import type { FitProblem } from '../../fit/problem.ts';
import { projectRegion } from '../../fit/statistics/confidence.ts';
import { studentQuantile } from '../../fit/statistics/student.ts';
import { Stopped } from '../../model/stopping.ts';
import type { Range } from '../../search/search.ts';
import type { FitResult } from './fit-result.ts';

/** Far above the error of the quantile, so that the threshold is not below the true one. */
const QUANTILE_MARGIN = 1 + 1e-8;
/** The proof may take so many times the boxes of the search, and as many more as hold so many rows. */
const BOX_FACTOR = 20;
const SPARE_ROWS = 2e7;
const MAX_SPARE_BOXES = 500_000;
/** The first stride of a walk along a profile, as a share of the interval that the standard error suggests. */
const FIRST_STRIDE = 0.6;

export function withConfidence(result: FitResult, problem: FitProblem, level: number): FitResult {
  const { point, value, degreesOfFreedom, standardErrors, variables, stats, notes } = result;
  const model = problem.model();
  const without = { ...result, confidence: null, confidenceRegion: null };
  if (!model || !point || !value || !degreesOfFreedom || !(value[1] < Infinity)) return without;

  const t = studentQuantile(level, degreesOfFreedom);
  // Any upper bound of S* gives a region that holds the true one.
  const threshold = value[1] * (1 + (QUANTILE_MARGIN * t * t) / degreesOfFreedom);
  const start = Float64Array.from(model.indices, (index) => point[index]);
  const scales = model.unknowns.map(({ name, lower, upper }, k) => {
    const guess = t * (standardErrors?.[name] || Math.abs(start[k]) || 1);
    return FIRST_STRIDE * Math.min(guess, (upper.hi - lower.lo) / 8);
  });
  const maxBoxes = BOX_FACTOR * stats.boxes + Math.min(SPARE_ROWS / model.rowCount, MAX_SPARE_BOXES);
  try {
    const projections = projectRegion(model, { threshold, starts: [start], scales, maxBoxes });
    const piecesOf = (index: number): Range[] => {
      const { lower, upper } = model.regression.parameters[index];
      return projections.pieces[model.indices.indexOf(index)] ?? [[lower.lo, upper.hi]];
    };
    const byName = <T>(entryOf: (pieces: Range[]) => T): Record<string, T> =>
      Object.fromEntries(variables.map((name, index) => [name, entryOf(piecesOf(index))]));
    const tight = projections.isTight && result.status === 'solved';
    return {
      ...result,
      confidence: byName((pieces): Range => [pieces[0][0], pieces[pieces.length - 1][1]]),
      confidenceRegion: { level, threshold, pieces: byName((pieces) => pieces), tight },
      notes: [...notes, ...notesOn(level, threshold, tight)],
    };
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return { ...without, notes: [...notes, 'The run was stopped before the confidence intervals were enclosed.'] };
  }
}

function* notesOn(level: number, threshold: number, isTight: boolean): Generator<string> {
  yield `Proved: all parameters within the bounds whose sum of squares is at most about ${threshold.toPrecision(6)} lie in the confidence intervals.`;
  yield `Not proved: that this threshold gives ${Number((100 * level).toPrecision(12))}% confidence. That assumes a right model and independent normal errors, of equal variance once weighted, and is approximate for a nonlinear model.`;
  if (!isTight)
    yield 'The confidence intervals may be wider than they need be: their proof, or the search, was cut short.';
}
