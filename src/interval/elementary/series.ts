// The series, reduction constants and error bounds that the scalar functions and the kernel's routines share.
// Each bound is derived at the top of its function's file. The coefficients of the series are Taylor's.
import { powerOfTwo, UNIT_ROUNDOFF } from '../binary64.ts';

/** The odd part of 22! still fits in 53 bits. */
export const MAX_EXACT_FACTORIAL: number = 22;

export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

function series(terms: number, coefficient: (i: number) => number): readonly number[] {
  return Array.from({ length: terms }, (_, i) => coefficient(i));
}

const alternate = (i: number): number => (i % 2 === 0 ? 1 : -1);

/** eʳ − 1 ≈ r + r²·P(r), for |r| ≤ 0.3466. */
export const EXP_SERIES: readonly number[] = series(12, (i) => 1 / factorial(i + 2));
/** ln((1 + s)/(1 − s)) ≈ 2s + s³·P(s²), for |s| ≤ 0.1716. */
export const LN_SERIES: readonly number[] = series(9, (i) => 2 / (2 * i + 3));
/** sin r ≈ r + r³·P(r²), for |r| ≤ 0.7854. */
export const SIN_SERIES: readonly number[] = series(8, (i) => -alternate(i) / factorial(2 * i + 3));
/** cos r ≈ 1 + r²·P(r²), for |r| ≤ 0.7854. */
export const COS_SERIES: readonly number[] = series(8, (i) => -alternate(i) / factorial(2 * i + 2));
/** atan t ≈ t + t³·P(t²), for |t| ≤ 0.4143. */
export const ATAN_SERIES: readonly number[] = series(19, (i) => -alternate(i) / (2 * i + 3));
/** erf x ≈ x·P(x²), for |x| ≤ ½. The first coefficient is 2/√π. */
export const ERF_SERIES: readonly number[] = series(
  12,
  (i) => (alternate(i) * 1.1283791670955126) / (factorial(i) * (2 * i + 1)),
);
export const MAX_ERF_SERIES_ARGUMENT: number = 0.5;
/** The midpoint rule for erfc: t² and e^(−t²)/π at t = ¼, ¾, …, the least weight first. */
export const ERFC_NODES: readonly { readonly square: number; readonly weight: number }[] = [
  0.29902446510372366, 0.18136750608957886, 0.06672137678689243, 0.014887551487783037, 0.002014810997298772,
  0.00016538575794068584, 8.234072037663923e-6, 2.4864743044832886e-7, 4.55413654670324e-9, 5.059188713200906e-11,
  3.4088545407919113e-13, 1.3931209375186925e-15, 3.4532015562339372e-18,
]
  .map((weight, k) => ({ square: ((2 * k + 1) * (2 * k + 1)) / 16, weight }))
  .reverse();
/** Here erfc is 8·10⁻²⁸⁵: still a normal number, and above the kernel's η. */
export const MAX_ERFC_ARGUMENT: number = 25.5;
/** A multiple of 2⁻²⁰ up to that argument has 25 bits, so its square is exact. */
export const HEAD_SCALE: number = 1 << 20;

/** Bounds on |computed − true| / |computed|, reduction included. */
export const EXP_ERROR: number = 3 * UNIT_ROUNDOFF;
export const EXPM1_ERROR: number = 4 * UNIT_ROUNDOFF;
export const LN_ERROR: number = 6 * UNIT_ROUNDOFF;
export const SIN_COS_ERROR: number = 7 * UNIT_ROUNDOFF;
export const ATAN_ERROR: number = 7 * UNIT_ROUNDOFF;
export const ERF_ERROR: number = 22 * UNIT_ROUNDOFF;

/** ln 2 as a head of 32 bits, whose product with an exponent is exact, and a tail. */
export const LN2_PARTS: readonly number[] = [0.6931471803691238, 1.9082149292705877e-10];
/** π/2 as two parts of 33 bits, whose products with an integer below 2²⁰ are exact, and a tail. */
export const HALF_PI_PARTS: readonly number[] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
/** Up to this angle the number of quarter turns is below 2²⁰. */
export const MAX_SMALL_ANGLE: number = 1.6e6;
/** Below |k|·2⁻⁶⁴, too few bits of a reduced angle survive the subtraction of three parts. */
export const CANCELLATION: number = powerOfTwo(-64);
/** π/2 less the double nearest to it. */
export const HALF_PI_TAIL: number = 6.123233995736766e-17;
export const TAN_EIGHTH_PI: number = Math.SQRT2 - 1;
export const TAN_THREE_EIGHTHS_PI: number = Math.SQRT2 + 1;
