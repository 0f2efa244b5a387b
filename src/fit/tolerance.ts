import type { Node } from '../model/graph.ts';
import type { LeastSquares } from './least-squares.ts';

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
export function tolerancesFor(squares: LeastSquares, { tol, relTol }: Tolerances): Tolerances {
  if (tol !== undefined) return { tol, relTol };
  const relative = relTol ?? FIT_REL_TOL;
  const { aboutMean, aboutZero } = spreadOf(squares);
  const floor = Math.max(Math.min(relative, FIT_REL_TOL) ** 2 * aboutMean, ROUNDING_SHARE * aboutZero);
  // Data that are all zero, or an implicit model such as 0 = f(x, y), show no scale.
  return { tol: floor > 0 && floor < Infinity ? floor : ROUNDING_SHARE, relTol: relative };
}

/** Weighted sums of squares of the measured side of the model: the one without parameters. */
function spreadOf({ problem: { graph }, observations }: LeastSquares): { aboutMean: number; aboutZero: number } {
  const numberOf = (node: Node): number | undefined => graph.boundsOf(node)?.hi;
  const samples = observations.map(({ left, right, weight }) => ({
    y: numberOf(left) ?? numberOf(right) ?? 0,
    weight: numberOf(weight) ?? 1,
  }));
  const total = (term: (y: number) => number): number =>
    samples.reduce((sum, { y, weight }) => sum + weight * term(y), 0);
  const mean = total((y) => y) / total(() => 1);
  return { aboutMean: total((y) => (y - mean) ** 2), aboutZero: total((y) => y * y) };
}
