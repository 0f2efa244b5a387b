// Allowances for rounding that the conformance suite cannot see, because a later one hides them at most arguments.
import { expect, test } from 'vitest';
import { mul } from '../../src/interval/arithmetic.ts';
import { point } from '../../src/interval/bounds.ts';
import { reduceAngle } from '../../src/interval/elementary/angle.ts';
import { exp, expm1, ln1p } from '../../src/interval/elementary/exponential.ts';
import { cosh } from '../../src/interval/elementary/hyperbolic.ts';
import * as real from '../support/oracle/real.ts';
import * as oracle from '../support/oracle/transcendental.ts';

const ONE = real.integer(1);

test.each([1e-120, 1e-9, 0.1, 0.3])('eˣ − 1 and ln(1 + x) are enclosed at %d', (x) => {
  real.withPrecision(1200, () => {
    expect(real.liesOutside(real.sub(oracle.exp(real.fromDouble(x)), ONE), expm1(point(x)))).toBe(false);
    expect(real.liesOutside(oracle.ln(real.add(real.fromDouble(x), ONE)), ln1p(point(x)))).toBe(false);
  });
});

test('beyond saturation, cosh leaves room above eˣ/2 for e⁻ˣ/2', () => {
  const root = exp(point(15));
  expect(cosh(point(30)).hi).toBeGreaterThan(mul(mul(point(0.5), root), root).hi);
});

test.each([45.553093477052, 91553.86390724055, 138200.2316277418, 321307.9594422229])(
  '%d, all but a multiple of π/2, is reduced to the nearest double',
  (x) => {
    const halfPi = real.div(oracle.pi(), real.integer(2));
    const rest = real.sub(real.fromDouble(x), real.mul(halfPi, real.integer(Math.round(x / (Math.PI / 2)))));
    expect(reduceAngle(x).rest).toBe(real.toDouble(rest));
  },
);
