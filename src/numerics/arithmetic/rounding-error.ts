// Bounds on the error of plain floating-point sums of products, for loops where directed rounding would be too slow.
// A sum of k products is off by at most γ(k) = k·u/(1 − k·u) times the sum of their magnitudes, with u = 2⁻⁵³.

/** More than k underflows can lose, for any k that fits in memory. */
export const TINY: f64 = 1e-290;

/** Twice γ(k + 4), which also covers the few operations that apply it. */
export function relativeError(terms: f64): f64 {
  return (terms + 4) * Number.EPSILON;
}

/** A number that is at most any of which x is the rounded value. */
export function below(x: f64): f64 {
  return x === Infinity ? Number.MAX_VALUE : x - (Math.abs(x) * Number.EPSILON + TINY);
}

export function above(x: f64): f64 {
  return -below(-x);
}

export function middle(lo: f64, hi: f64): f64 {
  return 0.5 * lo + 0.5 * hi;
}

/** At least the distance from the centre to either end. */
export function radius(lo: f64, hi: f64, centre: f64): f64 {
  return above(Math.max(hi - centre, centre - lo));
}
