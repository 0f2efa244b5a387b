// The search for good points under constraints. The interior-point method proposes them, and `Restoration` lands them.
import { lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { RandomStream } from '../../numerics/arithmetic/random.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Constraints } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { type InteriorPoint, isPinned, POLISHING_BOLDNESS, simplestIn } from '../local/barrier/interior-point.core.ts';
import { Sweeper } from './propagation.core.ts';
import { Restoration } from './restoration.core.ts';

/** Descents get this many times the work of the restorations, which alone serve small boxes and kinks well. */
const DESCENT_SHARE: f64 = 4;
/** How far the interior-point method may stray: from a relaxation's minimizer, and from a random point. */
const GUIDED_BOLDNESS: f64 = 0.03;
const RANDOM_BOLDNESS: f64 = 1;
/** A point is worth landing if it gains this share of the tolerance. */
const LEAST_GAIN_SHARE: f64 = 0.01;
/** A descent is given up at a nearly feasible, centred point whose value is this many of its gaps above f̃. */
const HOPELESS_GAPS: f64 = 100;
/** A random start lies within this of a side's end, or of 0, if the side is too wide to say where to look. */
const VAGUE_WIDTH: f64 = 1e6;
const BLIND_REACH: f64 = 10;

/** The ways to start a descent, which take turns. */
enum Start {
  guided = 0,
  withinBox = 1,
  atRandom = 2,
}

export class FeasibleSearch {
  private readonly restoration: Restoration;
  private readonly budget: Budget = new Budget(1, Infinity);
  private readonly random: RandomStream;
  /** Where a descent may go. */
  private readonly region: Box;
  private readonly sweeper: Sweeper;
  private readonly start: Vector;
  private readonly vertex: Vector;
  private turn: i32 = Start.guided;

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    this.restoration = new Restoration(context);
    this.random = new RandomStream(context.policy.seed, 2);
    this.region = new Box(n);
    this.sweeper = new Sweeper(context);
    this.start = new StaticArray<f64>(n);
    this.vertex = new StaticArray<f64>(n);
  }

  /** Looks near a guess, and now and then further away. The integer variables keep their values, rounded. */
  run(guess: Vector): void {
    const context = this.context;
    const meter = context.meter;
    let effort = meter.effort;
    for (let j = 0; j < guess.length; j++) this.start[j] = context.domain.clamp(guess[j], j);
    if (context.domain.hasIntegers && !this.confine(context.domain.inner)) return;
    const hasImproved = this.restoration.run(this.start);
    this.budget.earn(DESCENT_SHARE * (meter.effort - effort));
    effort = meter.effort;
    if (hasImproved) this.polish();
    else if (this.budget.allows(0)) this.explore();
    this.budget.charge(meter.effort - effort);
  }

  /** Offers the incumbent the point at which the method has ended. Its integer variables must be all but integers. */
  land(method: InteriorPoint): boolean {
    const context = this.context;
    const value = method.value;
    const leastGain = LEAST_GAIN_SHARE * context.toleranceAt(value);
    if (!(method.isNearlyFeasible && value + leastGain < context.incumbent.value)) return false;
    // A point off its bounds is the easier to prove, unless the constraints leave no room there. A vertex is the better.
    const restoration = this.restoration;
    method.writeVertex(this.vertex);
    if (restoration.offerVertex(this.vertex)) return true;
    const isProved = restoration.offer(method.point);
    return restoration.run(this.vertex) || isProved || restoration.run(method.point);
  }

  private polish(): void {
    const context = this.context;
    for (let j = 0; j < this.start.length; j++) this.start[j] = context.incumbent.point[j];
    if (this.confine(context.domain.inner)) this.descend(POLISHING_BOLDNESS);
  }

  private explore(): void {
    const context = this.context;
    const turn = this.turn;
    this.turn = turn === Start.atRandom ? Start.guided : turn + 1;
    const isWithinBox = turn === Start.withinBox && !context.domain.hasIntegers;
    if (!this.confine(isWithinBox ? context.evaluator.box : context.domain.inner)) return;
    for (let j = 0; j < this.start.length && turn === Start.atRandom; j++) this.start[j] = this.draw(j);
    if (this.descend(turn === Start.guided ? GUIDED_BOLDNESS : RANDOM_BOLDNESS)) {
      if (isWithinBox) this.polish();
      return;
    }
    // The objective may draw every descent to one place at which nothing can be proved.
    if (turn === Start.atRandom && context.incumbent.value === Infinity && this.restoration.run(this.start))
      this.polish();
  }

  private draw(j: i32): f64 {
    const lo = this.region.lo(j);
    const hi = this.region.hi(j);
    if (hi - lo < VAGUE_WIDTH) return between(lo, hi, this.random.next());
    const near = lesser(Math.max(lo, 0), hi);
    const reach = BLIND_REACH * (1 + Math.abs(near));
    return between(Math.max(lo, near - reach), lesser(hi, near + reach), this.random.next());
  }

  private descend(boldness: f64): boolean {
    const context = this.context;
    const method = context.host.interiorPoint.built<InteriorPoint | null>();
    const ranges = (context.constraints as Constraints).proved;
    if (method === null || !method.begin(this.region, ranges, this.start, boldness)) return false;
    if (method.system.size === 0) return false;
    while (method.step()) {
      const isSettled = method.isCentred && method.isNearlyFeasible;
      if (isSettled && method.value - HOPELESS_GAPS * method.gap > context.incumbent.value) return false;
    }
    return this.land(method);
  }

  /**
   * Sets the region to what propagation leaves of a box, with the integers fixed as in the start. Variables that it pins
   * are held. False if nothing is left.
   */
  private confine(box: Box): boolean {
    const context = this.context;
    const domain = context.domain;
    const region = this.region;
    region.copyFrom(box);
    if (!region.intersect(domain.inner)) return false;
    for (let j = 0; j < region.n; j++) if (domain.isInteger(j)) region.set(j, this.start[j], this.start[j]);
    if (!this.sweeper.narrowBelow(region, context.incumbent.value)) return false;
    for (let j = 0; j < region.n && domain.hasIntegers; j++) {
      const isHeld = isPinned(region, j, domain.outer);
      this.restoration.isHeld[j] = isHeld;
      if (isHeld) this.start[j] = domain.clamp(simplestIn(region.lo(j), region.hi(j)), j);
    }
    return true;
  }
}
