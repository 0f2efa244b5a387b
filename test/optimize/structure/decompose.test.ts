import { expect, test } from 'vitest';
import type { Objective } from '../../../src/model/problem.ts';
import { decompose } from '../../../src/optimize/structure/decompose.ts';
import { expectEncloses, problemOf, runSearch } from '../../support/interval-search.ts';

const CUBE = { x: [-2, 2], y: [-2, 2], z: [-2, 2] } as const;

function occurrencesOf(formula: string, variables = CUBE as Record<string, readonly [number, number]>) {
  const problem = problemOf(formula, variables);
  return decompose(problem, problem.objective as Objective, { rewrite: true, separate: true }).parts.map(
    ({ occurrences }) => occurrences,
  );
}

test('terms that share a variable stay together', () => {
  expect(occurrencesOf('-(sin(x) + 2*(x*z - y^2))/3')).toEqual(expect.arrayContaining([[[0, 2]], [[1]]]));
});

test('equal parts are solved once, but not if a bound or a digit differs', () => {
  expect(occurrencesOf('x^2 + y^2 + z^2')).toEqual([[[0], [1], [2]]]);
  expect(occurrencesOf('x^2 + y^2', { x: [-2, 2], y: [1, 2] })).toHaveLength(2);
  expect(occurrencesOf('(x - 0.1)^2 + (y - 0.10000000000000000001)^2')).toHaveLength(2);
});

test('the minimizers of the parts combine in every way', () => {
  const outcome = runSearch(problemOf('(x^2 - 1)^2 + (y^2 - 1)^2 + (z - 1)^2 + 5', CUBE));
  expectEncloses(
    outcome,
    5,
    [-1, 1].flatMap((x) => [-1, 1].map((y) => [x, y, 1])),
  );
  expect(outcome.solutions.map(({ unique }) => unique)).toEqual([true, true, true, true]);
});

test('too many combinations are reported as fewer boxes that still hold them all', () => {
  const outcome = runSearch(problemOf('sum(i=1:40, (x(i)^2 - 1)^2)', ['x[40] in [-2, 2]']));
  expectEncloses(outcome, 0, [Array.from({ length: 40 }, (_, i) => (i % 3 === 0 ? 1 : -1))]);
  expect(outcome.solutions.some(({ unique }) => unique)).toBe(false);
});

test('a term that cancels still limits the domain', () => {
  expectEncloses(runSearch(problemOf('x + sqrt(x) - sqrt(x) + y^2', CUBE)), 0, [[0, 0, 1]]);
});

test('one part without a point leaves none for the sum', () => {
  expect(runSearch(problemOf('1/x + sqrt(y - 3)', CUBE)).status).toBe('infeasible');
});

test('the parts together keep to the tolerance', () => {
  const problem = problemOf('sum(i=1:30, i*sin(i*x(i)) + x(i)^2)', ['x[30] in [-2, 2]']);
  expect(runSearch(problem, { find: 'value', tol: 1e-3 }).status).toBe('solved');
});
