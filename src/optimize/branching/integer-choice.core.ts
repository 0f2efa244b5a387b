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
const NONE: i32 = -1;

export class IntegerChoice {
  /** Where the last choice lies along its side, from 0 to 1. */
  share: f64 = 0;
  private readonly probe: Probe;
  private readonly point: Vector;
  /** For each variable, the mean rise of the bound for each unit that it is pushed down, and up. */
  private readonly downCosts: Vector;
  private readonly upCosts: Vector;
  private readonly trials: Vector;
  private readonly budget: Budget = new Budget(0, Infinity);

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    this.probe = new Probe(context);
    this.point = new StaticArray<f64>(n);
    this.downCosts = new StaticArray<f64>(n);
    this.upCosts = new StaticArray<f64>(n);
    this.trials = new StaticArray<f64>(n);
  }

  /** For the box whose relaxation was solved last. −1 if its minimizer is integral. */
  choose(candidate: Candidate): i32 {
    const context = this.context;
    const box = candidate.box;
    const point = this.point;
    this.probe.readPoint(box);
    for (let i = 0; i < box.n; i++) point[i] = this.probe.point[i];
    const mayRefresh = this.budget.allows(REFRESHING_SHARE * context.meter.effort);
    let best = NONE;
    let bestScore: f64 = -1;
    for (let i = 0; i < box.n; i++) {
      if (!context.domain.isInteger(i) || fractionality(point[i]) === 0) continue;
      const fraction = point[i] - Math.floor(point[i]);
      const score =
        mayRefresh || this.trials[i] < RELIABLE_TRIALS
          ? this.tryBothHalves(candidate, i, fraction)
          : scoreOf(this.downCosts[i] * fraction, this.upCosts[i] * (1 - fraction));
      if (!(score > bestScore)) continue;
      best = i;
      bestScore = score;
    }
    if (best !== NONE) this.share = (Math.floor(point[best]) + 0.5 - box.lo(best)) / box.width(best);
    return best;
  }

  /** Strong branching. Returns the score. */
  private tryBothHalves(candidate: Candidate, i: i32, fraction: f64): f64 {
    const box = candidate.box;
    const effort = this.context.meter.effort;
    const floor = Math.floor(this.point[i]);
    const down = this.gainOn(box, i, box.lo(i), floor, candidate.lower);
    const up = this.gainOn(box, i, floor + 1, box.hi(i), candidate.lower);
    const weight = greater(1 / ++this.trials[i], LEAST_WEIGHT);
    this.downCosts[i] += weight * (down / fraction - this.downCosts[i]);
    this.upCosts[i] += weight * (up / (1 - fraction) - this.upCosts[i]);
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
