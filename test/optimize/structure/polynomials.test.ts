import { expect, test } from 'vitest';
import { expectEncloses, problemOf, runSearch } from '../../support/interval-search.ts';

test('a polynomial on the whole line is bounded far out', () => {
  const outcome = runSearch(problemOf('x^4 - 2*x^2', ['x']));
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -1, [[-1], [1]]);
});

test('one that falls without bound is not', () => {
  expect(runSearch(problemOf('x^3 + 100*x^2', ['x'])).status).toBe('unbounded');
});

test('terms that cancel by twelve digits are shifted exactly', () => {
  // (x − 1000)⁴ − 2·(x − 1000)², multiplied out.
  const expanded = 'x^4 - 4000*x^3 + 5999998*x^2 - 3999996000*x + 999998000000';
  const outcome = runSearch(problemOf(expanded, { x: [997, 1002] }), {}, 1000);
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -1, [[999], [1001]]);
});
