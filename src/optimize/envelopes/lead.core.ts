// Whether the envelopes pay. A box costs several times more with them, so they must bound it as well as the cheaper tests
// would bound its pieces, some generations later. Savings cannot be counted as those of other devices are: near the
// root, where the envelopes matter most, they discard nothing.
import { clamped, greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { Budget } from '../../search/budget.core.ts';

/** The weight of a box in the means below. */
const WEIGHT: f64 = 1 / 64;
/** The lead that they are credited with at first, as a share of the gap. */
const OPENING_LEAD: f64 = 0.25;
/** A generation counts as closing at least this share of the gap, so that no lead at all is not enough. */
const LEAST_PROGRESS: f64 = 0.005;
/** The generations by which they must lead, for each doubling of a box's cost. */
const GENERATIONS_PER_DOUBLING: f64 = 0.5;
/** While they do not pay, they get this share of the work, to show that things have changed. */
const TRIAL_SHARE: f64 = 0.08;

export class Lead {
  /** Means, as shares of the gap: of what the envelopes add to a bound, and of what a split does. */
  private lead: f64 = OPENING_LEAD;
  private progress: f64 = 0;
  private boxes: f64 = 0;
  private calls: f64 = 0;
  private ownEffort: f64 = 0;
  private readonly trials: Budget = new Budget(0, 0);
  private lastEffort: f64 = 0;

  /** Whether they get the next box. `effort` is all that the search has done. */
  allows(effort: f64): boolean {
    this.boxes++;
    this.trials.earn(TRIAL_SHARE * (effort - this.lastEffort));
    this.lastEffort = effort;
    const cost = this.calls > 0 ? this.ownEffort / this.calls / ((effort - this.ownEffort) / this.boxes) : 0;
    const generations = this.lead / greater(this.progress, LEAST_PROGRESS);
    return generations > GENERATIONS_PER_DOUBLING * Math.log2(1 + cost) || this.trials.allows(Number.MIN_VALUE);
  }

  charge(effort: f64, calls: f64): void {
    this.ownEffort += effort;
    this.calls += calls;
    this.trials.charge(effort);
  }

  /** The bounds of one box: its parent's, that of the cheaper tests, and that of the envelopes. */
  learn(inherited: f64, cheap: f64, lifted: f64, wasParentLifted: boolean, cutoff: f64): void {
    const reached = lesser(lifted, cutoff);
    const gap = (cutoff < Infinity ? cutoff : reached) - cheap;
    // Where the gap has no size, only a discard or a first finite bound counts.
    const isDecisive = lifted === Infinity || (cheap === -Infinity && lifted > cheap);
    const hasSize = gap > 0 && gap < Infinity;
    const lead = hasSize ? clamped((reached - cheap) / gap, 0, 1) : f64(isDecisive);
    const rise = (wasParentLifted ? reached : cheap) - inherited;
    const progress =
      hasSize && rise > 0 ? lesser(rise / gap, 1) : f64(lifted === Infinity && wasParentLifted && cutoff === Infinity);
    this.lead += WEIGHT * (lead - this.lead);
    this.progress += WEIGHT * (progress - this.progress);
  }
}
