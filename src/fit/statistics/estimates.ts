/** The usual estimates of a parameter's uncertainty, from the model linearized at the best fit. They prove nothing. */
import { dot, lengthOf } from '../algebra/sums.ts';
import { rowLength, Triangulator } from '../algebra/triangles.ts';
import { LocalFit } from '../local/local-fit.ts';
import type { SeparableModel } from '../rows/separable-model.ts';

/** All by unknown. */
export interface Uncertainty {
  /** The diagonal of (JᵀJ)⁻¹, under the root: a standard error for residuals of variance 1. */
  readonly unitErrors: number[];
  readonly correlations: number[][];
  /** The sine of the angle between an unknown's effect on the rows and what the others can do together. */
  readonly independence: number[];
}

/** Below this independence, rounding alone tells an unknown from the others. */
export const LEAST_INDEPENDENCE = 1e-10;
/** Where columns are dependent, a ridge of this size keeps the noise in them from spoiling the estimates of the others. */
const RIDGE = 1e-11;

export function uncertaintyAt(model: SeparableModel, point: readonly number[]): Uncertainty | undefined {
  const triangle = new LocalFit(model).triangleAt(Float64Array.from(model.indices, (index) => point[index]));
  if (!triangle?.every((column) => column.every(Number.isFinite))) return undefined;
  const lengths = triangle.map((column) => lengthOf(column));
  const scaled = triangle.map((column, k) => column.map((entry) => entry / (lengths[k] || 1)));
  const isRegular = scaled.every((column, k) => column[k] > LEAST_INDEPENDENCE);
  const qr = new Triangulator(model.core, model.size, 0);
  const inverse = qr.inverseOf(
    isRegular
      ? scaled
      : qr.factorizeStacked(
          scaled,
          lengths.map(() => RIDGE),
        ),
  );
  const spreads = lengths.map((_, k) => rowLength(inverse, k));
  const directions = spreads.map((spread, k) => Float64Array.from(inverse, (column) => column[k] / spread));
  return {
    unitErrors: spreads.map((spread, k) => spread / lengths[k]),
    correlations: directions.map((x, k) => directions.map((y, l) => (k === l ? 1 : dot(x, y)))),
    independence: spreads.map((spread) => 1 / spread),
  };
}
