import { describe, expect, test } from 'vitest';
import { expectEncloses, solveTyped } from '../../support/interval-search.ts';
import { Random } from '../../support/random.ts';

const sum = (n: number, term: (i: number) => string) => Array.from({ length: n }, (_, i) => term(i + 1)).join(' + ');
const CUBE = 'x in [-2, 2]; y in [-2, 2]; z in [-2, 2]';

describe('a convex problem closes at its first box, with its minimizer proved unique', () => {
  test.each([
    [
      'a portfolio',
      sum(12, (i) => sum(12, (j) => `0.5^${Math.abs(i - j)}*w(${i})*w(${j})`)),
      'w[12] in [0, 1]',
      `${sum(12, (i) => `w(${i})`)} = 1`,
      3 / 14,
    ],
    [
      'an entropy',
      sum(10, (i) => `p(${i})*ln(p(${i}))`),
      'p[10] in [0, 1]',
      `${sum(10, (i) => `p(${i})`)} = 1`,
      -Math.log(10),
    ],
    ['a linear objective on a ball', sum(9, (i) => `x(${i})`), 'x[9]', `${sum(9, (i) => `x(${i})^2`)} <= 4`, -6],
    ['a log-sum-exp', `ln(${sum(8, (i) => `exp(x(${i})) + exp(-x(${i}))`)})`, 'x[8] in [-3, 5]', '', Math.log(16)],
    [
      'an objective that an equality defines',
      't',
      `${CUBE}; t in [-99, 99]`,
      't = exp(x) - x + (x - y)^2 + (y - z)^2',
      1,
    ],
    ['free variables', 'x^2 + y^2 + z^2 + x*y + y*z - x - z', 'x; y; z', '', -1],
  ])('%s', (_, objective, variables, constraints, minimum) => {
    const outcome = solveTyped(objective, variables, constraints, {}, 200);
    expect(outcome).toMatchObject({ status: 'solved', solutions: [{ unique: true }] });
    expectEncloses(outcome, minimum);
    const { status, counters } = solveTyped(objective, variables, constraints, { find: 'value' });
    expect([status, counters.boxes]).toEqual(['solved', 1]);
  });
});

describe('the local solution is not taken for the answer', () => {
  test.each([
    ['if a form is barely indefinite', 'x^2 + 2.0001*x*y + y^2 + z^2', CUBE, '', -4e-4, [2, -2, 0]],
    ['if a term is convex on a part of the box', 'x^3 - 0.75*x + y^2 + z^2', CUBE, 'x + y + z <= 9', -6.5, [-2, 0, 0]],
    [
      'if a curved equality pulls the wrong way',
      '(x - 0.1)^2 + y^2 + z^2',
      CUBE,
      'x^2 + y^2 + z^2 = 1',
      0.81,
      [1, 0, 0],
    ],
    ['on a kink', 'max(x, -2*x) + (y - x)^2 + (z - y)^2', CUBE, '', 0, [0, 0, 0]],
    ['at the edge of a domain', 'x^1.5 + x + (y - x)^2 + (z - y)^2', CUBE, '', 0, [0, 0, 0]],
    ['if the minimizers fill a line', '(x - y)^2 + (y - z)^2', CUBE, '', 0, [1.9, 1.9, 1.9]],
  ])('%s', (_, objective, variables, constraints, minimum, minimizer) => {
    const outcome = solveTyped(objective, variables, constraints);
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, minimum, [minimizer]);
  });
});

test('a random convex problem keeps its planted minimizer', () => {
  const random = new Random(2);
  for (let trial = 0; trial < 25; trial++) {
    const at = [0, 1, 2].map(() => (random.below(13) - 6) / 4);
    const offset = (i: number) => `(${'xyz'[i - 1]} - (${at[i - 1]}))`;
    const affine = () => `(${sum(3, (i) => `(${random.below(7) - 3})*${offset(i)}`)})`;
    // Each is convex, and 0 with no slope at the point.
    const bowl = () =>
      random.pick([(u) => `${u}^2`, (u) => `exp(${u}) - 1 - ${u}`, (u) => `sqrt(1 + ${u}^2) - 1`])(affine());
    const [active, equality] = [affine(), affine()];
    const objective = `${bowl()} + ${bowl()} + (${sum(3, (i) => `${offset(i)}^2`)})/8 - ${random.below(3)}*${active} + ${equality}`;
    const constraints = `${bowl()} + ${active} <= 0; ${bowl()} <= 1; ${equality} = 0`;
    const outcome = solveTyped(objective, CUBE, constraints, {}, 3000);
    expectEncloses(outcome, 0, [at]);
  }
});

test.each(['value', 'all'] as const)('a convex Lagrangian closes a problem whose rows are not convex: %s', (find) => {
  const objective = `${sum(9, (i) => `x(${i})*x(${i + 1})`)} + ${sum(10, (i) => `(${(-1) ** i})*x(${i})`)} + x(1)*x(10)`;
  const sphere = `${sum(10, (i) => `x(${i})^2`)} = 10`;
  const outcome = solveTyped(objective, 'x[10] in [-4, 4]', sphere, { find }, 300);
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -20, find === 'all' ? [Array.from({ length: 10 }, (_, i) => (-1) ** i)] : []);
});
