// The lifted relaxation as the search uses it: which basis each solve starts from, and what the last one has left.
import type { Indices, Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Constraints } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { LiftedHull } from './hull.core.ts';
import { Lead } from './lead.core.ts';
import type { LiftedRelaxation } from './relaxation.core.ts';
import { SplitMerits } from './split-merits.core.ts';
import { WarmStart, WarmStarts } from './warm-starts.core.ts';

/** The rounds of cuts that may stall in a row, and those in all: on the first box, on the others, and in a trial. */
const COLD_PATIENCE: i32 = 8;
const PATIENCE: i32 = 2;
const MAX_ROUNDS: i32 = 60;
const TRIAL_PATIENCE: i32 = 2;
const MAX_TRIAL_ROUNDS: i32 = 4;
/** The hull's own pacing counts its cost in boxes, which it makes dearer. So it is also kept to this share of the work. */
const HULL_SHARE: f64 = 0.6;

export class Envelopes {
  readonly lead: Lead = new Lead();
  readonly merits: SplitMerits;
  /** Whether the box in focus has been relaxed. */
  isCurrent: boolean = false;
  /** The minimizer for that box. */
  readonly point: Vector;
  private readonly hull: LiftedHull;
  private readonly hullBudget: Budget = new Budget(0, Infinity);
  private readonly starts: WarmStarts;
  /** Of the box that is being split, and of the last box that was relaxed. */
  private readonly parent: WarmStart;
  private readonly latest: WarmStart;
  private parentLower: f64 = -Infinity;
  private lastCutoff: f64 = -Infinity;
  private isCold: boolean = true;
  private hasParent: boolean = false;

  /** The relaxation reads the slots of `rows`. `variables` are those under its terms. */
  constructor(
    private readonly context: Context,
    private readonly rows: Constraints,
    readonly relaxation: LiftedRelaxation,
    variables: Indices,
    memoryBytes: f64,
  ) {
    const columns = relaxation.program.columns.n;
    this.point = new StaticArray<f64>(relaxation.n);
    this.hull = new LiftedHull(relaxation, variables);
    this.merits = new SplitMerits(relaxation);
    this.starts = new WarmStarts(columns, relaxation.fixedRows, memoryBytes);
    this.parent = new WarmStart(columns, relaxation.fixedRows);
    this.latest = new WarmStart(columns, relaxation.fixedRows);
  }

  /** Narrows the box in focus, and raises its bound. False if nothing is left. */
  bound(candidate: Candidate): boolean {
    const start = this.hasParent ? this.parent : this.latest;
    const bound = this.solve(candidate.box, start, this.isCold ? COLD_PATIENCE : PATIENCE, MAX_ROUNDS);
    this.lead.learn(this.parentLower, candidate.ownLower, bound, this.hasParent, this.context.cutoff());
    candidate.raiseLower(bound);
    if (bound === Infinity) return false;
    this.relaxation.save(this.latest);
    this.relaxation.readPoint(candidate.box, this.point);
    this.isCurrent = true;
    this.isCold = false;
    return true;
  }

  /** After `bound`: narrows the sides of the box to the polytope. False if nothing is left. */
  narrowToHull(box: Box): boolean {
    const effort = this.context.meter.effort;
    if (!this.relaxation.isFeasible || !this.hullBudget.allows(HULL_SHARE * effort)) return true;
    const survives = this.hull.narrow(box, this.context.cutoff());
    this.hullBudget.charge(this.context.meter.effort - effort);
    this.lead.charge(this.context.meter.effort - effort, 0);
    return survives;
  }

  /** Narrows a part of that box, and returns a rough lower bound on what is left; +∞ if nothing is. */
  boundTrial(box: Box): f64 {
    const bound = this.solve(box, this.latest, TRIAL_PATIENCE, MAX_TRIAL_ROUNDS);
    // The rows now hold only on the part, so the hull of the whole box must not be taken from them.
    this.relaxation.isFeasible = false;
    return bound;
  }

  /** The box in focus goes to wait. */
  suspend(box: Box): void {
    if (this.isCurrent) this.starts.keep(box, this.latest);
  }

  /** A box has been taken from the list. */
  resume(box: Box, lower: f64): void {
    this.parentLower = lower;
    this.hasParent = this.starts.take(box, this.parent);
  }

  private solve(box: Box, start: WarmStart, patience: i32, maxRounds: i32): f64 {
    const cutoff = this.context.cutoff();
    // Slots that were narrowed by a lower cut-off do not hold at all the points that count now.
    const areSlotsReady = cutoff <= this.lastCutoff && this.rows.hasJustPropagated(box);
    this.lastCutoff = cutoff;
    if (!areSlotsReady && !this.rows.propagate(box, cutoff)) return Infinity;
    const effort = this.context.meter.effort;
    const bound = this.relaxation.bound(box, cutoff, start, patience, maxRounds);
    this.lead.charge(this.context.meter.effort - effort, f64(maxRounds === MAX_ROUNDS));
    return bound;
  }
}
