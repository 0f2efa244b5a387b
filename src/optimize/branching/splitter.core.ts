// Multisection (Tapamo Kahou 2.4.6): a box is halved in one, two or three directions at once.
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { between, WIDE } from '../../numerics/boxes/cuts.ts';
import type { Context } from '../context/context.core.ts';
import { currentEnvelopesOf } from '../envelopes/devices.core.ts';
import { IntegerChoice } from './integer-choice.core.ts';
import type { SplitRule } from './split-rules.core.ts';

/** Three directions, each one more than its variable's index, fit in the digits of one double. */
const DIGIT_BITS: i64 = 17;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;

/** In place of split directions: doubles can split no side that is wanted. */
export const NO_DIRECTION: f64 = 0;

/** From here on, not every half of an odd number is a double. */
const LARGE_INTEGER: f64 = 2 ** 52;

/** A cut lies this share of the way from the middle of a side to the minimizer, so that neither piece is a sliver. */
const MINIMIZER_PULL: f64 = 0.5;

export class Splitter {
  private readonly pieces: Candidate[];
  private readonly merits: Vector;
  private readonly integerChoice: IntegerChoice | null;

  constructor(
    private readonly context: Context,
    private readonly rule: SplitRule,
  ) {
    const pieces: Candidate[] = [];
    while (pieces.length < 1 << context.policy.cuts) pieces.push(new Candidate(context.domain.n));
    this.pieces = pieces;
    this.merits = new StaticArray<f64>(context.domain.n);
    this.integerChoice = context.domain.hasIntegers ? new IntegerChoice(context) : null;
  }

  /** Chooses the directions for the box in focus, among the sides whose relative width is above `resolution`. */
  plan(candidate: Candidate, resolution: f64): f64 {
    const context = this.context;
    const box = candidate.box;
    const merits = this.merits;
    // The objective's derivatives do not show what a constraint needs. Nor do they show which variable causes a jump.
    const followsAdvice = context.constraints !== null && context.hasAdvice;
    const isGuided = followsAdvice || !context.policy.mayJump || context.evaluator.isSmooth;
    if (followsAdvice) for (let i = 0; i < box.n; i++) merits[i] = context.advice[i];
    else if (isGuided) this.rule.writeMerits(context, box, merits);
    if (!isGuided || !this.keepSplittable(box, resolution)) {
      for (let i = 0; i < box.n; i++) merits[i] = context.domain.relativeWidth(box, i) + Number.MIN_VALUE;
      this.keepSplittable(box, resolution);
    }
    let directions: i64 = 0;
    for (let cut = 0; cut < context.policy.cuts && box.n > 0; cut++) {
      let best = 0;
      for (let i = 1; i < box.n; i++) if (merits[i] > merits[best]) best = i;
      if (!(merits[best] > 0)) break;
      directions |= i64(best + 1) << (DIGIT_BITS * cut);
      merits[best] /= 2;
    }
    candidate.memo = Math.floor(candidate.memo);
    if (directions === 0) return NO_DIRECTION;
    candidate.memo += this.placeOfCut(box, i32(directions & DIGIT_MASK) - 1);
    return context.domain.hasIntegers ? this.heedFractions(candidate, directions) : f64(directions);
  }

  /** Envelopes are exact at the ends of a side, so a cut near their minimizer removes its error from both pieces. */
  private placeOfCut(box: Box, i: i32): f64 {
    const envelopes = currentEnvelopesOf(this.context);
    if (envelopes === null || !(box.width(i) < WIDE * WIDE)) return 0;
    const place = (envelopes.point[i] - box.lo(i)) / box.width(i);
    return place >= 0 && place <= 1 ? 0.5 + MINIMIZER_PULL * (place - 0.5) : 0;
  }

  /** Lets a variable that the relaxation leaves fractional take the place of the planned ones. */
  private heedFractions(candidate: Candidate, directions: i64): f64 {
    const choice = this.integerChoice;
    const isRelaxed = this.context.constraints !== null || currentEnvelopesOf(this.context) !== null;
    if (choice === null || !isRelaxed || this.context.domain.areIntegersFixed(candidate.box)) return f64(directions);
    const planned = i32(directions & DIGIT_MASK) - 1;
    const chosen = choice.choose(
      candidate,
      planned,
      this.cutOf(candidate.box, planned, candidate.memo - Math.floor(candidate.memo)),
    );
    if (choice.share > 0 || chosen !== planned) candidate.memo = Math.floor(candidate.memo) + choice.share;
    return chosen === planned ? f64(directions) : f64(chosen + 1);
  }

  /** Cuts a box in its directions, and returns the number of pieces. Neighbours share their cut, unless it lies between two integers. */
  split(parent: Candidate): i32 {
    this.pieces[0].inherit(parent);
    return this.splitLast(1, i64(parent.directions), this.context.policy.cuts);
  }

  /** Of those that the last `split` has made, lowest first. */
  piece(k: i32): Candidate {
    return this.pieces[k];
  }

  /** Replaces the last of `count` pieces by its own. A preset with fewer cuts may take over boxes that another has planned. */
  private splitLast(count: i32, directions: i64, cutsLeft: i32): i32 {
    if (directions === 0 || cutsLeft === 0) return count;
    const i = i32(directions & DIGIT_MASK) - 1;
    const rest = directions >> DIGIT_BITS;
    const piece = this.pieces[count - 1];
    const cut = this.cutOf(
      piece.box,
      i,
      cutsLeft === this.context.policy.cuts ? piece.memo - Math.floor(piece.memo) : 0,
    );
    if (!(piece.box.lo(i) < cut && cut < piece.box.hi(i))) return this.splitLast(count, rest, cutsLeft);
    // The upper half waits in the last place that this piece's own pieces can need, which is free until then.
    const upper = this.pieces[count - 2 + (1 << cutsLeft)].inherit(piece);
    const isInteger = this.context.domain.isInteger(i);
    upper.box.setLo(i, isInteger ? Math.ceil(cut) : cut);
    piece.box.setHi(i, isInteger ? Math.floor(cut) : cut);
    const lowerCount = this.splitLast(count, rest, cutsLeft - 1);
    if (this.pieces[lowerCount] !== upper) this.pieces[lowerCount].inherit(upper);
    return this.splitLast(lowerCount + 1, rest, cutsLeft - 1);
  }

  /** A double strictly inside the side, if there is one. The fraction of a box's memo, unless 0, places the cut. */
  private cutOf(box: Box, i: i32, place: f64): f64 {
    const lo = box.lo(i);
    const hi = box.hi(i);
    const cut = between(lo, hi, place > 0 ? place : this.context.policy.cutShare);
    if (this.context.domain.isInteger(i) && Math.abs(cut) < LARGE_INTEGER) {
      const half = Math.floor(place > 0 ? lo + place * (hi - lo) : cut) + 0.5;
      if (lo < half && half < hi) return half;
    }
    return lo < cut && cut < hi ? cut : lo + 0.5 * (hi - lo);
  }

  /** Zeroes the merits of the sides that are not to be split. Returns whether the rest can be compared. */
  private keepSplittable(box: Box, resolution: f64): boolean {
    const merits = this.merits;
    let total: f64 = 0;
    for (let i = 0; i < box.n; i++) {
      const cut = this.cutOf(box, i, 0);
      const isSmall = resolution > 0 && this.context.domain.relativeWidth(box, i) <= resolution;
      if (isSmall || !(box.lo(i) < cut && cut < box.hi(i))) merits[i] = 0;
      total += merits[i];
    }
    return total > 0 && total < Infinity;
  }
}
