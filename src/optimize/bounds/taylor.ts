// The second-order Taylor form (Tapamo Kahou 1.7): f(x) ∈ f(c) + f′(c)·d + ½·dᵀ·F″(X)·d, where d = x − c.
import { add, mul, sqr } from '../../interval/arithmetic.ts';
import type { Bounds } from '../../interval/bounds.ts';
import { addDown, addUp, mulDown, subDown, subUp } from '../../interval/rounding.ts';
import type { Context, Device } from '../context/device.ts';
import { isExpandable, leastProduct } from './terms.ts';

export function taylorForm(context: Context): Device {
  const expansion = new Expansion(context);
  return (candidate) => {
    if (expansion.expand(candidate.box)) candidate.raiseLower(expansion.lower);
    return true;
  };
}

/** The expansion about the centre of the box in focus, as a whole and as a polynomial in any one dᵢ. */
export class Expansion {
  lower: number = -Infinity;
  private readonly context: Context;
  private readonly offsets: Bounds[] = [];
  /** For each variable, at least the sum of the bounds that its terms have added to `lower`. */
  private readonly shares: Float64Array;
  private hessian: Float64Array = new Float64Array(0);

  constructor(context: Context) {
    this.context = context;
    this.shares = new Float64Array(context.domain.n);
  }

  /** Bounds every term on a part of the box in focus. False if that gives no finite bound. */
  expand(box: Float64Array): boolean {
    const { context, offsets, shares } = this;
    const hessian = isExpandable(context) && context.evaluator.hessian();
    if (!hessian) return false;
    const { n } = context.domain;
    const { lo, point, gradient } = context.evaluator.centre(true);
    this.hessian = hessian;
    this.lower = lo;
    shares.fill(0);
    for (let i = 0; i < n; i++) {
      const d = { lo: subDown(box[2 * i], point[i]), hi: subUp(box[2 * i + 1], point[i]) };
      offsets[i] = d;
      const square = sqr(d);
      const curvature = this.leastCurvature(i);
      this.addTerm(i, i, leastProduct(gradient[2 * i], gradient[2 * i + 1], d.lo, d.hi));
      this.addTerm(i, i, mulDown(curvature, curvature < 0 ? square.hi : square.lo));
      // The matrix is symmetric, so each entry below the diagonal stands for two, and loses its ½.
      for (let j = 0, at = 2 * i * n; j < i; j++, at += 2) {
        if (hessian[at] === 0 && hessian[at + 1] === 0) continue;
        const product = mul(d, offsets[j]);
        this.addTerm(i, j, leastProduct(hessian[at], hessian[at + 1], product.lo, product.hi));
      }
    }
    return Number.isFinite(this.lower);
  }

  /** A lower bound of the terms without dᵢ. */
  leastRest(i: number): number {
    return subDown(this.lower, this.shares[i]);
  }

  /** The coefficient of dᵢ. */
  slope(i: number): Bounds {
    const { hessian, offsets } = this;
    const { n } = this.context.domain;
    const { gradient } = this.context.evaluator.centre(true);
    let sum: Bounds = { lo: gradient[2 * i], hi: gradient[2 * i + 1] };
    for (let j = 0, at = 2 * i * n; j < n; j++, at += 2) {
      if (j === i || (hessian[at] === 0 && hessian[at + 1] === 0)) continue;
      sum = add(sum, mul({ lo: hessian[at], hi: hessian[at + 1] }, offsets[j]));
    }
    return sum;
  }

  /** A lower bound of the coefficient of dᵢ². */
  leastCurvature(i: number): number {
    return mulDown(0.5, this.hessian[2 * i * (this.context.domain.n + 1)]);
  }

  private addTerm(i: number, j: number, bound: number): void {
    const { shares } = this;
    this.lower = addDown(this.lower, bound);
    shares[i] = addUp(shares[i], bound);
    if (j !== i) shares[j] = addUp(shares[j], bound);
  }
}
