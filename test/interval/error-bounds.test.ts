// The facts that docs/internals/elementary-functions.md rests on. Sampling cannot prove an error bound, so these
// recompute the derivation from the tables in use: a changed coefficient, length or bound fails here.
import { expect, test } from 'vitest';
import { INVERSE_E, LN2, PI } from '../../src/interval/constants.ts';
import * as series from '../../src/interval/elementary/series.ts';
import { rationalOfDouble } from '../../src/interval/rational.ts';
import { tightest } from '../support/oracle/doubles.ts';
import { div, fromDouble, integer, type Real, rescaled, sub, toDouble, withPrecision } from '../support/oracle/real.ts';
import { exp, ln, pi } from '../support/oracle/transcendental.ts';

const U = 2 ** -53;
const halfPi = () => div(pi(), integer(2));
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const significantBits = (x: number) => rationalOfDouble(x).numerator.toString(2).length;
const missing = (whole: Real, parts: readonly number[]) =>
  Math.abs(toDouble(parts.map(fromDouble).reduce((rest, part) => sub(rest, part), whole)));

/** In u, the rounding error of P(z) and of `products` further roundings: term i meets at most 3i + 6 within P. */
function roundingOf(coefficients: readonly number[], z: number, products: number): number {
  return coefficients.reduce((sum, c, i) => sum + (3 * i + 6 + products) * Math.abs(c) * z ** i, 0);
}

test('the constants are the tightest enclosures', () => {
  expect([PI, LN2, INVERSE_E]).toEqual([pi(), ln(integer(2)), exp(integer(-1))].map(tightest));
});

test('the parts of ln 2 and π/2 are short enough for exact products, and add up', () => {
  expect(significantBits(series.LN2_PARTS[0])).toBeLessThanOrEqual(32);
  expect(missing(ln(integer(2)), series.LN2_PARTS)).toBeLessThan(2 ** -85);
  expect(Math.max(...series.HALF_PI_PARTS.slice(0, 2).map(significantBits))).toBeLessThanOrEqual(33);
  expect(missing(halfPi(), series.HALF_PI_PARTS)).toBeLessThan(2 ** -122);
  expect(missing(halfPi(), [Math.PI / 2, series.HALF_PI_TAIL])).toBeLessThan(2 ** -106);
  expect(series.MAX_SMALL_ANGLE / (Math.PI / 2)).toBeLessThan(2 ** 20 - 1);
});

test('no double lies within 2⁻⁶⁴ of a multiple of π/2 other than 0', () => {
  // Among all m < 2⁵³, m·α comes nearest to an integer at a denominator of α's continued fraction.
  const turnsPerRadian = withPrecision(1500, () => rescaled(div(integer(1), halfPi()), -1400).mid);
  let nearest = 1;
  for (let exponent = -53; exponent <= 971; exponent++) {
    const one = 1n << 300n;
    let [distanceBefore, distance] = [one, (turnsPerRadian >> BigInt(1100 - exponent)) % one];
    for (let [before, m] = [0n, 1n]; m < 1n << 53n; ) {
      nearest = Math.min(nearest, Number(distance) / Number(one));
      [before, m] = [m, before + (distanceBefore / distance) * m];
      [distanceBefore, distance] = [distance, distanceBefore % distance];
    }
  }
  expect(nearest * (Math.PI / 2)).toBeGreaterThan(2 ** -64);
  expect(nearest * (Math.PI / 2)).toBeLessThan(2 ** -60);
});

test('the bounds of exp and of eˣ − 1', () => {
  const r = 0.3466;
  const degree = series.EXP_SERIES.length + 2;
  const ofSeries = r * r * roundingOf(series.EXP_SERIES, r, 2) + (1.03 * r ** degree) / factorial(degree) / U;
  expect((ofSeries + Math.expm1(r)) / Math.exp(-r) + r + 1).toBeLessThan(series.EXP_ERROR / U - 0.1);
  expect(ofSeries / -Math.expm1(-r) + 1).toBeLessThan(series.EXPM1_ERROR / U - 0.1);
});

test('the bound of ln', () => {
  const z = 0.1716 ** 2;
  const n = series.LN_SERIES.length + 1;
  const ofSeries = (z / 2) * roundingOf(series.LN_SERIES, z, 3) + z ** n / (2 * n + 1) / (1 - z) / U + 1;
  expect(2 / (1 - z) + ofSeries + 2).toBeLessThan(series.LN_ERROR / U - 0.1);
});

test('the bound of sin and cos', () => {
  const r = 0.7854;
  const [sinDegree, cosDegree] = [2 * series.SIN_SERIES.length + 3, 2 * series.COS_SERIES.length + 2];
  const sine = r ** 3 * roundingOf(series.SIN_SERIES, r * r, 3) + r ** sinDegree / factorial(sinDegree) / U;
  const cosine = r ** 2 * roundingOf(series.COS_SERIES, r * r, 2) + r ** cosDegree / factorial(cosDegree) / U;
  const worst = Math.max(2.2 + sine / Math.sin(r) + 1, 2.2 * r * Math.tan(r) + cosine / Math.cos(r) + 1);
  expect(worst).toBeLessThan(series.SIN_COS_ERROR / U - 0.1);
});

test('the bound of atan', () => {
  const t = 0.4143;
  const degree = 2 * series.ATAN_SERIES.length + 3;
  const ofSeries = (t ** 3 * roundingOf(series.ATAN_SERIES, t * t, 3) + t ** degree / degree / U) / Math.atan(t) + 1;
  expect(3 + ofSeries + 2).toBeLessThan(series.ATAN_ERROR / U - 0.1);
});
