/** A range much wider than this says "no bound known" rather than what the variable's unit is. */
export const WIDE: f64 = 1024;

/** Solutions tend to lie at round numbers. A cut through one leaves it in two boxes, and n cuts in 2ⁿ. */
export const OFF_CENTRE: f64 = 0.4873;

/** Cuts of an unbounded side grow by this factor times themselves, so that eight of them reach the largest double. */
const LEAP: f64 = 16;

/**
 * The number that lies a share of the way from lo to hi. A side that is unbounded, or spans many powers of ten, is cut
 * by magnitude instead, so that a few cuts reach any double.
 */
export function between(lo: f64, hi: f64, share: f64): f64 {
  const width = hi - lo;
  if (width > WIDE * WIDE && (width === Infinity || width > WIDE * WIDE * Math.max(lo, -hi)))
    return byMagnitude(lo, hi);
  const cut = lo * (1 - share) + hi * share;
  return cut < lo ? lo : cut > hi ? hi : cut;
}

function byMagnitude(lo: f64, hi: f64): f64 {
  if (lo < 0 && hi > 0) return 0;
  const near = Math.max(hi > 0 ? lo : -hi, 1);
  const far = hi > 0 ? hi : -lo;
  const cut = Math.min(far === Infinity ? LEAP * near * near : Math.sqrt(near) * Math.sqrt(far), Number.MAX_VALUE);
  return hi > 0 ? cut : -cut;
}
