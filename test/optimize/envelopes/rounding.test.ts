// A cut touches its term somewhere. There a single rounding in the wrong direction would cut off a feasible point.
import { expect, test } from 'vitest';
import type { Formula } from '../../support/formulas/formula.ts';
import { valueAt } from '../../support/formulas/truth.ts';
import { add, attempt, compare, fromDouble, mul, type Real, sign, withPrecision } from '../../support/oracle/real.ts';
import { Random } from '../../support/random.ts';
import { lifted } from './lifted.ts';

const BITS = 300;
const BOXES = 20;

const CASES = {
  product: 'x*y - 1.1*x - 1.3*y',
  'product from above': '1.1*x + 1.3*y - x*y',
  tangent: 'exp(x) - 4*x + y',
  secant: 'y - x^2 - abs(x)',
  polygon: 'sin(x) + 0.8*x + y',
  'square over a line': 'x^2/y - 2.2*x + 1.3*y',
  entropy: 'x*ln(x/y) - 1.2*x + 1.1*y',
};

/** Of a column of those cases, in which coefficients are whole and the only exponent is −1. */
function formulaOf({ kind, index, factors, operands, curve, argument, sum }): Formula {
  if (kind === 'variable') return index;
  if (kind === 'product') return factors.map(formulaOf).reduce((x, y) => ['mul', x, y], '1');
  if (kind === 'sum')
    return [...sum].map(([term, { lo }]) => ['mul', String(lo), formulaOf(term)]).reduce((x, y) => ['add', x, y]);
  if (kind === 'squareOver') return ['div', ['sqr', formulaOf(operands[0])], formulaOf(operands[1])];
  return curve.name === 'powInt' ? ['div', '1', formulaOf(argument)] : [curve.name, formulaOf(argument)];
}

test.each(Object.keys(CASES))('%s: the cuts hold exactly where they touch', (name) => {
  const problem = lifted(CASES[name], ['x in [0.5, 5]', 'y in [0.5, 5]']);
  const random = new Random(1);
  let checked = 0;
  for (let k = 0; k < BOXES; k++) {
    const box = [0, 1].map(() => [random.between(0.5, 1.2), random.between(1.8, 5)] as const);
    problem.relax(box);
    for (const { lo, entries, at } of problem.rowsOfProgram().filter(({ isCut }) => isCut)) {
      // The corners, the point of a tangent, and a point on a ray.
      const points = [...box[0].flatMap((u) => box[1].map((v) => [u, v])), [at, 1.5], [1.5, at], [at, 1]];
      for (const point of points.filter((p) => p.every((u, j) => box[j][0] <= u && u <= box[j][1]))) {
        const greatest = (): Real => {
          const terms = entries.flatMap(({ column, coefficient, radius }) => {
            const value = valueAt(formulaOf(problem.columns[column]), point.map(fromDouble));
            return [mul(fromDouble(coefficient), value), mul(fromDouble(radius * sign(value)), value)];
          });
          return terms.reduce(add);
        };
        const order = withPrecision(BITS, () => attempt(() => compare(greatest(), lo)));
        expect(order, `${JSON.stringify(entries)} ≥ ${lo} at ${point}`).not.toBe(-1);
        checked++;
      }
    }
  }
  expect(checked).toBeGreaterThan(BOXES);
});
