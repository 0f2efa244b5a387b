// Branch and bound on the cells of single variables, in place of boxes. A round halves the cells, bounds every term on
// its tuples, and drops the tuples through which the least sum is above the cut-off. It goes in short steps, between
// which the rank tends to its boxes and its messages.
import { greater, type Indices, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { bytesPerBox } from '../../numerics/store/row-layout.ts';
import { Meter } from '../../search/ledger.core.ts';
import type { Constraints } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { SlopeTest } from './monotonicity.core.ts';
import { Sweep } from './sweep.core.ts';
import { ConstraintTerm } from './tables/constraint.core.ts';
import type { Piece } from './tables/piece.core.ts';
import type { Allowance } from './tables/table.core.ts';
import { Bound, SumTerm } from './tables/term.core.ts';
import { Tree } from './tables/tree.core.ts';
import { Tightening } from './tightening.core.ts';

/** For each link of each tuple of a bag, in units of one interval operation: both passes, or one renumbering. */
const PASSES_EFFORT: f64 = 2;
const RENUMBERING_EFFORT: f64 = 0.5;
/** So much of the allowance is theirs however many boxes wait. It fits beside the most that those may take. */
const RESERVED_SHARE: f64 = 0.3;
/** Of the room, for tables and for their gradients. The rest is for regions, which are split when the tables are full. */
const TABLES_SHARE: f64 = 0.9;
const GRADIENTS_SHARE: f64 = 0.6;
/** A variable is halved if its cells lose this share of what the mean variable's do, or if it has waited so long. */
const LOSS_SHARE: f64 = 0.25;
const MAX_ROUNDS_UNHALVED: i32 = 3;
/** Plain and shifted bounds each sit out a round for every doubling by which their gap exceeds this many of the other's. */
const USEFUL_GAPS: f64 = 2;
/** The shifted ones gain on the others from round to round, so they come back sooner. */
const MAX_PLAIN_ROUNDS_OUT: f64 = 10;
const MAX_SHIFTED_ROUNDS_OUT: f64 = 3;
/** The monotonicity test sits out so many rounds when it has not paid. */
const MONOTONICITY_ROUNDS_OUT: i32 = 1;
/** The multipliers only guide the slopes, and each round goes on from those of the last. */
const MULTIPLIER_SWEEPS: i32 = 100;

/** The parts of a round. */
export enum Stage {
  halving = 0,
  plainBounds = 1,
  centreValues = 2,
  shiftedBounds = 3,
  monotonicity = 4,
  ending = 5,
}

/** What a step has led to. */
export enum Event {
  none = 0,
  /** `point` is now at the centres of the cells of the least sum. */
  point = 1,
  /** A round has ended. */
  round = 2,
  /** No global minimizer in the box is at or below the cut-off. */
  empty = 3,
  /** The next round would not fit in memory. */
  full = 4,
}

function roundsOut(gap: f64, otherGap: f64, most: f64): i32 {
  return gap > USEFUL_GAPS * otherGap ? i32(Math.min(Math.ceil(Math.log2(gap / otherGap / USEFUL_GAPS)), most)) : 0;
}

export class Elimination {
  readonly tree: Tree;
  /** Its work is kept apart from the plain search's, whose devices would else earn shares of it. */
  readonly meter: Meter;
  readonly sweep: Sweep;
  readonly point: Vector;
  /** A lower bound of the objective at the global minimizers in the box that are at or below the cut-off. */
  lower: f64 = -Infinity;
  rounds: i32 = 0;
  stage: Stage = Stage.halving;
  nextPlainRound: i32 = 0;
  nextShiftedRound: i32 = 0;
  /** Without this test, every point at or below the cut-off is kept, and not only the minimizers. */
  nextMonotonicityRound: i32 = 0;
  /** How many different formulas the first round will compile. */
  formulas: i32 = 0;
  /** Equal on two ranks if they have divided the objective into the same terms. */
  signature: f64 = 0;
  private readonly terms: SumTerm[];
  private readonly summands: SumTerm[];
  private readonly slopeTest: SlopeTest;
  private isTestingSlopes: boolean = false;
  private readonly constraints: ConstraintTerm[] = [];
  private readonly tightening: Tightening = new Tightening();
  /** Between the cut-off and the least sum, by this round's plain bounds. */
  private plainGap: f64 = Infinity;
  private readonly lagrangian: Vector;
  private readonly radii: Vector;
  private readonly weights: Vector;

  constructor(
    private readonly context: Context,
    private readonly allowance: Allowance,
  ) {
    const n = context.domain.n;
    const terms: SumTerm[] = [];
    const meter = new Meter(context.meter.ledger);
    const tree = new Tree(n);
    for (let i = 0; i < n; i++) tree.cells[i].isInteger = context.domain.isInteger(i);
    const summands: SumTerm[] = [];
    this.summands = summands;
    this.slopeTest = new SlopeTest(summands, tree.cells, context.domain, meter);
    this.tree = tree;
    this.terms = terms;
    this.meter = meter;
    this.sweep = new Sweep(terms, meter);
    this.point = new StaticArray<f64>(n);
    this.lagrangian = new StaticArray<f64>(n);
    this.radii = new StaticArray<f64>(n);
    this.weights = new StaticArray<f64>(n);
  }

  /** With that of its helpers. */
  get effort(): f64 {
    return this.meter.effort + this.sweep.delegatedEffort;
  }

  addTerm(scope: Indices, piece: Piece): void {
    const term = new SumTerm(scope, this.tree.cells, piece);
    this.summands.push(term);
    this.terms.push(term);
    this.tree.addInput(term);
  }

  addConstraint(scope: Indices, piece: Piece, row: i32): void {
    const term = new ConstraintTerm(scope, this.tree.cells, piece);
    const allowed = (this.context.constraints as Constraints).allowed;
    term.lo = allowed.lo(row);
    term.hi = allowed.hi(row);
    this.constraints.push(term);
    this.terms.push(term);
    this.tree.addInput(term);
  }

  /** Takes so many bytes from the allowance, if they fit in a share of the room beside the waiting boxes. */
  claim(bytes: f64, share: f64): boolean {
    const context = this.context;
    const allowance = this.allowance;
    const waiting = (context.queue.length * bytesPerBox(context.domain.n)) / allowance.rankShare;
    const room = greater(allowance.maxBytes - waiting, RESERVED_SHARE * allowance.maxBytes);
    if (bytes > 0 && allowance.usedBytes + bytes > share * room) return false;
    allowance.usedBytes += bytes;
    context.tableBytes += allowance.rankShare * bytes;
    return true;
  }

  claimForTables(bytes: f64): boolean {
    return this.claim(bytes, TABLES_SHARE);
  }

  /** Begins with one cell for each side of a box. False if even that does not fit. */
  start(box: Box): boolean {
    const tables = this.tree.tables;
    for (let k = 0; k < tables.length; k++) {
      if (!this.claimForTables(tables[k].bytesToHold(1))) return false;
      tables[k].resize(1);
    }
    for (let i = 0; i < box.n; i++) this.tree.cells[i].set(0, box.lo(i), box.hi(i));
    this.lower = -Infinity;
    this.rounds = 0;
    this.nextPlainRound = 0;
    this.nextShiftedRound = 0;
    this.nextMonotonicityRound = 0;
    this.enter(Stage.halving);
    return true;
  }

  /** Goes on from the tuples alone, without their values: after `Stopped` was thrown through a step, or from a checkpoint. */
  resume(): void {
    this.plainGap = NaN;
    if (this.stage === Stage.monotonicity) this.enter(Stage.ending);
    else this.enter(this.stage === Stage.shiftedBounds ? Stage.centreValues : this.stage);
  }

  step(): Event {
    if (this.stage === Stage.halving) return this.halve();
    if (this.stage === Stage.ending) return this.endRound();
    if (!this.sweep.isDone) {
      this.sweep.advance();
      if (this.tightening.givesUp(this.sweep.shareDone, this.effort)) this.sweep.cancel();
      return Event.none;
    }
    if (this.isTestingSlopes) {
      this.isTestingSlopes = this.slopeTest.step();
      return Event.none;
    }
    const size = this.tree.size;
    this.meter.charge(PASSES_EFFORT * size);
    const least = this.tree.minimize();
    if (this.stage === Stage.centreValues) return this.chooseSlopes();
    const cutoff = this.context.cutoff();
    if (least === Infinity || least > cutoff) return Event.empty;
    this.lower = greater(this.lower, least);
    const event = this.stage === Stage.plainBounds && this.tightening.gain === 0 ? this.offerPoint() : Event.none;
    // Through a tuple of a larger excess every value is above the cut-off: a double that exceeds the rounded difference
    // exceeds the exact one. An excess of +∞ says that there is no point, whatever the cut-off.
    this.tree.prune(lesser(Number.MAX_VALUE, cutoff - least));
    this.meter.charge(RENUMBERING_EFFORT * size);
    if (this.stage === Stage.monotonicity) return this.endMonotonicity();
    if (this.goesOnTightening(cutoff - least, size)) return event;
    if (this.stage === Stage.shiftedBounds) return this.endShiftedBounds();
    this.endPlainBounds();
    return event;
  }

  /** Cuts a box to the hull of the cells. */
  writeHull(box: Box): void {
    for (let i = 0; i < box.n; i++) box.set(i, this.tree.cells[i].lo, this.tree.cells[i].hi);
  }

  private enter(stage: Stage): void {
    this.stage = stage;
    this.tightening.beginStage(stage === Stage.plainBounds, this.effort);
    this.isTestingSlopes = stage === Stage.monotonicity;
    if (stage === Stage.halving || stage === Stage.ending) this.sweep.cancel();
    else if (stage === Stage.monotonicity) this.sweep.begin(Bound.gradient, 0, 0);
    else if (stage === Stage.shiftedBounds) this.sweep.begin(Bound.shifted, 0, 0);
    else {
      for (let i = 0; i < this.tree.cells.length; i++) this.tree.cells[i].clearSlopes();
      this.sweep.begin(stage === Stage.plainBounds ? Bound.plain : Bound.centre, 0, 0);
    }
  }

  private halve(): Event {
    const cells = this.tree.cells;
    let meanLoss: f64 = 0;
    for (let i = 0; i < cells.length; i++) meanLoss += cells[i].loss / cells[i].length / cells.length;
    for (let i = 0; i < cells.length; i++) {
      const own = cells[i];
      const mayWait = own.loss / own.length < LOSS_SHARE * meanLoss && own.roundsUnhalved < MAX_ROUNDS_UNHALVED;
      own.halved = mayWait || own.lo === own.hi ? 0 : 1;
      own.roundsUnhalved = mayWait ? own.roundsUnhalved + 1 : 0;
    }
    if (!this.claimForTables(this.tree.prepareHalving())) return Event.full;
    this.tree.halve();
    this.rounds++;
    this.plainGap = NaN;
    this.enter(this.rounds >= this.nextPlainRound ? Stage.plainBounds : Stage.centreValues);
    this.meter.charge(RENUMBERING_EFFORT * this.tree.size);
    return Event.none;
  }

  private goesOnTightening(gap: f64, size: f64): boolean {
    const tightening = this.tightening;
    const passEffort = (PASSES_EFFORT + RENUMBERING_EFFORT) * size;
    if (!tightening.goesOn(gap, this.summands.length, passEffort, this.effort)) return false;
    this.sweep.begin(Bound.tightened, tightening.gain, tightening.reach);
    return true;
  }

  private endPlainBounds(): void {
    for (let k = 0; k < this.terms.length; k++) this.terms[k].keepAsFloors();
    this.plainGap = this.tightening.gap;
    this.enter(Stage.centreValues);
  }

  /** From round to round, the shifted bounds gain a factor of about 2 on the plain ones. */
  private endShiftedBounds(): Event {
    const next = this.rounds + 1;
    const gap = this.tightening.gap;
    this.nextPlainRound = max(this.nextPlainRound, next + roundsOut(this.plainGap, gap, MAX_PLAIN_ROUNDS_OUT));
    this.nextShiftedRound = next + roundsOut(gap, this.plainGap, MAX_SHIFTED_ROUNDS_OUT);
    // Where the sum falls without end, there is no minimizer whose slopes would cancel.
    const isDue = this.rounds >= this.nextMonotonicityRound && this.lower > -Infinity;
    if (!isDue || !this.slopeTest.begin() || !this.reserveGradients()) return this.endRound();
    this.enter(Stage.monotonicity);
    return Event.none;
  }

  /** They must not take the room of the next round. */
  private reserveGradients(): boolean {
    let bytes: f64 = 0;
    for (let k = 0; k < this.summands.length; k++) bytes += this.summands[k].bytesForGradients;
    if (!this.claim(bytes, GRADIENTS_SHARE)) return false;
    for (let k = 0; k < this.summands.length; k++) this.summands[k].reserveGradients();
    return true;
  }

  private endMonotonicity(): Event {
    if (!this.slopeTest.hasPaid) this.nextMonotonicityRound = this.rounds + 1 + MONOTONICITY_ROUNDS_OUT;
    return this.endRound();
  }

  private endRound(): Event {
    this.enter(Stage.halving);
    return Event.round;
  }

  private offerPoint(): Event {
    const cells = this.tree.cells;
    for (let i = 0; i < cells.length; i++) {
      this.point[i] = cells[i].centres[cells[i].chosen];
      this.radii[i] = cells[i].radii[cells[i].chosen];
    }
    return Event.point;
  }

  private chooseSlopes(): Event {
    const cells = this.tree.cells;
    this.offerPoint();
    for (let i = 0; i < cells.length; i++) cells[i].loss = 0;
    if (this.rounds < this.nextShiftedRound) {
      this.enter(Stage.ending);
      return Event.point;
    }
    if (this.constraints.length > 0) this.estimateMultipliers();
    for (let k = 0; k < this.terms.length; k++) this.terms[k].proposeSlopes();
    for (let i = 0; i < cells.length; i++) cells[i].balance();
    this.enter(Stage.shiftedBounds);
    return Event.point;
  }

  /** By least squares on the first-order conditions, at the best point if the cells still surround it. */
  private estimateMultipliers(): void {
    const cells = this.tree.cells;
    const incumbent = this.context.incumbent;
    const inner = this.context.domain.inner;
    let isSurrounded = incumbent.value < Infinity;
    for (let i = 0; i < cells.length; i++)
      if (Math.abs(incumbent.point[i] - this.point[i]) > cells[i].hi - cells[i].lo) isSurrounded = false;
    const point = isSurrounded ? incumbent.point : this.point;
    for (let i = 0; i < cells.length; i++) {
      const width = 2 * this.radii[i];
      // A variable on a face gives no condition.
      this.weights[i] = point[i] - width > inner.lo(i) && point[i] + width < inner.hi(i) ? width * width : 0;
      this.lagrangian[i] = 0;
    }
    for (let k = 0; k < this.summands.length; k++) this.summands[k].addGradientAt(point, this.lagrangian);
    const constraints = this.constraints;
    for (let k = 0; k < constraints.length; k++) constraints[k].linearizeAt(point, this.radii, this.lagrangian);
    for (let sweep = 0; sweep < MULTIPLIER_SWEEPS; sweep++)
      for (let k = 0; k < constraints.length; k++) constraints[k].improveMultiplier(this.lagrangian, this.weights);
    this.meter.charge(f64(MULTIPLIER_SWEEPS) * PASSES_EFFORT * constraints.length);
  }
}
