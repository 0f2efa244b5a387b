/** What happens to a box: its bounds from the cheapest to the sharpest, and the narrowing of its linear unknowns. */
import { Regularity } from '../../interval/regularity.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { ConvexBound } from './convex-bound.ts';
import type { DualBound } from './dual-bound.core.ts';
import { Elimination } from './elimination.ts';
import { Expansion } from './expansion.ts';
import type { NaturalRange } from './natural-bound.core.ts';
import type { RelaxedFit } from './relaxed-fit.core.ts';
import { chooseSplit, isSmall } from './split-rule.ts';

/** With errors that could make the sum so many times the cutoff, narrowing β gains too little to pay. */
const LOOSE_FACTOR = 4;
/** If the relaxed fit reaches this share of the cutoff, the convex bound may dispose of the box. */
const NEAR_SHARE = 0.99;

export class BoxBounder {
  protected readonly expansion: Expansion;
  private readonly natural: NaturalRange;
  private readonly dual: DualBound;
  private readonly fit: RelaxedFit;
  private readonly elimination: Elimination;
  private readonly convex: ConvexBound;
  /** These three lie in the core. */
  private readonly box: Float64Array;
  private readonly beta: Float64Array;
  private readonly point: Float64Array;

  constructor(protected readonly model: SeparableModel) {
    const { core, layout, size, linearCount } = model;
    this.expansion = new Expansion(model);
    this.natural = core.create<typeof NaturalRange>('NaturalRange', layout);
    this.dual = core.create<typeof DualBound>('DualBound', this.expansion.rows);
    this.fit = this.dual.fit;
    this.elimination = new Elimination(model, this.expansion, this.dual);
    this.convex = new ConvexBound(model, this.expansion, this.dual);
    this.box = core.doubles(new Float64Array(2 * size));
    this.beta = core.doubles(new Float64Array(linearCount));
    this.point = this.fit.point as Float64Array;
  }

  /**
   * Narrows the box's β without losing a point whose sum of squares is at most the cutoff, and returns a lower bound
   * of the sum at such points. If that is above the cutoff, there are none. `beta` is a guess, which it improves.
   */
  examine(box: Float64Array, beta: Float64Array, cutoff: number): number {
    const { model, expansion, natural } = this;
    this.box.set(box);
    this.beta.set(beta);
    if (model.enclose(box, expansion.onBox) === Regularity.nowhereDefined) return Infinity;
    natural.enclose(expansion.onBox.list, this.box);
    if (natural.lower > cutoff) return natural.lower;
    expansion.expand(this.box);
    const lower = this.boundByDuality(cutoff);
    box.set(this.box);
    beta.set(this.beta);
    return Math.max(natural.lower, lower);
  }

  /** The most promising point of the box that was last examined and not ruled out, and a guess at its value. */
  promisingPoint(): { point: Float64Array; value: number } {
    const { centre, radii } = this.expansion;
    const point = this.point.map((x, k) => (k < radii.length ? centre[2 * k] + (x * radii[k] || 0) : x));
    return { point, value: this.fit.pessimisticValue };
  }

  /** For that same box: the nonlinear unknown to split, of those allowed; −1 if there is none. */
  splitDirection(isAllowed: (k: number) => boolean): number {
    return chooseSplit(this.model, this.expansion, this.beta, isAllowed);
  }

  private boundByDuality(cutoff: number): number {
    const { box, beta, dual, fit, elimination } = this;
    const isHopeless = dual.raise(box, beta, cutoff);
    if (dual.lower > cutoff || cutoff === Infinity) return dual.lower;
    // For an exact fit, rounding alone is such an error. So a small box is narrowed in any case.
    if (isHopeless && fit.pessimisticValue > LOOSE_FACTOR * cutoff && !isSmall(this.expansion)) return dual.lower;
    if (beta.length > 0) elimination.prepare(beta, cutoff);
    for (let round = 0; round < 2 && beta.length > 0; round++) {
      // A higher bound narrows β, and a narrower β raises the bound.
      if (!elimination.narrow(box, cutoff)) return Infinity;
      dual.tryAgain(box, beta);
      if (dual.lower > cutoff) return dual.lower;
    }
    const isNear = fit.value > NEAR_SHARE * cutoff && dual.lower > 0;
    return Math.max(dual.lower, isNear ? this.convex.lowerBound(box, this.point) : 0);
  }
}
