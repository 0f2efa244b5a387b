import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { expectEncloses, holds, searchOf, solveTyped } from '../../support/interval-search.ts';

const SQUARE = 'x in [-2, 2]; y in [-2, 2]';
const UNIT = 'x in [0, 1]; y in [0, 1]';

describe('by default, equalities hold exactly', () => {
  test.each([
    ['far below any fixed band', '-1e7*x', UNIT, 'x*y = 1e-14; x = y', -1, [1e-7, 1e-7]],
    ['far above it', 'x + y', 'x in [0, 1e5]; y in [0, 1e5]', 'x*y = 4e8', 4e4, [2e4, 2e4]],
    ['at a vertex', 'x + 2*y', UNIT, 'x + y = 1', 1, [1, 0]],
    ['at a vertex that is no double', 'x + 2*y', 'x in [0, 0.3]; y in [0, 0.7]', 'x + y = 1', 1.7, [0.3, 0.7]],
    ['beside an active inequality', 'x + y', SQUARE, 'x^2 + y^2 = 1; x >= -0.6', -1.4, [-0.6, -0.8]],
    ['at a kink of the objective', 'abs(x) + abs(y)', SQUARE, 'x + pi*y = 1', 1 / Math.PI, [0, 1 / Math.PI]],
    ['as two inequalities', 'x^2 + y^2', UNIT, 'x + pi*y >= 1; 2*x + 2*(pi*y) <= 2', 1 / (1 + Math.PI ** 2), []],
    ['when dependent', 'x + y', SQUARE, 'x^2 + y^2 = 1; 3*x^2 + 3*y^2 = 3', -Math.SQRT2, []],
    ['when squared', 'x + y', SQUARE, '(x^2 + y^2 - 1)^2 = 0', -Math.SQRT2, []],
    ['as a sum of squares', 'x + y', SQUARE, '(x^2 - 2)^2 + abs(y - x/2) <= 0', -1.5 * Math.SQRT2, []],
    ['at a double zero', 'x + y^2', SQUARE, 'x^2 - 0.2*x + 0.01 = 0', 0.1, [0.1, 0]],
  ])('%s', (_, objective, variables, constraints, minimum, minimizer) => {
    const outcome = solveTyped(objective, variables, constraints, { proveFeasible: true });
    expect(outcome).toMatchObject({ status: 'solved', equalities: 'exact' });
    expectEncloses(outcome, minimum, [minimizer]);
    expect(outcome.feasible?.value[1]).toBeCloseTo(minimum, 5);
  });

  test('so a problem that only a band would make feasible is refuted', () => {
    expect(solveTyped('x + y', SQUARE, 'x^2 + y^2 = -1e-9').status).toBe('infeasible');
  });

  test('a problem without any says nothing of them', () => {
    expect(solveTyped('x', UNIT, 'x + y >= 1; x + y >= 0.5').equalities).toBeUndefined();
  });
});

describe('no feasible point is claimed', () => {
  test.each([
    ['beyond a bound', 'x in [0, 0.3]; y in [0, 0.7]', 'x + y = 1.00000000000000001'],
    ['beyond an inequality', SQUARE, 'x^2 = 2; y = 1; x*y >= 1.41421356237309505'],
    ['where a second equality barely fails', SQUARE, 'x^2 + y^2 = 1; (x^2 + y^2)^2 = 1.00000000000000001'],
    ['where a curve barely misses 0', SQUARE, 'x^2 - 2*x + 1.00000000000000001 = 0'],
    ['where inequalities barely exclude each other', SQUARE, 'x + y >= 1.00000000000000001; x + y <= 1'],
    ['where parallel planes barely differ', SQUARE, 'x + y = 1; 2*x + 2*y = 2.00000000000000001'],
    ['across a jump', SQUARE, 'x + 1e-17*floor(x + 0.9) = 0.100000000000000005'],
  ])('%s', (_, variables, constraints) => {
    const { equalities, point, feasible } = solveTyped('x + y', variables, constraints, { proveFeasible: true }, 2000);
    expect(point === null || equalities === 'relaxed').toBe(true);
    expect(feasible).toBeNull();
  });
});

describe('rows that only look like equalities keep their meaning', () => {
  test.each([
    ['two inequalities of one direction', 'x + y <= 1; 2*x + 2*y <= 2', -4],
    ['a square that is at least 0', '(x - 1)^2 >= 0', -4],
    ['an odd power', '(x - 1)^3 <= 0', -4],
    ['a sum of odd powers', '(x - 1)^3 + (y - 1)^3 = 0', 2],
    ['a difference of squares', '(x - 1)^2 - (y - 1)^2 = 0', -4],
    ['a dependent row with a smaller domain', 'x = y; x - y + 0*sqrt(x) = 0', 0],
  ])('%s', (_, constraints, minimum) => {
    const outcome = solveTyped('x + y + (x - y)^2/100', SQUARE, constraints);
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, minimum);
  });
});

describe('where nothing can be proved', () => {
  const TOUCHING = 'x^2 + y^2 = 1; x + y = sqrt(2)';

  test('a point within a band stands in, and the result says so', () => {
    const outcome = solveTyped('x + 2*y', SQUARE, TOUCHING);
    expect(outcome).toMatchObject({ status: 'solved', equalities: 'relaxed' });
    expect(outcome.notes.join()).toMatch(/meets every constraint within [\d.]+e-1\d/);
    expectEncloses(outcome, 3 * Math.SQRT1_2, [[Math.SQRT1_2, Math.SQRT1_2]]);
  });

  test('the residual that it states covers an inequality that was restated as an equality', () => {
    const constraints = '0.1*(pi*x - 0.1) = 0; 2*sqrt(pi*x - 0.1) <= 0; -1*(pi*x - 0.1) <= 0';
    // Only some random starts end on the side of 0.1/π where the root is defined.
    const stated = Array.from({ length: 12 }, (_, seed) =>
      solveTyped('10*(x^2 + 1)', 'x in [-1, 1]', constraints, { find: 'value', seed }),
    ).flatMap(({ notes }) => /every constraint within (\S+),/.exec(notes.join())?.[1] ?? []);
    expect(stated).not.toEqual([]);
    // The doubles nearest to it leave more than 1e-18 under the root.
    for (const residual of stated) expect(Number(residual)).toBeGreaterThan(2e-9);
  });

  test.each([
    ['1 + exp(-x)*(x - 50) = 1', 'solved'],
    ['(1 - tanh(x))*(x - 50) = 0', 'imprecise'],
    ['(1 - erf(x))*(x - 50) = 0', 'imprecise'],
    ['(x^2 - 2*x + 1.00000000000000001)*(x - 50) = 0', 'imprecise'],
  ])('a point that only rounding makes feasible cuts nothing off: %s', (constraint, status) => {
    const outcome = solveTyped('x', 'x in [0, 100]', constraint);
    expect(outcome).toMatchObject({ status, equalities: 'exact', point: [expect.closeTo(50)] });
    expectEncloses(outcome, 50, [[50]]);
  });

  test('a point that only rounding makes feasible does not stand in where there is no other', () => {
    expect(solveTyped('x', 'x in [0, 100]', '(1 - tanh(x))*(x + 50) = 0').point).toBeNull();
  });

  test('a point where a row only touches 0 stands in if no other is found', () => {
    const outcome = solveTyped('x', 'x in [0, 100]', 'cos(x + 1) = 1');
    expect(outcome).toMatchObject({ status: 'solved', equalities: 'relaxed' });
    expectEncloses(outcome, 2 * Math.PI - 1);
  });

  test('the band is scaled to the row', () => {
    const outcome = solveTyped('-1e7*x', UNIT, 'x*y = 2e-14; x = y; x^3 = 2e-14*y');
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, -Math.SQRT2);
  });

  test('not if the band is given as 0', () => {
    expect(solveTyped('x + 2*y', SQUARE, TOUCHING, { eqTol: 0 }, 2000).point).toBeNull();
  });

  test('another rank learns that the point is not proved', () => {
    const problem = inlineProblem({ minimize: 'x', variables: SQUARE.split(';'), subjectTo: TOUCHING.split(';') });
    const [finder, root] = [searchOf(problem), searchOf(problem)];
    finder.seed();
    finder.work(1000);
    root.absorb(finder.findings());
    expect(root.incumbent).toEqual(finder.incumbent);
    expect(root.conclude().equalities).toBe('relaxed');
  });
});

describe('a constrained minimizer', () => {
  test.each([
    ['on a plane', 'x^2 + 2*y^2', UNIT, 'x + y = 1', [[2 / 3, 1 / 3]]],
    ['on the rim of a disc', 'x + y', SQUARE, 'x^2 + y^2 <= 2', [[-1, -1]]],
    ['on a face', '2*x + y', 'x in [0.1, 2]; y in [0, 2]', 'x + y^2 = 1.1', [[0.1, 1]]],
    [
      'with a twin',
      'x*y',
      SQUARE,
      'x^2 + y^2 = 2',
      [
        [-1, 1],
        [1, -1],
      ],
    ],
  ])('%s is proved unique', (_, objective, variables, constraints, minimizers) => {
    const { solutions } = solveTyped(objective, variables, constraints);
    expect(solutions.map(({ unique }) => unique)).toEqual(minimizers.map(() => true));
    for (const [k, { box }] of solutions.entries()) {
      expect(box.every((side, i) => holds(side, minimizers[k][i]) && side[1] - side[0] < 1e-12)).toBe(true);
    }
  });

  test.each([
    ['a maximizer between two', '-x^2', 'y = x; x^2 <= 1e-20', [-1e-10, 1e-10]],
    ['its neighbour', '(x^2 - 1e-24)^2 + y', 'y >= 0', [-1e-12, 1e-12]],
    ['a point on an inequality that is not active', '(x - 1 - 1e-14)^2 + y^2', 'x + y >= 1', [1 + 1e-14]],
  ])('is not taken for %s', (_, objective, constraints, places) => {
    const { solutions } = solveTyped(objective, SQUARE, constraints);
    for (const x of places) expect(solutions.some(({ box }) => holds(box[0], x))).toBe(true);
  });

  test('is not pursued inside the band of an equality', () => {
    const variables = 'a in [0, 1]; b in [0, 1]; c in [0, 1]';
    const { counters } = solveTyped('a^2 + 2*b^2 + 3*c^2 + a*b', variables, 'a + b + c = 1', { eqTol: 1e-8 });
    expect(counters.boxes).toBeLessThan(500);
  });
});
