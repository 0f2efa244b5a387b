// Points at which Newton's method cannot solve every active row, so that fractions must show the others to hold.
import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { FixedRows } from '../../../src/optimize/constraints/fixed-rows.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { expectEncloses, solveTyped } from '../../support/interval-search.ts';
import { Random } from '../../support/random.ts';

const UNIT = 'x in [0, 1]; y in [0, 1]; z in [0, 1]';

describe('a point is proved feasible', () => {
  test.each([
    [
      'where a balance is stated twice, as in pooling',
      'u^2 + 2*v^2 + (f - sqrt(2))^2',
      'p in [0, 1]; q in [0, 1]; f in [0, 9]; u in [0, 9]; v in [0, 9]',
      'p + q = 1; u = p*f; v = q*f; u + v = f',
      0.8,
    ],
    [
      'at a degenerate vertex of decimal bounds',
      'z',
      'x in [0, 0.3]; y in [0, 0.7]; z in [0, 2]',
      'x + y = 1; z^2 = 2*(x + y)',
      Math.SQRT2,
    ],
    [
      'where a row follows only by division',
      'z',
      'x in [1, 2]; y in [0.1, 2]; z in [0, 9]',
      'x^2 = 2; (x + 1)*y = 1; (x + 1)*z = 2; z = 2*y*(1 + z - 2*y)',
      2 / (1 + Math.SQRT2),
    ],
    ['where a flow is shut off', 'x + y - z', UNIT, 'x*sqrt(y + 2) = 0; x*z = y; exp(z) = 2 + y', -Math.LN2],
    [
      'where circles just fit',
      'a',
      'x in [0, 3]; y in [0, 3]; u in [0, 1]; v in [0, 1]; a in [0, 9]',
      'x^2 + u^2 >= 2.25; y^2 + v^2 >= 2.25; x <= y; y <= 1.5; u + v <= 0; a = x + y + pi',
      3 + Math.PI,
    ],
  ])('%s', (_, objective, variables, constraints, minimum) => {
    const outcome = solveTyped(objective, variables, constraints, { find: 'value', eqTol: 0 }, 2000);
    expect(outcome).toMatchObject({ status: 'solved', equalities: 'exact' });
    expectEncloses(outcome, minimum);
  });

  test('where integers make a sine vanish', () => {
    const outcome = solveTyped('(n - 2.4)^2', 'n in [-9, 9]', 'integer(n); sin(pi*n) = 0; cos(pi*n) <= -1');
    expect(outcome).toMatchObject({ status: 'solved', point: [3] });
  });
});

describe('where rounded data make the equalities contradict each other', () => {
  const VARIABLES = 'b; f in [1, 9]; u in [0, 9]; v in [0, 9]';
  const SPLIT = 'binary(b); u = 0.333333333333333*f; v = 0.666666666666666*f';

  test('a point that nearly meets them stands in, with integers too', () => {
    const outcome = solveTyped('(f - 2)^2 + b', VARIABLES, `${SPLIT}; u + v = f`, { find: 'value' });
    expect(outcome).toMatchObject({ status: 'solved', equalities: 'relaxed' });
    expect(outcome.value?.[1]).toBeCloseTo(0, 5);
  });

  test('but not for an assignment, if another meets them exactly', () => {
    const outcome = solveTyped('(f - 2)^2 + b', VARIABLES, `${SPLIT}; u + v + 1e-15*b*f = f`, { find: 'value' }, 500);
    expect(outcome.equalities).toBe('exact');
    expectEncloses(outcome, 1);
  });
});

function fixedRows(rows: string, box: number[][], vanishing: number[], variables = 'x; y; z') {
  const problem = inlineProblem({ minimize: 'x + y + z', variables: variables.split(';'), subjectTo: rows.split(';') });
  const { task } = decompositionOf(problem, { rewrite: false, separate: false }).parts[0];
  return new FixedRows(
    task,
    box.map(([lo, hi]) => ({ lo, hi })),
    vanishing,
  );
}

describe('a row is not taken to vanish', () => {
  const AROUND_ZERO = [-1, 1];

  test('by a common factor that may be 0', () => {
    const { lo, hi } = fixedRows('x*y - x*z = 0; y - z = 0', [AROUND_ZERO, AROUND_ZERO, AROUND_ZERO], [1]).enclose(2);
    expect(hi - lo).toBeGreaterThan(1);
  });

  test('by a divisor whose initial may be 0', () => {
    const rows = '(x - 0.5)*(y - z) = 0; (y - z)*(y + 3) = 0; (x - 0.5)*(x + 3) = 0';
    const fixed = fixedRows(rows, [AROUND_ZERO, AROUND_ZERO, AROUND_ZERO], [1]);
    for (const row of [2, 3]) expect(fixed.enclose(row).hi).toBeGreaterThan(1);
  });

  test('at a bound that its side does not reach', () => {
    const fixed = fixedRows(
      'x - 0.3 = 0; y - 0.7 = 0',
      [
        [0.4, 0.5],
        [0.4, 0.5],
        [0, 0],
      ],
      [],
      'x in [0.3, 1]; y in [0, 0.7]; z',
    );
    expect([fixed.enclose(1).lo > 0, fixed.enclose(2).hi < 0]).toEqual([true, true]);
  });
});

test('the enclosure of a random row holds its value where the others vanish', () => {
  const random = new Random(4);
  let exact = 0;
  for (let trial = 0; trial < 150; trial++) {
    const at = [0, 1, 2].map(() => random.below(5) - 2);
    const factor = () => random.pick(['x', 'y', 'z', '1', '(x - y)', '(z + 1)', '(y - 2*z)']);
    const valueAtPoint = (formula: string) => new Function('x', 'y', 'z', `return ${formula}`)(...at);
    const polynomial = () => `(${factor()}*${factor()} + (${random.below(5) - 2})*${factor()}*${factor()})`;
    const zeros = [polynomial(), polynomial()].map((formula) => `(${formula} - (${valueAtPoint(formula)}))`);
    const row = `${factor()}*${zeros[0]} + ${factor()}*${zeros[1]} + ${random.below(2)}*${polynomial()}`;
    const reach = random.pick([1e-9, 0.5, 3]);
    const box = at.map((x) => (random.chance(0.2) ? [x, x] : [x - reach, x + reach]));
    const { lo, hi } = fixedRows([...zeros, row].map((body) => `${body} = 0`).join(';'), box, [1, 2]).enclose(3);
    expect(lo <= valueAtPoint(row) && valueAtPoint(row) <= hi, `${row} at ${at}`).toBe(true);
    if (lo === hi) exact++;
  }
  expect(exact).toBeGreaterThan(50);
});
