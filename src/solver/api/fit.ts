import type { FitData } from '../../fit/data.ts';
import type { FitResult } from '../result/fit-result.ts';
import type { Box, SolveOptions, VariableName } from './solve.ts';

/** The options of a solve, and how to read the data. */
export type FitOptions<Name extends string = string> = SolveOptions<Name> & {
  /** The factor of each row's squared residual: a column, or a formula such as `'1/sigma^2'`. */
  readonly weight?: string;
  /** The decimal mark of the data, where the numbers themselves do not show it. */
  readonly decimal?: 'point' | 'comma';
};

/**
 * Proves the globally best least-squares fit of a model to data. Unless `tol` is given, the tolerance is relative.
 *
 * @example const { parameters } = await fit('decay.csv', 'y = a*exp(-b*t)', { a: [0, 10], b: [0, 5] });
 */
export function fit<Key extends string>(
  data: FitData,
  model: string,
  box: Box<Key>,
  options?: FitOptions<NoInfer<VariableName<Key>>>,
): Promise<FitResult<VariableName<Key>>>;
export async function fit(data: FitData, model: string, box: Box, options?: FitOptions): Promise<FitResult> {
  return (await (await import('./run-fit.ts')).runFit(data, model, box, options)).result;
}
