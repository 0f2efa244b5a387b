/** A local search: Levenberg–Marquardt on the nonlinear unknowns, with the linear ones solved for at every point. */
import { Regularity } from '../../interval/regularity.ts';
import { mustStop } from '../../model/stopping.ts';
import type { BoundedLeastSquares } from '../algebra/least-squares.core.ts';
import { addMultiple, dot, vectors, viewsOf } from '../algebra/sums.ts';
import type { NaturalRange } from '../bounds/natural-bound.core.ts';
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';

/** Relative to the length of a column of the Jacobian. */
const FIRST_DAMPING = 1e-2;
const MAX_DAMPING = 1e4;
/** A step that promises less than this share of the value is not worth a loop over the rows. */
const LEAST_GAIN = 1e-13;

export interface Trial {
  readonly point: Float64Array;
  /** In plain doubles; +∞ where the model is not proved defined. */
  readonly value: number;
}

/** The core's solver, with views of its arrays. */
interface Solver extends Readonly<Record<'lower' | 'upper' | 'damping' | 'solution' | 'lengths', Float64Array>> {
  readonly steps: BoundedLeastSquares;
  readonly columns: readonly Float64Array[];
}

export class LocalFit {
  /** The bounds, rounded inward: lo, hi, lo, hi, ... */
  readonly inner: Float64Array;
  private readonly table: TermTable;
  /** The midpoints of the table, by term. */
  private readonly terms: Float64Array[];
  private readonly residuals: Float64Array;
  private readonly linear: Solver;
  private readonly full: Solver;
  private readonly natural: NaturalRange;
  /** In the core. */
  private readonly box: Float64Array;

  constructor(private readonly model: SeparableModel) {
    const { unknowns, rowCount, linearCount, size, termCounts } = model;
    this.inner = Float64Array.from(unknowns.flatMap(({ lower, upper }) => [lower.hi, upper.lo]));
    this.table = model.newTable(1);
    this.terms = vectors(termCounts[1], rowCount);
    this.residuals = new Float64Array(rowCount);
    this.linear = solverFor(model, linearCount);
    this.full = solverFor(model, size);
    this.natural = model.core.create<typeof NaturalRange>('NaturalRange', model.layout);
    this.box = model.core.doubles(this.inner);
  }

  /** The best point that so many steps reach from the start, within a box that lies within `inner`. */
  descend(start: ArrayLike<number>, maxSteps: number, box: Float64Array = this.inner): Trial & { isFinished: boolean } {
    const { full } = this;
    let best = this.project(Float64Array.from(start), box);
    let damping = FIRST_DAMPING;
    let step = 0;
    for (let isNew = true; step < maxSteps && best.value < Infinity && !mustStop(); step++) {
      if (isNew) this.linearize(best.point, box);
      for (let k = 0; k < this.model.nonlinearCount; k++) full.damping[k] = damping * full.lengths[k];
      const promised = best.value - full.steps.solve();
      // Heavy damping alone can make a step promise little.
      if (!(promised > LEAST_GAIN * best.value) && (damping < 1e-8 || !isNew)) break;
      const trial = this.project(
        best.point.map((x, k) => x + full.solution[k]),
        box,
      );
      isNew = trial.value < best.value;
      if (isNew) [best, damping] = [trial, damping / (best.value - trial.value > promised / 2 ? 8 : 1.5)];
      else damping = Math.max(4 * damping, 1e-7);
      if (damping > MAX_DAMPING) break;
    }
    return { ...best, isFinished: step < maxSteps };
  }

  /** A proved upper bound of the sum of squares at a point within `inner`; +∞ if it may be undefined there. */
  upperBoundAt(point: Float64Array): number {
    const { box, table, natural } = this;
    box.set(boxAt(point));
    if (this.model.enclose(box, table) < Regularity.defined) return Infinity;
    natural.enclose(table.list, box);
    return natural.upper;
  }

  /** R of the Jacobian's QR decomposition at a point, by columns; undefined where the model may be undefined. */
  triangleAt(point: Float64Array): Float64Array[] | undefined {
    if (!this.tabulate(point)) return undefined;
    this.sumResiduals(point);
    this.linearize(point, this.inner);
    return viewsOf(this.full.steps.system.triangle, point.length, point.length).map((column) => column.slice());
  }

  /** Moves the point into the box, and gives it the best β for its α. */
  private project(point: Float64Array, box: Float64Array): Trial {
    const { linear, terms, residuals } = this;
    const { nonlinearCount: n, linearCount, rowCount } = this.model;
    const clamp = (k: number, x: number): number =>
      Math.min(Math.max(Number.isFinite(x) ? x : 0, box[2 * k]), box[2 * k + 1]);
    for (let k = 0; k < point.length; k++) point[k] = clamp(k, point[k]);
    if (!this.tabulate(point)) return { point, value: Infinity };
    // From the β of another α, the residuals could be so large that rounding would hide the data.
    for (let k = n; k < point.length; k++) point[k] = clamp(k, 0);
    this.sumResiduals(point);
    for (let j = 0; j < linearCount; j++) {
      linear.columns[j].set(terms[j]);
      linear.lower[j] = box[2 * (n + j)] - point[n + j];
      linear.upper[j] = box[2 * (n + j) + 1] - point[n + j];
    }
    linear.columns[linearCount].set(residuals);
    linear.steps.reduce(rowCount);
    linear.steps.solve();
    for (let k = n; k < point.length; k++) point[k] = clamp(k, point[k] + linear.solution[k - n]);
    const value = this.sumResiduals(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  }

  private tabulate(point: Float64Array): boolean {
    if (this.model.enclose(boxAt(point), this.table) < Regularity.defined) return false;
    for (const [term, values] of this.terms.entries()) {
      const isSlope = term > this.model.linearCount;
      const ends = this.table.ends[term];
      for (let i = 0, at = 0; i < values.length; i++, at += 2) {
        const middle = 0.5 * (ends[at] + ends[at + 1]);
        values[i] = isSlope && !Number.isFinite(middle) ? 0 : middle;
      }
    }
    return true;
  }

  private sumResiduals(point: Float64Array): number {
    const { residuals, terms } = this;
    const { nonlinearCount: n, linearCount } = this.model;
    residuals.set(terms[linearCount]);
    for (let j = 0; j < linearCount; j++) addMultiple(residuals, point[n + j], terms[j]);
    return dot(residuals, residuals);
  }

  /** The terms and the residuals must be those of the point. */
  private linearize(point: Float64Array, box: Float64Array): void {
    const { full, terms } = this;
    const { nonlinearCount: n, linearCount, rowCount, size } = this.model;
    for (let k = 0; k < size; k++) {
      if (k < n) full.columns[k].fill(0);
      else full.columns[k].set(terms[k - n]);
      full.lower[k] = box[2 * k] - point[k];
      full.upper[k] = box[2 * k + 1] - point[k];
    }
    for (let term = linearCount + 1; term < terms.length; term++) {
      const { column, first } = this.model.terms[term];
      addMultiple(full.columns[first], column < linearCount ? point[n + column] : 1, terms[term]);
    }
    full.columns[size].set(this.residuals);
    full.steps.reduce(rowCount);
  }
}

function solverFor({ core, rowCount }: SeparableModel, size: number): Solver {
  const steps = core.create<typeof BoundedLeastSquares>('BoundedLeastSquares', size, rowCount);
  const arrays = [steps.lower, steps.upper, steps.damping, steps.solution, steps.lengths];
  const [lower, upper, damping, solution, lengths] = arrays as Float64Array[];
  return {
    steps,
    columns: viewsOf(steps.system.columns, size + 1, rowCount),
    lower,
    upper,
    damping,
    solution,
    lengths,
  };
}

export function boxAt(point: Float64Array): Float64Array {
  const box = new Float64Array(2 * point.length);
  for (let i = 0; i < box.length; i++) box[i] = point[i >> 1];
  return box;
}
