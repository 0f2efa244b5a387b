import { expect, test } from 'vitest';
import { boxIn } from '../../../src/numerics/boxes/starting-box.ts';
import { rig } from '../devices/rig.ts';

function solve(formula: string, variables: string, start: number[], runs = 1) {
  const { search, core, ledger } = rig(formula, variables);
  const method = search.interiorPoint();
  const ranges = boxIn(core, search.rows?.exact ?? [{ lo: 0, hi: 0 }]);
  let steps = 0;
  for (let run = 0; run < runs; run++) {
    expect(method.begin(search.context.domain.inner, ranges, search.inCore(start), 1)).toBe(true);
    for (steps = 1; method.step(); ) steps++;
  }
  return { method, steps, ledger };
}

const HS71 = 'a*d*(a + b + c) + c; a*b*c*d >= 25; a^2 + b^2 + c^2 + d^2 = 40';
const HS71_BOX = 'a in [1, 5]; b in [1, 5]; c in [1, 5]; d in [1, 5]';

test.each([
  ['problem 71 of Hock and Schittkowski', HS71, HS71_BOX, [1, 5, 5, 1], 17.0140173],
  ['a curved valley', '100*(y - x^2)^2 + (1 - x)^2', 'x; y', [-1.2, 1], 0],
  ['a start beside a maximizer', 'x + y; x^2 + y^2 = 2', 'x; y', [1, 1.01], -2],
  ['dependent rows', 'x + y; x^2 + y^2 = 2; (x^2 + y^2)^2 = 4', 'x; y', [0.3, -2], -2],
  ['rows that leave no interior', '(x - 1)^2 + (y - 2)^2; x*y <= 0', 'x in [0, 5]; y in [0, 5]', [0.1, 3], 1],
  [
    'rows whose tangents contradict the bounds',
    'x; x^2 - y = 1; x - z = 0.5',
    'x; y in [0, oo]; z in [0, oo]',
    [-2, 1, 1],
    1,
  ],
  ['units far apart', '1e-6*x + 1e4*y; x*y >= 100', 'x in [0, 1e7]; y in [0, 1e-3]', [1, 1e-9], 2],
  ['a step that leaves the domain', 'x - ln(x - 5) + y^2', 'x in [0, 99]; y', [50, 3], 6],
])('the interior-point method converges on %s', (_, formula, variables, start, minimum) => {
  const { method, steps } = solve(formula, variables, start);
  expect(method.hasConverged).toBe(true);
  expect(method.value).toBeCloseTo(minimum, 6);
  expect(steps).toBeLessThan(60);
});

test('it gives up on rows that cannot be met', () => {
  const { method, steps } = solve('x + y; x^2 + y^2 <= 1; x + y >= 3', 'x; y', [0, 0]);
  expect(method.hasConverged).toBe(false);
  expect(steps).toBeLessThan(60);
});

test('it compiles the Hessians only in a long search, and takes the same steps with them', () => {
  const [short, long] = [1, 200].map((runs) => solve(HS71, HS71_BOX, [1, 5, 5, 1], runs));
  expect([short.ledger.hessian > 0, long.ledger.hessian > 0]).toEqual([false, true]);
  expect(long.steps).toBe(short.steps);
  expect(long.method.value).toBeCloseTo(short.method.value, 9);
});
