// The bounds must hold for any point and any multipliers, since those come from floating point.
import { expect, test } from 'vitest';
import { point } from '../../../src/interval/bounds.ts';
import { type Rational, rationalOfDouble, reduce } from '../../../src/interval/rational.ts';
import { boxIn, readSides } from '../../../src/numerics/boxes/starting-box.ts';
import { valueIfFeasible } from '../../../src/optimize/constraints/exact-points.ts';
import { convexRanges } from '../../../src/optimize/convexity/convex-ranges.ts';
import { type Box, holds, intervalsIn, intervalsOf } from '../../support/core.ts';
import { Random } from '../../support/random.ts';
import { rig } from '../devices/rig.ts';

const CUBE = 'x in [-2, 2]; y in [-2, 2]; z in [-2, 2]';
const WHOLE: Box = [0, 1, 2].map(() => [-2, 2]);

function bench(formula: string, variables = CUBE) {
  const { search, context, core } = rig(formula, variables);
  const { task, rows } = search;
  const { model } = search.interiorPoint();
  expect(model.hessians.isAvailable).toBe(true);
  const plane = core.create('TangentPlane', model.constraints, task.domain.n, context.meter);
  const allowed = rows?.exact ?? [{ lo: -Infinity, hi: Infinity }];
  const convex = convexRanges(task, task.domain.outer, allowed);
  return {
    core,
    plane,
    first: core.create('SeparableBound', plane, context.meter),
    second: core.create('SecondOrder', model, plane, context.meter),
    allowed: boxIn(core, allowed),
    convex: convex && boxIn(core, convex),
    valueAt: (x: number[]) => valueIfFeasible(task, allowed, x.map(point))?.hi,
    touch(at: number[], multipliers: number[], ranges) {
      plane.point.set(at);
      plane.multipliers.set([1, ...multipliers]);
      return plane.enclose(ranges);
    },
  };
}

function drawProblem(random: Random, isConvex: boolean) {
  const number = () => `(${random.below(9) - 4})`;
  const affine = () => `(${number()}*x + ${number()}*y + ${number()}*z + ${number()})/4`;
  const term = () => random.pick([`(${affine()})^2`, `(${affine()})^2`, `exp(${affine()})`, `(${affine()})^4`]);
  const sum = () => `${term()} + ${term()} ${isConvex || random.chance(0.5) ? '+' : '-'} ${term()}/8 + ${affine()}`;
  return `${sum()} + (x^2 + y^2 + z^2)/16; ${sum()} <= 4; ${affine()} <= 1; x + y + z = 0.5`;
}

/** Points on a grid, so that they meet the equality exactly. */
function drawPoint(random: Random, near = [0, 0], reach = 1) {
  const [x, y] = near.map((centre) => centre + Math.round(4096 * reach * random.between(-0.7, 0.7)) / 4096);
  return [x, y, 0.5 - x - y];
}

test.each([true, false])('no feasible point is below a bound, or lost by a narrowing (convex: %s)', (isConvex) => {
  const random = new Random(3);
  const counts = { bounds: 0, narrowings: 0 };
  for (let trial = 0; trial < 12; trial++) {
    const formula = drawProblem(random, isConvex);
    const { core, first, second, allowed, convex, valueAt, touch } = bench(formula);
    const samples = Array.from({ length: 60 }, () => drawPoint(random)).filter((x) => valueAt(x) !== undefined);
    const best = samples.reduce((a, b) => (valueAt(a) < valueAt(b) ? a : b), samples[0] ?? [0, 0, 0.5]);
    const near = Array.from({ length: 60 }, () => drawPoint(random, best.slice(0, 2), 0.1));
    const known = [...samples, ...near].map((x) => ({ x, value: valueAt(x) ?? Infinity }));
    for (let round = 0; round < 20; round++) {
      const at = best.map((x) => Math.max(-2, Math.min(2, x + random.between(-0.05, 0.05))));
      const ranges = isConvex ? convex : allowed;
      expect(
        touch(
          at,
          [0, 0, 0].map(() => random.between(-1, 1) ** 3),
          ranges,
        ),
      ).toBe(true);
      const reach = random.pick([0.1, 0.3, 0.5, 4]);
      const sides: Box = at.map((x) => [Math.max(-2, x - reach), Math.min(2, x + reach)]);
      const inside = known.filter(({ x, value }) => value < Infinity && holds(sides, x));
      const level = random.pick([
        ...inside
          .map(({ value }) => value)
          .sort((a, b) => a - b)
          .slice(0, 4),
        0,
      ]);
      const box = intervalsIn(core, sides);
      const bound = isConvex
        ? first.setToPlane().narrow(box, level)
        : second.boundOn(box, ranges, random.pick([1e-6, 1]));
      const narrowed = intervalsIn(core, sides);
      if (isConvex && second.narrowConvex(narrowed, ranges, level)) counts.narrowings++;
      if (bound > -Infinity) counts.bounds += inside.length;
      for (const { x, value } of inside) {
        expect(bound, formula).toBeLessThanOrEqual(value);
        if (value <= level) expect(holds(intervalsOf(box), x) && holds(intervalsOf(narrowed), x), formula).toBe(true);
      }
    }
  }
  expect(counts.bounds).toBeGreaterThan(2000);
  expect(counts.narrowings).toBeGreaterThanOrEqual(isConvex ? 5 : 0);
});

test('a multiplier of the wrong sign counts for nothing', () => {
  const { core, first, convex, touch } = bench('x + y + z; x^2 + y^2 + z^2 = 3');
  touch([1, 1, 1], [-0.5], convex);
  expect(first.setToPlane().narrow(intervalsIn(core, WHOLE), Infinity)).toBeCloseTo(-6);
});

test('a kink has no tangent plane', () => {
  const { convex, touch } = bench('max(x, -2*x) + y^2 + z^2');
  expect([touch([0, 0, 0], [], convex), touch([0.1, 0, 0], [], convex)]).toEqual([false, true]);
});

test('a Hessian that is barely indefinite gives no bound', () => {
  const { core, second, allowed, touch } = bench('x^2 + 2.000000000000001*x*y + y^2 + z^2');
  touch([0, 0, 0], [], allowed);
  expect(second.boundOn(intervalsIn(core, WHOLE), allowed, 0)).toBe(-Infinity);
  expect(second.boundOn(intervalsIn(core, WHOLE), allowed, 1e-6)).toBeGreaterThan(-2e-6);
});

test('nor does one that is definite only for the middle of its enclosure', () => {
  const { core, second, allowed, touch } = bench('x^2 + y^2 + z^2 + x*y*z');
  touch([0, 0, 0], [], allowed);
  expect(second.boundOn(intervalsIn(core, WHOLE), allowed, 0)).toBe(-Infinity);
});

test('nor does one on a box with a kink, or without the point', () => {
  const kinked = bench('x^2 + y^2 + z^2 - 9*abs(x - 1) - 9*x');
  kinked.touch([0, 0, 0], [], kinked.allowed);
  expect(kinked.second.boundOn(intervalsIn(kinked.core, WHOLE), kinked.allowed, 0)).toBe(-Infinity);
  const { core, second, allowed, touch } = bench('cos(2*x) + y^2 + z^2');
  touch([0, 0, 0], [], allowed);
  expect(second.boundOn(intervalsIn(core, [[1.5, 1.6], ...WHOLE.slice(1)]), allowed, 0)).toBe(-Infinity);
});

test('curvature near the point says nothing of a level that is reached further out', () => {
  const { core, second, convex, touch } = bench('sqrt(1e-4 + x^2 + y^2 + z^2)');
  touch([0, 0, 0], [], convex);
  const box = intervalsIn(core, WHOLE);
  second.narrowConvex(box, convex, 1);
  expect(holds(intervalsOf(box), [0.99, 0, 0]) && holds(intervalsOf(box), [-0.99, 0, 0])).toBe(true);
  expect(second.narrowConvex(box, convex, 0.01 + 1e-9)).toBe(true);
  expect(readSides(box)[0].hi).toBeLessThan(1e-4);
});

test('a shift that makes the Hessian definite is paid for', () => {
  const { core, second, allowed, touch } = bench('x^2 + 3*x*y + y^2 + z^2');
  touch([0, 0, 0], [], allowed);
  expect(second.boundOn(intervalsIn(core, WHOLE), allowed, 30)).toBeCloseTo(-7.5);
});

test('an equality that the point misses lends no curvature for free', () => {
  const { core, second, allowed, touch } = bench('x^2 - y^2/2 + z^2; y = 0');
  const boundFrom = (y: number) =>
    touch([0, y, 0], [y], allowed) && second.boundOn(intervalsIn(core, WHOLE), allowed, 0);
  expect(boundFrom(0)).toBeCloseTo(0);
  expect(boundFrom(1)).toBeLessThan(0);
});

test('the least value of a plane is rounded down', () => {
  const plus = (x: Rational, y: Rational) =>
    reduce(x.numerator * y.denominator + y.numerator * x.denominator, x.denominator * y.denominator);
  const random = new Random(8);
  const { core, plane, first } = bench('x + y + z');
  for (let trial = 0; trial < 100; trial++) {
    const slopes = [0, 1, 2].map(() => random.between(0, 1e-3));
    plane.slopes.ends.set(slopes.flatMap((slope) => [slope, slope]));
    first.base = random.between(1, 2);
    const least = first.narrow(intervalsIn(core, WHOLE), Infinity);
    const excess = [first.base, -least, ...slopes.map((slope) => -2 * slope)].map(rationalOfDouble).reduce(plus);
    expect(excess.numerator >= 0n).toBe(true);
  }
});
