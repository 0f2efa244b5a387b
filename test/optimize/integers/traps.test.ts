// Problems on which a rule for continuous variables would lose the integer minimizer, or offer a fractional point.
import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import { DEVICES } from '../../../src/optimize/loop/parts.ts';
import { expectEncloses, searchOf, solveTyped } from '../../support/interval-search.ts';

const TRAPS: [trap: string, objective: string, variables: string, constraints: string, number, number[][]][] = [
  ['a slope at the minimizer', '(n - 3.25)^2', 'n in [-50, 50]', 'integer(n)', 0.0625, [[3]]],
  ['a tie beside the stationary point', '(n - 0.5)^2', 'n in [-9, 9]', 'integer(n)', 0.25, [[0], [1]]],
  ['concavity at the minimizer', 'cos(2*pi*n) + (n - 2)^2/8', 'n in [-9, 9]', 'integer(n)', 1, [[2]]],
  [
    'a valley',
    '(x - n/2)^2 + (x - 1.25)^2/4',
    'n in [-9, 9]; x in [-9, 9]',
    'integer(n)',
    0.0125,
    [
      [2, 1.05],
      [3, 1.45],
    ],
  ],
  ['a period that is no integer', 'sin(n)', 'n in [0, 40]', 'integer(n)', Math.sin(11), [[11]]],
  [
    'equal parts of unequal kinds',
    '(n - 0.25)^2 + (x - 0.25)^2',
    'n in [0, 1]; x in [0, 1]',
    'integer(n)',
    0.0625,
    [[0, 0.25]],
  ],
  ['a pole between integers', '1/(n - 2.5)', 'n in [0, 9]', 'integer(n)', -2, [[2]]],
  ['an unbounded range', '(n - 1000.25)^2', 'n in [-oo, oo]', 'integer(n)', 0.0625, [[1000]]],
  [
    'an equality that the integer could solve',
    'x',
    'n in [0, 9]; x in [0.1, 0.9]',
    'integer(n); 8*n + x = 16.5',
    0.5,
    [[2, 0.5]],
  ],
  [
    'a row met exactly in tenths',
    '-m - n',
    'm in [0, 1]; n in [0, 1]',
    'integer(m, n); 0.1*m + 0.2*n <= 0.3',
    -2,
    [[1, 1]],
  ],
  ['a switch', 'b - x', 'b in [0, 1]; x in [0, 0.5]', 'binary(b); x <= 10*b', 0, [[0, 0]]],
];

describe.each(TRAPS)('%s', (_, objective, variables, constraints, minimum, minimizers) => {
  const check = (settings: object) => {
    let outcome!: ReturnType<typeof solveTyped>;
    // A search that has lost every minimizer says so by an error.
    expect(() => {
      outcome = solveTyped(objective, variables, constraints, settings);
    }).not.toThrow();
    expect(outcome.status, JSON.stringify(settings)).toBe('solved');
    expectEncloses(outcome, minimum, minimizers);
    expect(minimizers.map(([n]) => n)).toContain(outcome.point?.[0]);
  };
  test('under each preset', () => {
    for (const preset of Object.keys(PRESETS)) check({ preset });
  });
  test('under each device', () => {
    for (const device of Object.keys(DEVICES.entries))
      check({ preset: 'hansen', form: 'mean-value', devices: [device] });
  });
});

test('bounds round inward exactly', () => {
  const range = 'n in [1.00000000000000000000001, 4.99999999999999999999999]';
  expect(solveTyped('n', range, 'integer(n)').value).toEqual([2, 2]);
  expect(solveTyped('-n', range, 'integer(n)').point).toEqual([4]);
  expect(solveTyped('n', 'n in [-pi, pi]', 'integer(n)').point).toEqual([-3]);
  expect(solveTyped('-n', 'n in [-pi, -0.5]', 'integer(n)').point).toEqual([-1]);
});

test('a problem with only fractional points is infeasible', () => {
  expect(solveTyped('n', 'n in [0.2, 0.8]', 'integer(n)').status).toBe('infeasible');
  expect(solveTyped('m', 'm in [0, 9]; n in [0, 9]', 'integer(m, n); 2*m + 2*n = 7').status).toBe('infeasible');
});

test('a row that fails by less than rounding is not met', () => {
  const outcome = solveTyped('-n', 'n in [0, 5]', 'integer(n); 0.1*n <= 0.29999999999999999999');
  expect(outcome).toMatchObject({ status: 'solved', point: [2] });
  expect(outcome.solutions).toEqual([{ box: [[2, 2]], unique: true }]);
});

test('rows that an integer turns into one equality are proved together', () => {
  const rows = 'binary(b); y - 0.3*x <= 9*(1 - b); 0.3*x - y <= 9*(1 - b); x^2 <= 2';
  const outcome = solveTyped('-y - 9*b', 'b; x in [0, 5]; y in [0, 5]', rows, { find: 'value' });
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -9 - 0.3 * Math.SQRT2);
});

test.each([0, 0.001])('rows that miss each other by less than rounding give no point, with a band of %d', (eqTol) => {
  const rows = `binary(b); y - 0.3*x = 1 - b; y - 0.3*x >= ${eqTol} + 1e-30*b`;
  const { point } = solveTyped('x - b', 'b; x in [1, 5]; y in [0, 5]', rows, { find: 'value', eqTol }, 300);
  expect(point?.[0]).toBe(0);
});

test.each([
  ['x in [135000, 135020]; y in [135000, 135020]', 'x^3 = y^3 + 1'],
  ['x in [135000, 139000]; y in [135000, 139000]', 'x^3 = y^3 + 1'],
  ['x in [2, 2]; y in [2, 1e16]', 'x*y = 1009*9999999999971'],
  ['x in [1, 40]; y in [0, 0]', 'tanh(x) = 1'],
])('an equality that only rounding hides is not relaxed: %s; %s', (variables, equality) => {
  expect(solveTyped('x', variables, `integer(x, y); ${equality}`, {}, 300).point).toBeNull();
});

test('a proof of feasibility does not move an integer, though it is the best pivot', () => {
  const subjectTo = ['integer(n)', 'n + x = 2.25'];
  const [part] = searchOf(inlineProblem({ minimize: 'n', variables: { n: [0, 9], x: [0.1, 0.5] }, subjectTo })).parts;
  const proof = part.feasibilityProof(part.rows.exact);
  expect(proof.holdsNear(part.inCore([2, 0.375]))).toBe(true);
  expect([proof.box.lo(0), proof.box.hi(0)]).toEqual([2, 2]);
});

test('a cut among large integers loses none that is no double', () => {
  const { value } = solveTyped('abs(n - 2^53 - 1)', 'n in [2^53 - 8, 2^53 + 8]', 'integer(n)');
  expect(value?.[0]).toBeLessThanOrEqual(0);
});

test('each optimal assignment is a solution of its own, however wide the range', () => {
  const { solutions } = solveTyped('max(abs(n - 1e6), 50)', 'n in [-1e7, 1e7]', 'integer(n)');
  expect(solutions).toEqual(
    Array.from({ length: 101 }, (_, k) => ({ box: [[999_950 + k, 999_950 + k]], unique: true })),
  );
});

test('a minimizer on a constraint is proved unique for its assignment, and exactly feasible', () => {
  const rows = 'integer(n); x^2 + n^2 <= 7';
  const { solutions, feasible } = solveTyped('-x - n', 'n in [0, 5]; x in [0, 5]', rows, { proveFeasible: true });
  expect(solutions).toMatchObject([{ box: [[2, 2], expect.anything()], unique: true }]);
  expect(feasible?.box[0]).toEqual([2, 2]);
});

test('a fractional start is not taken for a point', () => {
  for (const rows of ['integer(n)', 'integer(n); n^2 <= 9'])
    expect(solveTyped('(n - 0.25)^2', 'n in [0, 5]', rows, { start: [0.25] }).point).toEqual([0]);
});
