/**
 * Each basis function at each row as a Taylor model on a box: a polynomial of degree two in t ∈ [−1, 1]ⁿ, where
 * α = centre + radius·t, and a bound on its error. A combination of rows is again such a model. Its coefficients cancel
 * as the functions do, so that only the errors add up, and they are of third order.
 */
import { radius } from '../../numerics/arithmetic/rounding-error.ts';
import { dot, magnitudesOf, sumError, vectors } from '../algebra/sums.ts';
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';

/** Beyond this, products and squares could overflow. */
const LARGE = 1e100;
/** More than underflow can take from a coefficient, even times a radius up to LARGE. */
const UNDERFLOW = 1e-200;
/** A polynomial stands in for the plain range only if its error is below this share of that range's radius. */
const USEFUL_ERROR_SHARE = 0.6;

/** Σ vᵢ·φᵢⱼ for each column j. */
export interface Combination {
  /** By term. */
  readonly coefficients: Float64Array;
  /** By column. Each also covers the rounding of any short linear formula in that column's coefficients. */
  readonly errors: Float64Array;
}

export class TaylorRows {
  /** By term, then by row. A row that cannot be bounded is all zeros: leaving it out only lowers a sum of squares. */
  readonly coefficients: Float64Array[];
  /** By column, then by row. */
  readonly errors: Float64Array[];
  readonly centre: Float64Array;
  readonly radii: Float64Array;
  readonly onBox: TermTable;
  readonly atCentre: TermTable;
  /** The derivatives' places among the terms, by column. */
  private readonly derivatives: Int32Array[];
  private readonly rounding: number;
  private readonly magnitudes: Float64Array;

  constructor(private readonly model: SeparableModel) {
    const { terms, rowCount, linearCount, nonlinearCount, supports } = model;
    this.coefficients = vectors(terms.length, rowCount);
    this.errors = vectors(linearCount + 1, rowCount);
    [this.centre, this.radii] = vectors(2, nonlinearCount);
    this.onBox = model.newTable(2);
    this.atCentre = model.newTable(1);
    this.derivatives = supports.map((_, j) =>
      Int32Array.from(terms.keys()).filter((term) => terms[term].column === j && term > linearCount),
    );
    this.rounding = sumError(rowCount, terms.length + linearCount + 8);
    this.magnitudes = new Float64Array(rowCount);
  }

  /** `onBox` must hold the enclosures on this box. */
  expand(box: Float64Array): void {
    const { model, centre, radii } = this;
    const point = new Float64Array(2 * centre.length);
    for (let k = 0; k < centre.length; k++) {
      const [lo, hi] = [box[2 * k], box[2 * k + 1]];
      centre[k] = Math.min(Math.max(hi - lo < LARGE ? lo / 2 + hi / 2 : 0, lo), hi);
      radii[k] = hi - lo < LARGE ? radius(lo, hi, centre[k]) : Infinity;
      point.fill(centre[k], 2 * k, 2 * k + 2);
    }
    // If the model is undefined at the centre, the rows after the first such one are left unfilled.
    if (model.enclose(point, this.atCentre) === 0) this.atCentre.ends.fill(Number.NaN);
    for (let column = 0; column <= model.linearCount; column++) {
      this.expandColumn(column);
      this.preferRanges(column);
    }
    this.dropUnboundedRows();
  }

  newCombination(): Combination {
    return { coefficients: new Float64Array(this.coefficients.length), errors: new Float64Array(this.errors.length) };
  }

  /** No entry of v may be above 1 in size. */
  combine(v: Float64Array, { coefficients, errors }: Combination): void {
    for (let term = 0; term < coefficients.length; term++) coefficients[term] = dot(v, this.coefficients[term]);
    magnitudesOf(v, this.magnitudes);
    for (let j = 0; j < errors.length; j++) errors[j] = dot(this.magnitudes, this.errors[j]) + UNDERFLOW;
  }

  /** The value and the slopes are taken at the centre. The second derivatives on the box give Lagrange's remainder. */
  private expandColumn(column: number): void {
    const { terms, termCounts } = this.model;
    const error = this.errors[column].fill(0);
    this.takeTerm(column, this.atCentre, 1, 1, error);
    for (const term of this.derivatives[column]) {
      const { first, second } = terms[term];
      if (term < termCounts[1]) this.takeTerm(term, this.atCentre, this.radii[first], 1, error);
      else this.takeTerm(term, this.onBox, this.radii[first], this.radii[second] / (first === second ? 2 : 1), error);
    }
  }

  private takeTerm(
    term: number,
    { ends, stride }: TermTable,
    first: number,
    second: number,
    error: Float64Array,
  ): void {
    const coefficients = this.coefficients[term];
    const { rounding } = this;
    for (let i = 0, at = 2 * term; i < error.length; i++, at += stride) {
      const coefficient = 0.5 * (ends[at] + ends[at + 1]) * first * second;
      const spread = 0.5 * (ends[at + 1] - ends[at]) * first * second;
      coefficients[i] = coefficient;
      error[i] += spread + rounding * (spread + Math.abs(coefficient));
    }
  }

  /** On a wide box, or beside a kink, a constant with an error does better. NaN takes this way too. */
  private preferRanges(column: number): void {
    const { ends, stride } = this.onBox;
    const { coefficients, rounding } = this;
    const [values, error, derivatives] = [coefficients[column], this.errors[column], this.derivatives[column]];
    for (let i = 0, at = 2 * column; i < error.length; i++, at += stride) {
      const spread = 0.5 * (ends[at + 1] - ends[at]);
      if (error[i] < USEFUL_ERROR_SHARE * spread) continue;
      values[i] = 0.5 * (ends[at] + ends[at + 1]);
      error[i] = spread + rounding * (spread + Math.abs(values[i]));
      for (let d = 0; d < derivatives.length; d++) coefficients[derivatives[d]][i] = 0;
    }
  }

  /** An error includes a share of every coefficient, so a moderate one vouches for them all. */
  private dropUnboundedRows(): void {
    const { coefficients, errors } = this;
    for (const error of errors) {
      for (let i = 0; i < error.length; i++) {
        if (error[i] < LARGE) continue;
        for (const vector of coefficients) vector[i] = 0;
        for (const vector of errors) vector[i] = 0;
      }
    }
  }
}
