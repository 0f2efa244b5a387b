import type { FitData } from '../../fit/model/data.ts';
import type { Status } from '../../search/search.ts';
import type { FitResult } from '../result/fit-result.ts';
import type { Box, GivenBox, SolveOptions, VariableName } from './solve.ts';

/** Columns by name. Unlike `FitData`, it takes an interface, which has no index signature. */
type Columns<Column extends string> = { readonly [Name in Column]: ArrayLike<number | string | Date | null> };

/** The options of a solve, and how to read the data. */
export type FitOptions<Name extends string = string> = SolveOptions<Name> & {
  /** The factor of each row's squared residual: a column, or a formula such as `'1/sigma^2'`. Or one for each equation. */
  readonly weight?: string | readonly string[];
  /** What is summed over the weighted residuals; `'squares'` if not given. */
  readonly loss?: 'squares' | 'absolute' | 'huber';
  /** The weighted residual beyond which Huber's loss grows only linearly; 1 if not given. */
  readonly lossScale?: number;
  /** Constraints on the parameters, such as `'a + b <= 1'`. */
  readonly subjectTo?: readonly string[];
  /** A level such as 0.95, at which to enclose the profile confidence interval of each parameter. */
  readonly confidence?: number;
  /** The sheet of a workbook, by its name or its number from 1. */
  readonly sheet?: string | number;
  /** Whether to leave out the rows in which a cell that the model uses is empty, NaN or NA. */
  readonly skipMissing?: boolean;
  /** The decimal mark of the data, where the numbers themselves do not show it. */
  readonly decimal?: 'point' | 'comma';
};

/**
 * Proves the globally best least-squares fit of a model to data. Unless `tol` is given, the tolerance is relative.
 *
 * @example const { parameters } = await fit('decay.csv', 'y = a*exp(-b*t)', { a: [0, 10], b: [0, 5] });
 */
export function fit<Key extends string, Column extends string = string>(
  data: FitData | Columns<Column>,
  model: string,
  box: GivenBox<Key>,
  options?: FitOptions<NoInfer<VariableName<Key>>>,
): Promise<FitResult<VariableName<Key>, 'solved'> | FitResult<VariableName<Key>, Exclude<Status, 'solved'>>>;
export async function fit(data: FitData, model: string, box: GivenBox, options?: FitOptions): Promise<FitResult> {
  return (await (await import('./run-fit.ts')).runFit(data, model, box as Box, options)).result;
}
