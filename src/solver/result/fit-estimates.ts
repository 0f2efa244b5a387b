/** The statistics of a fit that every tool gives, and the warnings that follow from them. */
import type { FitSource } from '../../fit/model/data.ts';
import { DEFAULT_LOSS_SCALE, type FitProblem } from '../../fit/problem.ts';
import { type Response, spreadOf } from '../../fit/rows/predictions.ts';
import { LEAST_INDEPENDENCE, uncertaintyAt } from '../../fit/statistics/estimates.ts';
import type { Result } from './result.ts';

/** The usual estimates at the best point. They are not proved, and each is null where it has no meaning. */
export interface Estimates<Name extends string = string> {
  /** From the linearized model, with the noise estimated from the residuals. 0 for a fixed parameter. */
  readonly standardErrors: Record<Name, number | null> | null;
  /** Between the parameters that have a standard error above 0. */
  readonly correlations: Record<Name, Record<Name, number>> | null;
  /** 1 − Σ w·r² / Σ w·(y − ȳ)². */
  readonly rSquared: number | null;
  /** √(Σ w·r² / degreesOfFreedom), the residual standard deviation. */
  readonly rmse: number | null;
  /** The observations less the parameters that are not fixed. */
  readonly degreesOfFreedom: number | null;
  /** The parameters of which the data fix only a combination, or nothing. */
  readonly undetermined: Name[];
}

/** With less, a standard error is a hundred times what it would be if the other parameters were known. */
const POOR_INDEPENDENCE = 1e-2;

const NONE: Estimates = {
  standardErrors: null,
  correlations: null,
  rSquared: null,
  rmse: null,
  degreesOfFreedom: null,
  undetermined: [],
};

export function estimatesOf(
  result: Result,
  source: FitSource,
  problem: FitProblem | undefined,
  responses: readonly Response[],
): { estimates: Estimates; warnings: string[] } {
  const { point, variables, status } = result;
  if (!point || !problem) return { estimates: NONE, warnings: [] };
  const { observationCount, parameters } = problem.regression();
  const degreesOfFreedom = observationCount - parameters.filter(({ isFixed }) => !isFixed).length;
  const { squares, largest } = sizeOfResiduals(responses);
  const rmse = finiteOrNull(Math.sqrt(squares / degreesOfFreedom), degreesOfFreedom > 0);
  const rSquared = finiteOrNull(
    1 - squares / spreadOf(responses).aboutMean,
    responses.every(({ isExplicit }) => isExplicit),
  );
  const overall = { ...NONE, rSquared, rmse, degreesOfFreedom };
  const remarks = remarksOnLoss(source, largest);

  const model = problem.model();
  const uncertainty = model && uncertaintyAt(model, point);
  if (!uncertainty) return { estimates: overall, warnings: [...remarksOnSolutions(result), ...remarks] };
  const { unitErrors, correlations, independence } = uncertainty;
  const unknowns = model.indices
    .map((index, k) => ({ k, index, name: variables[index] }))
    .sort((a, b) => a.index - b.index);
  const known = unknowns.filter(({ k }) => independence[k] > LEAST_INDEPENDENCE);
  // A constraint may settle what the data leave open.
  const isConstrained = problem.constraints.length > 0;
  // Nor does a point that is merely the best so far show what the data determine.
  const undetermined =
    isConstrained || status === 'stopped'
      ? []
      : unknowns.filter((unknown) => !known.includes(unknown)).map(({ name }) => name);
  const warnings = [...(undetermined.length > 0 ? [warningOf(undetermined)] : remarksOnSolutions(result)), ...remarks];
  if (rmse === null || (source.loss ?? 'squares') !== 'squares')
    return { estimates: { ...overall, undetermined }, warnings };

  const errors = new Map(known.map(({ k, name }) => [name, rmse * unitErrors[k]]));
  const poor = known.filter(
    ({ k, index }) => independence[k] < POOR_INDEPENDENCE && rmse * unitErrors[k] > Math.abs(point[index]),
  );
  if (poor.length > 0 && status !== 'stopped') {
    const names = poor.map(({ name }) => name).join(', ');
    warnings.push(
      `Warning: the data hardly determine ${names}: the standard error exceeds the value, since other parameters can make up for a change.`,
    );
  }
  if (isConstrained) warnings.push('The standard errors take no account of the constraints.');
  const byName = <T>(entryOf: (k: number) => T): Record<string, T> =>
    Object.fromEntries(known.map(({ k, name }) => [name, entryOf(k)]));
  const standardErrors = Object.fromEntries(
    parameters.map(({ name, isFixed }) => [name, isFixed ? 0 : (errors.get(name) ?? null)]),
  );
  return {
    estimates: {
      ...overall,
      standardErrors,
      correlations: byName((k) => byName((l) => correlations[k][l])),
      undetermined,
    },
    warnings,
  };
}

function finiteOrNull(value: number, hasMeaning: boolean): number | null {
  return hasMeaning && Number.isFinite(value) ? value : null;
}

/** The sum of the weighted squares, and the largest weighted residual. */
function sizeOfResiduals(responses: readonly Response[]): { squares: number; largest: number } {
  let [squares, largest] = [0, 0];
  for (const { measured, predicted, weights } of responses) {
    for (let row = 0; row < weights.length; row++) {
      const square = weights[row] > 0 ? weights[row] * (measured[row] - predicted[row]) ** 2 : 0;
      squares += square;
      largest = Math.max(largest, square);
    }
  }
  return { squares, largest: Math.sqrt(largest) };
}

function warningOf(undetermined: readonly string[]): string {
  const cause =
    undetermined.length === 1
      ? 'at the best fit it has no effect of its own'
      : 'a change in one can be made up by the others';
  return `Warning: the data do not determine ${undetermined.join(', ')}: ${cause}. Fix a parameter, or simplify the model.`;
}

function remarksOnSolutions({ status, solutions, verified }: Result): string[] {
  if (status !== 'solved' || !verified || solutions.length === 0) return [];
  if (!solutions.every(({ unique }) => unique))
    return ['It is not proved that the best fit is unique. Every best fit lies in the boxes given.'];
  if (solutions.length === 1) return [];
  return [
    `${solutions.length} separate fits are equally good, to within the tolerance. The estimates are for one of them.`,
  ];
}

function remarksOnLoss({ loss, lossScale = DEFAULT_LOSS_SCALE }: FitSource, largestResidual: number): string[] {
  if (loss !== 'huber' || largestResidual > lossScale) return [];
  return [
    `No residual exceeds ${lossScale}, so Huber's loss is that of least squares here. Set --loss-scale to about the size of the noise.`,
  ];
}
