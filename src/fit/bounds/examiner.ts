/** The bounds that suit a model. */
import { addDown, addUp, subDown, subUp } from '../../interval/rounding.ts';
import { type ClearedModel, clearedModelOf, hasSharedDenominator } from '../rows/cleared-model.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { BoxBounder } from './box-bounder.ts';
import { ConfluentBound } from './confluence.ts';
import { widestSide } from './split-rule.ts';

export type Examiner = Pick<BoxBounder, 'examine' | 'promisingPoint' | 'splitDirection'>;

export function examinerFor(model: SeparableModel): Examiner {
  if (hasSharedDenominator(model)) return new QuotientExaminer(model);
  return hasOpenFactor(model, model.domain()) ? new OpenFactorExaminer(model) : new BoxBounder(model);
}

function hasOpenFactor({ nonlinearCount }: SeparableModel, box: Float64Array): boolean {
  return box.subarray(2 * nonlinearCount).some((end) => !Number.isFinite(end));
}

/** Where narrowing leaves a linear unknown without bounds, basis functions may be coming together. */
class OpenFactorExaminer extends BoxBounder {
  private readonly confluent: ConfluentBound;
  private isConfluent = false;

  constructor(model: SeparableModel) {
    super(model);
    this.confluent = new ConfluentBound(model);
  }

  override examine(box: Float64Array, beta: Float64Array, cutoff: number): number {
    const lower = super.examine(box, beta, cutoff);
    const confluent =
      lower <= cutoff && hasOpenFactor(this.model, box) ? this.confluent.lowerBound(box, cutoff) : undefined;
    this.isConfluent = confluent !== undefined;
    return Math.max(lower, confluent ?? 0);
  }

  /** Terms that nearly cancel have huge factors, and would get all the blame. */
  override splitDirection(isAllowed: (k: number) => boolean): number {
    return this.isConfluent ? widestSide(this.expansion, isAllowed) : super.splitDirection(isAllowed);
  }
}

/** Wide boxes, poles and all, fall to the cleared model. Narrow ones fall to the model anchored at the best β. */
class QuotientExaminer implements Examiner {
  private readonly cleared: ClearedModel;
  private readonly coarse: BoxBounder;
  private readonly fine: BoxBounder;
  private readonly anchor: Float64Array;
  /** The box, with β counted from the anchor. */
  private readonly shifted: Float64Array;

  constructor(private readonly model: SeparableModel) {
    const anchored = model.anchored();
    this.cleared = clearedModelOf(model);
    this.coarse = new BoxBounder(this.cleared.model);
    this.fine = new BoxBounder(anchored);
    this.anchor = anchored.anchor as Float64Array;
    this.shifted = new Float64Array(2 * model.size);
  }

  examine(box: Float64Array, beta: Float64Array, cutoff: number): number {
    const { anchor, shifted } = this;
    this.cleared.scaleFor(box);
    const coarse = this.coarse.examine(box, beta, cutoff);
    if (coarse > cutoff || coarse === Infinity) return coarse;

    const sideOf = (j: number): number => 2 * (this.model.nonlinearCount + j);
    shifted.set(box);
    for (let j = 0; j < beta.length; j++) {
      const [lo, hi] = box.subarray(sideOf(j));
      anchor[j] = Math.min(Math.max(beta[j], lo), hi);
      shifted.set([subDown(lo, anchor[j]), subUp(hi, anchor[j])], sideOf(j));
    }
    const fine = this.fine.examine(shifted, beta.fill(0), cutoff);
    for (let j = 0; j < beta.length; j++) {
      const at = sideOf(j);
      beta[j] += anchor[j];
      box[at] = Math.max(box[at], addDown(shifted[at], anchor[j]));
      box[at + 1] = Math.min(box[at + 1], addUp(shifted[at + 1], anchor[j]));
      if (box[at] > box[at + 1]) return Infinity;
    }
    return Math.max(coarse, fine);
  }

  promisingPoint(): { point: Float64Array; value: number } {
    const { point, value } = this.fine.promisingPoint();
    return { point: point.map((x, k) => x + (this.anchor[k - this.model.nonlinearCount] ?? 0)), value };
  }

  splitDirection(isAllowed: (k: number) => boolean): number {
    return this.fine.splitDirection(isAllowed);
  }
}
