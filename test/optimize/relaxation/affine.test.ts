import { describe, expect, test } from 'vitest';
import { expectEncloses, problemOf, runSearch } from '../../support/interval-search.ts';

/** The relaxation alone, on every box. */
const AFFINE = { preset: 'moore-skelboe', split: 'change', devices: ['affine', 'midpoint'] };
const SQUARE = { x: [-2, 3], y: [-2, 3] } as const;

describe('the affine bound keeps the minimizers', () => {
  test.each([
    ['on a kink', 'abs(x - y) + abs(x + y - 1) + 1', 1, [[0.5, 0.5]]],
    ['on a face', '(x + 3)^2 + (x - y)^2', 1, [[-2, -2]]],
    ['at the edge of the domain', 'sqrt(x - y) + (y - 1)^2', 0, [[1, 1]]],
    ['beside a pole', '(1/x - 4)^2 + (y - x)^2', 0, [[0.25, 0.25]]],
    ['on a jump', 'ceil(x - 1)^2 + (x - 2)^2/8 + (y - x)^2', 0.125, [[1, 1]]],
    ['under a concave square', '(x - y)^2 - (x + y)^2/4', -9, [[3, 3]]],
    ['of a maximum', 'max(x + y, 1 - x) + max(y, -2*y)', 0.5, [[0.5, 0]]],
    ['of convex curves', 'exp(x + y) - (x + y) + (x - y)^4', 1, [[0, 0]]],
    ['of curves whose bend changes sign', '-cos(x - y) - 2*sin(x + y)', -3, [[Math.PI / 4, Math.PI / 4]]],
    ['under a falling wrapper', '1/(1 + (x - 1)^2 + (x - y)^2)', 1 / 35, [[-2, 3]]],
    ['under a rising wrapper', 'ln(1 + (x - 1)^2 + (x*y - 2)^2)', 0, [[1, 2]]],
  ])('%s', (_, formula, minimum, minimizers) => {
    for (const devices of [AFFINE.devices, ['cutoff-propagation', ...AFFINE.devices]]) {
      const outcome = runSearch(problemOf(formula, SQUARE), { ...AFFINE, devices });
      expect(outcome.status).toBe('solved');
      expectEncloses(outcome, minimum, minimizers);
    }
  });
});

test('a narrow valley of a fit costs it far fewer boxes than the mean-value form', () => {
  const fit = problemOf('sum(i=1:9, (a*exp(-b*i/9) + c - 1/(1 + i/9))^2)', { a: [0, 5], b: [0, 5], c: [-2, 2] });
  const settings = { find: 'value', tol: 1e-9 } as const;
  const relaxed = runSearch(fit, { ...AFFINE, ...settings });
  expect(relaxed.status).toBe('solved');
  const meanValue = { ...AFFINE, ...settings, form: 'mean-value', devices: ['local-search'] };
  expect(runSearch(fit, meanValue, 20 * relaxed.counters.boxes).status).toBe('stopped');
});
