// What each kind of row gains at the first box, and that whole searches end by it.
import { describe, expect, test } from 'vitest';
import { holds, intervalsIn, intervalsOf } from '../../support/core.ts';
import { expectEncloses, solveTyped } from '../../support/interval-search.ts';
import { lifted } from './lifted.ts';

const split = (list: string) => (list === '' ? [] : list.split(';'));
/** With a cut-off just above the minimum, so that the cuts go on while they gain. */
const boundOf = (minimize: string, variables: string, constraints: string, minimum: number) =>
  lifted(minimize, split(variables), split(constraints)).relax(undefined, minimum + 1e-4)?.lower;

test.each([
  ['equal products, however written', 'x*(y + z) - y*x - z*x + x', 'x in [1, 2]; y in [-5, 5]; z in [-5, 5]', '', 1],
  ['a product with an equality', 'f*p + f*q - f', 'f in [0, 9]; p in [0, 1]; q in [0, 1]', 'p + q = 1', 0],
  ['a product with an inequality', 'f - f*p - f*q', 'f in [0, 9]; p in [0, 1]; q in [0, 1]', 'p + q <= 1', 0],
  ['a convex form', 'x^2 + y^2 - 1.8*x*y - 0.2*x - 0.2*y', 'x in [-9, 9]; y in [-9, 9]', '', -0.2],
  ['the square of an integer', 'n^2 - 3*n + y', 'n in [-9, 9]; y in [0, 1]', 'integer(n)', -2],
  ['the square of a binary', 'b - b^2 + y', 'b in [0, 1]; y in [0, 1]', 'integer(b)', 0],
  [
    'a posynomial',
    'x + y + z + w + x^-1*y^-1*z^-1*w^-1',
    'x in [0.1, 9]; y in [0.1, 9]; z in [0.1, 9]; w in [0.1, 9]',
    '',
    5,
  ],
  ['a norm', 'sqrt((x - 1)^2 + (y - 1)^2) - 0.6*x - 0.7*y', 'x in [-9, 9]; y in [-9, 9]', '', -1.3],
  ['a cone', 'z - 0.6*x - 0.7*y', 'x in [-9, 9]; y in [-9, 9]; z in [0, 9]', 'x^2 + y^2 <= z^2', 0],
  ['a relative entropy', 'x*ln(x/y) - x + y', 'x in [0.1, 9]; y in [0.1, 9]', '', 0],
  ['a saturation', 'x/4 - x/(x + 1) + y', 'x in [0, 9]; y in [0, 1]', '', -0.25],
  ['a maximum', 'max(x, y, z) - (x + y + z)/3', 'x in [-1, 1]; y in [-1, 1]; z in [-1, 1]', '', 0],
  [
    'columns without an upper end',
    '0.1*x + 0.3*y + z^2',
    'x in [0, oo]; y in [0, oo]; z in [0, 1]',
    'x + 7*y >= 7; 3*x + y >= 3',
    0.34,
  ],
])('%s: the first bound is the minimum', (name, minimize, variables, constraints, minimum) => {
  const bound = name.includes('upper end')
    ? lifted(minimize, split(variables), split(constraints)).relax()?.lower
    : boundOf(minimize, variables, constraints, minimum);
  expect(bound).toBeLessThanOrEqual(minimum);
  expect(bound).toBeGreaterThan(minimum - 1e-3);
});

describe('what a careless row would cut off stays', () => {
  test.each([
    ['a power that bends both ways', 'x^3 - 0.75*x + y', 'x in [-2, 1]; y in [0, 1]', '', -6.5],
    ['a dip between the corners of a polygon', 'sin(x) + y', 'x in [0, 50.2]; y in [0, 1]', '', -1],
    ['the square of an integer that may be −1', 'n - n^2 + y', 'n in [-1, 1]; y in [0, 1]', 'integer(n)', -2],
    ['a cone that has a lower half', 'z', 'x in [-1, 1]; z in [-2, 2]', 'x^2 + 1 <= z^2', -2],
    ['a square over a negative line', 'x^2/y', 'x in [1, 2]; y in [-2, -1]', '', -4],
  ])('%s', (_, minimize, variables, constraints, minimum) => {
    expect(lifted(minimize, split(variables), split(constraints)).relax()?.lower ?? Infinity).toBeLessThanOrEqual(
      minimum,
    );
  });

  test('points that only a higher cut-off lets in', () => {
    // The cut-off narrows the terms, and no side.
    const problem = lifted('sin(x) + sin(y)', ['x in [-2, 5]', 'y in [-2, 5]']);
    const box = problem.task.domain.outer.map(({ lo, hi }) => [lo + 0.1, hi - 0.1] as const);
    for (const cutoff of [-0.5, 2]) problem.relax(box, cutoff);
    expect(problem.ranges().at(-1)[1]).toBeGreaterThanOrEqual(1);
  });
});

test('the hull of a box is not taken from the rows of a part that was tried', () => {
  const variables = ['x in [0, 10]', 'y in [0, 10]', 'z in [0, 10]'];
  const { envelopes, core, relax } = lifted('x*y + z', variables, ['x - y - z <= 1', 'x + y <= 5']);
  const left = relax().box;
  const whole = intervalsIn(core, left);
  envelopes.boundTrial(intervalsIn(core, left.with(2, [0, 0.5])));
  expect(envelopes.narrowToHull(whole)).toBe(true);
  expect(holds(intervalsOf(whole), [5, 0, 4])).toBe(true);
});

test('the hull narrows a side to the polytope', () => {
  const problem = lifted('x*y', ['x in [0, 10]', 'y in [0, 10]'], ['x - y <= 1', 'x + y <= 5', 'y - x <= 1']);
  const [[, hi]] = problem.relax(undefined, Infinity, true).box;
  expect(hi).toBeGreaterThanOrEqual(3);
  expect(hi).toBeLessThan(3 + 1e-9);
});

test.each(['all', 'value'] as const)('a sum of absolute values in eight variables closes, under --find %s', (find) => {
  const formula = 'sum(i=1:7, abs(x(i) - x(i + 1) + 0.25) + abs(x(i) + 2*x(8) - i/4 - 4))';
  const outcome = solveTyped(formula, 'x[8] in [-9, 9]', '', { find }, 3000);
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, 0, find === 'all' ? [[0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]] : []);
});

test('a ball that holds no integer point is refuted, though the variables have no upper end', () => {
  const ball = 'sum(i=1:9, 100*x(i)^2 - 98*x(i) - 2*x(i)*x(i + 1)) + 100*x(10)^2 - 98*x(10) - 2*x(1)*x(10) <= -1';
  expect(solveTyped('sum(i=1:10, i*x(i))', 'x[10] in [-100, oo]', `${ball};integer(x)`, {}, 5000).status).toBe(
    'infeasible',
  );
});

test('powers of powers are lifted without listing their factors', () => {
  const tower = Array.from({ length: 40 }).reduce((inner) => `(0.9*${inner}^2)`, 'x');
  const { columns, relax } = lifted(`y*${tower} + y`, ['x in [0.5, 1]', 'y in [1, 2]']);
  expect(Math.max(...columns.map(({ factors = [] }) => factors.length))).toBeLessThanOrEqual(64);
  expect(relax().lower).toBeCloseTo(1, 9);
});
