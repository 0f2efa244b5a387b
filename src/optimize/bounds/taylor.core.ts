// The second-order Taylor form (Tapamo Kahou 1.7): f(x) ∈ f(c) + f′(c)·d + ½·dᵀ·F″(X)·d, where d = x − c.
import {
  intervalSum,
  leastProduct,
  magnitude,
  offsetFrom,
  product,
  square,
} from '../../numerics/arithmetic/interval-pairs.core.ts';
import type { Pair, Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { above, below } from '../../numerics/arithmetic/rounding-error.ts';
import { Box, IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** An entry of the Hessian takes two products and three sums, unless it is zero. */
const EFFORT_PER_ENTRY: f64 = 6;

/** The expansion about the centre of the box in focus, as a whole and as a polynomial in any one dᵢ. */
export class TaylorModel {
  lower: f64 = -Infinity;
  private readonly offsets: Box;
  /** For each variable, at least the sum of the bounds that its terms have added to `lower`. */
  private readonly shares: Vector;
  private hessian: IntervalMatrix = new IntervalMatrix(0);

  constructor(private readonly context: Context) {
    this.offsets = new Box(context.domain.n);
    this.shares = new StaticArray<f64>(context.domain.n);
  }

  /** Bounds every term on a part of the box in focus. False if that gives no finite bound. */
  expand(box: Box): boolean {
    const evaluator = this.context.evaluator;
    const hessian = evaluator.isSmooth ? evaluator.hessian() : null;
    if (hessian === null) return false;
    const centre = evaluator.centre(true);
    this.hessian = hessian;
    this.lower = centre.lo;
    for (let i = 0; i < box.n; i++) {
      const offset = offsetFrom(box.side(i), centre.point[i]);
      this.offsets.setSide(i, offset);
      this.shares[i] = 0;
      this.addTerm(i, i, leastProduct(centre.gradient.side(i), offset));
      this.addTerm(i, i, leastProduct(f64x2.splat(this.leastCurvature(i)), square(offset)));
      // The matrix is symmetric, so each entry below the diagonal stands for two, and loses its ½.
      for (let j = 0; j < i; j++) {
        if (magnitude(hessian.at(i, j)) === 0) continue;
        this.addTerm(i, j, leastProduct(hessian.at(i, j), product(offset, this.offsets.side(j))));
      }
    }
    this.context.meter.charge(0.5 * box.n * box.n + EFFORT_PER_ENTRY * (box.n + evaluator.passes.hessian.values.n));
    return Number.isFinite(this.lower);
  }

  /** A lower bound of the terms without dᵢ. */
  leastRest(i: i32): f64 {
    return below(this.lower - this.shares[i]);
  }

  /** The coefficient of dᵢ. */
  slope(i: i32): Pair {
    const row = this.hessian.row(i);
    let sum = this.context.evaluator.centre(true).gradient.side(i);
    for (let j = 0; j < row.n; j++) {
      if (j !== i && row.magnitude(j) !== 0) sum = intervalSum(sum, product(row.side(j), this.offsets.side(j)));
    }
    return sum;
  }

  /** A lower bound of the coefficient of dᵢ². A zero stays exact, so that a linear variable stays linear. */
  leastCurvature(i: i32): f64 {
    const curvature = this.hessian.row(i).lo(i);
    return curvature === 0 ? 0 : below(0.5 * curvature);
  }

  private addTerm(i: i32, j: i32, bound: f64): void {
    this.lower = below(this.lower + bound);
    this.shares[i] = above(this.shares[i] + bound);
    if (j !== i) this.shares[j] = above(this.shares[j] + bound);
  }
}

class TaylorForm extends Device {
  private readonly model: TaylorModel;

  constructor(context: Context) {
    super(context);
    this.model = new TaylorModel(context);
  }

  override apply(candidate: Candidate): boolean {
    if (this.model.expand(candidate.box)) candidate.raiseLower(this.model.lower);
    return true;
  }
}

export const TAYLOR: DeviceKind = new DeviceKind(
  'taylor',
  Pacing.bySavings,
  (context: Context) => new TaylorForm(context),
).withHessian();
