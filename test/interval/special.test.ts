// The constants and the error bounds of erf and the gamma family, recomputed from the tables in use.
import { expect, test } from 'vitest';
import { point } from '../../src/interval/bounds.ts';
import { gamma, LGAMMA_MINIMIZER, LGAMMA_SERIES, lgamma } from '../../src/interval/elementary/gamma.ts';
import { ERF_ERROR, ERF_SERIES, ERFC_NODES } from '../../src/interval/elementary/series.ts';
import { stepped, tightest } from '../support/oracle/doubles.ts';
import {
  div,
  fromDouble,
  integer,
  liesOutside,
  mul,
  neg,
  sign,
  sqrt,
  sub,
  toDouble,
  withPrecision,
} from '../support/oracle/real.ts';
import * as oracle from '../support/oracle/special.ts';
import { exp, pi } from '../support/oracle/transcendental.ts';

const U = 2 ** -53;
const sumOf = (terms) => terms.reduce((sum, term) => sum + term, 0);

test('each constant is the nearest double', () => {
  expect(ERF_SERIES[0]).toBe(toDouble(div(integer(2), sqrt(pi()))));
  for (const { square, weight } of ERFC_NODES) expect(weight).toBe(toDouble(div(exp(fromDouble(-square)), pi())));
  const two = integer(2);
  const coefficient = (k) => (k === 1 ? oracle.digamma(two) : div(oracle.zeta(two, k), integer(k % 2 === 0 ? k : -k)));
  expect(LGAMMA_SERIES).toEqual(LGAMMA_SERIES.map((_, i) => toDouble(coefficient(i + 1))));
});

test('the bound of erf and erfc', () => {
  const rounding = sumOf(ERF_SERIES.map((c, i) => ((3 * i + 8) * Math.abs(c)) / 4 ** i));
  const truncation = Math.abs(ERF_SERIES.at(-1)) / ERF_SERIES.length / 4 ** ERF_SERIES.length / U;
  expect((rounding + truncation) / sumOf(ERF_SERIES.map((c, i) => c / 4 ** i))).toBeLessThan(ERF_ERROR / U - 0.1);

  const height = 2 * Math.PI;
  const midpointRule = (2 * Math.exp(1 - height ** 2) * (height ** 2 + 0.5)) / (2 * height - 1) / U;
  const weights = ERFC_NODES.map(({ weight }) => weight).reverse();
  const additions = sumOf(weights.map((weight, k) => (k + 1) * weight)) / sumOf(weights);
  const leftOut = Math.exp(-((weights.length / 2 + 0.25) ** 2)) / Math.PI / weights[0] / U;
  const ofErfc = 10.1 + (4 + additions) + 2 + 1 + midpointRule + leftOut + 0.1;
  expect(ofErfc + 1).toBeLessThan(ERF_ERROR / U - 0.1);
});

test('the series of ln Γ errs by less than 10u', () => {
  const rounding = sumOf(LGAMMA_SERIES.map((c, i) => ((2 * i + 3) * Math.abs(c)) / 2 ** i));
  const truncation = Math.abs(LGAMMA_SERIES.at(-1)) / 2 ** LGAMMA_SERIES.length / U;
  expect((rounding + truncation) / sumOf(LGAMMA_SERIES.map((c, i) => c * (-0.5) ** i))).toBeLessThan(9.9);
});

test('the minimum of ln Γ lies between its two doubles, and is held', () => {
  const { lo, hi } = LGAMMA_MINIMIZER;
  expect([stepped(lo, 1), ...[lo, hi].map((x) => sign(oracle.digamma(fromDouble(x))))]).toEqual([hi, -1, 1]);
  // So near the minimizer, the value is the minimum to 10⁻³¹.
  const least = oracle.lgamma(fromDouble(lo));
  expect(lgamma({ lo: 1, hi: 2 })).toEqual({ lo: tightest(least).lo, hi: 0 });
  expect(gamma({ lo: 1, hi: 2 }).lo).toBeLessThanOrEqual(tightest(exp(least)).lo);
});

test.each([2e300, 3e301, 5e302, 7e303, 1e305])('ln Γ is enclosed at %d, just short of overflow', (x) => {
  expect(liesOutside(oracle.lgamma(fromDouble(x)), lgamma(point(x)))).toBe(false);
});

test('factorials are exact', () => {
  expect([1, 2, 5, 23].map((n) => gamma(point(n)))).toEqual([1, 1, 24, Number(1124000727777607680000n)].map(point));
});

test('the oracle meets identities that it does not use', () => {
  const half = fromDouble(0.5);
  const ratio = (a, b) => Math.abs(toDouble(sub(div(a, b), integer(1))));
  expect(ratio(oracle.gamma(half), sqrt(pi()))).toBeLessThan(1e-45);
  expect(ratio(mul(integer(2), oracle.zeta(half, 2)), mul(pi(), pi()))).toBeLessThan(1e-45);
  expect(ratio(sub(oracle.digamma(fromDouble(0.75)), oracle.digamma(fromDouble(0.25))), pi())).toBeLessThan(1e-45);
  // The two series of erfc, each at a precision that chooses it.
  const [far, near] = [200, 600].map((bits) => withPrecision(bits, () => oracle.erfc(integer(13))));
  expect(ratio(far, near)).toBeLessThan(1e-45);
  expect(toDouble(neg(oracle.erf(integer(-1))))).toBe(0.8427007929497149);
});
