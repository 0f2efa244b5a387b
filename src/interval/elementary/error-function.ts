// erf and erfc. The error bound is derived in docs/internals/elementary-functions.md.
import { neg } from '../arithmetic.ts';
import { type Bounds, intersect } from '../bounds.ts';
import { ONE, WITHIN_ONE } from '../constants.ts';
import { type AtPoint, around, horner, increasing, odd } from './enclosure.ts';
import { approximateExp } from './exponential.ts';
import { ERF_ERROR, ERF_SERIES, ERFC_NODES, HEAD_SCALE, MAX_ERF_SERIES_ARGUMENT, MAX_ERFC_ARGUMENT } from './series.ts';

export const erfAt: AtPoint = odd((x) => {
  const value = x <= MAX_ERF_SERIES_ARGUMENT ? x * horner(ERF_SERIES, x * x) : 1 - approximateErfc(x);
  return intersect(around(value, ERF_ERROR), WITHIN_ONE);
});

/** erfc(−x) = 1 + erf x, which increases. */
export function erfcOfNegated(x: number): Bounds {
  if (x === 0) return ONE;
  const { lo, hi } = around(x > 0 ? 2 - approximateErfc(x) : approximateErfc(-x), ERF_ERROR);
  return { lo: x < -MAX_ERFC_ARGUMENT ? 0 : lo, hi: Math.min(hi, 2) };
}

export function erf(x: Bounds): Bounds {
  return increasing(erfAt, x);
}

export function erfc(x: Bounds): Bounds {
  return increasing(erfcOfNegated, neg(x));
}

/**
 * For x ≥ 0, by the midpoint rule with step ½ on erfc x = (x/π)·∫ e^(−x² − t²)/(x² + t²) dt. No term is negative. A
 * larger argument is cut to the largest.
 */
function approximateErfc(argument: number): number {
  const x = Math.min(argument, MAX_ERFC_ARGUMENT);
  let sum = 0;
  for (const { weight, square } of ERFC_NODES) sum += weight / (square + x * x);
  // exp would magnify the rounding of x², so x² = head² + δ with an exact head².
  const head = Math.round(x * HEAD_SCALE) / HEAD_SCALE;
  const delta = (x - head) * (x + head);
  const growth = approximateExp(head * head) * (1 + delta * (1 + delta * (0.5 + delta / 6)));
  // The residue at t = ±ix, which counts while these poles are near the real line.
  const residue = x < 2 * Math.PI ? 2 / (1 + approximateExp(4 * Math.PI * x)) : 0;
  return (x * sum) / growth + residue;
}
