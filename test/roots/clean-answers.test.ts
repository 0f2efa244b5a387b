import { expect, it } from 'vitest';
import { holds } from '../support/core.ts';
import { rootsOf, system } from './support.ts';

const solve = (constraints: string | string[], variables: string, maxBoxes = 2000) =>
  rootsOf(system(constraints, variables), {}, maxBoxes);
const proved = (count: number) => ({ status: 'solved', solutions: new Array(count).fill({ unique: true }) });

it.each([
  ['tan(x) = x', 0],
  ['x^3 - 3*x^2 + 3*x = 1', 1],
  ['exp(x) = 1 + x', 0],
])('a multiple root is one box: %s', (equation, root) => {
  const { solutions } = solve(equation, 'x in [-1, 1.2]', 1e5);
  expect([solutions.length, holds(solutions[0].box, [root])]).toEqual([1, true]);
});

it.each([
  ['(1 - cos(x))/x^2 = 0.3', 2],
  ['x/(exp(x) - 1) = 2', 1],
  ['1/(x - 0.3) - 1/(x - 0.3)^2 = -2', 2],
  ['x/(x^2 - 2)^2 + 1/(x^2 - 2) = 7', 2],
])('an undefined point is ruled out: %s', (equation, count) => {
  expect(solve(equation, 'x in [-3, 3]', 1e5)).toMatchObject(proved(count));
});

it('a pole that is not ruled out is called one', () => {
  expect(solve('tan(x) + 1/cos(x) = 0.2', 'x in [1, 4]').notes).toEqual([expect.stringMatching(/^Box 1 .* a pole/)]);
});

it.each([
  ['x^3 - 2*x - 5 = 0', 1],
  ['exp(x) = x^4', 3],
  ['2^x = x^2', 3],
  ['(x^2 + 3)/(x^2 + x + 1) = 2', 2],
])('no root lies far out: %s', (equation, count) => {
  expect(solve(equation, 'x', 300)).toMatchObject(proved(count));
});

it('a bistable switch has three states in the whole quadrant', () => {
  const equations = ['8*u^2.5/(3^2.5 + u^2.5) - u + 0.1*v = 0', '2*u/(1 + u) - v = 0'];
  const { status, solutions } = solve(equations, 'u in [0, oo], v in [0, oo]', 300);
  expect([status, solutions.map(({ unique }) => unique)]).toEqual(['solved', [false, true, true]]);
});

it('a region of roots does not coarsen the search elsewhere', () => {
  // Every x ≤ 0 is a root, and so are the multiples of π/1000.
  const { solutions } = solve('max(x, 0)*sin(1000*x) = 0', 'x in [-100, 30]', 1e5);
  expect(solutions.filter(({ unique }) => unique).length).toBeGreaterThan(9000);
});
