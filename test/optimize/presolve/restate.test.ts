import { describe, expect, test } from 'vitest';
import { inFewerQuantities } from '../../../src/optimize/presolve/quantities.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { expectEncloses, problemOf, runSearch, solveTyped } from '../../support/interval-search.ts';

const UNIT = 'x in [0, 1]; y in [0, 1]';
const { PI, SQRT2, log } = Math;

describe('what people type is solved', () => {
  test.each([
    ['x*(ln(x) - 1)', 'x in [0, 2]', '', -1],
    ['x*ln(x/0.3) + (1 - x)*ln((1 - x)/0.7)', 'x in [0, 1]', '', 0],
    ['-x*ln(1/x) + (x - 1)*ln(1/(1 - x))', 'x in [0, 1]', '', -log(2)],
    ['x*ln(x/(x + y)) + y*ln(y/(x + y))', UNIT, '', -2 * log(2)],
    ['1/(x - 0.1) + x', 'x in [0.1, 5]', '', 2.1],
    ['(x - sqrt(2))^-1 + x', 'x in [sqrt(2), 5]', '', 2 + SQRT2],
    ['tan(x) - 2*x', 'x in [0, pi/2]', '', 1 - PI / 2],
    ['-1/sin(pi*x)', 'x in [1, 2]', '', 1],
    ['1/(1 - x - y) + 1/x + 1/y', UNIT, 'x + y <= 1', 9],
    ['1/(1 - x - y) + 1/x + 1/y', `${UNIT}; z in [0, 1]`, 'x + y + z = 1', 9],
    ['a + b', 'a; b', '2*a + b >= 3; a + 3*b >= 4', 2],
    ['a + pi*b', 'a; b', '2*a + b >= 3; a + 5*b >= 4', (11 + 5 * PI) / 9],
    ['x - y', 'x; y', 'x >= y^2', -0.25],
    ['x - 2*y', 'x; y', 'x >= exp(y)', 2 - 2 * log(2)],
    ['max(a + b - 1, 2 - a, 2 - b)', 'a; b', '', 1],
    ['r^2 + r*h', 'r in [0, oo]; h in [0, oo]', 'r^2*h = 2', 3],
    ['sin(x) + cos(x)', 'x', '', -SQRT2],
    ['cos(pi*x) + cos(pi*x/3)', 'x in [0.1, oo]', '', -2],
    ['(a*b*c - 1)^2 + (2*a*b*c - 3)^2', 'a in [0, 5]; b in [0, 5]; c in [0, 5]', '', 0.2],
  ])('%s for %s, %s', (objective, variables, constraints, minimum) => {
    const outcome = solveTyped(objective, variables, constraints);
    expect(outcome.status).toBe('solved');
    expect(outcome.value?.[0]).toBeLessThan(minimum + 1e-14);
    expect(outcome.value?.[1]).toBeGreaterThan(minimum - 1e-14);
  });

  test.each([
    ['2/(q - 1)', 'q in [0, 3]', '(q - 1)^2 <= 0'],
    ['a', 'a; b', 'a - b >= 1; b - a >= 1'],
  ])('%s for %s, %s is refuted', (objective, variables, constraints) => {
    expect(solveTyped(objective, variables, constraints).status).toBe('infeasible');
  });
});

describe('no bound is claimed where there is none', () => {
  test.each([
    ['1/(x - 0.1)', 'x in [0.09999999999999999999, 1]', ''],
    ['tan(x)', 'x in [0, 1.57079632679489662]', ''],
    ['1/(1 - x - y)', UNIT, 'x + y <= 1.00000000000000001'],
    ['y^3 - x', 'x; y in [-oo, 1]', 'x <= 0'],
    ['-1/(x + y - 1)', UNIT, 'x + y <= 1.00000000000000001'],
    ['a + b', 'a; b', '2*a + b >= 3; 1.00000000000000001*a + b >= 0'],
    ['x - y^3', 'x; y', 'x >= y^2'],
    ['x + y^3', 'x in [0, 1]; y', 'y^3 <= x'],
    ['sin(x) + x/1e9', 'x', ''],
  ])('%s for %s, %s', (objective, variables, constraints) => {
    expect(solveTyped(objective, variables, constraints, {}, 60).value?.[0]).toBe(-Infinity);
  });

  test('nor by an equality that has a band', () => {
    expect(solveTyped('1/(1 - x - y)', UNIT, 'x + y = 1', { eqTol: 1e-8 }, 300).value?.[0]).toBe(-Infinity);
  });
});

describe('restating keeps the domain', () => {
  test.each([
    ['(x + 0*sqrt(x - 0.5))*ln(x)', 'x in [0, 1]', 0.5 * log(0.5)],
    ['x*ln(x/y)', 'x in [-1, 0]; y in [-1, -0.5]', -log(2)],
  ])('of %s for %s', (objective, variables, minimum) => {
    expectEncloses(solveTyped(objective, variables), minimum);
  });

  test('of a divisor within a divisor', () => {
    expect(solveTyped('x*ln(x)/(2/(0*y))', UNIT).status).toBe('infeasible');
  });
});

describe('a periodic variable', () => {
  test('has its repetitions in one more box', () => {
    const outcome = solveTyped('sin(x)', 'x');
    expect(outcome.solutions.map(({ unique }) => unique)).toEqual([true, false]);
    expectEncloses(outcome, -1, [[-PI / 2], [1.5 * PI]]);
    expect(outcome.notes.join()).toContain('x, with period 6.283185307');
  });

  test('is searched over the common period of its terms', () => {
    expectEncloses(solveTyped('cos(x) + cos(x/7)', 'x'), -2);
    expectEncloses(solveTyped('cos(x/7) + cos(x)', 'x'), -2);
  });

  test('is not periodic if a constraint is not', () => {
    expectEncloses(solveTyped('sin(x)', 'x', 'x >= 100', { find: 'value' }), -1);
  });

  test('keeps its range under the basic presolve', () => {
    expect(solveTyped('sin(x)', 'x', '', { presolve: 'basic' }, 50).notes.join()).not.toContain('period');
  });
});

describe('a formula in fewer quantities', () => {
  const reduced = (formula: string, variables: string) => {
    const { task } = decompositionOf(problemOf(formula, variables.split(';')), { rewrite: false, separate: false })
      .parts[0];
    return inFewerQuantities(task)?.task.domain.outer;
  };

  test.each([
    ['sin(x - 2*y) + (2*x - 4*y)^2', UNIT, [{ lo: -2, hi: 1 }]],
    ['sin(x*y^2) + 3*y*x*y', 'x in [1, 2]; y in [-1, 3]', [{ lo: 0, hi: 18 }]],
    ['sin(x*y) + x', UNIT, undefined],
    ['sin(x^2*y/x) + x*y', 'x in [1, 2]; y in [0, 1]', [{ lo: 0, hi: 2 }]],
  ])('%s', (formula, variables, box) => {
    const found = reduced(formula, variables);
    expect(found?.length).toBe(box?.length);
    for (const [i, { lo, hi }] of (box ?? []).entries()) expect(found?.[i]).toEqual({ lo, hi });
  });

  test('fits growth over years far from 0', () => {
    const formula = [2019, 2020, 2021].map((year, k) => `(a*exp(b*${year}) - ${100 * 1.25 ** k})^2`).join(' + ');
    const { status, point } = solveTyped(`${formula} + 1`, 'a in [0, 1000]; b in [0, 1]', '', { find: 'value' });
    expect(status).toBe('solved');
    expect(point?.[1]).toBeCloseTo(log(1.25), 4);
  });

  test('gives no more than a bound, since the quantities may not be free to vary', () => {
    const formula = '(x - y - 2)^2 + (y - z - 2)^2 + 0*(x - z)';
    expectEncloses(runSearch(problemOf(formula, ['x in [0, 1]', 'y in [0, 1]', 'z in [0, 1]'])), 4.5);
  });
});
