import type { FitSource } from '../../fit/model/data.ts';
import type { FitProblem } from '../../fit/problem.ts';
import type { Response } from '../../fit/rows/predictions.ts';
import type { Parameter } from '../../fit/rows/regression.ts';
import { grouped } from '../../formats/common/limits.ts';
import { quoted } from '../../formats/text/source-text.ts';
import type { Range, Status } from '../../search/search.ts';
import { type Estimates, estimatesOf } from './fit-estimates.ts';
import type { AnyStatus, Result } from './result.ts';

/** `value` holds the least sum of the loss over the rows, and `solutions` all parameters that attain it. */
export interface FitResult<Name extends string = string, Known extends Status = AnyStatus>
  extends Result<Name, Known>,
    Estimates<Name> {
  /** `point`, by name. */
  readonly parameters: Record<Name, number> | null;
  /** Where the best fit lies on a bound: wider bounds may then give a better one. */
  readonly onBounds: ActiveBound<Name>[];
  /** The rows that were fitted: all but those of weight 0, and those that were skipped. */
  readonly rows: number;
  /** The numbers of the rows that `skipMissing` left out. */
  readonly skippedRows: number[];
  /** With the option `confidence`: proved to hold every value that a parameter has in the confidence region. */
  readonly confidence?: Record<Name, Range> | null;
  readonly confidenceRegion?: ConfidenceRegion<Name> | null;
}

/** The parameters within the bounds whose sum of squares is at most `threshold`. */
export interface ConfidenceRegion<Name extends string = string> {
  readonly level: number;
  readonly threshold: number;
  /** `confidence` without the gaps that are proved. */
  readonly pieces: Record<Name, Range[]>;
  /** Whether the region comes within a thousandth of a piece's width of each end. */
  readonly tight: boolean;
}

/** A bound of a parameter on which the best fit lies. */
export interface ActiveBound<Name extends string = string> {
  readonly variable: Name;
  readonly side: 'lower' | 'upper';
}

/** A search that stops at a tolerance may end this far from a bound, relative to the bound's size. */
const NEARNESS = 1e-9;
const MAX_LISTED_ROWS = 10;

/** There is no problem if the data were never read. */
export function fitResultOf(
  result: Result,
  source: FitSource,
  problem: FitProblem | undefined,
  responses: readonly Response[],
): FitResult {
  const { point, variables } = result;
  const { parameters = [], forms = [] } = problem?.regression() ?? {};
  const onBounds = activeBounds(result, parameters);
  const { estimates, warnings } = estimatesOf(result, source, problem, responses);
  const isFitted = new Uint8Array(source.rowNumbers.length);
  for (const { rows } of forms) for (const row of rows) isFitted[row] = 1;
  const boundWarnings = onBounds.map(
    ({ variable, side }) =>
      `Warning: the best fit${result.status === 'stopped' ? ' so far' : ''} lies on the ${side} bound of ${variable}. Wider bounds may give a better one.`,
  );
  return {
    ...result,
    parameters: point && Object.fromEntries(variables.map((name, i) => [name, point[i]])),
    ...estimates,
    onBounds,
    rows: isFitted.reduce((sum, fitted) => sum + fitted, 0),
    skippedRows: [...(source.skippedRows ?? [])],
    notes: [...result.notes, ...notesOnData(source), ...boundWarnings, ...warnings],
  };
}

function* notesOnData({ columns, notes = [], skippedRows = [] }: FitSource): Generator<string> {
  for (const { name, heading = name } of columns) {
    if (heading !== name) yield `The model's ${quoted(name)} was taken to be the column ${quoted(heading)}.`;
  }
  yield* notes;
  const count = skippedRows.length;
  const listed = skippedRows.slice(0, MAX_LISTED_ROWS).join(', ') + (count > MAX_LISTED_ROWS ? ', …' : '');
  if (count === 1) yield `1 row with a missing value was left out: row ${listed}.`;
  if (count > 1) yield `${grouped(count)} rows with missing values were left out: rows ${listed}.`;
}

function activeBounds({ point, solutions }: Result, parameters: readonly Parameter[]): ActiveBound[] {
  // A wide box that merely reaches a bound says nothing, but an isolated minimizer on it does.
  const isolated = solutions.filter(({ unique }) => unique).map(({ box }) => box.map(([lo]) => lo));
  const points = point ? [point, ...isolated] : [];
  return parameters.flatMap(({ name, lower: { lo }, upper: { hi }, isFixed }, i) => {
    const sides = (['lower', 'upper'] as const).filter(
      (side) => !isFixed && points.some((at) => touches(at[i], side === 'lower' ? lo : hi, hi - lo)),
    );
    return sides.map((side) => ({ variable: name, side }));
  });
}

/** A bound that is not a double lies an ulp from the nearest point of the box, however narrow that is. */
function touches(x: number, bound: number, width: number): boolean {
  const size = Math.abs(bound);
  return size < Infinity && Math.abs(x - bound) <= NEARNESS * Math.min(size, width) + Number.EPSILON * size;
}
