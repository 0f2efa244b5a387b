// Elimination races the plain search. It works on the whole domain, for a share of the effort, and every box is cut to
// what it has left. Boxes stay the whole state of a run: the tables only say which of their parts need no search.
import { clamped, greater } from '../../numerics/arithmetic/pairs.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { bytesPerBox } from '../../numerics/store/row-layout.ts';
import { Budget } from '../../search/budget.core.ts';
import { FeasibleSearch } from '../constraints/feasible-search.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { QuasiNewton } from '../local/quasi-newton.core.ts';
import { UniquenessProof } from '../local/uniqueness.core.ts';
import { type Region, RegionCover } from './cover.core.ts';
import { type Elimination, Event } from './elimination.core.ts';

/** The structure is not even looked for until the plain search has had this much: about 15 ms, and its tables of curves. */
const EFFORT_BEFORE_START: f64 = 1e7;
const BOXES_BEFORE_START: f64 = 256;
/** For each unit of the plain search's effort, elimination gets this much while its bound is the better one... */
const LEADING_SHARE: f64 = 16;
/** ...and else a share that grows with the time for which the plain search has failed: by 1 in about 75 ms. */
const EFFORT_PER_TRAILING_SHARE: f64 = 5e7;
const MIN_TRAILING_SHARE: f64 = 0.25;
const MAX_TRAILING_SHARE: f64 = 4;
/** What it takes to compile a term and its gradient. Elimination must earn that for all terms before it begins. */
const COMPILING_EFFORT: f64 = 3e5;
/** Of the effort of the tables, for descents and for Newton's test. */
const LOCAL_SHARE: f64 = 0.25;
/** Newton's test is tried on a hull of this relative width, and again whenever that has shrunk by this factor. */
const NEWTON_WIDTH: f64 = 2 ** -6;
const NEWTON_SPACING: f64 = 4;
/** Within the tolerance, rounds go on while the hull shrinks to this share in so many of them. */
const SHRINKAGE: f64 = 0.75;
const MAX_IDLE_ROUNDS: i32 = 4;
/** By then every cell is a few doubles wide, if all goes well. */
const MAX_ROUNDS: i32 = 200;
/** A gap of this share of a side parts two minimizers. A smaller one may be a crack in the cover of one. */
const GAP_SHARE: f64 = 0.25;
/** Branching on a variable pays if it is in this share of the tuples. On a long chain none is. */
const HUB_SHARE: f64 = 0.3;
/** Every box is compared with them all. */
const MAX_REGIONS: i32 = 1024;

/** The device, once the task is known to be a sparse sum. */
class Race {
  private readonly cover: RegionCover;
  private readonly budget: Budget = new Budget(0, Infinity);
  private readonly localBudget: Budget = new Budget(1, Infinity);
  private readonly descent: QuasiNewton;
  private readonly feasibleSearch: FeasibleSearch | null;
  private readonly proof: UniquenessProof;
  private readonly hull: Candidate;
  /** The region that the tables are about. */
  private region: Region | null = null;
  private isInStep: boolean = false;
  private paidEffort: f64;
  private newtonWidth: f64 = 0;
  private idleWidth: f64 = 0;
  private idleRounds: i32 = 0;
  private hasLeftFocus: boolean = false;

  constructor(
    private readonly context: Context,
    private readonly elimination: Elimination,
  ) {
    this.cover = new RegionCover(context);
    this.descent = new QuasiNewton(context);
    this.feasibleSearch = context.constraints === null ? null : new FeasibleSearch(context);
    this.proof = new UniquenessProof(context);
    this.hull = new Candidate(context.domain.n);
    this.paidEffort = context.meter.effort;
    if (context.policy.pacesDevices) this.budget.charge(COMPILING_EFFORT * elimination.formulas);
  }

  apply(candidate: Candidate): boolean {
    const context = this.context;
    this.budget.earn(this.shareBeside(candidate) * (context.meter.effort - this.paidEffort));
    // A stop was thrown through the last step, and has left the tables void.
    if (this.isInStep) this.region = null;
    this.isInStep = true;
    while (context.finalResolution === 0 && this.budget.allows(0) && this.hasRegionFor(candidate)) {
      const before = context.meter.ledger.effort;
      this.step(this.region as Region);
      this.budget.charge(context.meter.ledger.effort - before);
    }
    this.isInStep = false;
    this.paidEffort = context.meter.effort;
    if (this.hasLeftFocus) context.focus(candidate.box);
    this.hasLeftFocus = false;
    return this.cover.restrict(candidate);
  }

  private shareBeside(candidate: Candidate): f64 {
    const context = this.context;
    if (context.policy.leastValue > candidate.lower || !context.policy.pacesDevices) return LEADING_SHARE;
    return clamped(context.meter.effort / EFFORT_PER_TRAILING_SHARE, MIN_TRAILING_SHARE, MAX_TRAILING_SHARE);
  }

  private hasRegionFor(candidate: Candidate): boolean {
    if (this.region !== null) return true;
    const region = this.cover.nextFor(candidate.box);
    if (region === null) return false;
    region.isClosed = region.lower > this.context.cutoff() || !this.elimination.start(region.box);
    if (region.isClosed) return false;
    this.region = region;
    this.newtonWidth = NEWTON_WIDTH;
    this.idleWidth = Infinity;
    this.idleRounds = 0;
    return true;
  }

  private step(region: Region): void {
    const event = this.elimination.step();
    if (event === Event.none) return;
    if (event === Event.point) this.descend();
    else if (event === Event.round) this.review(region);
    else {
      if (event === Event.empty) this.cover.remove(region);
      else region.isClosed = !(this.splitAtGap(region) || this.splitAtHub(region));
      this.region = null;
    }
    const policy = this.context.policy;
    policy.leastValue = greater(policy.leastValue, this.cover.lowerBound());
  }

  private descend(): void {
    if (!this.localBudget.allows(LOCAL_SHARE * this.elimination.meter.effort)) return;
    const before = this.context.meter.effort;
    const feasibleSearch = this.feasibleSearch;
    if (feasibleSearch === null) this.descent.run(this.elimination.point);
    else feasibleSearch.run(this.elimination.point);
    this.hasLeftFocus = true;
    this.localBudget.charge(this.context.meter.effort - before);
  }

  /** After a round: takes over what it has proved, and decides whether there is to be another. */
  private review(region: Region): void {
    const context = this.context;
    this.elimination.writeHull(region.box);
    region.lower = greater(region.lower, this.elimination.lower);
    const width = context.domain.largestRelativeWidth(region.box);
    const isIdle = context.isWithinTolerance(region.lower) && !(width < SHRINKAGE * this.idleWidth);
    if (isIdle) this.idleRounds++;
    else {
      this.idleRounds = 0;
      this.idleWidth = width;
    }
    if (width <= this.newtonWidth && this.isolate(region, width)) region.isClosed = true;
    else if (isIdle && width > context.resolution && this.splitAtGap(region)) region.isClosed = false;
    else if (this.idleRounds >= MAX_IDLE_ROUNDS || this.elimination.rounds >= MAX_ROUNDS) region.isClosed = true;
    else return;
    this.region = null;
  }

  /** Shrinks the region to the only local minimizer near it, if Newton's test proves that there is just one. */
  private isolate(region: Region, width: f64): boolean {
    const hull = this.hull;
    this.newtonWidth = width / NEWTON_SPACING;
    this.hasLeftFocus = true;
    hull.lower = region.lower;
    hull.box.copyFrom(region.box);
    if (!this.proof.isolate(hull)) return false;
    region.lower = hull.box.intersect(region.box) ? hull.lower : Infinity;
    if (region.lower < Infinity) region.box.copyFrom(hull.box);
    return true;
  }

  /** Parts the region where the cells of some variable leave the widest gap, if that is wide. */
  private splitAtGap(region: Region): boolean {
    const cells = this.elimination.tree.cells;
    let variable = -1;
    let widest: f64 = 0;
    for (let i = 0; i < cells.length; i++) {
      const a = cells[i].cellBelowWidestGap();
      if (a < 0) continue;
      const share = (cells[i].los[a + 1] - cells[i].his[a]) / region.box.width(i);
      const gap = share * this.context.domain.relativeWidth(region.box, i);
      if (!(share >= GAP_SHARE && gap > widest)) continue;
      variable = i;
      widest = gap;
    }
    return variable >= 0 && this.split(region, variable, cells[variable].cellBelowWidestGap());
  }

  /** Halves the cells of the variable that fills the tables most. Once it has only one, the cycles through it are cut. */
  private splitAtHub(region: Region): boolean {
    const tree = this.elimination.tree;
    let variable = -1;
    let largest = HUB_SHARE;
    for (let i = 0; i < tree.cells.length; i++) {
      const share = tree.cells[i].length > 1 ? tree.shareOf(i) : 0;
      if (share < largest) continue;
      variable = i;
      largest = share;
    }
    return variable >= 0 && this.split(region, variable, (tree.cells[variable].length >> 1) - 1);
  }

  /** Between cell a of variable i and the next. */
  private split(region: Region, i: i32, a: i32): boolean {
    const cover = this.cover;
    const cells = this.elimination.tree.cells[i];
    if (cover.length >= MAX_REGIONS) return false;
    if (!cover.hasSpare && !this.elimination.claim(bytesPerBox(region.box.n))) return false;
    cover.split(region, i, cells.his[a], cells.los[a + 1]);
    return true;
  }
}

class EliminationDevice extends Device {
  private boxes: f64 = 0;
  private hasLooked: boolean = false;
  private race: Race | null = null;

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const race = this.race;
    if (race !== null) return race.apply(candidate);
    if (this.hasLooked || context.finalResolution > 0) return true;
    // Without pacing it was asked for by name, and does not wait.
    const isDue = ++this.boxes > BOXES_BEFORE_START && context.meter.effort > EFFORT_BEFORE_START;
    if (!isDue && context.policy.pacesDevices) return true;
    const elimination = context.host.elimination.build<Elimination | null>();
    this.hasLooked = true;
    if (elimination !== null) this.race = new Race(context, elimination);
    return true;
  }
}

export const ELIMINATION: DeviceKind = new DeviceKind(
  'elimination',
  Pacing.always,
  (context: Context) => new EliminationDevice(context),
);
