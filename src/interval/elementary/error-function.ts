// erf and erfc.
//
// The error bounds follow the method of docs/internals/elementary-functions.md, with u = 2⁻⁵³.
//
// For x > 0, erfc x = (x/π)·∫ e^(−x² − t²)/(x² + t²) dt over the real line. The midpoint rule with step ½ gives
//
//     erfc x ≈ x·e^(−x²)·Σ wₖ/(x² + tₖ²) + 2/(1 + e^(4πx)),    tₖ = ¼, ¾, …, 6¼,    wₖ = e^(−tₖ²)/π
//
// The last term is the residue at t = ±ix, and is left out from x = 2π on. No term is negative, so nothing cancels.
//
// The rule's error. Move the line of integration to Im t = ±H. There |x² + t²| ≥ |x² − H²|, and the error is at most
// 2·e^(H² − 4πH)·(x² + ½)/|x² − H²| of erfc x, since erfc x > x·e^(−x²)/(√π·(x² + ½)). Take H = 2π, or within 1 of
// x = 2π take H = 2π ± 1 on the far side from x. That gives 1.3u at the most.
//
// Rounding. x² = h² + δ, where h is x rounded to a multiple of 2⁻²⁰, so h² is exact and |δ| < 3·10⁻⁵. Then e^(h²) is
// off by 8u in the kernel, a cubic for e^δ by 1.1u, and their product by 10.1u. Each term of the sum is off by 4u, and
// adding them from the least costs 1.7u. With two more operations, the last addition and the rule, the total is 20.2u.
// The residue is off by (9 + 8πx)·u, but where that exceeds the rest's error it is under 4% of the result, and adds
// 0.1u.
//
// For |x| ≤ ½, erf x is 12 terms of its Taylor series, off by 10u. Beyond, it is 1 − erfc x, which magnifies nothing.
// erfc(−x) is 2 − erfc x. The bound in use for all of these is 22u. Arguments are cut at 25.5, where erfc is 8·10⁻²⁸⁵;
// beyond that its lower end is 0.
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
