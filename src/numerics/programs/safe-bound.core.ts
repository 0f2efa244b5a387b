// What multipliers prove of a linear program, however inexact they are (Neumaier and Shcherbina 2004).
import { leastProduct } from '../arithmetic/interval-pairs.core.ts';
import { greater, lesser, type Vector } from '../arithmetic/pairs.core.ts';
import { above, below, relativeError, TINY } from '../arithmetic/rounding-error.ts';
import { Box } from '../boxes/box.core.ts';
import type { LinearProgram } from './linear-program.core.ts';

/** A function constant + r·x that is at most w·(row 0) at every feasible point, for some r in the enclosure `reduced`. */
export class SafeBound {
  readonly reduced: Box;
  /** Its least value on the columns' ranges. */
  minimum: f64 = -Infinity;
  private readonly sums: Vector;
  private readonly errors: Vector;
  /** The least value of each rⱼ·xⱼ. */
  private readonly leasts: Vector;
  /** The minimum without the columns along which it is unbounded, and their number. */
  private finitePart: f64 = 0;
  private unbounded: i32 = 0;

  constructor(private readonly program: LinearProgram) {
    const n = program.columns.n;
    this.reduced = new Box(n);
    this.sums = new StaticArray<f64>(n);
    this.errors = new StaticArray<f64>(n);
    this.leasts = new StaticArray<f64>(n);
  }

  /** Adds Σ yᵢ·(sideᵢ − rowᵢ) to w·(row 0). With the lower side for a positive yᵢ, and else the upper, no term is positive. */
  combine(weight: f64, multipliers: Vector): f64 {
    const program = this.program;
    const rounding = relativeError(program.rows + program.columns.n);
    this.sums.fill(0);
    this.errors.fill(0);
    if (weight !== 0) this.addRow(0, weight, rounding);
    let sum: f64 = 0;
    let size: f64 = 0;
    for (let i = 0; i < program.rows; i++) {
      const y = multipliers[i];
      if (y === 0) continue;
      const term = y * (y > 0 ? program.sides.lo(i) : program.sides.hi(i));
      if (!Number.isFinite(term)) continue;
      this.addRow(i, -y, rounding);
      sum += term;
      size += Math.abs(term);
    }
    this.unbounded = 0;
    for (let j = this.sums.length - 1; j >= 0; j--) {
      if (program.definitions[j] > 0 && program.columns.width(j) === Infinity) this.substitute(j, rounding);
      const least = this.leastOf(j);
      this.leasts[j] = least;
      if (least === -Infinity) this.unbounded++;
      else {
        sum += least;
        size += Math.abs(least);
      }
    }
    this.finitePart = size < Infinity ? sum - (rounding * size + TINY) : -Infinity;
    this.minimum = this.unbounded > 0 ? -Infinity : this.finitePart;
    return this.minimum;
  }

  isUnboundedAlong(column: i32): boolean {
    return this.leasts[column] === -Infinity;
  }

  /** Narrows a box of the first columns to the points where the function can be at most `limit`. False if none is left. */
  narrow(box: Box, limit: f64): boolean {
    if (this.minimum > limit) return false;
    for (let j = 0; j < box.n; j++) {
      const isUnbounded = this.isUnboundedAlong(j);
      const lo = this.reduced.lo(j);
      const hi = this.reduced.hi(j);
      if (this.unbounded > i32(isUnbounded) || !(lo > 0 || hi < 0)) continue;
      // rⱼ·xⱼ is at most this, since the other terms are at least their least.
      const room = above(above(limit - this.finitePart) + (isUnbounded ? 0 : this.leasts[j]));
      if (!(room < Infinity)) continue;
      const from = hi < 0 ? greater(box.lo(j), below(lesser(room / lo, room / hi))) : box.lo(j);
      const to = lo > 0 ? lesser(box.hi(j), above(greater(room / lo, room / hi))) : box.hi(j);
      if (from > to) return false;
      box.set(j, from, to);
    }
    return true;
  }

  private addRow(row: i32, factor: f64, rounding: f64): void {
    const program = this.program;
    const sums = this.sums;
    const errors = this.errors;
    const size = Math.abs(factor) * (1 + rounding);
    for (let e = program.starts[row], end = program.starts[row + 1]; e < end; e++) {
      const j = program.indices[e];
      const coefficient = program.coefficients[e];
      sums[j] += factor * coefficient;
      errors[j] += size * (rounding * Math.abs(coefficient) + program.radii[e]) + TINY;
    }
  }

  /** No rounded cost is small enough for a column without ends, so its definition takes its place. */
  private substitute(column: i32, rounding: f64): void {
    const program = this.program;
    const row = program.definitions[column];
    const error = this.errors[column] * (1 + rounding);
    if (error === 0 || program.columns.lo(column) > -Infinity || program.columns.hi(column) < Infinity) return;
    this.addRow(row, -this.sums[column], rounding);
    for (let e = program.starts[row]; e < program.starts[row + 1]; e++)
      this.errors[program.indices[e]] += error * (Math.abs(program.coefficients[e]) + program.radii[e]) + TINY;
    this.sums[column] = 0;
    this.errors[column] = 0;
  }

  private leastOf(column: i32): f64 {
    const error = this.errors[column];
    const sum = this.sums[column];
    // A column that no row of the combination holds has exactly no cost, and may be unbounded.
    if (error === 0) this.reduced.set(column, 0, 0);
    else if (error + Math.abs(sum) < Infinity) this.reduced.set(column, below(sum - error), above(sum + error));
    else this.reduced.set(column, -Infinity, Infinity);
    return error === 0 ? 0 : leastProduct(this.reduced.side(column), this.program.columns.side(column));
  }
}
