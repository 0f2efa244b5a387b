import { expect, test } from 'vitest';
import { Regularity } from '../../../src/interval/regularity.ts';
import { Kernel } from '../../../src/kernel/kernel.ts';
import type { Objective } from '../../../src/model/problem.ts';
import { seededRandom } from '../../../src/numerics/random.ts';
import { findCurves, gatherCurves } from '../../../src/optimize/structure/curves.ts';
import { tabulate } from '../../../src/optimize/structure/tabulate.ts';
import { problemOf } from '../../support/interval-search.ts';

const SIDE = { lo: -8, hi: 8 };

function tabulated(formula: string) {
  const { graph, objective } = problemOf(formula, { x: [-8, 8], y: [-8, 8] });
  const { body } = objective as Objective;
  const { slots } = new Kernel(graph, [SIDE, SIDE]);
  const tables = tabulate(slots, findCurves(graph, body));
  const kernel = new Kernel(graph, [SIDE, SIDE], { arena: slots.arena, tables });
  const pass = kernel.forward([body]);
  const enclose = (...box: number[]) => {
    kernel.box.set(box);
    return pass.run() === Regularity.nowhereDefined ? [Infinity, -Infinity] : [...pass.results];
  };
  return { tables, enclose };
}

test.each([
  ['x*sin(x) + y', 1],
  ['(x + y)*cos(x + y)', 1],
  ['x*sin(x)*y*exp(x*y)', 1],
  ['sin(x)*sin(y) + exp(x)', 0],
])('%s has %i curves', (formula, count) => {
  expect(tabulated(formula).tables.size).toBe(count);
});

test('the extremes of a curve are nearly exact', () => {
  const [lo] = tabulated('(x + y)^2 - 2*(x + y)').enclose(-8, 8, -8, 8);
  expect(lo).toBeLessThanOrEqual(-1);
  expect(lo).toBeGreaterThan(-1 - 1e-9);
});

test.each([
  ['x*sin(5*x)', (x: number) => x * Math.sin(5 * x)],
  ['x - floor(x)', (x: number) => x - Math.floor(x)],
  ['x - sqrt(sin(x))', (x: number) => x - Math.sqrt(Math.sin(x))],
  ['x + 1/(x - 0.5)', (x: number) => x + 1 / (x - 0.5)],
  ['x^2/50 - exp(-1e8*(x - 1.25)^2)', (x: number) => (x * x) / 50 - Math.exp(-1e8 * (x - 1.25) ** 2)],
])('the table of %s holds its values, at the ends of cells too', (formula, f) => {
  const { enclose, tables } = tabulated(formula);
  expect(tables.size).toBe(1);
  const random = seededRandom(3, 0);
  for (let trial = 0; trial < 3000; trial++) {
    const x = trial % 2 === 0 ? 16 * random() - 8 : Math.round(64 * random() - 32) / 4;
    if (!Number.isFinite(f(x))) continue;
    const reach = () => (random() < 0.3 ? 0 : 8 * random() ** 6);
    const [lo, hi] = enclose(Math.max(x - reach(), -8), Math.min(x + reach(), 8), 0, 0);
    const slack = 1e-13 * (1 + Math.abs(f(x)));
    if (!(lo - slack <= f(x) && f(x) <= hi + slack)) expect.fail(`[${lo}, ${hi}] misses ${f(x)} at ${x}`);
  }
});

test('backwards, a table keeps just the cells that can reach the target', () => {
  const { graph, objective } = problemOf('x*sin(x) + y', { x: [-8, 8], y: [-8, 8] });
  const { body } = objective as Objective;
  const { slots } = new Kernel(graph, [SIDE, SIDE]);
  const kernel = new Kernel(graph, [SIDE, SIDE], {
    arena: slots.arena,
    tables: tabulate(slots, findCurves(graph, body)),
  });
  const [forward, backward] = [kernel.forward([body]), kernel.backward([body])];
  // x·sin x is at most −4.8 only from 4.838 to 4.988, and on the mirror image of that.
  backward.targets[1] = -4.8;
  kernel.box.set([-1, 8, 0, 0]);
  forward.run();
  expect(backward.run()).toBe(true);
  expect([kernel.box[0] < 4.838, kernel.box[1] > 4.988]).toEqual([true, true]);
  expect(kernel.box[1] - kernel.box[0]).toBeLessThan(0.17);
});

test('terms of one argument are gathered into a curve, however the sum is ordered', () => {
  const { graph, objective } = problemOf('(x + y)^4 + (x - y)^4 - 3*(x + y)^2 - 5*(x - y)^2 + (x + y)', ['x', 'y']);
  const { body } = objective as Objective;
  expect(findCurves(graph, body)).toHaveLength(0);
  expect(findCurves(graph, gatherCurves(graph, body))).toHaveLength(2);
});

test.each(['1/x^12 - 2/x^6', '(1/x)^12 - 2*(1/x)^6', 'x^-12 - 2*x^-6', '-(2/abs(x)^6 - 1/abs(x)^12)'])(
  'the stronger pole bounds %s across 0',
  (formula) => {
    const { enclose } = tabulated(formula);
    const [lo, hi] = enclose(-8, 8, 0, 0);
    expect([lo <= -1, lo > -1 - 1e-9, hi]).toEqual([true, true, Infinity]);
  },
);

test.each(['1/x^6 - 1e-40/x^12', '1/x^3 + 1/x^2', '1/x^2 - 1/(x - 0.0001)^4'])(
  'a pole of %s that falls keeps its table unbounded below',
  (formula) => {
    expect(tabulated(formula).enclose(-0.001, 0.001, 0, 0)[0]).toBe(-Infinity);
  },
);

test('a table keeps a dip that lies within the cell of a pole', () => {
  // The least value is −10²⁴, at x = 10⁻⁴.
  expect(tabulated('1e-24/x^12 - 2/x^6').enclose(0, 0.001, 0, 0)[0]).toBeLessThanOrEqual(-1e24);
});
