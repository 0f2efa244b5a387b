// Which variables to split (Ibraev 2.3; Tapamo Kahou 2.4.6).
import { greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Context } from '../context/context.core.ts';

export class SplitRule {
  constructor(
    readonly name: string,
    /** Whether a box in which the tests have found a gap is cut there. The merits are then for the other boxes. */
    readonly cutsAtGaps: boolean,
    /** Writes the merit of splitting each variable. If one is not finite, or all are zero, relative widths decide. */
    private readonly measure: (context: Context, box: Box, merits: Vector) => void,
  ) {}

  writeMerits(context: Context, box: Box, merits: Vector): void {
    this.measure(context, box, merits);
  }
}

/** Rule A. */
function longestSide(_: Context, box: Box, merits: Vector): void {
  for (let i = 0; i < box.n; i++) merits[i] = box.width(i);
}

/**
 * Rule B, Hansen's: w(F′ᵢ(X))·w(Xᵢ). It counts on the monotonicity test to leave only derivatives that hold zero. Where
 * that test is not at work, zero is added to them, or a linear variable would never be split.
 */
function largestVariation(context: Context, box: Box, merits: Vector): void {
  const gradient = context.evaluator.gradient();
  for (let i = 0; i < box.n; i++) merits[i] = (greater(gradient.hi(i), 0) - lesser(gradient.lo(i), 0)) * box.width(i);
}

/** Rule C: |F′ᵢ(X)|·w(Xᵢ). */
function steepestSide(context: Context, box: Box, merits: Vector): void {
  const gradient = context.evaluator.gradient();
  for (let i = 0; i < box.n; i++) merits[i] = gradient.magnitude(i) * box.width(i);
}

/** As rule C, but where a relaxation has traced its error back to the variables, that is the better guide. */
function largestChange(context: Context, box: Box, merits: Vector): void {
  if (context.hasAdvice) {
    for (let i = 0; i < box.n; i++) merits[i] = context.advice[i];
    return;
  }
  const gradient = context.evaluator.gradientAtMinimizers();
  for (let i = 0; i < box.n; i++) merits[i] = gradient.magnitude(i) * box.width(i);
}

export const SPLIT_RULES: SplitRule[] = [
  new SplitRule('A', false, longestSide),
  new SplitRule('B', false, largestVariation),
  new SplitRule('C', false, steepestSide),
  new SplitRule('gap', true, largestVariation),
  new SplitRule('change', false, largestChange),
];
