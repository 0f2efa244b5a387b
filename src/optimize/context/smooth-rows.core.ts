import { Regularity } from '../../interval/regularity.ts';
import type { Indices, Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import type { Constraints } from './constraints.core.ts';

/** A pass gives up at a pole, as the slope of √x has at 0. So a 0 becomes an interval this wide: only that slope is lost. */
const ZERO_WIDTH: f64 = 1e-140;
/** A slope below this may come from that width alone. */
export const NEGLIGIBLE_SLOPE: f64 = 1e-60;
/** To derive and compile the Hessians takes about as long as so many gradients, whose differences serve until then. */
const GRADIENTS_BEFORE_HESSIANS: f64 = 5000;

/** The rows of a task at a point, with two derivatives, in plain doubles. Nothing here is proved. */
export class SmoothRows {
  readonly values: Vector;
  /** The Jacobian: row i has the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Indices;
  readonly columns: Indices;
  readonly slopes: Vector;
  /** The row to whose Hessian each result of `hessians` belongs. JavaScript sets it when it compiles that pass. */
  owners: Indices = new StaticArray<i32>(0);
  private readonly box: Box;
  private differences: f64 = 0;

  constructor(
    readonly constraints: Constraints,
    private readonly outer: Box,
    /** The lower triangles of all rows' Hessians. It may be unavailable. */
    readonly hessians: Pass,
    private readonly meter: Meter,
  ) {
    const jacobian = constraints.derivatives;
    const count = jacobian.values.n;
    const starts = new StaticArray<i32>(constraints.rowCount + 1);
    for (let k = 0; k < count; k++) starts[jacobian.rows[k] + 1]++;
    for (let row = 0; row < constraints.rowCount; row++) starts[row + 1] += starts[row];
    this.values = new StaticArray<f64>(constraints.rowCount);
    this.starts = starts;
    this.columns = jacobian.columns;
    this.slopes = new StaticArray<f64>(count);
    this.box = new Box(outer.n);
  }

  get count(): i32 {
    return this.values.length;
  }

  /** False if some row has no finite value. Only the first n entries of the point are read. */
  evaluate(point: Vector): boolean {
    for (let j = 0; j < this.box.n; j++) {
      const x = point[j];
      this.box.set(j, x, x === 0 && this.outer.hi(j) > ZERO_WIDTH ? ZERO_WIDTH : x);
    }
    if (this.constraints.enclose(this.box) === Regularity.nowhereDefined) return false;
    const enclosures = this.constraints.values;
    for (let row = 0; row < this.count; row++) {
      this.values[row] = middle(enclosures.lo(row), enclosures.hi(row));
      if (!Number.isFinite(this.values[row])) return false;
    }
    return true;
  }

  /** The rounding error of a value. */
  noiseOf(row: i32): f64 {
    return this.constraints.values.width(row);
  }

  /** After `evaluate`. */
  differentiate(): void {
    const entries = this.constraints.jacobian().values;
    for (let k = 0; k < entries.n; k++) this.slopes[k] = finiteMiddle(entries, k);
    this.meter.charge(entries.n);
  }

  /** After `differentiate`: runs `hessians`. False if that gives nothing, or is not yet worth compiling. */
  differentiateAgain(): boolean {
    if (this.differences < GRADIENTS_BEFORE_HESSIANS || !this.hessians.isAvailable) return false;
    this.meter.ledger.hessian++;
    return this.hessians.run(this.meter) !== Regularity.nowhereDefined;
  }

  /** Counts gradients that were taken only for want of the Hessians. */
  noteDifferences(count: i32): void {
    this.differences += count;
  }

  /** sum += weight·∇row */
  addGradient(sum: Vector, weight: f64, row: i32): void {
    for (let k = this.starts[row], end = this.starts[row + 1]; k < end; k++)
      sum[this.columns[k]] += weight * this.slopes[k];
  }

  slopeAlong(direction: Vector, row: i32): f64 {
    let sum: f64 = 0;
    for (let k = this.starts[row], end = this.starts[row + 1]; k < end; k++)
      sum += this.slopes[k] * direction[this.columns[k]];
    return sum;
  }
}

/** 0 stands in for a derivative that does not exist. */
export function finiteMiddle(enclosures: Box, k: i32): f64 {
  const x = middle(enclosures.lo(k), enclosures.hi(k));
  return Number.isFinite(x) ? x : 0;
}
