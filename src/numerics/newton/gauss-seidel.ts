// The interval Gauss–Seidel step for g(c) + J·(x − c) = 0, preconditioned by the inverse of J's midpoint: the operator
// of Hansen and Sengupta (Tapamo Kahou 2.5.5). Sums are kept as midpoint and radius.
import { add, divExtended } from '../../interval/arithmetic.ts';
import { type Bounds, hull, intersect, isEmpty, point } from '../../interval/bounds.ts';
import { invert } from '../linear-algebra/dense-matrix.ts';
import { above, below, middle, radius, relativeError, TINY } from '../rounding-error.ts';

export const Step = {
  /** The box holds no zero. */
  empty: 0,
  /** The narrowed box holds all the zeros that it held. */
  narrowed: 1,
  /** Moreover it holds exactly one, for each value of the variables that gave no equation. */
  unique: 2,
} as const;
export type Step = (typeof Step)[keyof typeof Step];

export class GaussSeidel {
  /** The widest open gap, relative to its side, that the last step proved free of zeros. Its variable is −1 if none. */
  readonly gap: { variable: number; lo: number; hi: number; share: number } = { variable: -1, lo: 0, hi: 0, share: 0 };
  private readonly n: number;
  private readonly work: Float64Array;
  private readonly preconditioner: Float64Array;
  /** The equations' rows of J, each with g(c) as one more column. */
  private readonly mids: Float64Array;
  private readonly radii: Float64Array;
  /** One preconditioned row. */
  private readonly rowMids: Float64Array;
  private readonly rowRadii: Float64Array;

  constructor(n: number) {
    this.n = n;
    this.work = new Float64Array(n * n);
    this.preconditioner = new Float64Array(n * n);
    this.mids = new Float64Array(n * (n + 1));
    this.radii = new Float64Array(n * (n + 1));
    this.rowMids = new Float64Array(n + 1);
    this.rowRadii = new Float64Array(n + 1);
  }

  /**
   * Narrows the box to the zeros of the first `count` equations in `free`, each solved for the variable of its own
   * number. `jacobian` must enclose J on a box that holds both the box and the centre.
   */
  step(
    jacobian: Float64Array,
    centre: Float64Array,
    residual: Float64Array,
    free: Int32Array,
    count: number,
    box: Float64Array,
  ): Step {
    this.gap.variable = -1;
    this.gap.share = 0;
    if (!this.prepare(jacobian, residual, free, count)) return Step.narrowed;
    let isInterior = true;
    for (let k = 0; k < count; k++) {
      const i = free[k];
      this.precondition(k, count);
      const side: Bounds = { lo: box[2 * i], hi: box[2 * i + 1] };
      const pieces = this.solveFor(i, centre, box);
      if (!pieces) {
        isInterior = false;
        continue;
      }
      const image = hull(pieces[0], pieces[1]);
      isInterior &&= image.lo > side.lo && image.hi < side.hi;
      const [first, second] = [intersect(pieces[0], side), intersect(pieces[1], side)];
      const left = hull(first, second);
      if (isEmpty(left)) return Step.empty;
      if (!isEmpty(first) && !isEmpty(second)) this.noteGap(i, first, second);
      box[2 * i] = left.lo;
      box[2 * i + 1] = left.hi;
    }
    return isInterior ? Step.unique : Step.narrowed;
  }

  /** False if something is unbounded. The radii also cover the rounding of the products to come. */
  private prepare(jacobian: Float64Array, residual: Float64Array, free: Int32Array, count: number): boolean {
    const { n, mids, radii, work, preconditioner } = this;
    const error = relativeError(count);
    for (let k = 0; k < count; k++) {
      for (let j = 0; j <= n; j++) {
        const source = j < n ? jacobian : residual;
        const at = j < n ? 2 * (free[k] * n + j) : 2 * free[k];
        const mid = middle(source[at], source[at + 1]);
        if (!Number.isFinite(mid)) return false;
        mids[k * (n + 1) + j] = mid;
        radii[k * (n + 1) + j] = radius(source[at], source[at + 1], mid) + error * Math.abs(mid);
      }
      for (let l = 0; l < count; l++) work[k * count + l] = mids[k * (n + 1) + free[l]];
    }
    if (invert(work, count, preconditioner)) return true;
    // Any matrix is a valid preconditioner.
    for (let k = 0; k < count * count; k++) preconditioner[k] = k % (count + 1) === 0 ? 1 : 0;
    return true;
  }

  private precondition(k: number, count: number): void {
    const { n, mids, radii, rowMids, rowRadii, preconditioner } = this;
    const growth = 1 + relativeError(count);
    for (let j = 0; j <= n; j++) {
      let mid = 0;
      let spread = 0;
      for (let l = 0; l < count; l++) {
        const factor = preconditioner[k * count + l];
        mid += factor * mids[l * (n + 1) + j];
        spread += Math.abs(factor) * radii[l * (n + 1) + j];
      }
      rowMids[j] = mid;
      rowRadii[j] = spread * growth + TINY;
    }
  }

  /** The values of variable i that the row allows, in two pieces; undefined if it allows all. */
  private solveFor(i: number, centre: Float64Array, box: Float64Array): [Bounds, Bounds] | undefined {
    const { n, rowMids, rowRadii } = this;
    let mid = rowMids[n];
    let size = Math.abs(mid);
    let spread = rowRadii[n];
    for (let j = 0; j < n; j++) {
      if (j === i) continue;
      const lo = below(box[2 * j] - centre[j]);
      const hi = above(box[2 * j + 1] - centre[j]);
      const offset = middle(lo, hi);
      const reach = radius(lo, hi, offset);
      mid += rowMids[j] * offset;
      size += Math.abs(rowMids[j] * offset);
      spread += Math.abs(rowMids[j]) * reach + rowRadii[j] * (Math.abs(offset) + reach);
    }
    spread += relativeError(2 * n) * (size + spread) + TINY;
    const pivotSpread = rowRadii[i];
    if (!Number.isFinite(mid + spread + rowMids[i] + pivotSpread)) return undefined;
    if (Math.abs(mid) <= spread && Math.abs(rowMids[i]) <= pivotSpread) return undefined;
    const numerator = { lo: below(-mid - spread), hi: above(-mid + spread) };
    const pivot = { lo: below(rowMids[i] - pivotSpread), hi: above(rowMids[i] + pivotSpread) };
    const shift = (piece: Bounds): Bounds => (isEmpty(piece) ? piece : add(piece, point(centre[i])));
    const [first, second] = divExtended(numerator, pivot);
    return [shift(first), shift(second)];
  }

  private noteGap(variable: number, first: Bounds, second: Bounds): void {
    const [lo, hi] = [Math.min(first.hi, second.hi), Math.max(first.lo, second.lo)];
    const whole = hull(first, second);
    const share = (hi - lo) / (whole.hi - whole.lo);
    if (share > this.gap.share) Object.assign(this.gap, { variable, lo, hi, share });
  }
}
