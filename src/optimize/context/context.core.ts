import { evenVector, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import { Gap } from '../../numerics/boxes/gap.core.ts';
import { BoxQueue } from '../../numerics/store/box-queue.core.ts';
import type { DeviceRecord, DiscardFeed, Meter } from '../../search/ledger.core.ts';
import { Settled } from '../../search/settled.core.ts';
import type { Constraints } from './constraints.core.ts';
import { Evaluator, type ObjectivePasses } from './evaluator.core.ts';
import type { Host } from './host.core.ts';
import { Incumbent } from './incumbent.core.ts';
import type { Policy } from './policy.core.ts';
import { StoppingRule } from './stopping-rule.core.ts';

export const CUT_OFF_TEST: string = 'cut-off';

/** What the parts of one branch and bound share. */
export class Context {
  readonly evaluator: Evaluator;
  readonly incumbent: Incumbent;
  readonly stopping: StoppingRule;
  readonly queue: BoxQueue;
  readonly settled: Settled;
  readonly gap: Gap = new Gap();
  feed: DiscardFeed | null = null;
  /** While the final refinement runs, the relative width that it aims at; 0 before. */
  finalResolution: f64 = 0;
  /** What a device thinks splitting each variable of the box in focus is worth, if `hasAdvice`. */
  readonly advice: Vector;
  hasAdvice: boolean = false;
  /** The memory that devices have taken for tables, which the boxes must leave to them. */
  tableBytes: f64 = 0;
  /** Whether the search has lasted long enough to build the host's `envelopes`. */
  hasEnvelopes: boolean = false;
  private hasAskedConditions: boolean = false;
  private doConditionsHold: boolean = false;
  private readonly cutOffRecord: DeviceRecord;

  constructor(
    readonly domain: Domain,
    readonly policy: Policy,
    readonly host: Host,
    readonly meter: Meter,
    passes: ObjectivePasses,
    readonly constraints: Constraints | null,
  ) {
    const incumbent = new Incumbent(domain, constraints, host.provedUpper);
    this.incumbent = incumbent;
    this.evaluator = new Evaluator(passes, domain, meter);
    this.stopping = new StoppingRule(incumbent, host.wantedLower);
    this.queue = new BoxQueue(domain.n);
    this.settled = new Settled(domain.n);
    this.advice = evenVector(domain.n);
    this.cutOffRecord = meter.ledger.recordOf(CUT_OFF_TEST);
  }

  /** Turns the evaluator to a box, and forgets what was known of the last. */
  focus(box: Box): void {
    this.hasAdvice = false;
    this.hasAskedConditions = false;
    this.evaluator.focus(box);
  }

  /** Points whose value is above this are of no interest: f̃, or less if only the optimal value is asked for. */
  cutoff(): f64 {
    const ceiling = this.policy.ceiling;
    if (this.policy.findsAll && this.incumbent.value <= ceiling) return this.incumbent.value;
    // What lies above this is dropped unseen, so the result's lower end must not be above it.
    return this.settled.dropAbove(this.policy.findsAll ? ceiling : lesser(this.stopping.threshold(), ceiling));
  }

  /**
   * Whether a global minimizer in the box in focus must meet the first- and second-order conditions for a box. That
   * needs a smooth objective, inactive constraints, and a bounded box: on an unbounded one, the infimum may be attained
   * nowhere. Integer variables must be fixed; the conditions are then about the others.
   */
  conditionsHold(): boolean {
    const box = this.evaluator.box;
    if (!this.hasAskedConditions) {
      const constraints = this.constraints;
      // Where a constraint may be active, it can hold a minimizer on a slope.
      this.doConditionsHold =
        this.domain.areIntegersFixed(box) &&
        this.evaluator.isSmooth &&
        box.isBounded() &&
        (constraints === null || constraints.areInactiveOn(box));
      this.hasAskedConditions = true;
    }
    return this.doConditionsHold;
  }

  /** How far below a value the result's lower end may lie. */
  toleranceAt(value: f64): f64 {
    return value - this.host.wantedLower.call(value);
  }

  /** Whether a box's lower bound is as high as the result needs. */
  isWithinTolerance(lower: f64): boolean {
    return lower >= this.stopping.threshold();
  }

  /** The relative width below which a box that is within the tolerance is set aside. */
  get resolution(): f64 {
    return this.finalResolution > 0 ? this.finalResolution : this.stopping.resolution;
  }

  /** Whether the box is within the tolerance and small enough, so that cutting it up would only add work. */
  isDone(candidate: Candidate): boolean {
    return (
      this.isWithinTolerance(candidate.lower) && this.domain.largestRelativeWidth(candidate.box) <= this.resolution
    );
  }

  /** Queues a piece that a device has cut off its box, or a box from another rank. */
  spawn(piece: Candidate): void {
    if (piece.lower > this.cutoff()) this.noteCutOff(piece.box);
    else this.queue.push(piece);
  }

  /** Lets the box go on as its part below a gap, and queues the part above, unless that would only add work. */
  splitAtGap(gap: Gap, candidate: Candidate, upper: Candidate): void {
    if (gap.isOpen && !this.isDone(candidate) && gap.cut(candidate, upper)) this.spawn(upper);
  }

  /** Counts a box that fell to the cut-off test while it waited. */
  noteCutOff(box: Box): void {
    this.cutOffRecord.discarded++;
    const feed = this.feed;
    if (feed !== null) feed.discarded(box, CUT_OFF_TEST);
  }

  /** Returns the advice, cleared, for a device to fill. */
  advise(): Vector {
    for (let i = 0; i < this.advice.length; i++) this.advice[i] = 0;
    this.hasAdvice = true;
    return this.advice;
  }
}
