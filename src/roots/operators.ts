// The interval operators for f(x) = 0 (Ibraev ch. 3). Each maps a box X to one that holds all its roots, and proves that
// there is exactly one if that image lies in the interior of X.
import { InputError } from '../model/input-error.ts';
import { type Pattern, reverseCuthillMcKee } from '../numerics/linear-algebra/pattern.ts';
import { SparseLu } from '../numerics/linear-algebra/sparse-lu.ts';
import { GaussSeidel, Step } from '../numerics/newton/gauss-seidel.ts';
import { Krawczyk } from '../numerics/newton/krawczyk.ts';
import { narrowSide } from '../numerics/newton/mid-rad.ts';
import { above, below, middle, radius } from '../numerics/rounding-error.ts';

/** One step with a dense matrix of this size takes minutes. */
const MAX_DENSE_UNKNOWNS = 2000;

export interface Operator {
  /** Takes the Jacobian's enclosure on a box. False if nothing can be done with it. */
  prepare(jacobian: Float64Array): boolean;
  /** Narrows a part of that box, given a point of that part and f there, which it may destroy. */
  step(centre: Float64Array, residual: Float64Array, box: Float64Array): Step;
}

/** N = c − IGA(J, f(c)), by the interval Gaussian algorithm (3.2). */
export function newton(pattern: Pattern): Operator {
  const lu = new SparseLu(pattern, reverseCuthillMcKee(pattern));
  const solve = sparseStep(lu, pattern.n);
  return { prepare: (jacobian) => lu.factor(jacobian), step: solve };
}

/** The modified Krawczyk operator (3.7): K = c − U \ L \ (f(c) + (J − M)·(X − c)), with L·U = M, the midpoint of J. */
export function luKrawczyk(pattern: Pattern): Operator {
  const { n, rows, columns } = pattern;
  const lu = new SparseLu(pattern, reverseCuthillMcKee(pattern));
  const solve = sparseStep(lu, n);
  const midpoint = new Float64Array(2 * rows.length);
  const radii = new Float64Array(rows.length);
  return {
    prepare: (jacobian) => {
      for (let k = 0; k < rows.length; k++) {
        midpoint[2 * k] = midpoint[2 * k + 1] = middle(jacobian[2 * k], jacobian[2 * k + 1]);
        radii[k] = radius(jacobian[2 * k], jacobian[2 * k + 1], midpoint[2 * k]);
      }
      return lu.factor(midpoint);
    },
    step: (centre, residual, box) => {
      for (let k = 0; k < rows.length; k++) {
        const j = columns[k];
        const spread = above(radii[k] * radius(box[2 * j], box[2 * j + 1], centre[j]));
        residual[2 * rows[k]] = below(residual[2 * rows[k]] - spread);
        residual[2 * rows[k] + 1] = above(residual[2 * rows[k] + 1] + spread);
      }
      return solve(centre, residual, box);
    },
  };
}

/** K = c − Y·f(c) + (I − Y·J)·(X − c), with the dense inverse Y of J's midpoint (3.5). */
export function krawczyk(pattern: Pattern): Operator {
  const { matrix, all, fill } = denseMatrix(pattern);
  const operator = new Krawczyk(pattern.n);
  return {
    prepare: (jacobian) => fill(jacobian) && operator.prepare(matrix, all, pattern.n),
    step: (centre, residual, box) => operator.step(centre, residual, box, false),
  };
}

/** Newton's operator by a preconditioned Gauss–Seidel sweep, which also works where J holds singular matrices. */
export function gaussSeidel(pattern: Pattern): Operator {
  const { matrix, all, fill } = denseMatrix(pattern);
  const solver = new GaussSeidel(pattern.n);
  return { prepare: fill, step: (centre, residual, box) => solver.step(matrix, centre, residual, all, pattern.n, box) };
}

/** Narrows a box to c − A⁻¹·b, for the matrix that was factored last. */
function sparseStep(lu: SparseLu, n: number): Operator['step'] {
  const x = new Float64Array(2 * n);
  return (centre, b, box) => {
    lu.solve(b, x);
    if (!x.every(Number.isFinite)) return Step.narrowed;
    let isInterior = true;
    for (let i = 0; i < n; i++) {
      const mid = middle(x[2 * i], x[2 * i + 1]);
      const step = narrowSide(box, i, centre[i], -mid, radius(x[2 * i], x[2 * i + 1], mid));
      if (step === Step.empty) return step;
      isInterior &&= step === Step.unique;
    }
    return isInterior ? Step.unique : Step.narrowed;
  };
}

interface DenseMatrix {
  readonly matrix: Float64Array;
  readonly all: Int32Array;
  /** False if an entry is unbounded. */
  fill(values: Float64Array): boolean;
}

function denseMatrix({ n, rows, columns }: Pattern): DenseMatrix {
  if (n > MAX_DENSE_UNKNOWNS) {
    throw new InputError(`a dense operator takes at most ${MAX_DENSE_UNKNOWNS} unknowns, not ${n}; try lu-krawczyk`);
  }
  const matrix = new Float64Array(2 * n * n);
  const fill = (values: Float64Array): boolean => {
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k])) return false;
      matrix[2 * (rows[k >> 1] * n + columns[k >> 1]) + (k & 1)] = values[k];
    }
    return true;
  };
  return { matrix, all: new Int32Array(n).map((_, i) => i), fill };
}
