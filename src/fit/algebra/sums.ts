/** Sums over the rows. They are taken in blocks, so that a million terms round no worse than a few thousand. */
import { relativeError } from '../../numerics/arithmetic/rounding-error.ts';

const BLOCK = 256;

/** The error of such a sum and of so many operations on each term, relative to the sum of the terms' magnitudes. */
export function sumError(length: number, operations: number): number {
  return relativeError(Math.min(length, BLOCK) / 2 + length / BLOCK + operations + 4);
}

export function dot(x: Float64Array, y: Float64Array, length: number = x.length): number {
  let total = 0;
  for (let start = 0; start < length; start += BLOCK) {
    const end = Math.min(start + BLOCK, length);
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

export function magnitudesOf(x: Float64Array, into: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) into[i] = Math.abs(x[i]);
  return into;
}

export function vectors(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** Scales a vector so that its largest entry has the size 1. One that is not finite becomes zero. */
export function normalize(x: Float64Array): void {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  if (largest > 0 && largest < Infinity) for (let i = 0; i < x.length; i++) x[i] /= largest;
  else x.fill(0);
}

/** y += factor·|x| */
export function addMagnitudes(y: Float64Array, factor: number, x: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < y.length; i++) y[i] += factor * Math.abs(x[i]);
}
