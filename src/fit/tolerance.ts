import type { Loss } from './model/equations.ts';
import { type Response, spreadOf } from './rows/predictions.ts';

export interface Tolerances {
  readonly tol?: number;
  readonly relTol?: number;
}

export const FIT_REL_TOL = 1e-6;
/** Of Σ y²: rounding alone leaves a sum of squares about this uncertain, once its relative tolerance is out of reach. */
const ROUNDING_SHARE = 1e-22;

/**
 * A sum of squares has the units of the data, squared, so no fixed tolerance suits all: it is relative. That cannot be
 * met by a fit that is exact, which ends when its residuals are as small beside the spread of the data.
 */
export function tolerancesFor(responses: readonly Response[], { tol, relTol }: Tolerances, loss?: Loss): Tolerances {
  if (tol !== undefined) return { tol, relTol };
  const relative = relTol ?? FIT_REL_TOL;
  const { aboutMean, aboutZero } = spreadOf(responses);
  const floor = Math.max(Math.min(relative, FIT_REL_TOL) ** 2 * aboutMean, ROUNDING_SHARE * aboutZero);
  // Data that are all zero, or an implicit model such as 0 = f(x, y), show no scale.
  const squared = floor > 0 && floor < Infinity ? floor : ROUNDING_SHARE;
  return { tol: loss === 'absolute' ? Math.sqrt(squared) : squared, relTol: relative };
}
