import { describe, expect, test } from 'vitest';
import type { Bounds } from '../../../src/interval/bounds.ts';
import type { Objective } from '../../../src/model/problem.ts';
import { boundAlong, towardsInfinity } from '../../../src/optimize/asymptotics/approach.ts';
import { Expander } from '../../../src/optimize/asymptotics/expander.ts';
import { expectEncloses, problemOf, runSearch } from '../../support/interval-search.ts';

const solve = (formula: string, variables: string) => runSearch(problemOf(formula, variables.split(';')), {}, 60_000);

describe('a limit that interval arithmetic cannot take', () => {
  test.each([
    ['x*exp(-x^2)', 'x', -Math.sqrt(0.5 / Math.E), [-Math.SQRT1_2]],
    ['x/(1 + x^2)', 'x', -0.5, [-1]],
    ['x^2 - 2*x*y + 2*y^2 - x', 'x; y', -0.5, [1, 0.5]],
    ['1/x + ln(x)', 'x in [0, 10]', 1, [1]],
    ['1/x^12 - 2/x^6', 'x in [0, 5]', -1, [1]],
    ['x^x', 'x in [0, 2]', Math.exp(-1 / Math.E), [1 / Math.E]],
    ['x^2*ln(x)', 'x in [0, 1]', -0.5 / Math.E, [Math.exp(-0.5)]],
    ['(x^2 - 1)/(x - 1)', 'x in [0, 2]', 1, [0]],
    // The infimum is the limit at the singular point.
    ['-sin(x)/x', 'x in [-10, 10]', -1, [0]],
    ['(cos(x) - 1)/x^2', 'x in [-3, 3]', -0.5, [0]],
    ['(sin(x) - x)/x^3', 'x in [-1, 1]', -1 / 6, [0]],
    ['(ln(1 + x) - x)/x^2', 'x in [0, 2]', -0.5, [0]],
    ['(cos(0.1*x) - 1)/x^2', 'x in [-10, 20]', -0.005, [0]],
    ['1/sin(x)^2 - 1/x^2', 'x in [-2, 2.5]', 1 / 3, [0]],
    ['-sin(x)*sin(y)/(x*y)', 'x in [-3, 3]; y in [-3, 3]', -1, [0, 0]],
    ['(x^y - 1)/y - x/2', 'x in [0.5, 3]; y in [-1, 1]', -1.25, [0.5, -1]],
    // Values overflow.
    ['exp(2*x) - 3*exp(x)', 'x in [-1000, 1000]', -2.25, [Math.log(1.5)]],
    ['4^x - 4*2^x', 'x', -4, [1]],
    ['-exp(x)/(1 + exp(x))^2', 'x', -0.25, [0]],
    ['ln(exp(x) + exp(y) + exp(-x - y))', 'x; y', Math.log(3), [0, 0]],
    ['-sin(sqrt(x^2 + y^2))/sqrt(x^2 + y^2)', 'x in [-8, 8]; y in [-8, 8]', -1, [0, 0]],
  ])('%s for %s', (formula, variables, minimum, minimizer) => {
    const outcome = solve(formula, variables);
    expect(outcome.status).toBe('solved');
    expect(outcome.value?.[0]).toBeGreaterThan(minimum - 1e-3);
    expectEncloses(outcome, minimum, [minimizer]);
  });
});

describe('no finite bound is claimed where there is none', () => {
  test.each([
    ['x^2 - 2.001*x*y + y^2', 'x; y'],
    ['x^2*y^2 - x', 'x; y'],
    ['exp(x) + x/1e9', 'x'],
    ['x^2 - exp(x/1000)', 'x'],
    ['ln(x)/1e9 + 1/sqrt(x + 1)', 'x in [0, 1]'],
    ['(sin(x) - 1e-30)/x', 'x in [0, 1]'],
    ['(x - sin(x) - 1e-30*x^2)/x^3', 'x in [0, 1]'],
    ['exp(2*x) - 1e-300*exp(2.001*x)', 'x'],
    ['1/x^6 - 1e-20/x^6.01', 'x in [0, 1]'],
  ])('%s for %s', (formula, variables) => {
    expect(solve(formula, variables).value?.[0]).toBe(-Infinity);
  });
});

test('a value at the singular point itself is kept', () => {
  // Away from 0 the first term is 1, and the second is undefined on the left.
  expectEncloses(solve('sign(x)^2 + sqrt(x)*x^0.3 + x', 'x in [-1, 1]'), 0, [[0]]);
});

test('a bound far out lies below the values there', () => {
  const box: Bounds[] = [
    { lo: 8, hi: Infinity },
    { lo: -Infinity, hi: 2 },
  ];
  const { graph, objective } = problemOf('x^2 + x*y + y^2 - 9*ln(x) + 50*y*exp(-x^2 - y^2)', ['x', 'y']);
  const approach = towardsInfinity(box);
  if (!approach) expect.fail('the box does not hold the origin');
  const { bound } = boundAlong(new Expander(graph, (objective as Objective).body), box, approach, Infinity);
  expect(bound).toBeGreaterThan(-Infinity);
  expect(bound).toBeLessThan(64 - 32 + 16 - 9 * Math.log(8));
});
