// Applies the rounds to one region after the other, and decides when a region is done, or is to be parted.
import { greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { bytesPerBox } from '../../numerics/store/row-layout.ts';
import { Budget } from '../../search/budget.core.ts';
import { FeasibleSearch } from '../constraints/feasible-search.core.ts';
import type { Context } from '../context/context.core.ts';
import { QuasiNewton } from '../local/quasi-newton.core.ts';
import { UniquenessProof } from '../local/uniqueness.core.ts';
import { type Region, RegionCover } from './cover.core.ts';
import { type Elimination, Event } from './elimination.core.ts';

/** Of the effort of the tables, for descents and for Newton's test. */
const LOCAL_SHARE: f64 = 0.25;
/** Newton's test is tried on a hull of this relative width, and again whenever that has shrunk by this factor. */
const NEWTON_WIDTH: f64 = 2 ** -6;
const NEWTON_SPACING: f64 = 4;
/** Within the tolerance, rounds go on while the hull shrinks to this share in so many of them. */
const SHRINKAGE: f64 = 0.75;
const MAX_IDLE_ROUNDS: i32 = 4;
/** Once the hull is also small enough, they go on only for this share of the effort until then: at a kink they get ever dearer. */
const POLISHING_SHARE: f64 = 0.25;
/** By then every cell is a few doubles wide, if all goes well. */
const MAX_ROUNDS: i32 = 200;
/** A gap of this share of a side parts two minimizers. A smaller one may be a crack in the cover of one. */
const GAP_SHARE: f64 = 0.25;
/** Branching on a variable pays if it is in this share of the tuples. On a long chain none is. */
const HUB_SHARE: f64 = 0.3;
/** Every box is compared with them all. */
const MAX_REGIONS: i32 = 1024;

export class RegionSearch {
  readonly cover: RegionCover;
  /** The region that the tables are about. */
  region: Region | null = null;
  /** Whether it has turned the evaluator away from its box. */
  hasLeftFocus: boolean = false;
  private readonly localBudget: Budget = new Budget(1, Infinity);
  private readonly descent: QuasiNewton;
  private readonly feasibleSearch: FeasibleSearch | null;
  private readonly proof: UniquenessProof;
  private readonly hull: Candidate;
  private isInStep: boolean = false;
  private newtonWidth: f64 = 0;
  private idleWidth: f64 = 0;
  private idleRounds: i32 = 0;
  private effortAtStart: f64 = 0;
  private polishingEnd: f64 = Infinity;

  constructor(
    private readonly context: Context,
    readonly elimination: Elimination,
  ) {
    this.cover = new RegionCover(context);
    this.descent = new QuasiNewton(context);
    this.feasibleSearch = context.constraints === null ? null : new FeasibleSearch(context);
    this.proof = new UniquenessProof(context);
    this.hull = new Candidate(context.domain.n);
  }

  /** Takes a short step, unless it has no region in hand and no open one meets the box. Returns whether it did. */
  step(box: Box): boolean {
    const region = this.region;
    if (region === null) {
      const next = this.cover.nextFor(box);
      if (next !== null) this.turnTo(next);
      return next !== null;
    }
    // A stop was thrown through the last step.
    if (this.isInStep) this.elimination.resume();
    this.isInStep = true;
    const event = this.elimination.step();
    this.isInStep = false;
    if (event !== Event.none) this.react(region, event);
    return true;
  }

  /** Begins the tables for a region, or closes it. */
  turnTo(region: Region): void {
    region.isClosed = region.lower > this.context.cutoff() || !this.elimination.start(region.box);
    this.region = region.isClosed ? null : region;
    this.newtonWidth = NEWTON_WIDTH;
    this.idleWidth = Infinity;
    this.idleRounds = 0;
    this.effortAtStart = this.elimination.effort;
    this.polishingEnd = Infinity;
  }

  private react(region: Region, event: Event): void {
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
    if (!this.localBudget.allows(LOCAL_SHARE * this.elimination.effort)) return;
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
    const effort = this.elimination.effort;
    if (context.isWithinTolerance(region.lower) && width <= context.resolution)
      this.polishingEnd = lesser(this.polishingEnd, effort + POLISHING_SHARE * (effort - this.effortAtStart));
    if (width <= this.newtonWidth && this.isolate(region, width)) region.isClosed = true;
    else if (isIdle && width > context.resolution && this.splitAtGap(region)) region.isClosed = false;
    else if (effort > this.polishingEnd) region.isClosed = true;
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
    if (!cover.hasSpare && !this.elimination.claim(bytesPerBox(region.box.n), 1)) return false;
    cover.split(region, i, cells.his[a], cells.los[a + 1]);
    return true;
  }
}
