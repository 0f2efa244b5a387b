/**
 * The residuals, their Jacobian and their second derivatives on a box, in coordinates z with θ − p = Cz. Where C makes
 * the Jacobian nearly orthonormal row by row, before any product is formed, a flat valley costs its condition number in
 * accuracy and not the square of that.
 */
import { add, mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, ENTIRE, point } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { radius, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import { sumError } from '../algebra/sum-error.ts';
import { addMultiple, dot, vectors } from '../algebra/sums.ts';
import type { Columns } from '../algebra/triangles.ts';
import { hasSharedDenominator } from '../rows/cleared-model.ts';
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';

/** An interval for each row, as midpoint and radius. */
export interface IntervalVector {
  readonly mid: Float64Array;
  readonly rad: Float64Array;
}

const ONE: Bounds = point(1);

export class Linearization {
  readonly residuals: IntervalVector;
  /** By unknown. */
  readonly jacobian: IntervalVector[];
  /** The Jacobian times C. */
  readonly transformed: IntervalVector[];
  private readonly scratch: IntervalVector;
  private readonly table: TermTable;
  private readonly rounding: number;
  private factors: Bounds[] = [];

  private readonly model: SeparableModel;

  constructor(original: SeparableModel) {
    const model = hasSharedDenominator(original) ? original.anchored() : original;
    this.model = model;
    [this.residuals, this.scratch] = [this.newVector(), this.newVector()];
    this.jacobian = model.unknowns.map(() => this.newVector());
    this.transformed = model.unknowns.map(() => this.newVector());
    this.table = model.newTable(2);
    this.rounding = sumError(0, model.size + 2);
  }

  newVector(): IntervalVector {
    const [mid, rad] = vectors(2, this.model.rowCount);
    return { mid, rad };
  }

  /** Returns whether the model is proved smooth on the box. If not, nothing else is known. */
  encloseOn(box: Float64Array): boolean {
    const { model, residuals, jacobian } = this;
    const { nonlinearCount: n, linearCount, terms, termCounts } = model;
    for (let j = 0; j < linearCount; j++)
      model.anchor?.fill(
        Math.min(Math.max(box[2 * (n + j)] / 2 + box[2 * (n + j) + 1] / 2, box[2 * (n + j)]), box[2 * (n + j) + 1]),
        j,
        j + 1,
      );
    if (model.enclose(box, this.table) !== Regularity.smooth) return false;
    this.factors = model.supports.map((_, j) =>
      j < linearCount ? sub({ lo: box[2 * (n + j)], hi: box[2 * (n + j) + 1] }, point(model.anchor?.[j] ?? 0)) : ONE,
    );
    for (const vector of [residuals, ...jacobian.slice(0, n)]) clear(vector);
    for (let term = 0; term < termCounts[1]; term++) {
      const { column, first } = terms[term];
      const values = this.readTerm(term, term < linearCount ? jacobian[n + term] : this.scratch);
      this.addProduct(first < 0 ? residuals : jacobian[first], this.factors[column], values);
    }
    return true;
  }

  transform(frame: Columns): void {
    for (const [c, target] of this.transformed.entries()) {
      clear(target);
      for (const [k, column] of this.jacobian.entries())
        if (frame[c][k] !== 0) this.addProduct(target, point(frame[c][k]), column);
    }
  }

  /** Encloses Σ xᵢ·yᵢ. */
  dot(x: IntervalVector, y: IntervalVector): Bounds {
    const rounding = sumError(x.mid.length, 4);
    let spread = 0;
    for (let i = 0; i < x.mid.length; i++) {
      const size = Math.abs(y.mid[i]);
      spread += Math.abs(x.mid[i]) * (y.rad[i] + rounding * size) + x.rad[i] * (size + y.rad[i]);
    }
    const [centre, reach] = [dot(x.mid, y.mid), spread * (1 + Number.EPSILON * (x.mid.length + 8)) + TINY];
    return Number.isFinite(centre + reach) ? add(point(centre), { lo: -reach, hi: reach }) : ENTIRE;
  }

  /** Encloses Cᵀ(Σ wᵢ·∇²rᵢ)C. Each row's second derivatives may be taken at a point of its own in the box. */
  curvature(weights: IntervalVector, frame: Columns): Bounds[][] {
    const { nonlinearCount: n, linearCount, terms } = this.model;
    const zeros = (): Bounds[][] => frame.map(() => frame.map(() => point(0)));
    const sums = zeros();
    for (let term = linearCount + 1; term < terms.length; term++) {
      const { column, first, second } = terms[term];
      if (second < 0 && column === linearCount) continue;
      const sum = this.dot(weights, this.readTerm(term, this.scratch));
      const [other, entry] = second < 0 ? [n + column, sum] : [second, mul(sum, this.factors[column])];
      sums[first][other] = add(sums[first][other], entry);
      sums[other][first] = sums[first][other];
    }
    const timesFrame = (matrix: Bounds[][]): Bounds[][] =>
      frame.map((column) =>
        matrix.map((row) => row.reduce((sum, entry, k) => add(sum, mul(entry, point(column[k]))), point(0))),
      );
    return timesFrame(timesFrame(sums));
  }

  private readTerm(term: number, into: IntervalVector): IntervalVector {
    const ends = this.table.ends[term];
    for (let i = 0, at = 0; at < ends.length; i++, at += 2) {
      const mid = 0.5 * (ends[at] + ends[at + 1]);
      into.mid[i] = mid;
      into.rad[i] = Math.max(ends[at + 1] - mid, mid - ends[at]) * (1 + Number.EPSILON) + TINY;
    }
    return into;
  }

  /** target += factor·x. The allowance covers this product, and its part in a sum of as many as there are unknowns. */
  private addProduct(target: IntervalVector, { lo, hi }: Bounds, x: IntervalVector): void {
    const mid = lo === hi ? lo : 0.5 * lo + 0.5 * hi;
    const rad = lo === hi ? 0 : radius(lo, hi, mid);
    const { rounding } = this;
    const [byRadius, bySize] = [
      (Math.abs(mid) + rad) * (1 + rounding),
      rad * (1 + rounding) + (rounding / 2) * Math.abs(mid),
    ];
    addMultiple(target.mid, mid, x.mid);
    for (let i = 0; i < x.mid.length; i++) target.rad[i] += byRadius * x.rad[i] + bySize * Math.abs(x.mid[i]) + TINY;
  }
}

function clear({ mid, rad }: IntervalVector): void {
  mid.fill(0);
  rad.fill(0);
}
