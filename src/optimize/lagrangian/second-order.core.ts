// What the Lagrangian's Hessian adds to its tangent plane. Let Φ = L + Σ σᵢ·(cᵢ − bᵢ)² over some linear equalities, so
// that Φ ≤ f at feasible points too. As (a + b)² ≥ ½·b² − a², Taylor's theorem gives, on a smooth box around p,
//     Φ(p + d) ≥ L(p) − Σ σᵢ·(cᵢ(p) − bᵢ)² + gᵀd + ½·dᵀ·M·d,   where M = ∇²L + Σ σᵢ·∇cᵢ·∇cᵢᵀ somewhere in the box.
// A diagonal D is guessed in floating point. If M − D is then proved positive definite, D may stand for M.
import { Regularity } from '../../interval/regularity.ts';
import { intervalSum, product, square } from '../../numerics/arithmetic/interval-pairs.core.ts';
import { greater, type Indices, type Pair, second, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { above, below, middle } from '../../numerics/arithmetic/rounding-error.ts';
import { Box, IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import { ShiftedCholesky } from '../../numerics/linear-algebra/cholesky.core.ts';
import { DefinitenessTest } from '../../numerics/linear-algebra/positive-definite.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { SmoothRows } from '../context/smooth-rows.core.ts';
import { SeparableBound, type TangentPlane, TERM_EFFORT } from './tangent-plane.core.ts';

/** D is tried as each of these shares of M's diagonal in turn, and half of the first that seems to do is proved. */
const FIRST_SHARE: f64 = 0.5;
const SHARE_STEP: f64 = 1 / 8;
const LEAST_SHARE: f64 = 1e-9;
/** σ makes an equality this many times as stiff as the stiffest variable. */
const STIFFNESS: f64 = 100;
/** The neighbourhoods of p that are tried, in units of 1 + |p|. A smaller one has a tighter Hessian. */
const RADII: f64[] = [Infinity, 1e-2, 1e-4];

export class SecondOrder {
  readonly bound: SeparableBound;
  private readonly matrix: IntervalMatrix;
  private readonly cholesky: ShiftedCholesky;
  private readonly test: DefinitenessTest;
  /** The variables that can move and have an entry in M, and M's diagonal for them. */
  private readonly chosen: Indices;
  private count: i32 = 0;
  private readonly diagonal: Vector;
  /** Σ σᵢ·(cᵢ(p) − bᵢ)², at most. */
  private penalty: f64 = 0;
  private readonly isCurvedRow: StaticArray<boolean>;
  private readonly isCurvedVariable: StaticArray<boolean>;
  private readonly near: Box;
  private readonly narrowed: Box;

  /** The Hessians must be available. */
  constructor(
    private readonly model: SmoothRows,
    private readonly plane: TangentPlane,
    private readonly meter: Meter,
  ) {
    const n = plane.point.length;
    this.bound = new SeparableBound(plane, meter);
    this.matrix = new IntervalMatrix(n);
    this.cholesky = new ShiftedCholesky(n);
    this.test = new DefinitenessTest(n);
    this.chosen = new StaticArray<i32>(n);
    this.diagonal = new StaticArray<f64>(n);
    this.isCurvedRow = new StaticArray<boolean>(model.count);
    this.isCurvedVariable = new StaticArray<boolean>(n);
    this.near = new Box(n);
    this.narrowed = new Box(n);
    for (let k = 0; k < model.owners.length; k++) {
      this.isCurvedRow[model.owners[k]] = true;
      this.isCurvedVariable[model.hessians.rows[k]] = true;
      this.isCurvedVariable[model.hessians.columns[k]] = true;
    }
  }

  /**
   * A lower bound of f at the feasible points of a box that holds p, if L is convex there but for what costs `loss` in
   * all; else −∞. No row need be convex by itself.
   */
  boundOn(box: Box, ranges: Box, loss: f64): f64 {
    if (!box.isBounded() || !this.enclose(box, ranges, true)) return -Infinity;
    for (let k = 0; k < this.count; k++) {
      const width = box.width(this.chosen[k]);
      this.bound.curvatures[this.chosen[k]] -= (2 * loss) / (this.count * width * width);
    }
    this.load();
    return this.seemsDefinite(0) && this.isDefinite() ? this.bound.narrow(box, Infinity) : -Infinity;
  }

  /**
   * For a Lagrangian that is convex on a box that holds p, and ranges whose equalities are affine. Cuts the box to the
   * points whose value may be at most the cut-off, and returns whether it could.
   */
  narrowConvex(box: Box, ranges: Box, cutoff: f64): boolean {
    for (let k = 0; k < RADII.length; k++) {
      if (this.narrowFrom(RADII[k], false, box, ranges, cutoff) || this.narrowFrom(RADII[k], true, box, ranges, cutoff))
        return true;
    }
    return false;
  }

  /** The same for any Lagrangian, if its Hessian is definite on the whole box. */
  narrow(box: Box, ranges: Box, cutoff: f64): boolean {
    return this.narrowFrom(Infinity, true, box, ranges, cutoff);
  }

  /** The points at which Φ is at most a level form a convex set. If it holds p and ends within a box, it ends there. */
  private narrowFrom(radius: f64, usesEqualities: boolean, box: Box, ranges: Box, cutoff: f64): boolean {
    const near = this.near;
    const narrowed = this.narrowed;
    for (let j = 0; j < box.n; j++) {
      const p = this.plane.point[j];
      const reach = this.isCurvedVariable[j] ? radius * (1 + Math.abs(p)) : Infinity;
      near.set(j, p - reach, p + reach);
    }
    if (!near.intersect(box) || !this.enclose(near, ranges, usesEqualities) || !this.proveCurvatures()) return false;
    narrowed.copyFrom(near);
    this.bound.narrow(narrowed, greater(cutoff, above(this.plane.hi + this.penalty)));
    for (let j = 0; j < box.n; j++) {
      if (near.lo(j) > box.lo(j) && narrowed.lo(j) <= near.lo(j)) return false;
      if (near.hi(j) < box.hi(j) && narrowed.hi(j) >= near.hi(j)) return false;
    }
    if (narrowed.equals(box)) return false;
    box.copyFrom(narrowed);
    return true;
  }

  private proveCurvatures(): boolean {
    this.load();
    let share = FIRST_SHARE;
    while (share >= LEAST_SHARE && !this.seemsDefinite(share)) share *= SHARE_STEP;
    for (let k = 0; k < this.count; k++) this.bound.curvatures[this.chosen[k]] += 0.5 * share * this.diagonal[k];
    return this.count > 0 && share >= LEAST_SHARE && this.isDefinite();
  }

  /** Encloses M, and starts D: a variable that a steep slope holds at a bound can afford a negative one. */
  private enclose(box: Box, ranges: Box, usesEqualities: boolean): boolean {
    const rows = this.model.constraints;
    const hessians = this.model.hessians;
    for (let j = 0; j < box.n; j++)
      if (!(box.lo(j) <= this.plane.point[j] && this.plane.point[j] <= box.hi(j))) return false;
    if (rows.enclose(box) !== Regularity.smooth) return false;
    const jacobian = rows.jacobian().values;
    this.meter.ledger.hessian++;
    if (hessians.run(this.meter) === Regularity.nowhereDefined) return false;
    for (let j = 0; j < box.n; j++) this.matrix.row(j).fill(0, 0);
    for (let k = 0; k < hessians.values.n; k++) {
      const y = this.plane.multipliers[this.model.owners[k]];
      if (y !== 0) this.add(hessians.rows[k], hessians.columns[k], product(f64x2.splat(y), hessians.values.side(k)));
    }
    this.meter.charge(TERM_EFFORT * hessians.values.n + box.n * box.n);
    this.penalty = 0;
    if (usesEqualities) this.addEqualities(box, ranges, jacobian);
    this.bound.setToPlane().base = below(this.plane.lo - this.penalty);
    this.count = 0;
    for (let j = 0; j < box.n; j++) {
      if (box.width(j) === 0 || !this.hasEntry(j)) continue;
      const steepness = greater(greater(this.plane.slopes.lo(j), -this.plane.slopes.hi(j)), 0);
      this.bound.curvatures[j] = -steepness / box.width(j);
      this.chosen[this.count++] = j;
    }
    return true;
  }

  private addEqualities(box: Box, ranges: Box, jacobian: Box): void {
    const model = this.model;
    let stiffest: f64 = 0;
    for (let j = 0; j < box.n; j++)
      if (box.width(j) > 0) stiffest = greater(stiffest, Math.abs(this.matrix.row(j).lo(j)));
    for (let row = OBJECTIVE_ROW + 1; row < ranges.n; row++) {
      if (ranges.width(row) !== 0 || this.isCurvedRow[row]) continue;
      const start = model.starts[row];
      const end = model.starts[row + 1];
      let size: f64 = 0;
      for (let k = start; k < end; k++) size += jacobian.magnitude(k) ** 2;
      const weight = (STIFFNESS * stiffest) / size;
      if (!(weight > 0 && weight < Infinity)) continue;
      this.penalty = above(this.penalty + above(weight * second(square(this.plane.residuals.side(row)))));
      for (let k = start; k < end; k++) {
        const weighted = product(f64x2.splat(weight), jacobian.side(k));
        for (let l = start; l <= k; l++)
          this.add(model.columns[k], model.columns[l], product(weighted, jacobian.side(l)));
      }
      this.meter.charge(TERM_EFFORT * (end - start) * (end - start));
    }
  }

  private add(i: i32, j: i32, addend: Pair): void {
    const sum = intervalSum(this.matrix.at(i, j), addend);
    this.matrix.row(i).setSide(j, sum);
    this.matrix.row(j).setSide(i, sum);
  }

  private hasEntry(i: i32): boolean {
    const row = this.matrix.row(i);
    for (let j = 0; j < row.n; j++) if (row.magnitude(j) !== 0) return true;
    return false;
  }

  /** Gives the floating-point test the middle of M − D, with the least diagonal. */
  private load(): void {
    this.cholesky.clear(this.count);
    for (let k = 0; k < this.count; k++) {
      const row = this.matrix.row(this.chosen[k]);
      this.diagonal[k] = row.lo(this.chosen[k]) - this.bound.curvatures[this.chosen[k]];
      this.cholesky.add(k, k, this.diagonal[k]);
      for (let l = 0; l < k; l++) this.cholesky.add(k, l, middle(row.lo(this.chosen[l]), row.hi(this.chosen[l])));
    }
  }

  private seemsDefinite(lessShare: f64): boolean {
    const isDefinite = this.cholesky.factor(-lessShare, this.diagonal);
    this.meter.charge(this.cholesky.takeEffort());
    return isDefinite;
  }

  /** Of M − D. A larger diagonal only adds to it, so its least will do. */
  private isDefinite(): boolean {
    for (let k = 0; k < this.count; k++) {
      const j = this.chosen[k];
      const least = below(this.matrix.row(j).lo(j) - this.bound.curvatures[j]);
      this.matrix.row(j).set(j, least, least);
    }
    this.meter.charge(f64(this.count) ** 3);
    return this.test.holdsFor(this.matrix, this.chosen, this.count);
  }
}
