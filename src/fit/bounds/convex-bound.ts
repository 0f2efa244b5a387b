/**
 * The bound for boxes near a good fit. For any u, Σ rᵢ² = 2uᵀr − ‖u‖² + ‖r − u‖². The bound of Cauchy and Schwarz drops
 * the last term, and so loses the second-order part of uᵀr at the box's corners. Here that term pays for it.
 *
 * At a step d from the relaxed fit's point, uᵀr = linear part + dᵀNd + third order, and r − u = Ad + ρ with ‖ρ‖ ≤ E. For
 * 0 < η < 1, ‖Ad + ρ‖² ≥ (1 − η)‖Ad‖² − (1/η − 1)E². So if (1 − η)AᵀA + 2N is positive semidefinite, both quadratic forms
 * can be dropped, at the price of (1/η − 1)E², which is of fourth order.
 */
import { relativeError, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import { sumError } from '../algebra/sum-error.ts';
import { addMagnitudes, addMultiple, dot, vectors } from '../algebra/sums.ts';
import { cholesky } from '../algebra/triangles.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import type { DualBound } from './dual-bound.core.ts';
import type { Expansion } from './expansion.ts';

/** The values of η to try, the cheapest first. */
const SPARE_SHARES: readonly number[] = [0.8, 0.25];

export class ConvexBound {
  private readonly jacobian: Float64Array[];
  private readonly residuals: Float64Array;
  private readonly remainders: Float64Array;
  /** The dual bound's multipliers, of which u is a multiple. */
  private readonly direction: Float64Array;
  private readonly rounding: number;

  constructor(
    private readonly model: SeparableModel,
    private readonly expansion: Expansion,
    dual: DualBound,
  ) {
    this.jacobian = vectors(model.nonlinearCount, model.rowCount);
    [this.residuals, this.remainders] = vectors(2, model.rowCount);
    this.direction = (dual.multipliers as Float64Array).subarray(0, model.rowCount);
    this.rounding = sumError(model.rowCount, model.terms.length + model.size);
  }

  /** `at` is (t, β). The dual bound must be above 0. Returns 0 if it proves nothing. */
  lowerBound(box: Float64Array, at: Float64Array): number {
    const { direction } = this;
    const n = this.model.nonlinearCount;
    const steps = Array.from(at, (x, k) => (k < n ? [-1 - x, 1 - x] : [box[2 * k] - x, box[2 * k + 1] - x]));
    const reaches = steps.map(([down, up]) => Math.max(-down, up));
    if (!reaches.every((reach, k) => (k < n ? Math.abs(at[k]) <= 1 : reach < Infinity))) return 0;

    const square = dot(direction, direction);
    this.linearize(at, reaches);
    const scale = dot(direction, this.residuals) / square;
    this.expansion.rows.combine(direction);
    const { value, slopes, curvatures, error } = this.expandCombination(at, reaches);
    const least = slopes.reduce(
      (sum, slope, k) => sum + Math.min(slope * steps[k][0], slope * steps[k][1]),
      value - error,
    );
    const spare = scale > 0 && least > 0 ? this.spareShare(curvatures, 2 * scale) : undefined;
    if (spare === undefined) return 0;

    const { remainders, residuals, rounding } = this;
    for (let i = 0; i < remainders.length; i++) {
      const u = scale * direction[i];
      remainders[i] += Math.abs(residuals[i] - u) + Number.EPSILON * Math.abs(u);
    }
    const price = scale * scale * square + (1 / spare - 1) * dot(remainders, remainders);
    const lower = 2 * scale * least * (1 - 4 * Number.EPSILON) - price * (1 + 2 * rounding) - TINY;
    return lower > 0 && lower < Infinity ? lower : 0;
  }

  /** The residuals at the point, the columns of A for t, and a bound of all that A leaves out of each row. */
  private linearize(at: Float64Array, reaches: readonly number[]): void {
    const { jacobian, residuals, remainders, expansion } = this;
    const { terms, nonlinearCount: n, linearCount } = this.model;
    for (const vector of [residuals, remainders, ...jacobian]) vector.fill(0);
    for (const [term, { column, first, second }] of terms.entries()) {
      const [beta, reach] = column < linearCount ? [at[n + column], reaches[n + column]] : [1, 0];
      const coefficients = expansion.coefficients[term];
      addMultiple(residuals, beta * (first < 0 ? 1 : at[first]) * (second < 0 ? 1 : at[second]), coefficients);
      // Thrice the error: once for itself, and its share of rounding once more for the residuals and for A.
      if (first < 0) addMultiple(remainders, 3 * (Math.abs(beta) + reach), expansion.errors[column]);
      else if (second < 0) addMultiple(jacobian[first], beta, coefficients);
      // A product of two t changes by at most 1 more than its size at the point.
      const change = second < 0 ? 0 : 1 + Math.abs(at[first] * at[second]);
      if (first >= 0) addMagnitudes(remainders, reach + change * Math.abs(beta), coefficients);
    }
  }

  /** The combination as value + slopes·d + dᵀ·curvatures·d ± error. */
  private expandCombination(
    at: Float64Array,
    reaches: readonly number[],
  ): { value: number; slopes: Float64Array; curvatures: Float64Array[]; error: number } {
    const { terms, nonlinearCount: n, linearCount, size } = this.model;
    const { combined: coefficients, combinedErrors: errors } = this.expansion.rows;
    const [slopes, curvatures] = [new Float64Array(size), vectors(size, size)];
    const addProduct = (k: number, l: number, factor: number): void => {
      curvatures[k][l] += factor / 2;
      curvatures[l][k] += factor / 2;
    };
    let [value, error, magnitude] = [0, 0, 0];
    for (const [term, { column, first, second }] of terms.entries()) {
      const isLinear = column < linearCount;
      const [beta, reach] = isLinear ? [at[n + column], reaches[n + column]] : [1, 0];
      const [coefficient, s, t] = [coefficients[term], first < 0 ? 1 : at[first], second < 0 ? 1 : at[second]];
      value += beta * coefficient * s * t;
      if (isLinear) slopes[n + column] += coefficient * s * t;
      for (const [k, other] of [
        [first, t],
        [second, s],
      ]) {
        if (k < 0) continue;
        slopes[k] += beta * coefficient * other;
        if (isLinear) addProduct(k, n + column, coefficient * other);
      }
      if (second >= 0) {
        addProduct(first, second, beta * coefficient);
        error += reach * Math.abs(coefficient) * reaches[first] * reaches[second];
      }
      if (first < 0) error += (Math.abs(beta) + reach) * errors[column];
      magnitude += (Math.abs(beta) + reach) * Math.abs(coefficient);
    }
    // Written out about the point, a term's parts add up to at most (1 + 2)² times its magnitude.
    return { value, slopes, curvatures, error: error + 9 * relativeError(terms.length + size) * magnitude };
  }

  /** An η for which (1 − η)AᵀA + factor·curvatures is proved positive semidefinite. */
  private spareShare(curvatures: readonly Float64Array[], factor: number): number | undefined {
    const { size, linearCount } = this.model;
    const columns = [...this.jacobian, ...this.expansion.coefficients.slice(0, linearCount)];
    const lengths = columns.map((column) => Math.sqrt(dot(column, column)));
    if (!lengths.every((length) => length > 1e-100)) return undefined;
    // Only the upper triangle is read.
    const cosines = columns.map((x, k) => columns.map((y, l) => (l < k ? 0 : dot(x, y) / lengths[k] / lengths[l])));
    const bends = curvatures.map((row, k) => Array.from(row, (entry, l) => (factor * entry) / lengths[k] / lengths[l]));
    // It covers the rounding of the entries, and that of a factorization which runs to its end (Rump 2006).
    const shift = size * (this.rounding + relativeError(size)) * (1 + Math.max(...bends.flat().map(Math.abs)));
    return SPARE_SHARES.find((spare) =>
      cholesky(
        cosines.map((row, k) => row.map((cosine, l) => (1 - spare) * cosine + bends[k][l] - (k === l ? shift : 0))),
      ),
    );
  }
}
