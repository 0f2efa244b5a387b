// Krawczyk's operator for g(x) = 0 (Ibraev 2.4.2 and 3.5): K = c − Y·g(c) + (I − Y·J)·(X − c), with Y the inverse of
// J's midpoint. Sums are kept as midpoint and radius.
import { invert } from '../linear-algebra/dense-matrix.ts';
import { relativeError, TINY } from '../rounding-error.ts';
import { Step } from './gauss-seidel.ts';
import { MidRadVector, narrowSide } from './mid-rad.ts';

export class Krawczyk {
  private readonly n: number;
  private readonly work: Float64Array;
  private readonly preconditioner: Float64Array;
  /** The equations' rows of J, and of I − Y·J. */
  private readonly rows: MidRadVector;
  private readonly remainder: MidRadVector;
  private readonly values: MidRadVector;
  private readonly offsets: MidRadVector;
  private free: Int32Array = new Int32Array(0);
  private count = 0;

  constructor(n: number) {
    this.n = n;
    this.work = new Float64Array(n * n);
    this.preconditioner = new Float64Array(n * n);
    this.rows = new MidRadVector(n * n);
    this.remainder = new MidRadVector(n * n);
    this.values = new MidRadVector(n);
    this.offsets = new MidRadVector(n);
  }

  /**
   * Takes the first `count` equations in `free`, each for the variable of its own number, with their n × n matrix J.
   * False if it is unbounded, or its midpoint is singular.
   */
  prepare(jacobian: Float64Array, free: Int32Array, count: number): boolean {
    const { n, work, rows, remainder, preconditioner } = this;
    this.free = free;
    this.count = count;
    for (let k = 0; k < count; k++) {
      for (let j = 0, at = 2 * free[k] * n; j < n; j++, at += 2) {
        if (!rows.set(k * n + j, jacobian[at], jacobian[at + 1])) return false;
      }
      for (let l = 0; l < count; l++) work[k * count + l] = rows.mids[k * n + free[l]];
    }
    if (!invert(work, count, preconditioner)) return false;
    const error = relativeError(count);
    for (let k = 0; k < count; k++) {
      const [mids, radii] = [remainder.mids.fill(0, k * n, k * n + n), remainder.radii.fill(0, k * n, k * n + n)];
      mids[k * n + free[k]] = 1;
      radii[k * n + free[k]] = error;
      for (let l = 0; l < count; l++) {
        const factor = preconditioner[k * count + l];
        for (let j = 0; j < n; j++) {
          const mid = rows.mids[l * n + j];
          mids[k * n + j] -= factor * mid;
          radii[k * n + j] += Math.abs(factor) * (rows.radii[l * n + j] + error * Math.abs(mid));
        }
      }
      for (let j = 0; j < n; j++) radii[k * n + j] = radii[k * n + j] * (1 + error) + TINY;
    }
    return true;
  }

  /**
   * Narrows a box to K. J must hold on a box around both it and the centre. If `isComponentwise`, each side that is
   * narrowed serves for the next (Ibraev, Algorithm 2.7), and no uniqueness is claimed.
   */
  step(centre: Float64Array, residual: Float64Array, box: Float64Array, isComponentwise: boolean): Step {
    const { n, free, count, values, offsets, remainder, preconditioner } = this;
    for (let k = 0; k < count; k++) {
      if (!values.set(k, residual[2 * free[k]], residual[2 * free[k] + 1])) return Step.narrowed;
    }
    for (let j = 0; j < n; j++) if (!offsets.setOffset(j, box, centre)) return Step.narrowed;
    let isInterior = !isComponentwise;
    for (let k = 0; k < count; k++) {
      let mid = 0;
      let size = 0;
      let spread = 0;
      for (let l = 0; l < count; l++) {
        const factor = preconditioner[k * count + l];
        mid -= factor * values.mids[l];
        size += Math.abs(factor * values.mids[l]);
        spread += Math.abs(factor) * values.radii[l];
      }
      for (let j = 0; j < n; j++) {
        const factor = remainder.mids[k * n + j];
        const offset = offsets.mids[j];
        mid += factor * offset;
        size += Math.abs(factor * offset);
        spread += Math.abs(factor) * offsets.radii[j];
        spread += remainder.radii[k * n + j] * (Math.abs(offset) + offsets.radii[j]);
      }
      const i = free[k];
      const step = narrowSide(box, i, centre[i], mid, spread + relativeError(3 * n) * (size + spread) + TINY);
      if (step === Step.empty) return step;
      isInterior &&= step === Step.unique;
      if (isComponentwise) offsets.setOffset(i, box, centre);
    }
    return isInterior ? Step.unique : Step.narrowed;
  }
}
