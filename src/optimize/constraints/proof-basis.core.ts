import { evenMatrix, type Indices, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import type { Context } from '../context/context.core.ts';

/** An entry that elimination cuts to this share of itself is rounding noise. */
const CANCELLED_SHARE: f64 = 1e-10;
/** A variable on a face is solved for only if no other will do. */
const FACE_WEIGHT: f64 = 1e-40;
export const NO_PLACE: i32 = -1;

/** Which rows a proof of feasibility solves, and for which variables. A poor choice only makes the proof fail. */
export class ProofBasis {
  /** What it may choose from: the variables that are not held, and the rows that are active. */
  readonly isHeld: StaticArray<boolean>;
  readonly isActive: StaticArray<boolean>;
  count: i32 = 0;
  /** By place. */
  readonly rows: Indices;
  readonly variables: Indices;
  readonly placesOfRows: Indices;
  readonly placesOfVariables: Indices;
  private readonly slopes: StaticArray<Vector>;

  constructor(
    private readonly context: Context,
    private readonly ranges: Box,
    maxCount: i32,
  ) {
    const n = context.domain.n;
    this.isHeld = new StaticArray<boolean>(n);
    this.isActive = new StaticArray<boolean>(ranges.n);
    this.rows = new StaticArray<i32>(maxCount);
    this.variables = new StaticArray<i32>(maxCount);
    this.placesOfRows = new StaticArray<i32>(ranges.n);
    this.placesOfVariables = new StaticArray<i32>(n);
    this.slopes = evenMatrix(ranges.n, n);
  }

  /** Gaussian elimination over the equalities, and then over the active inequalities. A dependent row gets no place. */
  choose(jacobian: Pass, point: Vector): void {
    const n = point.length;
    for (let row = 0; row < this.ranges.n; row++) {
      this.placesOfRows[row] = NO_PLACE;
      for (let j = 0; j < n && this.isActive[row]; j++) this.slopes[row][j] = 0;
    }
    for (let j = 0; j < n; j++) this.placesOfVariables[j] = NO_PLACE;
    for (let k = 0; k < jacobian.values.n; k++) {
      const slope = middle(jacobian.values.lo(k), jacobian.values.hi(k));
      const isKnown = Math.abs(slope) > jacobian.values.width(k) && !this.isHeld[jacobian.columns[k]];
      this.slopes[jacobian.rows[k]][jacobian.columns[k]] = isKnown ? slope : 0;
    }
    this.count = 0;
    for (let row = 1; row < this.ranges.n; row++) if (this.ranges.width(row) === 0) this.place(row, point);
    for (let row = 1; row < this.ranges.n; row++)
      if (this.ranges.width(row) > 0 && this.isActive[row]) this.place(row, point);
  }

  private place(row: i32, point: Vector): void {
    const inner = this.context.domain.inner;
    const own = this.slopes[row];
    for (let k = 0; k < this.count; k++) {
      const earlier = this.slopes[this.rows[k]];
      const factor = own[this.variables[k]] / earlier[this.variables[k]];
      if (factor === 0) continue;
      this.context.meter.charge(inner.n);
      for (let j = 0; j < inner.n; j++) {
        const rest = own[j] - factor * earlier[j];
        own[j] = Math.abs(rest) > CANCELLED_SHARE * Math.abs(own[j]) ? rest : 0;
      }
    }
    // The best pivot can change the row most before it meets a bound.
    let pivot = NO_PLACE;
    let best: f64 = 0;
    for (let j = 0; j < inner.n; j++) {
      const x = point[j];
      const merit =
        Math.abs(own[j]) * (lesser(lesser(x - inner.lo(j), inner.hi(j) - x), 1 + Math.abs(x)) + FACE_WEIGHT);
      if (!(merit > best)) continue;
      pivot = j;
      best = merit;
    }
    if (pivot === NO_PLACE || this.count === this.rows.length) return;
    this.rows[this.count] = row;
    this.variables[this.count] = pivot;
    this.placesOfVariables[pivot] = this.count;
    this.placesOfRows[row] = this.count++;
  }
}
