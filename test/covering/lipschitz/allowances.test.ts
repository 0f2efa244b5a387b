// Each allowance for rounding in the Lipschitz search, against exact arithmetic. In a whole search they hide each other.
import { describe, expect, test } from 'vitest';
import { Formula } from '../../../src/covering/formula.ts';
import { BOUNDINGS } from '../../../src/covering/lipschitz/bounding.ts';
import { constantOn } from '../../../src/covering/lipschitz/constant.ts';
import { Contradiction } from '../../../src/covering/lipschitz/contradiction.ts';
import { Metric } from '../../../src/covering/lipschitz/metric.ts';
import { premiseOf } from '../../../src/covering/lipschitz/premise.ts';
import { createLipschitzSearch } from '../../../src/covering/lipschitz/search.ts';
import { Simplex } from '../../../src/covering/lipschitz/simplex.ts';
import { Region } from '../../../src/covering/region.ts';
import { add, compare, div, fromDecimal, fromDouble, mul, sub } from '../../support/oracle/real.ts';
import { Random } from '../../support/random.ts';
import { GOAL, holds, lipschitz, problemOf, reports } from '../support.ts';

const random = new Random(6);
const draws = Array.from({ length: 40 }, () => [0, 1, 2].map(() => random.between(0.1, 1)));
const regionOf = (...variables) =>
  new Region(
    problemOf(() => 0, variables),
    'lipschitz',
  );
const product = (...factors) => factors.map(fromDouble).reduce(mul);
const squaredNorm = (...terms) => terms.map((term) => mul(term, term)).reduce(add);
const isAtLeast = (bound, exact) => compare(exact, bound) <= 0;
/** The decimal that is exactly this double. */
const spelt = (x) => x.toFixed(60);
const SQUARE = regionOf('x[2] in [0, 1]');
/** The metric without the slack of its places, which would hide the rest. */
const exactMetric = (region) =>
  Metric.euclidean(Object.assign(Object.create(region), { slack: region.slack.map(() => 0) }));

describe('the region', () => {
  test('is at least as wide as the box', () => {
    for (const [a, b] of draws) {
      const [width] = regionOf(`x in [-${spelt(a)}, ${spelt(3 * b)}]`).widths;
      expect(isAtLeast(width, add(fromDouble(a), fromDouble(3 * b)))).toBe(true);
    }
  });

  test('places a point within its slack, and gives a side that holds the true place', () => {
    for (const [a, b, u] of draws) {
      const region = regionOf(`x in [${spelt(a)}, ${spelt(a + b)}]`);
      const exact = add(fromDouble(a), product(u, region.widths[0]));
      const error = sub(exact, fromDouble(region.coordinate(u, 0)));
      expect(compare(mul(error, error), product(region.slack[0], region.slack[0]))).toBeLessThanOrEqual(0);
      const side = new Float64Array(2);
      region.encloseSide(u, u, 0, side);
      expect([compare(exact, side[0]) >= 0, compare(exact, side[1]) <= 0]).toEqual([true, true]);
    }
  });

  test('counts the doubt over a bound in its slack', () => {
    const region = regionOf('x in [(1e10 + pi) - 1e10, 4]');
    expect(region.slack[0]).toBeGreaterThanOrEqual(region.coordinate(0, 0) - region.domain.outer[0].lo);
  });
});

describe('the metric', () => {
  test("rounds a gradient's norm up", () => {
    for (const [a, b] of draws) {
      const norm = Metric.cubic(SQUARE).constantOf([0, a, -b, 0]);
      expect(compare(product(norm, norm), squaredNorm(fromDouble(a), fromDouble(b)))).toBeGreaterThanOrEqual(0);
    }
  });

  test('keeps a slope that underflows in its unit', () => {
    expect(Metric.cubic(regionOf('x in [0, 1e-200]')).constantOf([0, 1e-200])).toBeGreaterThan(0);
  });

  test('rounds a distance up, even one whose square underflows', () => {
    for (const [a, b] of [...draws, [1e-200, 1e-200]]) {
      const reach = exactMetric(SQUARE).reach(
        Simplex.of(
          [
            [0, 0],
            [a, b],
            [a, 0],
          ],
          1,
        ),
        Float64Array.of(0, 0),
        0,
      );
      expect(compare(product(reach, reach), squaredNorm(fromDouble(a), fromDouble(b)))).toBeGreaterThanOrEqual(0);
    }
  });

  test('adds the slack of a place to a distance', () => {
    const metric = Metric.cubic(regionOf('x in [1e15, 1e15 + 16]'));
    expect(metric.reach(Simplex.of([[0], [0.5]], 1), Float64Array.of(0), 0)).toBeGreaterThan(0.5 + 0.0625 / 16);
  });

  test("rounds an edge's weight up", () => {
    const { weights } = Metric.euclidean(regionOf('x in [0, 1]', 'y in [0, 3]'));
    expect(isAtLeast(weights[0], div(fromDouble(1), fromDouble(3)))).toBe(true);
  });
});

test.each(['all-vertices', 'centre'])('the bound from %s is rounded down', (name) => {
  for (const [value, constant, reach] of draws) {
    const sampler = { recall: () => true, atVertex: (simplex, v) => simplex.setValue(v, value), at: () => value };
    const metric = { units: [1], centre: () => undefined, reach: () => reach };
    const lower = BOUNDINGS[name](sampler, metric)(Simplex.of([[0], [1]], constant))(constant);
    expect(compare(sub(fromDouble(value), product(constant, reach)), lower)).toBeGreaterThanOrEqual(0);
  }
});

describe('the constant', () => {
  const premiseFor = (problem, settings) =>
    premiseOf(problem, new Region(problem, 'lipschitz'), { ...GOAL, ...settings });

  test('is rounded up when it is given', () => {
    for (const [given] of draws) {
      const { constant } = premiseFor(
        problemOf(() => 0, ['x in [0, 3]']),
        { lipschitz: given },
      );
      expect(isAtLeast(constant, product(given, 3))).toBe(true);
    }
  });

  test("is not contradicted by a program's rounding", () => {
    const contradiction = new Contradiction(1, regionOf('x in [0, 1]'));
    contradiction.compare(Float64Array.of(0), 1e6, Float64Array.of(0.3), 1e6 + 0.3);
    expect(contradiction.notes()).toEqual([expect.stringContaining('rests on')]);
  });

  test('is rounded up when it is printed', () => {
    const [note] = premiseFor(problemOf('1.23441*x', ['x in [0, 1]']), { constant: 'global' }).notes;
    expect(note).toContain('1.235');
  });

  test('is infinite on a part where the formula is not proved defined', () => {
    const problem = problemOf('x + 0*ln(x)', ['x in [-1, 1]']);
    const region = new Region(problem, 'lipschitz');
    const formula = Formula.of(problem.graph, problem.objective, region);
    expect(constantOn(Float64Array.of(-1, 1), formula, Metric.cubic(region))).toBe(Infinity);
  });
});

describe('a search', () => {
  test.each([0.1, 0.3, 0.7])('takes each end of a value that cancellation has blurred on its safe side, at %d', (c) => {
    const outcome = lipschitz(problemOf(`(x + ${c} + pi*1e9) - 1e9*exp(ln(pi))`, ['x in [0, 1]']), { tol: 0 });
    expect(holds(outcome, c)).toBe(true);
  });

  test('takes a fixed decimal as itself', () => {
    const { value } = lipschitz(problemOf('1e20*(y - 0.125) + 25e17', ['y in [0.1, 0.1]']));
    expect([value[0] <= 0, value[1] >= 0]).toEqual([true, true]);
    const { graph, objective, ...rest } = problemOf('y', ['y in [0.1, 0.1]']);
    const formula = Formula.of(graph, objective, new Region({ graph, objective, ...rest }, 'lipschitz'));
    formula.loadPoint(Float64Array.of(0.1));
    expect(compare(fromDecimal('0.1'), formula.kernel.box[0])).toBe(1);
  });

  test('keeps every minimizer of a flat function', () => {
    const outcome = lipschitz(
      problemOf(() => 1, ['x in [0, 1]']),
      { lipschitz: 0 },
    );
    expect([0, 0.5, 1].map((x) => reports(outcome, [x]))).toEqual([true, true, true]);
  });

  test('is not solved by a gap that only rounds to the tolerance', () => {
    const search = createLipschitzSearch(problemOf('x', ['x in [0, 1]']), { ...GOAL, tol: 1 });
    search.offer(Float64Array.of(1, 1));
    expect([0, -1e-30].map((lower) => search.isWithinTolerance(lower))).toEqual([true, false]);
  });

  test('keeps the parts of a formula whose values are beyond the doubles', () => {
    const { value, notes } = lipschitz(problemOf('x - 1e400', ['x in [0, 1]']));
    expect([value?.[0], notes]).toEqual([-Infinity, []]);
  });
});
