// The conformance suite and the random formulas cover the table at large. These are its special readings.
import { expect, test } from 'vitest';
import { contains, point } from '../../src/interval/bounds.ts';
import { Regularity } from '../../src/interval/regularity.ts';
import { gradient } from '../../src/model/derivatives.ts';
import { encloseTightly } from '../../src/model/enclose.ts';
import { Graph } from '../../src/model/graph.ts';
import { OPERATORS } from '../../src/model/operators.ts';

const ABOUT_THREE = { lo: 3 - 1e-15, hi: 3 + 1e-15 };

test('under an exponent that may be an integer, a negative base is kept but never proved defined', () => {
  const { enclose, regularity, invert } = OPERATORS.powInt;
  const base = { lo: -2, hi: -1 };
  expect(enclose(base, ABOUT_THREE)).toEqual({ lo: -8, hi: -1 });
  expect(regularity(base, ABOUT_THREE)).toBe(Regularity.unknown);
  expect(contains(invert(0, base, ABOUT_THREE, point(-8)), -2)).toBe(true);
  expect(regularity({ lo: 1, hi: 2 }, ABOUT_THREE)).toBe(Regularity.smooth);
});

test('an exponent too large to tell its parity allows both signs', () => {
  expect(OPERATORS.powInt.enclose(point(-1), { lo: 2 ** 60 - 128, hi: 2 ** 60 })).toEqual({ lo: -1, hi: 1 });
});

test('x·ln x is bounded near 0, where it is not defined', () => {
  const near = { lo: 0, hi: 1e-300 };
  expect(OPERATORS.xlnx.enclose(near, near).lo).toBeGreaterThan(-1e-297);
  expect(OPERATORS.xlnx.regularity(near, near)).toBe(Regularity.unknown);
});

test.each([
  ['abs', { lo: -1, hi: 1 }],
  ['min', { lo: 0, hi: 1 }],
  ['max', { lo: 0, hi: 1 }],
] as const)('across its kink, the derivative of %s holds both slopes', (name, slopes) => {
  const graph = new Graph();
  const x = graph.variable(0);
  const derivative = gradient(graph, graph.apply(name, x, name === 'abs' ? x : graph.number(0)), 1);
  expect(encloseTightly(graph, derivative, [{ lo: -1, hi: 2 }]).values).toEqual([slopes]);
});

test('the inverse of sin keeps the zero at π, which lies above the double', () => {
  const x = { lo: 3, hi: 4 };
  expect(OPERATORS.sin.invert(0, x, x, point(0)).hi).toBeGreaterThan(Math.PI);
});

test('an angle too large to tell its half turn is not narrowed', () => {
  const huge = { lo: 1e17, hi: 2e17 };
  expect(OPERATORS.sin.invert(0, huge, huge, point(0.5))).toEqual(huge);
});

test('the inverse of ln Γ keeps its minimizer, which lies between two doubles', () => {
  const x = { lo: 1, hi: 2 };
  const { lo, hi } = OPERATORS.lgamma.invert(0, x, x, point(OPERATORS.lgamma.enclose(x, x).lo));
  expect([lo <= 1.4616321449683622, hi >= 1.4616321449683625, hi - lo < 1e-3]).toEqual([true, true, true]);
});
