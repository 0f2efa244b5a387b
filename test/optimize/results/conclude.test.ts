import { expect, test } from 'vitest';
import { expectEncloses, problemOf, runSearch, searchOf } from '../../support/interval-search.ts';

const SQUARE = { x: [-1, 1], y: [-1, 1] } as const;
const uniqueness = (formula: string, preset = 'auto') =>
  runSearch(problemOf(formula, SQUARE), { preset }).solutions.map(({ unique }) => unique);

test('a minimizer on every splitting plane is reported once', () => {
  expect(uniqueness('x^2 + y^2 + x*y', 'tapamo')).toEqual([true]);
});

test('a minimizer that the slope pins to a face is unique', () => {
  expect(uniqueness('x + (y - x/2)^2')).toEqual([true]);
});

test.each([
  ['a line of minimizers', '(x - y)^2'],
  ['a face of minimizers', 'x + 0*y*x'],
  ['an unused variable', 'x^2'],
  ['a kink', 'abs(x) + abs(x - y)'],
])('%s is never called unique', (_, formula) => {
  expect(uniqueness(formula)).toEqual([false]);
});

test('two minimizers closer than the resolution are not called one', () => {
  const outcome = runSearch(problemOf('(x^2 - 1e-12)^2 + (y - x)^2', SQUARE));
  expectEncloses(
    outcome,
    0,
    [-1e-6, 1e-6].map((x) => [x, x]),
  );
  for (const { box, unique } of outcome.solutions) expect(unique && box[0][0] < 0 && box[0][1] > 0).toBe(false);
});

test('a local minimizer within the tolerance is refined away', () => {
  const outcome = runSearch(problemOf('(x^2 - 0.25)^2 + 1e-9*x + (y - x)^2', SQUARE));
  expect(outcome.solutions).toHaveLength(1);
  expect(outcome.solutions[0].box[0][1]).toBeLessThan(0);
});

test('an ill-conditioned minimizer is still proved unique', () => {
  const fit = problemOf('sum(i=1:9, (a*exp(-b*i/30) + c - 1/(1 + i/30))^2)', { a: [0, 5], b: [0.1, 5], c: [-2, 2] });
  expect(runSearch(fit).solutions.map(({ unique }) => unique)).toEqual([true]);
});

test.each([
  'x^2*sin(y + 4) + y/10 + (x - 0.3)^2*3 + y^2',
  'exp(x - 0.3*y) - x + cosh(y - 0.2)',
  '100 + (x - 0.1)^2 + (y - x/3)^2 + sin(x*y)/5',
])('the best point of %s lies in its proved box', (formula) => {
  const { status, point, solutions } = runSearch(problemOf(formula, SQUARE));
  expect([status, solutions.length, solutions[0].unique]).toEqual(['solved', 1, true]);
  expect(solutions[0].box.map(([lo, hi], i) => point && lo <= point[i] && point[i] <= hi)).toEqual([true, true]);
});

test('a list too long to cover by hulls is covered by the domain, and keeps its bound', () => {
  const search = searchOf(problemOf('(x^2 - 0.25)^2 + y^2 + x*y*(y - y)', SQUARE), { preset: 'moore-skelboe' });
  search.seed();
  search.work(30);
  const bound = search.lowerBound();
  search.abandon(0);
  const outcome = search.conclude();
  expect(outcome).toMatchObject({ status: 'stopped', solutions: [{ box: [SQUARE.x, SQUARE.y], unique: false }] });
  expect(outcome.value?.[0]).toBe(bound);
  expectEncloses(outcome, 0, [[0.5, 0]]);
});
