// Reliability branching (Achterberg, Koch and Martin 2005) on the integer variables that the relaxation leaves fractional.
// It only steers the work.
import { greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Context } from '../context/context.core.ts';
import { fractionality, Probe } from '../integers/probe.core.ts';

/** A variable's pseudo-costs are trusted once both its halves have been bounded so often. */
const RELIABLE_TRIALS: f64 = 2;
/** After that they are kept fresh within this share of the work. */
const REFRESHING_SHARE: f64 = 0.1;
/** A new trial has at least this weight in the mean, since gains change as the search goes deeper. */
const LEAST_WEIGHT: f64 = 0.1;
/** In the product of two gains, the lesser counts as at least this share of the greater. */
const LEAST_GAIN_SHARE: f64 = 0.01;
/** The relative width of a whole integer side. An unbounded one counts as no more. */
const LARGEST_SIZE: f64 = 2;
const NONE: i32 = -1;

/** The mean rise of the bound for each unit by which a split pushes a variable down, and up. */
class PseudoCost {
  down: f64 = 0;
  up: f64 = 0;
  trials: f64 = 0;

  learn(down: f64, up: f64): void {
    const weight = greater(1 / ++this.trials, LEAST_WEIGHT);
    this.down += weight * (down - this.down);
    this.up += weight * (up - this.up);
  }
}

export class IntegerChoice {
  /** Where the last choice lies along its side, from 0 to 1; 0 if it is the rival. */
  share: f64 = 0;
  private readonly probe: Probe;
  private readonly point: Vector;
  /** For each variable, when it is cut at a fractional value, and when it is the rival. */
  private readonly atFraction: PseudoCost[] = [];
  private readonly asRival: PseudoCost[] = [];
  private readonly budget: Budget = new Budget(0, Infinity);
  private mayRefresh: boolean = false;

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    this.probe = new Probe(context);
    this.point = new StaticArray<f64>(n);
    for (let i = 0; i < n; i++) {
      this.atFraction.push(new PseudoCost());
      this.asRival.push(new PseudoCost());
    }
  }

  /**
   * For the box whose relaxation was solved last. The rival is the variable that the split rule would cut at `rivalCut`:
   * the relaxation's errors may matter more than its fractions.
   */
  choose(candidate: Candidate, rival: i32, rivalCut: f64): i32 {
    const context = this.context;
    const box = candidate.box;
    const point = this.point;
    this.probe.readPoint(box);
    for (let i = 0; i < box.n; i++) point[i] = this.probe.point[i];
    this.mayRefresh = this.budget.allows(REFRESHING_SHARE * context.meter.effort);
    this.share = 0;
    let best = NONE;
    let bestScore: f64 = -1;
    for (let i = 0; i < box.n; i++) {
      if (!context.domain.isInteger(i) || fractionality(point[i]) === 0) continue;
      const fraction = point[i] - Math.floor(point[i]);
      const score = this.scoreAt(candidate, i, point[i], this.atFraction[i], fraction, 1 - fraction);
      if (!(score > bestScore)) continue;
      best = i;
      bestScore = score;
    }
    if (best === NONE) return rival;
    // The error of a linearization grows with the square of the width.
    const size = lesser(context.domain.relativeWidth(box, rival), LARGEST_SIZE) ** 2;
    if (this.scoreAt(candidate, rival, rivalCut, this.asRival[rival], size, size) >= bestScore) return rival;
    if (box.width(best) < Infinity) this.share = (Math.floor(point[best]) + 0.5 - box.lo(best)) / box.width(best);
    return best;
  }

  /** By strong branching, or by the pseudo-costs of so many units down and up. */
  private scoreAt(candidate: Candidate, i: i32, cut: f64, cost: PseudoCost, downUnits: f64, upUnits: f64): f64 {
    if (!this.mayRefresh && cost.trials >= RELIABLE_TRIALS) return scoreOf(cost.down * downUnits, cost.up * upUnits);
    const box = candidate.box;
    const effort = this.context.meter.effort;
    const down = this.gainOn(box, i, box.lo(i), cut, candidate.lower);
    const up = this.gainOn(box, i, cut, box.hi(i), candidate.lower);
    if (downUnits > 0) cost.learn(down / downUnits, up / upUnits);
    this.budget.charge(this.context.meter.effort - effort);
    return scoreOf(down, up);
  }

  /** A half that is discarded counts as closing the gap; or without an f̃, as doubling the bound. */
  private gainOn(box: Box, i: i32, lo: f64, hi: f64, lower: f64): f64 {
    const bound = this.probe.restrict(box, i, lo, hi) ? this.probe.bound() : Infinity;
    const value = this.context.incumbent.value;
    const gain = lesser(bound - lower, value < Infinity ? value - lower : 1 + Math.abs(lower));
    return gain > 0 && gain < Infinity ? gain : 0;
  }
}

function scoreOf(down: f64, up: f64): f64 {
  const most = greater(down, up);
  return Math.sqrt(most * greater(lesser(down, up), LEAST_GAIN_SHARE * most));
}
