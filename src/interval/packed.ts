// Intervals that lie side by side in one array of doubles, as the sides of a box or the results of a pass do.

export function loOf(intervals: ArrayLike<number>, i: number): number {
  return intervals[2 * i];
}

export function hiOf(intervals: ArrayLike<number>, i: number): number {
  return intervals[2 * i + 1];
}

export function setEnds(intervals: Float64Array, i: number, lo: number, hi: number): void {
  intervals[2 * i] = lo;
  intervals[2 * i + 1] = hi;
}
