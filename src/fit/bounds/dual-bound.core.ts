// The bound of Cauchy and Schwarz: for any multipliers u, Σ rᵢ² ≥ (uᵀr)²/‖u‖². With u orthogonal to the basis functions,
// uᵀr hardly depends on the linear unknowns. This is variable projection with a proof.
import { evenVector, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { below } from '../../numerics/arithmetic/rounding-error.ts';
import { sumError } from '../algebra/sum-error.ts';
import { blockedDot, copyEntries, normalizeEntries } from '../algebra/vectors.core.ts';
import { CombinationRange } from './combination-range.core.ts';
import { RelaxedFit } from './relaxed-fit.core.ts';
import type { TaylorRows } from './taylor-rows.core.ts';

const MAX_STEPS: i32 = 16;
/** The relaxed fit has converged when a step promises less than this share of its value. */
const LEAST_GAIN: f64 = 1e-3;
/** Below this share of the cutoff, the relaxed fit shows that the box must be split whatever the multipliers. */
const HOPELESS_SHARE: f64 = 0.9;

export class DualBound {
  /** It is proved that uᵀr/‖u‖ ≥ √lower on the box. */
  lower: f64 = 0;
  /** u, normalized, unless `lower` is 0. */
  readonly multipliers: Vector;
  readonly fit: RelaxedFit;
  readonly ranges: CombinationRange;
  /** Whether the fit has multipliers for this box. */
  private hasPlan: boolean = false;

  constructor(private readonly rows: TaylorRows) {
    this.multipliers = evenVector(rows.layout.rowCount);
    this.fit = new RelaxedFit(rows);
    this.ranges = new CombinationRange(rows);
  }

  /** The rows must be expanded on the box. `beta` is a guess, which it improves. Returns whether the box is hopeless. */
  raise(box: Vector, beta: Vector, cutoff: f64): boolean {
    const fit = this.fit;
    const n = this.rows.layout.nonlinearCount;
    fit.start(box, beta);
    this.lower = 0;
    this.hasPlan = false;
    for (let step = 0; step < MAX_STEPS && fit.value > 0; step++) {
      const isConverged = fit.planStep(box) > (1 - LEAST_GAIN) * fit.value;
      this.hasPlan = true;
      this.tryAgain(box, beta);
      if (this.lower > cutoff || !fit.takeStep() || isConverged || fit.value < HOPELESS_SHARE * cutoff) break;
    }
    for (let j = 0; j < beta.length; j++) if (Math.abs(fit.point[n + j]) < Infinity) beta[j] = fit.point[n + j];
    return fit.value < HOPELESS_SHARE * cutoff;
  }

  /** With the fit's last multipliers, which prove more on a box whose β is narrower. */
  tryAgain(box: Vector, beta: Vector): void {
    if (!this.hasPlan) return;
    const rowCount = this.rows.layout.rowCount;
    const multipliers = this.fit.multipliers;
    normalizeEntries(multipliers, rowCount);
    this.rows.combine(multipliers);
    const least = this.ranges.least(box, beta);
    const lower = below(
      (least * least) / (blockedDot(multipliers, multipliers, rowCount) * (1 + sumError(rowCount, 4))),
    );
    if (!(least > 0 && least * least < Infinity && lower > this.lower)) return;
    this.lower = lower;
    copyEntries(this.multipliers, multipliers, rowCount);
  }
}
