// Bounds one term of the sum on each of its tuples.
//
// A bound of the term g alone is off by its slope times the width of the cells, even at a minimizer of the sum, where
// only the slopes of all terms together vanish. So g − λ·(x − c) is bounded in its place, where c is the centre of a
// cell and λ the term's slope in the least sum through that cell. The mean-value form then errs by the width squared.
import { Regularity } from '../../../interval/regularity.ts';
import { first, greater, type Indices, lesser, second, type Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../../numerics/arithmetic/rounding-error.ts';
import { type Argument, type Cells, tamed } from './cells.core.ts';
import type { Piece } from './piece.core.ts';
import { GROWTH, grownVector, Table } from './table.core.ts';

/** A tuple is cut up until its bound is within this share of the gain that is asked of the best ones. */
const ACCURACY_SHARE: f64 = 1 / 8;
/** With room to grow, they must fit in one array of the core. */
const MAX_GRADIENT_NUMBERS: f64 = 2 ** 25;

export enum Bound {
  /** A lower bound of the term itself, which serves better while cells are wide. */
  plain = 0,
  /** Its value at the cells' centres. */
  centre = 1,
  /** Its gradient, which leaves the tuples' values as they are. */
  gradient = 2,
  /** A lower bound of the term less its linear functions. The tuples' values must be those at the centres. */
  shifted = 3,
  /**
   * A few poor bounds, as along a kink, keep the least sum down and so all other tuples alive. This tries to raise the
   * tuples whose excess is below `reach`: the best by `gain`, and the others by less.
   */
  tightened = 4,
}

/** What is asked of the tuples. */
export class Request {
  bound: Bound = Bound.plain;
  gain: f64 = 0;
  reach: f64 = 0;

  set(bound: Bound, gain: f64, reach: f64): void {
    this.bound = bound;
    this.gain = gain;
    this.reach = reach;
  }
}

export class SumTerm extends Table {
  readonly variables: Argument[] = [];
  readonly piece: Piece;
  /** Of a constraint: an estimate of the Lagrange multiplier at the best point. It only guides the slopes. */
  multiplier: f64 = 0;
  /** After a sweep for them: for each tuple and variable, the ends of the term's derivative. */
  gradients: Vector = new StaticArray<f64>(0);
  /** Whether its formula is a part of the sum that varies. Only then are its pieces and its gradient of any use. */
  protected isInSum: boolean;
  /** Plain bounds from earlier rounds. A tuple inherits that of the one that it is a part of. */
  private floors: Vector = new StaticArray<f64>(0);

  constructor(scope: Indices, cells: Cells[], piece: Piece) {
    super(scope, true);
    this.piece = piece;
    this.isInSum = scope.length > 0;
    for (let place = 0; place < scope.length; place++) {
      const argument = cells[scope[place]].addUse();
      this.variables.push(argument);
      this.links.push(argument);
    }
  }

  get gradientLength(): i32 {
    return 2 * this.scope.length;
  }

  /** What `reserveGradients` will allocate. */
  get bytesForGradients(): f64 {
    const length = f64(this.length) * this.gradientLength;
    return length <= this.gradients.length ? 0 : length > MAX_GRADIENT_NUMBERS ? Infinity : 8 * GROWTH * length;
  }

  reserveGradients(): void {
    if (this.bytesForGradients > 0) this.gradients = new StaticArray<f64>(i32(this.bytesForGradients / 8));
  }

  override resize(length: i32): void {
    super.resize(length);
    this.floors.fill(-Infinity, 0, length);
  }

  override halve(): void {
    const shift = popcnt<i32>(this.halved);
    super.halve();
    for (let t = this.length - 1; t >= 0; t--) this.floors[t] = this.floors[t >> shift];
  }

  override prune(slack: f64): void {
    for (let t = 0, kept = 0; t < this.length; t++) if (this.excesses[t] <= slack) this.floors[kept++] = this.floors[t];
    super.prune(slack);
  }

  /** The values must be plain bounds. */
  keepAsFloors(): void {
    for (let t = 0; t < this.length; t++) this.floors[t] = this.values[t];
  }

  isAsked(request: Request, tuple: i32): boolean {
    if (request.bound === Bound.gradient) return this.isInSum;
    return request.bound !== Bound.tightened || (this.isInSum && this.excesses[tuple] < request.reach);
  }

  /** Bounds the tuples from `from` up to `to`, until the meter shows `effortEnd`. Returns the first that is left. */
  fill(request: Request, from: i32, to: i32, effortEnd: f64): i32 {
    for (let t = from; t < to; t++) {
      if (!this.isAsked(request, t)) continue;
      if (this.piece.meter.effort >= effortEnd) return t;
      this.turnTo(t);
      if (request.bound === Bound.gradient) this.writeGradient(this.gradients, t * this.gradientLength);
      else this.record(request, t, this.bound(request, this.values[t], this.excesses[t]));
    }
    return to;
  }

  /** The new value of the tuple that the piece is turned to, from its last value and its excess. */
  bound(request: Request, known: f64, excess: f64): f64 {
    if (request.bound === Bound.plain) return this.plainBound();
    if (request.bound === Bound.centre) return this.centreValue();
    if (request.bound === Bound.shifted) return this.shiftedBound(known);
    const gain = request.gain;
    return this.piece.tighten(known, known + gain * (1 - excess / request.reach), ACCURACY_SHARE * gain);
  }

  /** Of the tuple that the piece is turned to. At a kink, a jump or the edge of the domain, any slope is possible. */
  writeGradient(ends: Vector, at: i32): void {
    const piece = this.piece;
    const isSmooth = piece.enclose() === Regularity.smooth && piece.differentiate();
    for (let place = 0; place < this.scope.length; place++) {
      const isKnown = isSmooth && piece.gradient.lo(place) <= piece.gradient.hi(place);
      ends[at + 2 * place] = isKnown ? piece.gradient.lo(place) : -Infinity;
      ends[at + 2 * place + 1] = isKnown ? piece.gradient.hi(place) : Infinity;
    }
  }

  record(request: Request, tuple: i32, value: f64): void {
    this.values[tuple] = request.bound === Bound.plain ? greater(this.floors[tuple], value) : value;
  }

  turnToCell(place: i32, a: i32): void {
    const piece = this.piece;
    const argument = this.variables[place];
    const cells = argument.cells;
    piece.isInteger[place] = i32(cells.isInteger);
    piece.sides.set(place, cells.los[a], cells.his[a]);
    piece.centre[place] = cells.centres[a];
    piece.origin[place] = cells.centres[a];
    piece.radii[place] = cells.radii[a];
    piece.slopes[place] = argument.slopes[a];
  }

  /** Gives each cell of each variable the term's slope in the least sum through it. The excesses are those of the centres. */
  proposeSlopes(): void {
    for (let place = 0; place < this.variables.length; place++) {
      const argument = this.variables[place];
      const best = argument.best;
      best.fill(-1, 0, argument.cells.length);
      for (let t = 0; t < this.length; t++) {
        const a = argument.tuples[t];
        if (best[a] < 0 || this.excesses[t] < this.excesses[best[a]]) best[a] = t;
      }
      for (let a = 0; a < argument.cells.length; a++) {
        argument.shares[a] = 0;
        if (best[a] < 0) continue;
        this.turnTo(best[a]);
        this.proposeSlope(place, a);
      }
    }
  }

  /** Adds its gradient at a point of all variables to the sum's. */
  addGradientAt(point: Vector, sum: Vector): void {
    if (!this.differentiateAt(point)) return;
    for (let place = 0; place < this.scope.length; place++) sum[this.scope[place]] += this.derivative(place);
  }

  protected override bytesPerTuple(): f64 {
    return super.bytesPerTuple() + 8;
  }

  protected override grow(capacity: i32): void {
    super.grow(capacity);
    this.floors = grownVector(this.floors, capacity);
  }

  protected plainBound(): f64 {
    return this.piece.enclose() === Regularity.nowhereDefined ? Infinity : tamed(first(this.piece.value));
  }

  protected centreValue(): f64 {
    return this.piece.centreValue();
  }

  protected shiftedBound(atCentre: f64): f64 {
    return this.piece.bound(atCentre);
  }

  protected proposeSlope(place: i32, a: i32): void {
    const piece = this.piece;
    const argument = this.variables[place];
    const regularity = piece.enclose();
    if (regularity === Regularity.nowhereDefined) return;
    let loss = (second(piece.value) - first(piece.value)) / 2;
    if (regularity === Regularity.smooth && piece.differentiate())
      loss = lesser(loss, (piece.gradient.width(place) / 2) * piece.radii[place]);
    argument.cells.loss += loss;
    argument.shares[a] = 1;
    if (piece.encloseAtCentre() === Regularity.smooth && piece.differentiate())
      argument.slopes[a] = this.derivative(place);
  }

  /** The middle of the last enclosure, or 0 if that is no number. */
  protected derivative(place: i32): f64 {
    const derivative = middle(this.piece.gradient.lo(place), this.piece.gradient.hi(place));
    return Number.isFinite(derivative) ? derivative : 0;
  }

  protected differentiateAt(point: Vector): boolean {
    for (let place = 0; place < this.scope.length; place++) this.piece.centre[place] = point[this.scope[place]];
    return this.piece.encloseAtCentre() === Regularity.smooth && this.piece.differentiate();
  }

  private turnTo(tuple: i32): void {
    for (let place = 0; place < this.variables.length; place++)
      this.turnToCell(place, this.variables[place].tuples[tuple]);
  }
}
