// Branch and bound on the cells of single variables, in place of boxes. A round halves the cells, bounds every term on
// its tuples, and drops the tuples through which the least sum is above the cut-off. It goes in short steps, between
// which the rank tends to its boxes and its messages.
import { greater, type Indices, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { bytesPerBox } from '../../numerics/store/row-layout.ts';
import { Meter } from '../../search/ledger.core.ts';
import type { Constraints } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { ConstraintTerm } from './constraint.core.ts';
import type { Piece } from './piece.core.ts';
import type { Allowance } from './table.core.ts';
import { SumTerm } from './term.core.ts';
import { Tree } from './tree.core.ts';

/** For each link of each tuple of a bag, in units of one interval operation: both passes, or one renumbering. */
const PASSES_EFFORT: f64 = 4;
const RENUMBERING_EFFORT: f64 = 1;
/** A variable is halved if its cells lose this share of what the mean variable's do, or if it has waited so long. */
const LOSS_SHARE: f64 = 0.25;
const MAX_ROUNDS_UNHALVED: i32 = 3;
/** Plain and shifted bounds each sit out a round for every doubling by which their gap exceeds this many of the other's. */
const USEFUL_GAPS: f64 = 2;
const MAX_ROUNDS_OUT: f64 = 3;
/** The best tuples of each term are asked to gain this many times the term's share of the gap... */
const GAIN_SHARES: f64 = 2;
/** ...again and again. Where that leaves more than this share of the gap, it reaches so much further down the list... */
const USEFUL_TIGHTENING: f64 = 0.75;
const REACH_GROWTH: f64 = 4;
/** ...until it has cost so many times the first bounds. */
const TIGHTENING_COST: f64 = 6;
/** A pass over the terms that is this far ahead of its share of that cost will not reach the last, and is given up. */
const TIGHTENING_LEAD: f64 = 0.15;
/** The multipliers only guide the slopes, and each round goes on from those of the last. */
const MULTIPLIER_SWEEPS: i32 = 100;

/** The parts of a round. */
enum Stage {
  halving = 0,
  plainBounds = 1,
  centreValues = 2,
  shiftedBounds = 3,
  ending = 4,
}

/** What a step has led to. */
export enum Event {
  none = 0,
  /** `point` is now at the centres of the cells of the least sum. */
  point = 1,
  /** A round has ended. */
  round = 2,
  /** No point of the box is at or below the cut-off. */
  empty = 3,
  /** The next round would not fit in memory. */
  full = 4,
}

function roundsOut(gap: f64, otherGap: f64): i32 {
  return gap > USEFUL_GAPS * otherGap
    ? i32(Math.min(Math.ceil(Math.log2(gap / otherGap / USEFUL_GAPS)), MAX_ROUNDS_OUT))
    : 0;
}

export class Elimination {
  readonly tree: Tree;
  /** Its work is kept apart from the plain search's, whose devices would else earn shares of it. */
  readonly meter: Meter;
  readonly point: Vector;
  /** A lower bound of the objective at the points of the box that are at or below the cut-off. */
  lower: f64 = -Infinity;
  rounds: i32 = 0;
  /** How many different formulas the first round will compile. */
  formulas: i32 = 0;
  private readonly terms: SumTerm[] = [];
  private readonly summands: SumTerm[] = [];
  private readonly constraints: ConstraintTerm[] = [];
  private stage: Stage = Stage.halving;
  private nextTerm: i32 = 0;
  /** While the bounds are tightened, the gain that is asked of them, or else 0; and up to which excess. */
  private gain: f64 = 0;
  private reach: f64 = 0;
  /** Between the cut-off and the least sum: as last found in this stage, and in the end by this round's plain bounds. */
  private gap: f64 = Infinity;
  private plainGap: f64 = Infinity;
  private effortAtStage: f64 = 0;
  private effortAtPass: f64 = 0;
  private tighteningEnd: f64 = 0;
  private nextPlainRound: i32 = 0;
  private nextShiftedRound: i32 = 0;
  private readonly lagrangian: Vector;
  private readonly radii: Vector;
  private readonly weights: Vector;

  constructor(
    private readonly context: Context,
    private readonly allowance: Allowance,
  ) {
    const n = context.domain.n;
    this.tree = new Tree(n);
    this.meter = new Meter(context.meter.ledger);
    this.point = new StaticArray<f64>(n);
    this.lagrangian = new StaticArray<f64>(n);
    this.radii = new StaticArray<f64>(n);
    this.weights = new StaticArray<f64>(n);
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

  /** Takes so many bytes from the allowance, if they fit beside the waiting boxes. */
  claim(bytes: f64): boolean {
    const context = this.context;
    const waiting = context.queue.length * bytesPerBox(context.domain.n);
    if (bytes > 0 && this.allowance.usedBytes + waiting + bytes > this.allowance.maxBytes) return false;
    this.allowance.usedBytes += bytes;
    context.tableBytes += bytes;
    return true;
  }

  /** Begins with one cell for each side of a box. False if even that does not fit. */
  start(box: Box): boolean {
    const tables = this.tree.tables;
    for (let k = 0; k < tables.length; k++) {
      if (!this.claim(tables[k].bytesToHold(1))) return false;
      tables[k].reserve(1);
      tables[k].reset();
    }
    for (let i = 0; i < box.n; i++) {
      this.tree.cells[i].isInteger = this.context.domain.isInteger(i);
      this.tree.cells[i].span(box.lo(i), box.hi(i));
    }
    this.lower = -Infinity;
    this.rounds = 0;
    this.nextPlainRound = 0;
    this.nextShiftedRound = 0;
    this.enter(Stage.halving);
    return true;
  }

  /** If `Stopped` is thrown through a step, the tables are void. */
  step(): Event {
    if (this.stage === Stage.halving) return this.halve();
    if (this.stage === Stage.ending) return this.endRound();
    if (this.nextTerm < this.terms.length) {
      this.fill(this.terms[this.nextTerm++]);
      return Event.none;
    }
    const size = this.tree.size;
    this.meter.charge(PASSES_EFFORT * size);
    const least = this.tree.minimize();
    if (this.stage === Stage.centreValues) return this.chooseSlopes();
    const cutoff = this.context.cutoff();
    if (least === Infinity || least > cutoff) return Event.empty;
    this.lower = greater(this.lower, least);
    const isFirstPlainPass = this.stage === Stage.plainBounds && this.gain === 0;
    if (this.goesOnTightening(cutoff - least)) return isFirstPlainPass ? this.offerPoint() : Event.none;
    if (this.stage === Stage.plainBounds) for (let k = 0; k < this.terms.length; k++) this.terms[k].keepAsFloors();
    // Through a tuple of a larger excess every value is above the cut-off: a double that exceeds the rounded difference
    // exceeds the exact one. An excess of +∞ says that there is no point, whatever the cut-off.
    this.tree.prune(lesser(Number.MAX_VALUE, cutoff - least));
    this.meter.charge(RENUMBERING_EFFORT * size);
    return this.stage === Stage.plainBounds ? this.endPlainBounds() : this.endShiftedBounds();
  }

  /** Cuts a box to the hull of the cells. */
  writeHull(box: Box): void {
    for (let i = 0; i < box.n; i++) box.set(i, this.tree.cells[i].lo, this.tree.cells[i].hi);
  }

  private enter(stage: Stage): void {
    this.stage = stage;
    this.nextTerm = 0;
    this.gain = 0;
    this.gap = Infinity;
    this.effortAtStage = this.meter.effort;
    if (stage !== Stage.plainBounds && stage !== Stage.centreValues) return;
    for (let i = 0; i < this.tree.cells.length; i++) this.tree.cells[i].clearSlopes();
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
    if (!this.claim(this.tree.prepareHalving())) return Event.full;
    this.tree.halve();
    this.rounds++;
    this.plainGap = NaN;
    this.enter(this.rounds >= this.nextPlainRound ? Stage.plainBounds : Stage.centreValues);
    this.meter.charge(RENUMBERING_EFFORT * this.tree.size);
    return Event.none;
  }

  private fill(term: SumTerm): void {
    const values = term.values;
    if (this.gain > 0) this.tighten(term);
    else if (this.stage === Stage.plainBounds) for (let t = 0; t < term.length; t++) values[t] = term.plainBound(t);
    else if (this.stage === Stage.centreValues) for (let t = 0; t < term.length; t++) values[t] = term.centreValue(t);
    else for (let t = 0; t < term.length; t++) values[t] = term.shiftedBound(t);
  }

  private tighten(term: SumTerm): void {
    const share = f64(this.nextTerm) / this.terms.length + TIGHTENING_LEAD;
    const effortEnd = this.effortAtPass + share * (this.tighteningEnd - this.effortAtPass);
    term.tighten(this.gain, this.reach, effortEnd);
    if (this.meter.effort < effortEnd) return;
    this.nextTerm = this.terms.length;
    this.tighteningEnd = 0;
  }

  private goesOnTightening(gap: f64): boolean {
    const effort = this.meter.effort;
    if (this.gain === 0) this.tighteningEnd = effort + TIGHTENING_COST * (effort - this.effortAtStage);
    const gain = (GAIN_SHARES * gap) / this.summands.length;
    const isUseful = gap < USEFUL_TIGHTENING * this.gap;
    // Plain bounds have whole valleys to rule out. By the time of the shifted ones, all tuples are near the best.
    const mayReachFurther = this.stage === Stage.plainBounds && this.reach < gap / 2;
    const goesOn = gap < Infinity && effort < this.tighteningEnd && (isUseful || mayReachFurther);
    if (this.gain === 0) this.reach = gain;
    else this.reach *= isUseful ? gap / this.gap : REACH_GROWTH;
    this.gap = gap;
    this.effortAtPass = effort;
    this.gain = goesOn ? gain : 0;
    this.nextTerm = 0;
    return this.gain > 0;
  }

  private endPlainBounds(): Event {
    this.plainGap = this.gap;
    this.enter(Stage.centreValues);
    return Event.none;
  }

  /** From round to round, the shifted bounds gain a factor of about 2 on the plain ones. */
  private endShiftedBounds(): Event {
    this.nextPlainRound = max(this.nextPlainRound, this.rounds + 1 + roundsOut(this.plainGap, this.gap));
    this.nextShiftedRound = this.rounds + 1 + roundsOut(this.gap, this.plainGap);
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
