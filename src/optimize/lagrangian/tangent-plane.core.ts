// The Lagrangian L = f + Σ yᵢ·(cᵢ − bᵢ), where bᵢ is the upper end of row i if yᵢ > 0, and its lower end if yᵢ < 0. So
// L ≤ f at every feasible point, whatever the yᵢ are. This encloses its value and its gradient at a point p.
import { Regularity } from '../../interval/regularity.ts';
import { intervalSum, leastProduct, offsetFrom, product } from '../../numerics/arithmetic/interval-pairs.core.ts';
import { first, greater, lesser, type Pair, second, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { above, below } from '../../numerics/arithmetic/rounding-error.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { type Constraints, OBJECTIVE_ROW } from '../context/constraints.core.ts';

/** Of an interval product and a sum outside the kernel, in units of one operation in it. */
export const TERM_EFFORT: f64 = 4;

export class TangentPlane {
  readonly point: Vector;
  readonly multipliers: Vector;
  /** L(p) */
  lo: f64 = 0;
  hi: f64 = 0;
  readonly slopes: Box;
  /** cᵢ(p) − bᵢ, for the rows that have a multiplier and for the equalities. */
  readonly residuals: Box;

  constructor(
    readonly rows: Constraints,
    n: i32,
    private readonly meter: Meter,
  ) {
    this.point = new StaticArray<f64>(n);
    this.multipliers = new StaticArray<f64>(rows.rowCount);
    this.slopes = new Box(n);
    this.residuals = new Box(rows.rowCount);
  }

  /** At `point`, for `multipliers`. False unless the rows are smooth there: at a kink, a slope supports nothing. */
  enclose(ranges: Box): boolean {
    const rows = this.rows;
    if (rows.encloseAt(this.point) !== Regularity.smooth) return false;
    let value = rows.values.side(OBJECTIVE_ROW);
    this.multipliers[OBJECTIVE_ROW] = 1;
    for (let row = OBJECTIVE_ROW + 1; row < ranges.n; row++) {
      const end = this.multipliers[row] > 0 ? ranges.hi(row) : ranges.lo(row);
      // A multiplier of the wrong sign has no end to weigh the row against.
      if (!Number.isFinite(end) || !Number.isFinite(this.multipliers[row])) this.multipliers[row] = 0;
      if (!Number.isFinite(end)) continue;
      this.residuals.setSide(row, offsetFrom(rows.values.side(row), end));
      value = intervalSum(value, product(f64x2.splat(this.multipliers[row]), this.residuals.side(row)));
    }
    this.lo = first(value);
    this.hi = second(value);
    const jacobian = rows.jacobian();
    this.slopes.fill(0, 0);
    for (let k = 0; k < jacobian.values.n; k++) {
      const y = this.multipliers[jacobian.rows[k]];
      const j = jacobian.columns[k];
      if (y !== 0)
        this.slopes.setSide(j, intervalSum(this.slopes.side(j), product(f64x2.splat(y), jacobian.values.side(k))));
    }
    this.meter.charge(TERM_EFFORT * (jacobian.values.n + ranges.n));
    return true;
  }
}

/** A function base + Σ (gⱼ·dⱼ + ½·Dⱼ·dⱼ²) of d = x − p, with each gⱼ in an interval, as a lower bound of another. */
export class SeparableBound {
  base: f64 = 0;
  /** D. With all of them 0, the bound is a plane. */
  readonly curvatures: Vector;
  private readonly leasts: Vector;

  constructor(
    private readonly plane: TangentPlane,
    private readonly meter: Meter,
  ) {
    this.curvatures = new StaticArray<f64>(plane.point.length);
    this.leasts = new StaticArray<f64>(plane.point.length);
  }

  setToPlane(): SeparableBound {
    this.base = this.plane.lo;
    this.curvatures.fill(0);
    return this;
  }

  /** Returns its least value on the box. Unless that is above the level, cuts the box to the points that are not. */
  narrow(box: Box, level: f64): f64 {
    let least = this.base;
    for (let j = 0; j < box.n; j++) {
      const offsets = offsetFrom(box.side(j), this.plane.point[j]);
      const steepest = this.plane.slopes.magnitude(j);
      const curvature = this.curvatures[j];
      const atVertex = curvature > 0 ? -above(0.5 * above(above(steepest * steepest) / curvature)) : -Infinity;
      this.leasts[j] = greater(leastProduct(this.slopeOver(offsets, j), offsets), atVertex);
      least = below(least + this.leasts[j]);
    }
    this.meter.charge(3 * TERM_EFFORT * box.n);
    if (!(least > -Infinity)) return -Infinity;
    for (let j = 0; j < box.n && least <= level && level < Infinity; j++)
      this.narrowSide(box, j, greater(above(above(level - least) + this.leasts[j]), 0));
    return least;
  }

  /** A negative curvature is taken into the slope: ½·D·d² ≥ ½·D·|d|·max |d|. */
  private slopeOver(offsets: Pair, j: i32): Pair {
    const slope = this.plane.slopes.side(j);
    if (this.curvatures[j] >= 0) return slope;
    const droop = above(-0.5 * this.curvatures[j] * greater(-first(offsets), second(offsets)));
    return intervalSum(slope, f64x2(-droop, droop));
  }

  /** Keeps the dⱼ at which term j is at most the allowance, which is not negative. */
  private narrowSide(box: Box, j: i32, allowance: f64): void {
    const p = this.plane.point[j];
    const slope = this.slopeOver(offsetFrom(box.side(j), p), j);
    const curvature = this.curvatures[j];
    let reach = Infinity;
    if (curvature > 0) {
      // The larger root of ½·D·d² − |g|·d = allowance is at most 2|g|/D + √(2·allowance/D).
      const shift = above((2 * this.plane.slopes.magnitude(j)) / curvature);
      reach = above(shift + above(Math.sqrt(above((2 * allowance) / curvature))));
    }
    const up = first(slope) > 0 ? lesser(reach, above(allowance / first(slope))) : reach;
    const down = second(slope) < 0 ? lesser(reach, above(allowance / -second(slope))) : reach;
    // Rounding apart, the side cannot come out empty. If it does, its near end stays.
    const lo = lesser(greater(box.lo(j), below(p - down)), box.hi(j));
    box.set(j, lo, greater(lesser(box.hi(j), above(p + up)), lo));
  }
}
