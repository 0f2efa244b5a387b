// Bounded intervals as pairs of midpoint and radius: the form in which sums of products are cheapest to enclose.
import { watchForStop } from '../../kernel/core/callback.core.ts';
import { midRad, offsetFrom } from '../arithmetic/interval-pairs.core.ts';
import {
  first,
  greater,
  type Pair,
  pairAt,
  plusProduct,
  second,
  setPairAt,
  total,
  type Vector,
} from '../arithmetic/pairs.core.ts';
import { relativeError, TINY } from '../arithmetic/rounding-error.ts';
import type { Box } from '../boxes/box.core.ts';

/** Like a `Box`, it is its numbers, with no fields beside. */
@final
export class MidRadVector {
  constructor(n: i32) {
    // biome-ignore lint/correctness/noConstructorReturn: the array is the object
    return changetype<MidRadVector>(new StaticArray<f64>(2 * n));
  }

  at(j: i32): Pair {
    return pairAt(changetype<Vector>(this), 2 * j);
  }

  mid(j: i32): f64 {
    return first(this.at(j));
  }

  radius(j: i32): f64 {
    return second(this.at(j));
  }

  put(j: i32, entry: Pair): void {
    setPairAt(changetype<Vector>(this), 2 * j, entry);
  }

  /** From an interval's ends. False if it is unbounded. */
  enclose(j: i32, x: Pair): boolean {
    const entry = midRad(x);
    this.put(j, entry);
    return Number.isFinite(total(entry));
  }

  /** Entry j becomes Xⱼ − cⱼ. */
  encloseOffset(j: i32, box: Box, centre: Vector): boolean {
    return this.enclose(j, offsetFrom(box.side(j), centre[j]));
  }

  /** Widens some entries by what each can lose to rounding, as one of `terms` in a `combine`. */
  allowForSum(from: i32, to: i32, terms: i32): void {
    const error = relativeError(terms);
    for (let j = from; j < to; j++) {
      const mid = this.mid(j);
      // The allowance must not underflow, since a large factor may yet multiply it.
      const size = mid === 0 ? 0 : greater(Math.abs(mid), TINY);
      this.put(j, f64x2(mid, this.radius(j) + error * size));
    }
  }

  /** Encloses Σₗ factors[start + l]·rows[l] in some entries. The rows must allow for a sum of `terms`. */
  combine(from: i32, to: i32, factors: Vector, start: i32, rows: StaticArray<MidRadVector>, terms: i32): void {
    for (let j = from; j < to; j++) this.put(j, f64x2.splat(0));
    for (let l = 0; l < terms; l++) {
      const factor = factors[start + l];
      if (factor === 0) continue;
      const weights = f64x2(factor, Math.abs(factor));
      const row = rows[l];
      for (let j = from; j < to; j++) this.put(j, plusProduct(this.at(j), weights, row.at(j)));
    }
    watchForStop(terms * (to - from));
    // The radii were rounded too.
    const growth = f64x2(1, 1 + relativeError(terms));
    for (let j = from; j < to; j++) this.put(j, plusProduct(f64x2(0, TINY), growth, this.at(j)));
  }

  /** Encloses the scalar product of the first `length` entries with the other's, as a midpoint and a radius. */
  dot(length: i32, other: MidRadVector): Pair {
    let mid: f64 = 0;
    let size: f64 = 0;
    let spread: f64 = 0;
    for (let j = 0; j < length; j++) {
      const term = this.mid(j) * other.mid(j);
      mid += term;
      size += Math.abs(term);
      spread += Math.abs(this.mid(j)) * other.radius(j) + this.radius(j) * (Math.abs(other.mid(j)) + other.radius(j));
    }
    return f64x2(mid, spread + relativeError(2 * length) * (size + spread) + TINY);
  }
}

export function midRadMatrix(rows: i32, columns: i32): StaticArray<MidRadVector> {
  const matrix = new StaticArray<MidRadVector>(rows);
  for (let i = 0; i < rows; i++) matrix[i] = new MidRadVector(columns);
  return matrix;
}
