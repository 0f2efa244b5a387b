// Which variables to split (Ibraev 2.3; Tapamo Kahou 2.4.6).
import type { Candidate } from '../../numerics/boxes/candidate.ts';
import type { Context } from '../context/device.ts';

/** Writes the merit of splitting each variable. If one is not finite, or all are zero, relative widths decide. */
export type SplitRule = (candidate: Candidate, merits: Float64Array) => void;

/** The most that the objective can change along each side: |F′ᵢ(X)|·w(Xᵢ). */
export function largestChange({ evaluator }: Context): SplitRule {
  return ({ box }, merits) => {
    // Where a relaxation has traced its error back to the variables, that is the better guide.
    const advice = evaluator.splitAdvice;
    if (advice) {
      for (let i = 0; i < merits.length; i++) merits[i] = advice[i];
      return;
    }
    const gradient = evaluator.gradientAtMinimizers();
    for (let i = 0; i < merits.length; i++) {
      merits[i] = Math.max(-gradient[2 * i], gradient[2 * i + 1]) * (box[2 * i + 1] - box[2 * i]);
    }
  };
}

/** Rule A: the longest side. */
export function longestSide(): SplitRule {
  return ({ box }, merits) => {
    for (let i = 0; i < merits.length; i++) merits[i] = box[2 * i + 1] - box[2 * i];
  };
}

/**
 * Rule B, Hansen's: w(F′ᵢ(X))·w(Xᵢ). It counts on the monotonicity test to leave only derivatives that hold zero. Where
 * that test is not at work, zero is added to them, or a linear variable would never be split.
 */
export function largestVariation(context: Context): SplitRule {
  return byDerivative(context, (lo, hi) => Math.max(hi, 0) - Math.min(lo, 0));
}

/** Rule C: |F′ᵢ(X)|·w(Xᵢ). */
export function steepestSide(context: Context): SplitRule {
  return byDerivative(context, (lo, hi) => Math.max(-lo, hi));
}

function byDerivative({ evaluator }: Context, measure: (lo: number, hi: number) => number): SplitRule {
  return ({ box }, merits) => {
    const gradient = evaluator.gradient();
    for (let i = 0; i < merits.length; i++) {
      merits[i] = measure(gradient[2 * i], gradient[2 * i + 1]) * (box[2 * i + 1] - box[2 * i]);
    }
  };
}
