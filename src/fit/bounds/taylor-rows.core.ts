// Each basis function at each row as a Taylor model on a box: a polynomial of degree two in t ∈ [−1, 1]ⁿ, where
// α = centre + radius·t, and a bound on its error. A combination of rows is again such a model. Its coefficients cancel
// as the functions do, so that only the errors add up, and they are of third order.
import {
  clamped,
  evenVector,
  type Pair,
  pairAt,
  plusProduct,
  setPairAt,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { middle, radius } from '../../numerics/arithmetic/rounding-error.ts';
import { sumError } from '../algebra/sum-error.ts';
import { blockedDot, VectorList } from '../algebra/vectors.core.ts';
import type { TermLayout } from '../rows/row-loop.core.ts';

/** Beyond this, products and squares could overflow. */
const LARGE: f64 = 1e100;
/** More than underflow can take from a coefficient, even times a radius up to LARGE. */
const UNDERFLOW: f64 = 1e-200;
/** A polynomial stands in for the plain range only if its error is below this share of that range's radius. */
const USEFUL_ERROR_SHARE: f64 = 0.6;

export class TaylorRows {
  /** By term, then by row. A row that cannot be bounded is all zeros: leaving it out only lowers a sum of squares. */
  readonly coefficients: VectorList;
  /** By column, then by row. */
  readonly errors: VectorList;
  /** As a box. */
  readonly centre: Vector;
  readonly radii: Vector;
  /** The last combination Σ vᵢ·φᵢⱼ: its coefficients by term. */
  readonly combined: Vector;
  /** And its errors by column. Each also covers the rounding of any short linear formula in that column's coefficients. */
  readonly combinedErrors: Vector;
  private readonly rounding: f64;
  private readonly scratch: Vector;

  constructor(readonly layout: TermLayout) {
    const termCount = layout.columns.length;
    this.coefficients = new VectorList(termCount, layout.rowCount);
    this.errors = new VectorList(layout.linearCount + 1, layout.rowCount);
    this.centre = new StaticArray<f64>(2 * layout.nonlinearCount);
    this.radii = new StaticArray<f64>(layout.nonlinearCount);
    this.combined = new StaticArray<f64>(termCount);
    this.combinedErrors = new StaticArray<f64>(layout.linearCount + 1);
    this.scratch = evenVector(layout.rowCount);
    this.rounding = sumError(layout.rowCount, termCount + layout.linearCount + 8);
  }

  placeIn(box: Vector): void {
    for (let k = 0; k < this.radii.length; k++) {
      const lo = box[2 * k];
      const hi = box[2 * k + 1];
      const centre = clamped(hi - lo < LARGE ? middle(lo, hi) : 0, lo, hi);
      this.centre.fill(centre, 2 * k, 2 * k + 2);
      this.radii[k] = hi - lo < LARGE ? radius(lo, hi, centre) : Infinity;
    }
  }

  /** The values and the slopes are taken at the centre. The second derivatives on the box give Lagrange's remainder. */
  expand(atCentre: VectorList, onBox: VectorList): void {
    const layout = this.layout;
    for (let term = 0; term < layout.columns.length; term++) {
      const k = layout.firsts[term];
      const l = layout.seconds[term];
      if (k < 0) this.errors.at(term).fill(0);
      if (l < 0) this.takeTerm(term, atCentre.at(term), k < 0 ? 1 : this.radii[k], 1);
      else this.takeTerm(term, onBox.at(term), this.radii[k], k === l ? this.radii[l] / 2 : this.radii[l]);
    }
    for (let column = 0; column <= layout.linearCount; column++) this.preferRanges(column, onBox.at(column));
    for (let column = 0; column <= layout.linearCount; column++) this.dropUnboundedRows(this.errors.at(column));
  }

  /** No entry of v may be above 1 in size. */
  combine(v: Vector): void {
    const rowCount = this.layout.rowCount;
    for (let term = 0; term < this.combined.length; term++)
      this.combined[term] = blockedDot(v, this.coefficients.at(term), rowCount);
    for (let i = 0; i < rowCount; i += 2) setPairAt(this.scratch, i, f64x2.abs(pairAt(v, i)));
    for (let j = 0; j < this.combinedErrors.length; j++)
      this.combinedErrors[j] = blockedDot(this.scratch, this.errors.at(j), rowCount) + UNDERFLOW;
  }

  private takeTerm(term: i32, ends: Vector, firstRadius: f64, secondRadius: f64): void {
    const coefficients = this.coefficients.at(term);
    const errors = this.errors.at(this.layout.columns[term]);
    const inner = f64x2.splat(firstRadius / 2);
    const outer = f64x2.splat(secondRadius);
    for (let i = 0; i < this.layout.rowCount; i += 2) {
      const coefficient = f64x2.mul(f64x2.mul(f64x2.add(highs(ends, i), lows(ends, i)), inner), outer);
      const spread = f64x2.mul(f64x2.mul(f64x2.sub(highs(ends, i), lows(ends, i)), inner), outer);
      setPairAt(coefficients, i, coefficient);
      setPairAt(errors, i, f64x2.add(pairAt(errors, i), this.errorOf(coefficient, spread)));
    }
  }

  private errorOf(coefficient: Pair, spread: Pair): Pair {
    return plusProduct(spread, f64x2.splat(this.rounding), f64x2.add(spread, f64x2.abs(coefficient)));
  }

  /** On a wide box, or beside a kink, a constant with an error does better. NaN takes this way too. */
  private preferRanges(column: i32, ends: Vector): void {
    const layout = this.layout;
    const values = this.coefficients.at(column);
    const errors = this.errors.at(column);
    const half = f64x2.splat(0.5);
    for (let i = 0; i < layout.rowCount; i += 2) {
      const value = f64x2.mul(f64x2.add(highs(ends, i), lows(ends, i)), half);
      const spread = f64x2.mul(f64x2.sub(highs(ends, i), lows(ends, i)), half);
      const isUseful = f64x2.lt(pairAt(errors, i), f64x2.mul(spread, f64x2.splat(USEFUL_ERROR_SHARE)));
      setPairAt(this.scratch, i, isUseful);
      setPairAt(values, i, choose(isUseful, pairAt(values, i), value));
      setPairAt(errors, i, choose(isUseful, pairAt(errors, i), this.errorOf(value, spread)));
    }
    for (let term = layout.linearCount + 1; term < layout.columns.length; term++) {
      if (layout.columns[term] !== column) continue;
      const coefficients = this.coefficients.at(term);
      for (let i = 0; i < layout.rowCount; i += 2)
        setPairAt(coefficients, i, v128.and(pairAt(coefficients, i), pairAt(this.scratch, i)));
    }
  }

  /** An error includes a share of every coefficient, so a moderate one vouches for them all. */
  private dropUnboundedRows(errors: Vector): void {
    for (let i = 0; i < this.layout.rowCount; i++) {
      if (errors[i] < LARGE) continue;
      for (let term = 0; term < this.combined.length; term++) this.coefficients.at(term)[i] = 0;
      for (let j = 0; j < this.combinedErrors.length; j++) this.errors.at(j)[i] = 0;
    }
  }
}

/** Of rows i and i + 1. */
function lows(ends: Vector, i: i32): Pair {
  return v128.shuffle<f64>(pairAt(ends, 2 * i), pairAt(ends, 2 * i + 2), 0, 2);
}

function highs(ends: Vector, i: i32): Pair {
  return v128.shuffle<f64>(pairAt(ends, 2 * i), pairAt(ends, 2 * i + 2), 1, 3);
}

function choose(mask: Pair, set: Pair, clear: Pair): Pair {
  return v128.or(v128.and(set, mask), v128.and(clear, f64x2.eq(mask, f64x2.splat(0))));
}
