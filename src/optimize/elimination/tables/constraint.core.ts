// A constraint lo ≤ c(x) ≤ hi as a term of the sum: 0 where it holds, and +∞ elsewhere.
//
// Where it holds, 0 ≥ μ·(c(x) − hi) for every μ ≥ 0, and 0 ≥ μ·(c(x) − lo) for every μ ≤ 0. So each tuple may be bounded
// through a multiplier of its own. That lets the constraint take up the slope with which the objective presses on it.
import { Regularity } from '../../../interval/regularity.ts';
import { leastProduct, offsetFrom, product } from '../../../numerics/arithmetic/interval-pairs.core.ts';
import { first, greater, type Indices, second, type Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../../numerics/arithmetic/rounding-error.ts';
import { Box } from '../../../numerics/boxes/box.core.ts';
import { type Cells, tamed } from './cells.core.ts';
import type { Piece } from './piece.core.ts';
import { SumTerm } from './term.core.ts';

/** A constraint counts as active at a point if it is within this many radii of the cells. */
const ACTIVE_RADII: f64 = 3;

export class ConstraintTerm extends SumTerm {
  lo: f64 = -Infinity;
  hi: f64 = Infinity;
  /** The gradient at the best point, or zeros if the constraint is not active. */
  private readonly normal: Vector;
  private readonly scaledGradient: Box;

  constructor(scope: Indices, cells: Cells[], piece: Piece) {
    super(scope, cells, piece);
    this.normal = new StaticArray<f64>(scope.length);
    this.scaledGradient = new Box(scope.length);
    this.isInSum = false;
  }

  protected override plainBound(): f64 {
    return this.isViolated(this.piece.enclose()) ? Infinity : 0;
  }

  /** Centres seldom meet an equality, so they pay for their violation at the multiplier's price. */
  protected override centreValue(): f64 {
    if (this.plainBound() === Infinity) return Infinity;
    if (this.multiplier === 0 || this.piece.encloseAtCentre() === Regularity.nowhereDefined) return 0;
    const price = tamed(this.multiplier * (this.value() - this.endFor(this.multiplier)));
    return this.lo === -Infinity || price === -Infinity ? greater(0, price) : price;
  }

  protected override shiftedBound(_atCentre: f64): f64 {
    const piece = this.piece;
    const regularity = piece.enclose();
    if (this.isViolated(regularity)) return Infinity;
    const plain = tamed(piece.lessSlopes(0));
    if (regularity !== Regularity.smooth || !piece.differentiate()) return plain;
    const multiplier = this.fittedMultiplier();
    const end = this.endFor(multiplier);
    // A multiplier of the wrong sign would be about an end that the constraint does not have.
    if (multiplier === 0 || !Number.isFinite(multiplier) || !Number.isFinite(end)) return plain;
    const factor = f64x2.splat(multiplier);
    for (let place = 0; place < this.scope.length; place++)
      this.scaledGradient.setSide(place, product(factor, piece.gradient.side(place)));
    if (piece.encloseAtCentre() === Regularity.nowhereDefined) return plain;
    const atCentre = leastProduct(factor, offsetFrom(piece.value, end));
    return tamed(greater(plain, piece.lessDeviations(atCentre, this.scaledGradient)));
  }

  /** Adds the multiplier's part to the gradient of the Lagrangian, at a point whose cells have these radii. */
  linearizeAt(point: Vector, radii: Vector, lagrangian: Vector): void {
    let reach: f64 = 0;
    const isSmooth = this.differentiateAt(point);
    for (let place = 0; place < this.scope.length; place++) {
      this.normal[place] = isSmooth ? this.derivative(place) : 0;
      reach += Math.abs(this.normal[place]) * radii[this.scope[place]];
    }
    if (!(isSmooth && this.isActive(reach))) {
      this.normal.fill(0);
      this.multiplier = 0;
    }
    for (let place = 0; place < this.scope.length; place++)
      lagrangian[this.scope[place]] += this.multiplier * this.normal[place];
  }

  /** A step of coordinate descent on the weighted squares of the Lagrangian's gradient. */
  improveMultiplier(lagrangian: Vector, weights: Vector): void {
    let along: f64 = 0;
    let norm: f64 = 0;
    for (let place = 0; place < this.scope.length; place++) {
      const weighted = this.normal[place] * weights[this.scope[place]];
      along += weighted * lagrangian[this.scope[place]];
      norm += weighted * this.normal[place];
    }
    let next = this.multiplier - along / norm;
    if (!Number.isFinite(next)) return;
    if (!Number.isFinite(this.endFor(next))) next = 0;
    for (let place = 0; place < this.scope.length; place++)
      lagrangian[this.scope[place]] += (next - this.multiplier) * this.normal[place];
    this.multiplier = next;
  }

  protected override proposeSlope(place: i32, a: i32): void {
    const piece = this.piece;
    const argument = this.variables[place];
    if (piece.encloseAtCentre() !== Regularity.smooth || !piece.differentiate()) return;
    let reach: f64 = 0;
    for (let k = 0; k < this.scope.length; k++) reach += Math.abs(this.derivative(k)) * piece.radii[k];
    if (!this.isActive(reach)) return;
    argument.slopes[a] = this.multiplier * this.derivative(place);
    argument.shares[a] = 1;
    if (this.multiplier === 0 || piece.enclose() !== Regularity.smooth || !piece.differentiate()) return;
    argument.cells.loss += Math.abs(this.multiplier) * (piece.gradient.width(place) / 2) * piece.radii[place];
  }

  /** The multiple of the gradient that is nearest to the piece's slopes. */
  private fittedMultiplier(): f64 {
    const piece = this.piece;
    let along: f64 = 0;
    let norm: f64 = 0;
    for (let place = 0; place < this.scope.length; place++) {
      const change = this.derivative(place) * piece.radii[place];
      along += change * piece.slopes[place] * piece.radii[place];
      norm += change * change;
    }
    return along / norm;
  }

  private isViolated(regularity: Regularity): boolean {
    const value = this.piece.value;
    return regularity === Regularity.nowhereDefined || first(value) > this.hi || second(value) < this.lo;
  }

  /** At the point of the last evaluation, where the constraint changes by `reach` within a cell. */
  private isActive(reach: f64): boolean {
    return this.value() + ACTIVE_RADII * reach >= this.hi || this.value() - ACTIVE_RADII * reach <= this.lo;
  }

  private endFor(multiplier: f64): f64 {
    return multiplier > 0 ? this.hi : this.lo;
  }

  private value(): f64 {
    return middle(first(this.piece.value), second(this.piece.value));
  }
}
