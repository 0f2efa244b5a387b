import { type FitData, fitSource } from '../../fit/data.ts';
import { type FitSource, type LeastSquares, leastSquares, rowError } from '../../fit/least-squares.ts';
import { tolerancesFor } from '../../fit/tolerance.ts';
import type { Variables } from '../../formats/inline.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { InputError } from '../../model/input-error.ts';
import { FIT_OPTIONS } from '../options/fit.ts';
import { checkOptions, type Given } from '../options/option.ts';
import { type FitResult, fitResultOf, isFixed } from '../result/fit-result.ts';
import type { Result } from '../result/result.ts';
import { requireOptionsObject } from '../run/controls.ts';
import { boxOf } from '../sourced-problem.ts';
import { type Run, type RunOptions, runProblem } from './run-problem.ts';

export interface FitRun extends Run<FitResult> {
  readonly source: FitSource;
  readonly squares: LeastSquares;
}

export async function runFit(
  data: FitData,
  model: string,
  variables: Variables,
  options: RunOptions & Given<typeof FIT_OPTIONS> = {},
): Promise<FitRun> {
  const startedAtMs = performance.now();
  requireOptionsObject(options);
  const { weight, decimal, ...rest } = options;
  checkOptions(FIT_OPTIONS, { weight, decimal });
  const source = await fitSource(data, { model, variables, weight }, decimal);
  const squares = leastSquares(source);
  if (rest.find !== 'value') requireEnoughRows(squares);
  // A resumed run keeps the tolerances that it had.
  const tolerances = rest.resume === undefined ? tolerancesFor(squares, rest) : {};
  const run = await runProblem({ ...squares.problem, source }, { ...rest, ...tolerances }, { startedAtMs });
  if (run.result.status === 'infeasible') blameRow(source, squares);
  return { ...run, result: fitResultOf(run.result as Result, source, squares), source, squares };
}

/** With fewer, the best fits form a curve or a surface, and covering that with small boxes takes all but for ever. */
function requireEnoughRows({ problem, observations }: LeastSquares): void {
  const unknowns = problem.variables.filter((variable) => !isFixed(variable)).length;
  if (observations.length >= unknowns) return;
  throw new InputError(
    `${problem.name}: ${unknowns} parameters need at least as many rows, not ${observations.length}; ` +
      "to get one of the many best fits, set the option 'find' to value",
  );
}

/** One cell, such as a 0 under a logarithm, can leave the whole sum undefined. */
function blameRow(source: FitSource, { problem, observations }: LeastSquares): void {
  const box = boxOf(problem).map(([lo, hi]) => ({ lo, hi }));
  const culprit = observations.find(
    ({ left, right }) => encloseTightly(problem.graph, [left, right], box).regularity === Regularity.nowhereDefined,
  );
  if (culprit) throw rowError(source, culprit.index, 'the model is undefined here, whatever the parameters');
}
