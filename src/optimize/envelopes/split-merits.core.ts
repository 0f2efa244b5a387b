// Which variables to split, from the errors of the terms at the relaxation's minimizer (Belotti et al. 2009). It only
// steers the work.
import { greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { LiftedRelaxation } from './relaxation.core.ts';

/** An error that costs the bound nothing may still keep the minimizer from being feasible. */
const UNPRICED_WEIGHT: f64 = 0.05;
/** A smaller error, beside its term, may be the linear program's own. */
const ROUNDING_SHARE: f64 = 1e-9;
/** Keeps the sums finite. */
const WIDEST: f64 = 1e30;

export class SplitMerits {
  /** For each column. Those of the variables are the result. */
  readonly merits: Vector;
  private readonly prices: Vector;
  private readonly errors: Vector;
  /** The greatest finite width that each column has had, and its share of that. */
  private readonly widths: Vector;
  private readonly shares: Vector;

  constructor(private readonly relaxation: LiftedRelaxation) {
    const columns = relaxation.program.columns.n;
    this.merits = new StaticArray<f64>(columns);
    this.prices = new StaticArray<f64>(columns);
    this.errors = new StaticArray<f64>(columns);
    this.widths = new StaticArray<f64>(columns);
    this.shares = new StaticArray<f64>(columns);
  }

  /** After a feasible `bound`. Returns whether any term has an error. */
  weigh(): boolean {
    const terms = this.relaxation.terms;
    const ranges = this.relaxation.program.columns;
    this.price();
    for (let j = 0; j < ranges.n; j++) {
      const width = ranges.width(j);
      if (width < Infinity) this.widths[j] = greater(this.widths[j], width);
      this.shares[j] = width < Infinity ? width / (this.widths[j] + Number.MIN_VALUE) : 2;
    }
    let cost = Number.MIN_VALUE;
    let looseness = Number.MIN_VALUE;
    for (let k = 0; k < terms.length; k++) {
      const j = terms[k].column;
      const error = lesser(greater(0, terms[k].errorAt(this.relaxation.point)), WIDEST);
      this.errors[j] = error > ROUNDING_SHARE * Math.abs(this.relaxation.point[j]) ? error : 0;
      cost += this.errors[j] * this.prices[j];
      looseness += this.relativeError(j);
    }
    this.merits.fill(0);
    for (let k = terms.length - 1; k >= 0; k--) {
      const j = terms[k].column;
      const own = (this.errors[j] * this.prices[j]) / cost + (UNPRICED_WEIGHT * this.relativeError(j)) / looseness;
      if (own + this.merits[j] > 0) terms[k].passOn(own + this.merits[j], ranges, this.shares, this.merits);
    }
    this.relaxation.meter.charge(20 * ranges.n);
    return looseness > Number.MIN_VALUE;
  }

  private relativeError(j: i32): f64 {
    return this.errors[j] === 0 ? 0 : this.errors[j] / greater(this.widths[j], this.errors[j]);
  }

  /** What a unit of each term is worth to the bound: the pull of its own cuts, and of its own range. */
  private price(): void {
    const relaxation = this.relaxation;
    const program = relaxation.program;
    for (let j = 0; j < this.prices.length; j++) this.prices[j] = lesser(relaxation.proof.reduced.magnitude(j), WIDEST);
    for (let row = relaxation.fixedRows; row < relaxation.simplex.scaled.rows; row++) {
      const first = program.starts[row];
      this.prices[program.indices[first]] += Math.abs(
        relaxation.simplex.multipliers[row] * program.coefficients[first],
      );
    }
  }
}
