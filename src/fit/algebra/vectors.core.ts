// Vectors with an entry for each row of the data, two entries at a time.
import {
  evenMatrix,
  greater,
  pairAt,
  plusProduct,
  setPairAt,
  total,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { SUM_BLOCK } from './sum-error.ts';

/** Vectors of one length. */
export class VectorList {
  readonly vectors: StaticArray<Vector>;

  constructor(count: i32, length: i32) {
    this.vectors = evenMatrix(count, length);
  }

  at(index: i32): Vector {
    return this.vectors[index];
  }
}

/** Its rounding is what `sumError` allows for. */
export function blockedDot(x: Vector, y: Vector, length: i32): f64 {
  const even = length & ~1;
  let sum: f64 = even < length ? x[even] * y[even] : 0;
  for (let start = 0; start < even; start += SUM_BLOCK) {
    const end = min(start + SUM_BLOCK, even);
    let near = f64x2.splat(0);
    let far = f64x2.splat(0);
    let i = start;
    for (; i + 2 < end; i += 4) {
      near = plusProduct(near, pairAt(x, i), pairAt(y, i));
      far = plusProduct(far, pairAt(x, i + 2), pairAt(y, i + 2));
    }
    if (i < end) near = plusProduct(near, pairAt(x, i), pairAt(y, i));
    sum += total(f64x2.add(near, far));
  }
  return sum;
}

/** y += factor·x, on the first entries. If their number is odd, one more is changed. */
export function addScaled(y: Vector, factor: f64, x: Vector, length: i32): void {
  if (factor === 0) return;
  const factors = f64x2.splat(factor);
  for (let i = 0; i < length; i += 2) setPairAt(y, i, plusProduct(pairAt(y, i), factors, pairAt(x, i)));
}

export function copyEntries(to: Vector, from: Vector, length: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(length) << 3);
}

/** Scales a vector so that its largest entry has the size 1. One that is not finite becomes zero. */
export function normalizeEntries(x: Vector, length: i32): void {
  let largest: f64 = 0;
  let sum: f64 = 0;
  for (let i = 0; i < length; i++) {
    largest = greater(largest, Math.abs(x[i]));
    sum += Math.abs(x[i]);
  }
  const divisors = f64x2.splat(largest);
  if (sum > 0 && sum < Infinity) for (let i = 0; i < length; i += 2) setPairAt(x, i, f64x2.div(pairAt(x, i), divisors));
  else x.fill(0);
}
