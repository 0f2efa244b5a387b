// The interval operators for f(x) = 0 (Ibraev ch. 3). Each maps a box X to one that holds all its roots, and proves that
// there is exactly one if that image lies in the interior of X.
import { intervalSum, midRad } from '../../numerics/arithmetic/interval-pairs.core.ts';
import { first, type Indices, second, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { above, radius } from '../../numerics/arithmetic/rounding-error.ts';
import { Box, IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import { SparseLu } from '../../numerics/linear-algebra/sparse-lu.core.ts';
import type { SparsePattern } from '../../numerics/linear-algebra/sparse-pattern.core.ts';
import { correctSide, type NewtonOperator } from '../../numerics/newton/linearization.core.ts';
import { Step } from '../../numerics/newton/step.ts';

/** Of an entry of a sparse factor, in units of one interval operation. */
const SPARSE_ENTRY_EFFORT: f64 = 20;

export abstract class RootOperator {
  /** Takes the Jacobian's entries on a box. False if nothing can be done with them. */
  abstract prepare(jacobian: Box): boolean;

  /** Narrows a part of that box, given a point of that part and f there, which it may destroy. */
  abstract step(centre: Vector, residual: Box, box: Box): Step;

  /** Of the last `prepare` and one `step`. */
  abstract effort(): f64;
}

/** N = c − IGA(J, f(c)), by the interval Gaussian algorithm (3.2). */
export class GaussianNewton extends RootOperator {
  private readonly lu: SparseLu;
  private readonly correction: Box;

  /** The columns are eliminated in the given order. */
  constructor(pattern: SparsePattern, order: Indices) {
    super();
    this.lu = new SparseLu(pattern, order);
    this.correction = new Box(pattern.n);
  }

  override prepare(jacobian: Box): boolean {
    return this.lu.factor(jacobian);
  }

  override step(centre: Vector, residual: Box, box: Box): Step {
    this.lu.solve(residual, this.correction);
    let isInterior = true;
    for (let i = 0; i < box.n; i++) {
      const step = correctSide(box, i, centre[i], this.correction.side(i));
      if (step === Step.empty) return step;
      if (step !== Step.unique) isInterior = false;
    }
    return isInterior ? Step.unique : Step.narrowed;
  }

  override effort(): f64 {
    const size = f64(this.lu.size);
    return SPARSE_ENTRY_EFFORT * size * (1 + (0.2 * size) / this.correction.n);
  }
}

/** The modified Krawczyk operator (3.7): K = c − U \ L \ (f(c) + (J − M)·(X − c)), with L·U = M, the midpoint of J. */
export class LuKrawczyk extends GaussianNewton {
  private readonly midpoint: Box;
  private readonly radii: Vector;

  constructor(
    private readonly pattern: SparsePattern,
    order: Indices,
  ) {
    super(pattern, order);
    this.midpoint = new Box(pattern.rows.length);
    this.radii = new StaticArray<f64>(pattern.rows.length);
  }

  override prepare(jacobian: Box): boolean {
    for (let k = 0; k < jacobian.n; k++) {
      const entry = midRad(jacobian.side(k));
      if (!Number.isFinite(second(entry))) return false;
      this.midpoint.set(k, first(entry), first(entry));
      this.radii[k] = second(entry);
    }
    return super.prepare(this.midpoint);
  }

  override step(centre: Vector, residual: Box, box: Box): Step {
    for (let k = 0; k < this.radii.length; k++) {
      if (this.radii[k] === 0) continue;
      const row = this.pattern.rows[k];
      const j = this.pattern.columns[k];
      const spread = above(this.radii[k] * radius(box.lo(j), box.hi(j), centre[j]));
      residual.setSide(row, intervalSum(residual.side(row), f64x2(-spread, spread)));
    }
    return super.step(centre, residual, box);
  }
}

/** Krawczyk's operator (3.5), or a Gauss–Seidel sweep, with the dense inverse of J's midpoint. */
export class DenseOperator extends RootOperator {
  private readonly matrix: IntervalMatrix;
  private readonly all: Indices;

  constructor(
    private readonly pattern: SparsePattern,
    private readonly operator: NewtonOperator,
  ) {
    super();
    const all = new StaticArray<i32>(pattern.n);
    for (let i = 0; i < pattern.n; i++) all[i] = i;
    this.matrix = new IntervalMatrix(pattern.n);
    this.all = all;
  }

  override prepare(jacobian: Box): boolean {
    for (let k = 0; k < jacobian.n; k++)
      this.matrix.row(this.pattern.rows[k]).setSide(this.pattern.columns[k], jacobian.side(k));
    return this.operator.prepare(this.matrix, this.all, this.pattern.n);
  }

  override step(centre: Vector, residual: Box, box: Box): Step {
    return this.operator.step(centre, residual, box);
  }

  override effort(): f64 {
    return this.operator.effortFor(this.pattern.n);
  }
}
