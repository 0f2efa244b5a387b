/** The numbers that the report of a fit draws. They are for the eye, and prove nothing. */
import type { FitSource } from '../../fit/model/data.ts';
import { namesBehind, parseModel } from '../../fit/model/equations.ts';
import { type Response, responsesAt } from '../../fit/rows/predictions.ts';
import { regressionOf } from '../../fit/rows/regression.ts';
import type { Column } from '../../formats/csv/numbers.ts';
import { InputError } from '../../model/input-error.ts';
import { extent } from '../page/axes.ts';

/** What one equation measures, and from which columns it predicts that. */
export interface Roles {
  readonly label: string;
  readonly predictors: readonly Column[];
}

const CURVE_SAMPLES = 600;
/** More dots than this hide each other, and make the page slow. */
export const MAX_DOTS = 1000;
/** Of those, so many are the largest residuals: an even sample would miss the outliers. */
const OUTLYING_DOTS = 50;

export function rolesOf(source: FitSource, response: number, { measuredSide }: Response): Roles {
  const model = parseModel(source);
  const equation = model.equations[response];
  const names = namesBehind(model, equation[measuredSide === 'left' ? 'right' : 'left']);
  return { label: equation.spellings[measuredSide], predictors: source.columns.filter(({ name }) => names.has(name)) };
}

export function weightedResidual({ measured, predicted, weights }: Response, row: number): number {
  return (measured[row] - predicted[row]) * Math.sqrt(weights[row]);
}

/** The rows that count, or a sample of them. */
export function rowsToDraw(response: Response): number[] {
  const rows = [...response.weights.keys()].filter((row) => response.weights[row] > 0);
  if (rows.length <= MAX_DOTS) return rows;
  const sizes = Float64Array.from(rows, (row) => Math.abs(weightedResidual(response, row)));
  const limit = sizes.toSorted()[rows.length - OUTLYING_DOTS - 1];
  const even = MAX_DOTS - OUTLYING_DOTS;
  // A fixed stride could fall in step with a period of the data.
  const sample = Array.from(
    { length: even },
    (_, i) => rows[Math.floor(((i + ((i * Math.SQRT2) % 1)) * rows.length) / even)],
  );
  return [...new Set([...sample, ...rows.filter((_, i) => sizes[i] > limit)])];
}

/** Whether a column is positive, and half of it would crowd into the first twentieth of a linear axis. */
export function spansDecades(cells: readonly string[]): boolean {
  const sorted = Float64Array.from(cells, Number).sort();
  return sorted[0] > 0 && 20 * sorted[sorted.length >> 1] < sorted[sorted.length - 1];
}

/** The prediction at evenly spaced values of a predictor; none if it has no values between its own. */
export function curveAt(
  source: FitSource,
  response: number,
  predictor: Column,
  point: readonly number[],
): [x: number, y: number][] {
  const [low, high] = extent(predictor.cells.map(Number));
  const isGeometric = spansDecades(predictor.cells);
  const at = (share: number): number => (isGeometric ? low * (high / low) ** share : low + (high - low) * share);
  const grid = Array.from({ length: CURVE_SAMPLES - 1 }, (_, i) => at(i / (CURVE_SAMPLES - 1))).concat(high);
  const columns = source.columns.map(({ name, cells }) => ({
    name,
    cells: grid.map((x) => (name === predictor.name ? String(x) : cells[0])),
  }));
  try {
    const regression = regressionOf({ ...source, weight: undefined, columns, rowNumbers: [...grid.keys()] });
    const { predicted } = responsesAt(regression, grid.length, point)[response];
    return grid.map((x, i) => [x, predicted[i]]);
  } catch (error) {
    // The predictor is an index, as in y = level(group).
    if (error instanceof InputError) return [];
    throw error;
  }
}
