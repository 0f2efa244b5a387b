// Γ, ln Γ and its derivatives, for x > 0.
//
// The error bounds follow the method of docs/internals/elementary-functions.md, with u = 2⁻⁵³.
//
// These are defined for x > 0. Their derivatives are ψ and Hurwitz's ζ(n, x), which no formula can spell.
// `test/interval/special.test.ts` checks these constants.
//
// - ln Γ, x < 10: S ± L, where S = ln Γ(2 + t) by 27 terms of its series in t = x − round(x), and L is the logarithm of
//   the product that leads from x to 2 + t. Absolute bound in use: 11u·|S| + 7.5u·|L|, and u for each rounding in the
//   product.
// - ln Γ, x ≥ 10: (x − ½)(ln x − 1) + (ln 2π − 1)/2 + 8 terms of Stirling's series. Bound in use: 16u.
// - Γ: exp of the enclosure of ln Γ; exact at the integers up to 23. Bound in use: grows with |ln Γ|, to about 10⁻¹² at
//   170.
// - ψ: ln y − T at y = x + k ≥ 10, where T is 1/2y, 8 terms of the asymptotic series, and Σ 1/(x + j). Absolute bound
//   in use: 8u·ln y + 15u·T.
// - ζ(n, x): the terms up to y = x + k ≥ 10 + n, and then 8 terms of Euler–Maclaurin. Bound in use: (5n + 30)·u.
//
// - t is exact. In Horner's scheme term i meets 2i + 3 roundings, which makes 9.3u of S; L is off by 6u, and their sum
//   by u. Both zeros of ln Γ have t = 0, so the error is relative there too.
// - In Stirling's formula ln x − 1 is off by 11.7u at x = 10 and less beyond, and three more roundings follow. What is
//   left out is below 0.01u.
// - For ψ, ln y is off by 6u, and rounding y moves it by u, which is below u·ln y/2. T has at most 11 positive terms,
//   each off by 2u. The difference adds u. Near the zero of ψ the bound is 5·10⁻¹⁵.
// - Each term (x/(x + j))ⁿ of xⁿ·ζ is off by 3n·u. Adding them costs (10 + n)·u, and the tail's other factor 8u. The
//   series alternates around its sum, and the first term left out is below n·u.
// - The kernel adds 1.25u to each bound. It has ζ for n = 2 only, unscaled, within 20u; and it leaves arguments beyond
//   10^±100 to the scalar code.
// - ln Γ is convex. An interval that may hold its minimizer, 1.46163…, gets the minimum as its lower end.
import { div, mul, neg, sub } from '../arithmetic.ts';
import { UNIT_ROUNDOFF } from '../binary64.ts';
import { type Bounds, EMPTY, hull, intersect, point } from '../bounds.ts';
import { NON_NEGATIVE, ONE } from '../constants.ts';
import { around, horner, increasing, TOWARDS_INFINITY, within } from './enclosure.ts';
import { approximateLn, exp } from './exponential.ts';
import { powInt } from './power.ts';
import { factorial, MAX_EXACT_FACTORIAL } from './series.ts';

/** ln Γ(2 + t) ≈ t·P(t) for |t| ≤ ½. The coefficients are 1 − γ, and then (−1)ᵏ·(ζ(k) − 1)/k from k = 2. */
export const LGAMMA_SERIES: readonly number[] = [
  0.42278433509846713, 0.3224670334241132, -0.0673523010531981, 0.020580808427784546, -0.007385551028673986,
  0.0028905103307415234, -0.001192753911703261, 0.0005096695247430425, -0.00022315475845357939, 9.945751278180853e-5,
  -4.492623673813314e-5, 2.050721277567069e-5, -9.439488275268397e-6, 4.374866789907488e-6, -2.039215753801366e-6,
  9.55141213040742e-7, -4.492469198764566e-7, 2.1207184805554665e-7, -1.0043224823968099e-7, 4.7698101693639804e-8,
  -2.2711094608943164e-8, 1.0838659214896955e-8, -5.183475041970047e-9, 2.4836745438024785e-9, -1.1921401405860912e-9,
  5.731367241678862e-10, -2.7595228851242334e-10,
];
/** B₂, B₄, …, B₁₆ */
export const BERNOULLI: readonly number[] = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];
export const STIRLING_SERIES: readonly number[] = BERNOULLI.map((b, i) => b / ((2 * i + 2) * (2 * i + 1)));
export const DIGAMMA_SERIES: readonly number[] = BERNOULLI.map((b, i) => b / (2 * i + 2));
/** (ln 2π − 1)/2 */
export const STIRLING_CONSTANT: number = 0.4189385332046727;
/** From here on, the asymptotic series are right to far less than an ulp. */
export const ASYMPTOTIC_FROM: number = 10;
/** Beyond this and its reciprocal a result may overflow, and its first term is all that counts. */
const HUGE: number = 1e300;

/** ln Γ is convex. It is least between these two doubles, and there lies just above the third. */
export const LGAMMA_MINIMIZER: Bounds = { lo: 1.4616321449683622, hi: 1.4616321449683625 };
export const LGAMMA_MINIMUM: number = -0.12148629053584961;

export function lgamma(x: Bounds): Bounds {
  return valley(lgammaAt, x, LGAMMA_MINIMUM);
}

export function gamma(x: Bounds): Bounds {
  return valley(gammaAt, x, exp(point(LGAMMA_MINIMUM)).lo);
}

/** ψ = Γ′/Γ */
export function digamma(x: Bounds): Bounds {
  return x.hi > 0 ? increasing(digammaAt, intersect(x, NON_NEGATIVE)) : EMPTY;
}

/** Hurwitz's ζ(n, x) = Σ (x + k)⁻ⁿ over k ≥ 0, for an integer n ≥ 2. These are the derivatives of ψ, up to a factor. */
export function zeta(x: Bounds, n: number): Bounds {
  return x.hi > 0 ? increasing((end) => zetaAt(-end, n), neg(intersect(x, NON_NEGATIVE))) : EMPTY;
}

/** The range of a function that falls up to the minimizer of ln Γ, and rises from there. */
function valley(at: (x: number) => Bounds, x: Bounds, minimum: number): Bounds {
  if (x.hi <= 0) return EMPTY;
  const ends = x.lo === x.hi ? at(x.lo) : hull(at(x.lo), at(x.hi));
  const passesMinimum = x.lo < LGAMMA_MINIMIZER.hi && x.hi > LGAMMA_MINIMIZER.lo;
  return { lo: passesMinimum ? minimum : Math.max(ends.lo, minimum), hi: ends.hi };
}

function gammaAt(x: number): Bounds {
  const isFactorial = Number.isInteger(x) && x >= 1 && x - 1 <= MAX_EXACT_FACTORIAL;
  return isFactorial ? point(factorial(x - 1)) : exp(lgammaAt(x));
}

export function lgammaAt(x: number): Bounds {
  if (x <= 0 || x === Infinity) return TOWARDS_INFINITY;
  if (x < ASYMPTOTIC_FROM) return lgammaBySeries(x);
  const slope = approximateLn(x) - 1;
  if (x > HUGE) return mul(point(x), around(slope, 8 * UNIT_ROUNDOFF));
  const correction = STIRLING_CONSTANT + horner(STIRLING_SERIES, 1 / (x * x)) / x;
  return around((x - 0.5) * slope + correction, 16 * UNIT_ROUNDOFF);
}

/** Γ(x + 1) = x·Γ(x) leads from x to 2 + t. Both zeros, at 1 and 2, have t = 0, and so keep their relative accuracy. */
function lgammaBySeries(x: number): Bounds {
  const whole = Math.round(x);
  const t = x - whole;
  let product = whole === 0 ? x * (1 + x) : whole === 1 ? x : 1;
  for (let k = 2; k < whole; k++) product *= k + t;
  const roundings = whole === 0 ? 2 : Math.max(whole - 3, 0);
  const series = t * horner(LGAMMA_SERIES, t);
  const logarithm = whole < 2 ? -approximateLn(product) : approximateLn(product);
  return within(series + logarithm, (11 * Math.abs(series) + 7.5 * Math.abs(logarithm) + roundings) * UNIT_ROUNDOFF);
}

/** ψ(x) = ψ(x + 1) − 1/x leads to the asymptotic series. */
export function digammaAt(x: number): Bounds {
  if (x === Infinity) return TOWARDS_INFINITY;
  if (x <= 0) return neg(TOWARDS_INFINITY);
  if (x < 1 / HUGE) return sub(div(point(-1), point(x)), { lo: 0, hi: 1 });
  const steps = Math.max(Math.ceil(ASYMPTOTIC_FROM - x), 0);
  const y = x + steps;
  let sum = 0.5 / y + horner(DIGAMMA_SERIES, 1 / (y * y)) / (y * y);
  for (let k = steps - 1; k >= 0; k--) sum += 1 / (x + k);
  const logarithm = approximateLn(y);
  return within(logarithm - sum, (8 * logarithm + 15 * sum) * UNIT_ROUNDOFF);
}

/** Sums xⁿ·ζ(n, x), which cannot overflow by n: the first terms as they are, and the rest by Euler and Maclaurin. */
export function zetaAt(x: number, n: number): Bounds {
  if (x <= 0) return TOWARDS_INFINITY;
  if (x === Infinity) return { lo: 0, hi: Number.MIN_VALUE };
  const steps = Math.max(Math.ceil(ASYMPTOTIC_FROM + n - x), 0);
  const y = x + steps;
  const term = (k: number): number => {
    let power = 1;
    for (let i = 0; i < n; i++) power *= x / (x + k);
    return power;
  };
  let correction = 0.5;
  for (let i = 0, factor = n / (2 * y); i < BERNOULLI.length; i++) {
    correction += BERNOULLI[i] * factor;
    factor *= ((n + 2 * i + 1) * (n + 2 * i + 2)) / ((2 * i + 3) * (2 * i + 4) * y * y);
  }
  let sum = term(steps) * (y / (n - 1) + correction);
  for (let k = steps - 1; k >= 0; k--) sum += term(k);
  const inverse = div(ONE, point(x));
  return mul(mul(around(sum, (5 * n + 30) * UNIT_ROUNDOFF), inverse), powInt(inverse, n - 1));
}
