/**
 * What happens to a box. Its lower bound is that of Cauchy and Schwarz: for any multipliers u, Σ rᵢ² ≥ (uᵀr)²/‖u‖². With
 * u orthogonal to the basis functions, uᵀr hardly depends on the linear unknowns. This is variable projection (Golub and
 * Pereyra 1973) with a proof.
 */
import { Regularity } from '../../interval/regularity.ts';
import { below } from '../../numerics/arithmetic/rounding-error.ts';
import { dot, normalize, sumError } from '../algebra/sums.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { CombinationRange } from './combination-range.ts';
import { ConvexBound } from './convex-bound.ts';
import { Elimination } from './elimination.ts';
import { naturalRange } from './natural-bound.ts';
import { RelaxedFit } from './relaxed-fit.ts';
import { chooseSplit } from './split-rule.ts';
import { type Combination, TaylorRows } from './taylor-rows.ts';

const MAX_STEPS = 6;
/** The relaxed fit has converged when a step promises less than this share of its value. */
const LEAST_GAIN = 1e-3;
/** Below this share of the cutoff, the relaxed fit shows that the box must be split whatever the multipliers. */
const HOPELESS_SHARE = 0.5;
/** Above this one, the convex bound may rule the box out, or bring it within the tolerance. */
const NEAR_SHARE = 0.99;

export class BoxBounder {
  private readonly rows: TaylorRows;
  private readonly ranges: CombinationRange;
  private readonly fit: RelaxedFit;
  private readonly elimination: Elimination;
  private readonly convex: ConvexBound;
  private readonly combination: Combination;
  private readonly dual: { lower: number; multipliers: Float64Array };

  constructor(private readonly model: SeparableModel) {
    this.rows = new TaylorRows(model);
    this.ranges = new CombinationRange(model);
    this.fit = new RelaxedFit(model, this.rows);
    this.elimination = new Elimination(model, this.rows, this.ranges);
    this.convex = new ConvexBound(model, this.rows);
    this.combination = this.rows.newCombination();
    this.dual = { lower: 0, multipliers: new Float64Array(model.rowCount) };
  }

  /**
   * Narrows the box's β without losing a point whose sum of squares is at most the cutoff, and returns a lower bound
   * of the sum at such points. If that is above the cutoff, there are none. `beta` is a guess, which it improves.
   */
  examine(box: Float64Array, beta: Float64Array, cutoff: number): number {
    const { model, rows, fit, elimination, dual } = this;
    if (model.enclose(box, rows.onBox) === Regularity.nowhereDefined) return Infinity;
    const natural = naturalRange(model, rows.onBox, box).lo;
    if (natural > cutoff) return natural;

    rows.expand(box);
    fit.start(box, beta);
    dual.lower = 0;
    for (let step = 0; step < MAX_STEPS && fit.value > 0; step++) {
      const promised = fit.planStep(box);
      this.tryMultipliers(box);
      if (dual.lower > cutoff) return dual.lower;
      const isConverged = promised > (1 - LEAST_GAIN) * fit.value;
      if (!fit.takeStep() || isConverged || fit.value < HOPELESS_SHARE * cutoff) break;
    }
    if (fit.beta.every(Number.isFinite)) beta.set(fit.beta);
    if (cutoff === Infinity) return Math.max(natural, dual.lower);

    if (model.linearCount > 0) elimination.prepare(beta, fit.errors, cutoff);
    for (let round = 0; round < 2 && model.linearCount > 0; round++) {
      if (!elimination.narrow(box, cutoff, dual)) return Infinity;
      // A narrower β makes the same multipliers prove more, and a higher bound narrows β.
      if (fit.value > 0) this.tryMultipliers(box);
      if (dual.lower > cutoff) return dual.lower;
    }
    const isNear = fit.value > NEAR_SHARE * cutoff && dual.lower > 0;
    return Math.max(natural, dual.lower, isNear ? this.convex.lowerBound(box, fit.point, dual.multipliers) : 0);
  }

  /** The most promising point of the box that was last examined and not ruled out, and a guess at its value. */
  promisingPoint(): { point: Float64Array; value: number } {
    const { centre, radii } = this.rows;
    const point = this.fit.point.map((x, k) => (k < centre.length ? centre[k] + (x * radii[k] || 0) : x));
    return { point, value: this.fit.pessimisticValue };
  }

  /** For that same box: the nonlinear unknown to split, of those allowed; −1 if there is none. */
  splitDirection(box: Float64Array, isAllowed: (k: number) => boolean): number {
    return chooseSplit(this.model, this.rows, box, this.fit.beta, isAllowed);
  }

  private tryMultipliers(box: Float64Array): void {
    const { multipliers, beta } = this.fit;
    normalize(multipliers);
    this.rows.combine(multipliers, this.combination);
    const least = this.ranges.least(this.combination, box, beta);
    if (!(least > 0)) return;
    const lower = below((least * least) / (dot(multipliers, multipliers) * (1 + sumError(multipliers.length, 4))));
    if (!(lower > this.dual.lower && least * least < Infinity)) return;
    this.dual.lower = lower;
    this.dual.multipliers.set(multipliers);
  }
}
