// Looks for a good upper bound early, by descents from many points, within a shrinking share of the work.
import { Regularity } from '../../interval/regularity.ts';
import { lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { RandomStream } from '../../numerics/arithmetic/random.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import { gainBetween } from '../../numerics/boxes/progress.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { QuasiNewton } from './quasi-newton.core.ts';

/** New starts get this share of the work at first, since every box is bounded in vain while f̃ is poor... */
const EARLY_SHARE: f64 = 0.4;
/** ...up to this much, some milliseconds, and as much again as had been spent when f̃ last fell. */
const EARLY_EFFORT: f64 = 4e6;
/** They always get this share, which a long run hardly feels. */
const LATE_SHARE: f64 = 0.02;
/** Near a kink every box improves f̃ a little, so even polishing the best point has a limit. */
const POLISHING_SHARE: f64 = 0.7;
/** A target lies between the box's bound and f̃, at a uniform share to this power: mostly very near the bound. */
const TARGET_SKEW: f64 = 8;
/** Propagating a target goes on while a sweep gains this factor, for about one sweep for each variable. */
const MIN_GAIN: f64 = 1.07;
const SPARE_SWEEPS: i32 = 2;
/** A kick redraws at most this many neighbouring variables, and mostly one. Models tend to couple neighbours. */
const MAX_KICKED: f64 = 3;
/** With more variables than this a random point is seldom any good, and kicks get a second turn. */
const FEW_VARIABLES: i32 = 4;

/** The ways to choose a start, which take turns. */
enum Start {
  atTarget = 0,
  atRandom = 1,
  kicked = 2,
  kickedAgain = 3,
}

class Multistart extends Device {
  private readonly descent: QuasiNewton;
  private readonly random: RandomStream;
  private readonly budget: Budget = new Budget(1, Infinity);
  private readonly start: Vector;
  private readonly before: Box;
  private turn: i32 = Start.atTarget;
  private hasStarted: boolean = false;
  /** f̃ after the last descent. */
  private polished: f64 = Infinity;
  private effortAtImprovement: f64 = 0;

  constructor(context: Context) {
    super(context);
    this.descent = new QuasiNewton(context);
    this.random = new RandomStream(context.policy.seed, 0);
    this.start = new StaticArray<f64>(context.domain.n);
    this.before = new Box(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const incumbent = context.incumbent;
    // Where a constraint may be active, a descent that ignores it finds nothing.
    if (context.constraints !== null && !context.conditionsHold()) return true;
    // A relaxation that gave advice has already tried a better point than the centre.
    if (!context.hasAdvice && incumbent.isWorthTrying()) incumbent.consider(context.evaluator.centre(false));
    const effort = context.meter.effort;
    const earlyGrant = lesser(
      EARLY_SHARE * effort,
      (context.policy.isSeeded ? EARLY_EFFORT : 0) + this.effortAtImprovement,
    );
    if (incumbent.value < this.polished && this.budget.allows(POLISHING_SHARE * effort))
      this.descent.run(incumbent.point);
    else if (this.budget.allows(LATE_SHARE * effort + earlyGrant)) this.descent.run(this.chooseStart(candidate));
    else return true;
    this.budget.charge(context.meter.effort - effort);
    if (this.polished - incumbent.value > context.policy.tol) this.effortAtImprovement = context.meter.effort;
    this.polished = incumbent.value;
    return true;
  }

  private chooseStart(candidate: Candidate): Vector {
    const domain = this.context.domain;
    const turn = this.turn;
    this.turn = turn === (domain.n > FEW_VARIABLES ? Start.kickedAgain : Start.kicked) ? Start.atTarget : turn + 1;
    if (turn === Start.atTarget) {
      domain.centre(this.hasStarted ? this.promisingPart(candidate) : candidate.box, this.start);
    } else if (turn === Start.atRandom || this.context.incumbent.value === Infinity) {
      for (let i = 0; i < domain.n; i++) this.draw(candidate.box, i);
    } else this.kick();
    this.hasStarted = true;
    return this.start;
  }

  /** The best point, with a few variables redrawn. */
  private kick(): void {
    const domain = this.context.domain;
    for (let i = 0; i < domain.n; i++) this.start[i] = this.context.incumbent.point[i];
    const from = i32(this.random.next() * domain.n);
    const count = 1 + i32(MAX_KICKED * this.random.next() * this.random.next());
    for (let i = from; i < min(from + count, domain.n); i++) this.draw(domain.outer, i);
  }

  private draw(box: Box, i: i32): void {
    this.start[i] = between(box.lo(i), box.hi(i), this.random.next());
  }

  /** What propagation leaves of the box for a target value; all of it, if that is nothing. */
  private promisingPart(candidate: Candidate): Box {
    const context = this.context;
    const passes = context.evaluator.passes;
    const target = candidate.lower + this.random.next() ** TARGET_SKEW * (context.incumbent.value - candidate.lower);
    if (!Number.isFinite(target)) return candidate.box;
    context.evaluator.forgetSlots();
    passes.box.copyFrom(candidate.box);
    passes.backFromValue.values.set(0, -Infinity, target);
    for (let sweep = 0; sweep < context.domain.n + SPARE_SWEEPS; sweep++) {
      this.before.copyFrom(passes.box);
      if (passes.value.run(context.meter) === Regularity.nowhereDefined) return candidate.box;
      if (passes.backFromValue.run(context.meter) === Regularity.nowhereDefined) return candidate.box;
      if (gainBetween(context.domain, this.before, passes.box) < MIN_GAIN) break;
    }
    return passes.box;
  }
}

export const MULTISTART: DeviceKind = new DeviceKind(
  'multistart',
  Pacing.always,
  (context: Context) => new Multistart(context),
).findingUpperBounds();
