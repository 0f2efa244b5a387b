// Whole searches that the plain search could not finish.
import { expect, test } from 'vitest';
import { expectEncloses, runSearch, searchOf } from '../../support/interval-search.ts';
import { all, chain, EGG_HOLDER, link, NAMED, sparse } from './problems.ts';

/** The published minimum is −8291.2400675. */
const EGG_HOLDER_MINIMUM = [-8291.24006755, -8291.24006745];
const meetsEggHolder = ([lo, hi]) => lo <= EGG_HOLDER_MINIMUM[1] && hi >= EGG_HOLDER_MINIMUM[0];

test('auto solves Egg Holder in 10 variables, and proves its minimizer unique', () => {
  const { status, value, solutions } = runSearch(sparse(EGG_HOLDER, 'x[10] in [-512, 512]'));
  expect([status, solutions.map(({ unique }) => unique)]).toEqual(['solved', [true]]);
  expect(meetsEggHolder(value)).toBe(true);
});

test('both minimizers of a chain are found, and proved unique', () => {
  const outcome = runSearch(sparse(chain(8), 'x[8] in [-2, 2.5]'), NAMED, 20_000);
  expect([outcome.status, outcome.solutions.map(({ unique }) => unique)]).toEqual(['solved', [true, true]]);
  expectEncloses(outcome, -7, [all(8, 1), all(8, -1)]);
});

test('two minimizers that are close together are both kept', () => {
  const minimize = '1e6*(x(1)^2 - 1e-4)^2 + sum(i=1:5, (x(i + 1) - x(i))^2 + 1 - cos(9*x(i + 1) - 9*x(i)))';
  const outcome = runSearch(sparse(minimize, 'x[6] in [-2, 2.5]'), { ...NAMED, devices: ['elimination'] }, 2000);
  expectEncloses(outcome, 0, [all(6, 0.01), all(6, -0.01)]);
});

test('a minimizer on a face, at kinks and on a constraint', () => {
  const minimize = `${chain(10)} + sum(i=1:3, abs(x(3*i) - 1))`;
  const outcome = runSearch(sparse(minimize, 'x[10] in [-2, 1]', { subjectTo: ['x(4) + x(5) >= 2'] }), NAMED, 20_000);
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -9, [all(10, 1)]);
});

test('a chain of integers agrees with dynamic programming', () => {
  const values = Array.from({ length: 41 }, (_, k) => k - 20);
  let least = values.map(() => 0);
  for (let i = 1; i < 15; i++)
    least = values.map((b) => Math.min(...values.map((a, k) => least[k] + Math.sin(a * b + i * a))));
  const problem = sparse('sum(i=1:14, sin(x(i)*x(i + 1) + i*x(i)))', 'x[15] in [-20, 20]', {
    subjectTo: ['integer(x)'],
  });
  const { status, value } = runSearch(problem, { find: 'value' }, 20_000);
  expect(status).toBe('solved');
  expect(value[1]).toBeCloseTo(Math.min(...least), 5);
});

test('a hub is branched on when its tables do not fit, and they keep to the memory', () => {
  const memoryBytes = 3e6;
  const fan = sparse(`${chain(7)} + sum(i=1:7, ${link('x(8)', 'x(i)')})`, 'x[8] in [-2, 2.5]');
  const search = searchOf(fan, { ...NAMED, memoryBytes });
  search.seed();
  search.work(40_000);
  const outcome = search.conclude();
  expect(search.parts[0].context.tableBytes).toBeGreaterThan(0.2 * memoryBytes);
  expect(search.parts[0].context.tableBytes).toBeLessThan(0.6 * memoryBytes);
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -13, [all(8, 1), all(8, -1)]);
});

test('a stopped run is true, and another search finishes its boxes', () => {
  const problem = sparse(chain(8), 'x[8] in [-2, 2.5]');
  const first = searchOf(problem, NAMED);
  first.seed();
  while (first.length > 0 && first.parts[0].context.policy.leastValue < -9) first.work(1);
  const second = searchOf(problem, NAMED);
  second.absorb(first.findings());
  second.accept(first.items());
  const stopped = first.conclude();
  expect(stopped.status).toBe('stopped');
  expect(stopped.value[0]).toBeGreaterThanOrEqual(-9);
  expectEncloses(stopped, -7, [all(8, 1), all(8, -1)]);
  second.work(20_000);
  const resumed = second.conclude();
  expect(resumed.status).toBe('solved');
  expectEncloses(resumed, -7, [all(8, 1), all(8, -1)]);
});

test('a problem that is too wide takes the same work as without the device', () => {
  const dense = sparse(
    'sin(9*sum(i=1:6, x(i)^2))*cos(7*x(1)*x(2)) + sum(i=1:5, sin(9*x(i)*x(i + 1)))',
    'x[6] in [-9, 9]',
  );
  const [without, beside] = [['monotonicity'], ['elimination', 'monotonicity']].map(
    (devices) => runSearch(dense, { preset: 'tapamo', devices }, 2000).counters,
  );
  expect([beside.f, beside.gradient]).toEqual([without.f, without.gradient]);
  expect(beside.effort).toBeLessThan(1.05 * without.effort);
});
