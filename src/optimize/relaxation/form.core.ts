// Affine arithmetic with one error term (Messine 2002). On a box, write variable j as centreⱼ + radiusⱼ·εⱼ, with εⱼ in
// [−1, 1]. Each node is then enclosed by centre + Σ aⱼ·εⱼ ± error, where the error shrinks as the square of the box, and
// opposite slopes cancel as they do in the formula.
import {
  evenVector,
  greater,
  type Indices,
  lesser,
  pairAt,
  plusProduct,
  setPairAt,
  total,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { middle, radius, relativeError } from '../../numerics/arithmetic/rounding-error.ts';

/** Covers the handful of roundings in one step, relative to the sum of the magnitudes of its terms. */
export const STEP_ERROR: f64 = 8 * Number.EPSILON;
/** A form with a larger error could overflow in the next step, and says nothing anyway. */
export const MAX_ERROR: f64 = 1e290;

/** The form of one node. The kinds of step in steps.core.ts say how it comes from those of its operands. */
export abstract class Form {
  centre: f64 = 0;
  error: f64 = 0;
  /** At least Σ |aⱼ|. */
  spread: f64 = 0;
  /** The node's range: the kernel's enclosure, cut to the form's. */
  lo: f64 = -Infinity;
  hi: f64 = Infinity;
  /** How much a unit of its error costs the bound, while errors are traced back. */
  sensitivity: f64 = 0;
  /** Where the kernel keeps its enclosure, as (−lo, hi); 0 for a helper, which is no node. */
  slot: usize = 0;
  /** Whether a row constrains this node alone. Its range then only repeats that row, which the slopes must carry. */
  isConstrained: boolean = false;
  readonly slopes: Vector;

  /** Most nodes depend on few variables. `support` lists the even j for which aⱼ or aⱼ₊₁ may be other than zero. */
  constructor(
    n: i32,
    readonly support: Indices,
  ) {
    this.slopes = evenVector(n);
  }

  get magnitude(): f64 {
    return greater(-this.lo, this.hi);
  }

  /** Computes the form from those of its operands. False if the node has no value on the box. */
  update(): boolean {
    this.lo = this.slot === 0 ? -Infinity : -load<f64>(this.slot);
    this.hi = this.slot === 0 ? Infinity : load<f64>(this.slot, 8);
    if (!this.linearize()) {
      this.becomeRange();
      return this.lo <= this.hi;
    }
    const reach = this.spread + this.error;
    const slack = STEP_ERROR * (Math.abs(this.centre) + reach);
    this.lo = greater(this.lo, this.centre - reach - slack);
    this.hi = lesser(this.hi, this.centre + reach + slack);
    return this.lo <= this.hi;
  }

  /** Passes a sensitivity on to the operands, and adds what this step's own error owes to each variable's width. */
  abstract traceError(sensitivity: f64, merits: Vector): void;

  /** centre + Σ aⱼ·εⱼ. Approximate. */
  valueAt(point: Vector): f64 {
    const support = this.support;
    const slopes = this.slopes;
    let sum = f64x2.splat(0);
    for (let k = 0, count = support.length; k < count; k++) {
      sum = plusProduct(sum, pairAt(slopes, support[k]), pairAt(point, support[k]));
    }
    return this.centre + total(sum);
  }

  /** sum += factor·a */
  addSlopesTo(sum: Vector, factor: f64): void {
    const support = this.support;
    const slopes = this.slopes;
    const factors = f64x2.splat(factor);
    for (let k = 0, count = support.length; k < count; k++) {
      const j = support[k];
      setPairAt(sum, j, plusProduct(pairAt(sum, j), factors, pairAt(slopes, j)));
    }
  }

  /** Shares out a cost of this form's width: among the variables by their slopes, and to its own error. */
  attributeWidth(cost: f64, merits: Vector): void {
    const share = cost / (this.spread + this.error);
    const support = this.support;
    for (let k = 0, count = support.length; k < count; k++) {
      const j = support[k];
      setPairAt(merits, j, plusProduct(pairAt(merits, j), f64x2.splat(share), f64x2.abs(pairAt(this.slopes, j))));
    }
    this.sensitivity += share;
  }

  /** False if the step has no form that says more than its range. */
  protected abstract linearize(): boolean;

  /** Whether the error leaves the form tighter than the range. */
  protected get isUseful(): boolean {
    return this.error < MAX_ERROR && (this.isConstrained || 2 * this.error <= this.hi - this.lo);
  }

  protected clearSlopes(): void {
    const support = this.support;
    for (let k = 0, count = support.length; k < count; k++) setPairAt(this.slopes, support[k], f64x2.splat(0));
  }

  /** From the sum of the slopes' magnitudes, as it was rounded. */
  protected setSpread(size: f64): void {
    this.spread = size * (1 + relativeError(this.slopes.length));
  }

  private becomeRange(): void {
    this.clearSlopes();
    this.spread = 0;
    this.centre = this.hi - this.lo < Infinity ? middle(this.lo, this.hi) : 0;
    this.error = radius(this.lo, this.hi, this.centre);
  }
}
