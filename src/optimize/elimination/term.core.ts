// Bounds one term of the sum on each of its tuples.
//
// A bound of the term g alone is off by its slope times the width of the cells, even at a minimizer of the sum, where
// only the slopes of all terms together vanish. So g − λ·(x − c) is bounded in its place, where c is the centre of a
// cell and λ the term's slope in the least sum through that cell. The mean-value form then errs by the width squared.
import { Regularity } from '../../interval/regularity.ts';
import { first, greater, type Indices, lesser, second, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import { type Argument, type Cells, tamed } from './cells.core.ts';
import type { Piece } from './piece.core.ts';
import { grownVector, Table } from './table.core.ts';

/** A tuple is cut up until its bound is within this share of the gain that is asked of the best ones. */
const ACCURACY_SHARE: f64 = 1 / 8;

export class SumTerm extends Table {
  readonly variables: Argument[] = [];
  protected readonly piece: Piece;
  /** Plain bounds from earlier rounds. A tuple inherits that of the one that it is a part of. */
  private floors: Vector = new StaticArray<f64>(0);

  constructor(scope: Indices, cells: Cells[], piece: Piece) {
    super(scope, true);
    this.piece = piece;
    for (let place = 0; place < scope.length; place++) {
      const argument = cells[scope[place]].addUse();
      this.variables.push(argument);
      this.links.push(argument);
    }
  }

  override reset(): void {
    super.reset();
    this.floors[0] = -Infinity;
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

  /** A lower bound of the term itself, which serves better while cells are wide. */
  plainBound(tuple: i32): f64 {
    if (this.turnTo(tuple).enclose() === Regularity.nowhereDefined) return Infinity;
    return greater(this.floors[tuple], tamed(first(this.piece.value)));
  }

  /** The values must be plain bounds. */
  keepAsFloors(): void {
    for (let t = 0; t < this.length; t++) this.floors[t] = this.values[t];
  }

  centreValue(tuple: i32): f64 {
    return this.turnTo(tuple).centreValue();
  }

  /** A lower bound of the term less its linear functions. The tuple's value must be that of `centreValue`. */
  shiftedBound(tuple: i32): f64 {
    return this.turnTo(tuple).bound(this.values[tuple]);
  }

  /**
   * A few poor bounds, as along a kink, keep the least sum down and so all other tuples alive. Tries to raise the
   * tuples whose excess is below `reach`: the best by `gain`, and the others by less. Ends when the meter shows `effortEnd`.
   */
  tighten(gain: f64, reach: f64, effortEnd: f64): void {
    if (this.scope.length === 0) return;
    for (let t = 0; t < this.length && this.piece.meter.effort < effortEnd; t++) {
      if (this.excesses[t] >= reach) continue;
      const known = this.values[t];
      const target = known + gain * (1 - this.excesses[t] / reach);
      this.values[t] = this.turnTo(t).tighten(known, target, ACCURACY_SHARE * gain);
    }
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

  protected turnTo(tuple: i32): Piece {
    const piece = this.piece;
    for (let place = 0; place < this.variables.length; place++) {
      const argument = this.variables[place];
      const cells = argument.cells;
      const a = argument.tuples[tuple];
      piece.sides.set(place, cells.los[a], cells.his[a]);
      piece.centre[place] = cells.centres[a];
      piece.origin[place] = cells.centres[a];
      piece.radii[place] = cells.radii[a];
      piece.slopes[place] = argument.slopes[a];
    }
    return piece;
  }
}
