/** Vectors over the rows, for the steps that few boxes reach. */
import { SUM_BLOCK } from './sum-error.ts';
import type { VectorList } from './vectors.core.ts';

/** The core's vectors, without their padding. */
export function viewsOf(list: VectorList, count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, (_, i) => (list.at(i) as Float64Array).subarray(0, length));
}

/** Its rounding is what `sumError` allows for. */
export function dot(x: Float64Array, y: Float64Array, length: number = x.length): number {
  let total = 0;
  for (let start = 0; start < length; start += SUM_BLOCK) {
    const end = Math.min(start + SUM_BLOCK, length);
    let even = 0;
    let odd = 0;
    let i = start;
    for (; i + 1 < end; i += 2) {
      even += x[i] * y[i];
      odd += x[i + 1] * y[i + 1];
    }
    total += even + (i < end ? odd + x[i] * y[i] : odd);
  }
  return total;
}

/** y += factor·x */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array, length: number = y.length): void {
  if (factor !== 0) for (let i = 0; i < length; i++) y[i] += factor * x[i];
}

export function vectors(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** y += factor·|x| */
export function addMagnitudes(y: Float64Array, factor: number, x: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < y.length; i++) y[i] += factor * Math.abs(x[i]);
}

/** The Euclidean length of a short vector, to a few roundings. `Math.hypot` has no stated accuracy. */
export function lengthOf(x: readonly number[] | Float64Array): number {
  const largest = Math.max(...Array.from(x, Math.abs), 0);
  if (!(largest > 0 && largest < Infinity)) return largest;
  const scaled = Float64Array.from(x, (entry) => entry / largest);
  return largest * Math.sqrt(dot(scaled, scaled));
}
