/** The numbers that the report of a fit draws. They are for the eye, and prove nothing. */
import { type Column, type FitSource, type LeastSquares, leastSquares } from '../../fit/least-squares.ts';
import { namesBehind, parseModel } from '../../fit/model.ts';
import { point as exactly } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { InputError } from '../../model/input-error.ts';
import { extent } from '../page/axes.ts';

export interface Sample {
  /** NaN for a curve's sample where the model is undefined. */
  readonly predicted: number;
  readonly measured: number;
  readonly weight: number;
  /** The row's index among the cells. */
  readonly index: number;
}

/** Which side of the model was measured, and from which columns the other side predicts it. */
export interface Roles {
  readonly measured: 'left' | 'right';
  readonly label: string;
  readonly predictors: readonly Column[];
}

const CURVE_SAMPLES = 600;

export function samplesAt(
  { problem, observations }: LeastSquares,
  roles: Roles,
  parameters: readonly number[],
): Sample[] {
  const box = parameters.map(exactly);
  return observations.map(({ left, right, weight, index }) => {
    const sides = roles.measured === 'left' ? [left, right] : [right, left];
    const [measured, predicted, factor] = [...sides, weight].map((node) => {
      const [{ lo, hi }] = encloseTightly(problem.graph, [node], box).values;
      return lo / 2 + hi / 2;
    });
    return { measured, predicted, weight: factor, index };
  });
}

/** The prediction at evenly spaced values of the only predictor; none if it has no values between its own. */
export function curveAt(source: FitSource, roles: Roles, parameters: readonly number[]): [x: number, y: number][] {
  const [predictor] = roles.predictors;
  const [low, high] = extent(predictor.cells.map(Number));
  const grid = Array.from({ length: CURVE_SAMPLES }, (_, i) => low + ((high - low) * i) / (CURVE_SAMPLES - 1));
  const columns = source.columns.map(({ name, cells }) => ({
    name,
    cells: grid.map((x) => (name === predictor.name ? String(x) : cells[0])),
  }));
  try {
    const squares = leastSquares({ ...source, weight: undefined, columns, rowNumbers: [...grid.keys()] });
    return samplesAt(squares, roles, parameters).map(({ index, predicted }) => [grid[index], predicted]);
  } catch (error) {
    // The predictor is an index, as in y = level(group).
    if (error instanceof InputError) return [];
    throw error;
  }
}

export function rolesOf(source: FitSource, { problem, observations }: LeastSquares): Roles {
  const model = parseModel(source);
  const isData = (side: 'left' | 'right'): boolean => observations.every((row) => problem.graph.boundsOf(row[side]));
  const measured = isData('right') && !isData('left') ? 'right' : 'left';
  const names = namesBehind(model, model[measured === 'left' ? 'right' : 'left']);
  return {
    measured,
    label: model.spellings[measured],
    predictors: source.columns.filter(({ name }) => names.has(name)),
  };
}
