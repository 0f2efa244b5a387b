// Whether the envelopes pay. A box costs several times more with them, so they must bound it as well as the cheaper tests
// would bound its pieces, some generations later. Savings cannot be counted as those of other devices are: near the
// root, where the envelopes matter most, they discard nothing.
import { greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { Budget } from '../../search/budget.core.ts';

/** The least weight of a box in the means below. */
const WEIGHT: f64 = 1 / 64;
/** A discard counts as shrinking the gap by this factor, and nothing as more than the next. */
const DISCARD_GAIN: f64 = 3;
const MAX_GAIN: f64 = 100;
/** The lead that they are credited with at first, as if from so many boxes. */
const OPENING_LEAD: f64 = 0.25;
const OPENING_BOXES: f64 = 12;
/** A generation counts as closing at least this share of the gap, so that no lead at all is not enough. */
const LEAST_PROGRESS: f64 = 0.005;
/** The generations by which they must lead, for each doubling of a box's cost. */
const GENERATIONS_PER_DOUBLING: f64 = 0.5;
/** One box that takes this much effort, some hundredths of a second, and gains nothing ends their credit. */
const DEAR_BOX: f64 = 3e7;
/** While they do not pay, they get this share of the work, to show that things have changed. */
const TRIAL_SHARE: f64 = 0.08;

export class Lead {
  /** What `allows` last found. Otherwise the box is only a trial. */
  isPaying: boolean = true;
  /** Mean logarithms of the factors by which the gap to the cut-off shrinks: by the envelopes, and by a split. */
  private lead: f64 = OPENING_LEAD;
  private progress: f64 = 0;
  private boxes: f64 = 0;
  private calls: f64 = 0;
  private ownEffort: f64 = 0;
  private readonly trials: Budget = new Budget(0, 0);
  private lastEffort: f64 = 0;
  private lastBox: f64 = 0;

  /** Whether the last box took so long that dives and strong branching cannot afford the like. */
  get isDear(): boolean {
    return this.lastBox > DEAR_BOX;
  }

  /** Whether they get the next box. `effort` is all that the search has done. */
  allows(effort: f64): boolean {
    this.boxes++;
    this.trials.earn(TRIAL_SHARE * (effort - this.lastEffort));
    this.lastEffort = effort;
    const cost = this.calls > 0 ? this.ownEffort / this.calls / ((effort - this.ownEffort) / this.boxes) : 0;
    const generations = this.lead / greater(this.progress, LEAST_PROGRESS);
    this.isPaying = generations > GENERATIONS_PER_DOUBLING * Math.log2(1 + cost);
    return this.isPaying || this.trials.allows(Number.MIN_VALUE);
  }

  charge(effort: f64, calls: f64): void {
    this.ownEffort += effort;
    this.calls += calls;
    if (calls > 0) this.lastBox = effort;
    if (!this.isPaying) this.trials.charge(effort);
  }

  /** The bounds of one box: its parent's, that of the cheaper tests, and that of the envelopes. */
  learn(inherited: f64, cheap: f64, lifted: f64, wasParentLifted: boolean, cutoff: f64): void {
    // Without a cut-off, the gap is taken to be as large as the bound.
    const known = lifted < Infinity ? greater(lifted, inherited) : greater(cheap, inherited);
    const aim = cutoff < Infinity ? cutoff : known + 1 + Math.abs(known);
    const cheapGap = aim - cheap;
    const gap = lifted < Infinity ? aim - lifted : lesser(cheapGap, aim - inherited) / DISCARD_GAIN;
    const weight = greater(1 / (OPENING_BOXES + this.calls), WEIGHT);
    this.lead += weight * (gainOf(cheapGap, gap) - this.lead);
    this.progress += weight * (gainOf(aim - inherited, wasParentLifted ? gap : cheapGap) - this.progress);
    if (!this.isDear || gainOf(cheapGap, gap) > LEAST_PROGRESS) return;
    this.lead = 0;
    this.isPaying = false;
    this.trials.charge(this.lastBox);
  }
}

function gainOf(gapBefore: f64, gapAfter: f64): f64 {
  return gapBefore > gapAfter ? Math.log(lesser(MAX_GAIN, gapBefore / Math.abs(gapAfter))) : 0;
}
