// Looks for feasible points of a mixed-integer problem: rounds one variable of the relaxation's minimizer at a time,
// propagates, and solves the relaxation again. The local search then has the continuous variables. It proves nothing.
import { clamped, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { RandomStream } from '../../numerics/arithmetic/random.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import { FeasibleSearch } from '../constraints/feasible-search.core.ts';
import { polytopeOf } from '../constraints/linear-relaxation.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { fractionality, Probe } from './probe.core.ts';

/** The share of the work for dives, before a point is known and after. */
const FIRST_POINT_SHARE: f64 = 0.5;
const BETTER_POINT_SHARE: f64 = 0.12;
/** A box whose integers are all fixed needs only the local search, which has a share of its own. */
const LEAF_SHARE: f64 = 0.15;
/** A box this small will soon be settled, and must give its point first. */
const PINNED_WIDTH: f64 = 1e-11;
const NONE: i32 = -1;

class Dive extends Device {
  private readonly probe: Probe;
  private readonly search: FeasibleSearch;
  /** What is left of the box. */
  private readonly box: Box;
  private readonly relaxed: Vector;
  private readonly random: RandomStream;
  private readonly diveBudget: Budget = new Budget(1, Infinity);
  private readonly leafBudget: Budget = new Budget(1, Infinity);

  constructor(context: Context) {
    super(context);
    this.probe = new Probe(context);
    this.search = new FeasibleSearch(context);
    this.box = new Box(context.domain.n);
    this.relaxed = new StaticArray<f64>(context.domain.n);
    this.random = new RandomStream(context.policy.seed, 1);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (context.conditionsHold()) return true;
    const isLeaf = context.domain.areIntegersFixed(candidate.box);
    const budget = isLeaf ? this.leafBudget : this.diveBudget;
    const share = context.incumbent.value === Infinity ? FIRST_POINT_SHARE : isLeaf ? LEAF_SHARE : BETTER_POINT_SHARE;
    const effort = context.meter.effort;
    const isLastChance = isLeaf && context.domain.largestRelativeWidth(candidate.box) < PINNED_WIDTH;
    if (!isLastChance && !budget.allows(share * effort)) return true;
    this.box.copyFrom(candidate.box);
    this.probe.readPoint(this.box);
    for (let j = 0; j < this.box.n; j++) this.relaxed[j] = this.probe.point[j];
    if (this.fixIntegers()) this.searchContinuous();
    // The choice of a split rests on the minimizer for the whole box.
    const polytope = polytopeOf(context);
    if (polytope !== null) for (let j = 0; j < this.box.n; j++) polytope.lowestPoint[j] = this.relaxed[j];
    budget.charge(context.meter.effort - effort);
    return true;
  }

  /** False at a dead end: it backtracks over the last choice only. */
  private fixIntegers(): boolean {
    const box = this.box;
    for (let i = this.nextVariable(); i !== NONE; i = this.nextVariable()) {
      const x = clamped(this.probe.point[i], box.lo(i), box.hi(i));
      const isFractional = fractionality(x) > 0;
      // Chance keeps the dives from neighbouring boxes apart.
      const first = isFractional ? Math.floor(x + this.random.next()) : Math.round(x);
      const second = first < x || first === box.lo(i) ? first + 1 : first - 1;
      if (!this.fix(i, first, isFractional) && !this.fix(i, second, true)) return false;
    }
    return true;
  }

  private fix(i: i32, value: f64, movesMinimizer: boolean): boolean {
    const probe = this.probe;
    if (!(value >= this.box.lo(i) && value <= this.box.hi(i)) || !probe.restrict(this.box, i, value, value))
      return false;
    if (movesMinimizer && probe.bound() === Infinity) return false;
    this.box.copyFrom(probe.box);
    return true;
  }

  /** The fractional variable that is nearest to its ceiling, since a 1 decides more than a 0; else any that is open. */
  private nextVariable(): i32 {
    let best = NONE;
    let bestMerit: f64 = -1;
    for (let i = 0; i < this.box.n; i++) {
      if (!this.context.domain.isInteger(i) || this.box.width(i) === 0) continue;
      const x = this.probe.point[i];
      const merit = fractionality(x) > 0 ? x - Math.floor(x) : 0;
      if (!(merit > bestMerit)) continue;
      best = i;
      bestMerit = merit;
    }
    return best;
  }

  private searchContinuous(): void {
    const probe = this.probe;
    probe.box.copyFrom(this.box);
    if (probe.bound() === Infinity) return;
    this.search.run(probe.point);
  }
}

export const DIVE: DeviceKind = new DeviceKind('dive', Pacing.always, (context: Context) => new Dive(context));
