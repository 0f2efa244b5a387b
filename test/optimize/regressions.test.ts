import { expect, test } from 'vitest';
import { inlineProblem } from '../../src/formats/inline.ts';
import { expectEncloses, problemOf, runSearch } from '../support/interval-search.ts';

test('a formula deeper than the stack gets a result, though it was never evaluated', () => {
  const minimize = Array.from({ length: 8000 }, () => '(x + 1)').join('/');
  const outcome = runSearch(inlineProblem({ minimize, variables: { x: [0, 0.001] } }), {}, 0);
  expect(outcome.status).toBe('stopped');
  expectEncloses(outcome, 1.001 ** -7998, [[0.001]]);
});

test('a maximum with a constant has an affine form, so a sum of hinges takes few boxes', () => {
  const hinges = ['1 - x - y', '1 + x - 2*y + z', '1 + 2*x + y - z', '1 - z - x', '1 + z + y'];
  const formula = `${hinges.map((u) => `max(${u}, 0)`).join(' + ')} + (x^2 + y^2 + z^2)/10`;
  const outcome = runSearch(problemOf(formula, { x: [-5, 5], y: [-5, 5], z: [-5, 5] }), {}, 3000);
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, 178 / 45, [[-1 / 3, 1, 4 / 3]]);
});

test.each(['3 + sqrt(sin(pi))', '3*(-1)^(ln(4)/ln(2))', '3 + floor(acosh(sqrt(2)^2/2))'])(
  'the exponent %s may be an integer though it is not proved defined, so negative bases are kept',
  (exponent) => {
    const outcome = runSearch(problemOf(`x^(${exponent})`, { x: [-2, 1] }), {}, 200);
    expectEncloses(outcome, -8, [[-2]]);
    expect(outcome.point).toBeNull();
  },
);

test('an exponent made of fixed variables is no integer one', () => {
  const outcome = runSearch(problemOf('x^(y^z)', { x: [-2, 1], y: [3, 3], z: [1, 1] }));
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, 0, [[0, 3, 1]]);
});

test('bounds that may be reversed are refused, since a result would claim a feasible point', () => {
  expect(() => runSearch(problemOf('x', { x: ['pi', '3.141592653589793238'] }))).toThrow(/bounds of x are too close/);
  expectEncloses(runSearch(problemOf('x', { x: ['2*pi', '2*pi'] })), 2 * Math.PI);
  expectEncloses(runSearch(problemOf('x', { x: ['0.1', '0.1 + 1e-30'] })), 0.1);
});
