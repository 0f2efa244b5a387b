// Bounds on the error of plain floating-point sums of products, for loops where directed rounding would be too slow.
// A sum of k products is off by at most γ(k) = k·u/(1 − k·u) times the sum of their magnitudes, with u = 2⁻⁵³.

/** More than k underflows can lose, for any k that fits in memory. */
export const TINY = 1e-290;

/** Twice γ(k + 4), which also covers the few operations that apply it. */
export function relativeError(terms: number): number {
  return (terms + 4) * Number.EPSILON;
}

/** A number that is at most any of which x is the rounded value. */
export function below(x: number): number {
  return x === Infinity ? Number.MAX_VALUE : x - (Math.abs(x) * Number.EPSILON + TINY);
}

export function above(x: number): number {
  return -below(-x);
}

export function middle(lo: number, hi: number): number {
  return 0.5 * lo + 0.5 * hi;
}

/** At least the distance from the centre to either end. */
export function radius(lo: number, hi: number, centre: number): number {
  return above(Math.max(hi - centre, centre - lo));
}
