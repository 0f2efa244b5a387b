import type { Data, LeastSquares } from '../../fit/least-squares.ts';
import { quoted } from '../../formats/text/source-text.ts';
import type { Variable } from '../../model/problem.ts';
import { boxOf } from '../sourced-problem.ts';
import type { Result } from './result.ts';

/** `value` holds the least sum of squared residuals, and `solutions` all parameters that attain it. */
export interface FitResult<Name extends string = string> extends Result<Name> {
  /** `point`, by name. */
  readonly parameters: Record<Name, number> | null;
  /** Where the best fit lies on a bound: wider bounds may then give a better one. */
  readonly onBounds: ActiveBound<Name>[];
  /** The rows that were fitted: all but those of weight 0. */
  readonly rows: number;
}

/** A bound of a parameter on which the best fit lies. */
export interface ActiveBound<Name extends string = string> {
  readonly variable: Name;
  readonly side: 'lower' | 'upper';
}

/** A search that stops at a tolerance may end this far from a bound, relative to the bound's size. */
const NEARNESS = 1e-9;

export function fitResultOf(result: Result, { columns }: Data, squares: LeastSquares): FitResult {
  const { point, variables } = result;
  const onBounds = activeBounds(result, squares);
  const warnings = onBounds.map(
    ({ variable, side }) =>
      `Warning: the best fit lies on the ${side} bound of ${variable}. Wider bounds may give a better one.`,
  );
  const renamings = columns.flatMap(({ name, heading = name }) =>
    heading === name ? [] : [`The model's ${quoted(name)} was taken to be the column ${quoted(heading)}.`],
  );
  return {
    ...result,
    parameters: point && Object.fromEntries(variables.map((name, i) => [name, point[i]])),
    onBounds,
    rows: squares.observations.length,
    notes: [...result.notes, ...renamings, ...warnings],
  };
}

export function isFixed({ lower, upper }: Variable): boolean {
  return lower !== undefined && lower === upper;
}

function activeBounds({ point, solutions, variables }: Result, { problem }: LeastSquares): ActiveBound[] {
  // A wide box that merely reaches a bound says nothing, but an isolated minimizer on it does.
  const isolated = solutions.filter(({ unique }) => unique).map(({ box }) => box.map(([lo]) => lo));
  const points = point ? [point, ...isolated] : [];
  return boxOf(problem).flatMap(([lower, upper], i) => {
    if (isFixed(problem.variables[i])) return [];
    const sides = (['lower', 'upper'] as const).filter((side) =>
      points.some((at) => touches(at[i], side === 'lower' ? lower : upper, upper - lower)),
    );
    return sides.map((side) => ({ variable: variables[i], side }));
  });
}

/** A bound that is not a double lies an ulp from the nearest point of the box, however narrow that is. */
function touches(x: number, bound: number, width: number): boolean {
  const size = Math.abs(bound);
  return size < Infinity && Math.abs(x - bound) <= NEARNESS * Math.min(size, width) + Number.EPSILON * size;
}
