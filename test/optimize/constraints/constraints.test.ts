import { describe, expect, test } from 'vitest';
import { inlineProblem, type Variables } from '../../../src/formats/inline.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import type { Range } from '../../../src/search/search.ts';
import { expectEncloses, holds, runSearch } from '../../support/interval-search.ts';

const LINE = { x: [-1, 1] } as const;
const SQUARE = { x: [-2, 2], y: [-2, 2] } as const;
const ROOT_HALF = Math.SQRT1_2;

const solve = (minimize: string, variables: Variables, subjectTo: string[], settings = {}) =>
  runSearch(inlineProblem({ minimize, variables, subjectTo }), settings, 30_000);

describe('inequalities', () => {
  test.each([
    ['one that is inactive at the minimizer', 'x', LINE, ['x <= 0'], -1, [[-1]]],
    [
      'a constant objective',
      '3',
      SQUARE,
      ['x^2 + y^2 <= 1'],
      3,
      [
        [0, 0],
        [1, 0],
        [0, -1],
      ],
    ],
    ['a feasible set of one point', 'x + y', SQUARE, ['(x - 1)^2 + (y - 0.5)^2 <= 0'], 1.5, [[1, 0.5]]],
    ['two that leave no interior', 'x^2 + y', SQUARE, ['y <= 1', 'y >= 1'], 1, [[0, 1]]],
    ['one that is undefined in part of the box', 'x', LINE, ['sqrt(x) <= 5'], 0, [[0]]],
    ['a jump in one', 'x', { x: [-2, 2] }, ['floor(x) >= 0.5'], 1, [[1]]],
    ['free variables', 'x + y', ['x', 'y'], ['x^2 + y^2 <= 1'], -Math.SQRT2, [[-ROOT_HALF, -ROOT_HALF]]],
    [
      'a feasible set in pieces',
      'x^2 + y^2',
      SQUARE,
      ['x*y >= 1'],
      2,
      [
        [1, 1],
        [-1, -1],
      ],
    ],
  ])('%s', (_, objective, variables, constraints, minimum, minimizers) => {
    const outcome = solve(objective, variables, constraints);
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, minimum, minimizers);
  });

  test.each(Object.keys(PRESETS))('%s assumes no zero gradient where one is active', (preset) => {
    // The objective is monotone and concave everywhere, so either test would discard every inner box.
    const outcome = solve('-(x + 3)^2 - (y + 3)^2', SQUARE, ['x^2 + y^2 <= 2'], { preset, tol: 1e-4 });
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, -32, [[1, 1]]);
  });

  test('an indefinite term in one does not hide that it fails far out', () => {
    const outcome = solve('x - y', ['x', 'y'], ['3*x^2 - 2*x*y + y^2 <= 1']);
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, -1, [[0, 1]]);
    expect(outcome.solutions).toHaveLength(1);
  });

  test('an objective that falls for ever ends the search', () => {
    expect(solve('-x - y', ['x', 'y'], ['x + y >= 25'], { find: 'value' }).status).toBe('unbounded');
  });

  test('the best point meets them exactly', () => {
    const { point } = solve('-x', LINE, ['x <= 0.1']);
    // The double 0.1 is above 1/10.
    expect(point?.[0]).toBeLessThan(0.1);
  });
});

describe('equalities', () => {
  test('hold within their tolerance, and the result says so', () => {
    const outcome = solve('-x*y', { x: [0, 10], y: [0, 10] }, ['x + y = 1'], { eqTol: 1e-3, tol: 1e-9 });
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, -0.25050025);
    expect(outcome.notes.join()).toContain('within 0.001');
    expect(outcome.equalities).toBe('relaxed');
  });

  test('may outnumber the variables', () => {
    const outcome = solve('x + 2*y', SQUARE, ['x + y = 1', 'x - y = 0', 'x*y = 0.25']);
    expect(outcome.status).toBe('solved');
    expect(outcome.value?.[1]).toBeCloseTo(1.5, 6);
  });

  test('an exactly feasible point is proved on request', () => {
    const { feasible } = solve('x + y', SQUARE, ['x^2 + y^2 = 1', 'x >= -0.6'], { proveFeasible: true });
    const [[x], y] = feasible?.box ?? [];
    expect(x).toBeCloseTo(-0.6, 13);
    expect(holds(y, -Math.sqrt(1 - x * x)) && y[1] - y[0] < 1e-14).toBe(true);
    expect(holds(feasible?.value as Range, -1.4)).toBe(true);
  });

  test('none is claimed where the tolerance alone makes the problem feasible', () => {
    const outcome = solve('x + y', SQUARE, ['x^2 + y^2 = -1e-9'], { proveFeasible: true, eqTol: 1e-8 });
    expect(outcome.status).toBe('solved');
    expect(outcome.feasible).toBeNull();
  });
});

describe('without a feasible point', () => {
  test('contradicting constraints are refuted', () => {
    expect(solve('x', SQUARE, ['x + y >= 1', 'x + y <= 0.999', 'x - y <= 5']).status).toBe('infeasible');
  });

  test('a pole at the only feasible point gives no finite value', () => {
    const { value } = solve('1/x', LINE, ['x^2 <= 0']);
    expect(value?.some(Number.isFinite) ?? false).toBe(false);
  });

  test('a feasible set that holds no double is neither refuted nor solved', () => {
    const outcome = solve('x', { x: [0, 2] }, ['max(x^2 - 2, 2 - x^2) <= 0']);
    expect(outcome.status).toBe('imprecise');
    expect(outcome.value?.[1]).toBe(Infinity);
    expectEncloses(outcome, Math.SQRT2, [[Math.SQRT2]]);
  });
});
