// Roundings inside the kernel's routines that no sample of results can show, because the slack of the step before or
// after hides them. So each routine is compared with the same formula, put together from operators that are tested alone.
import { expect, test } from 'vitest';
import { ENTIRE, point } from '../../src/interval/bounds.ts';
import { NON_NEGATIVE, ONE, PI, ZERO } from '../../src/interval/constants.ts';
import { Arena } from '../../src/kernel/arena.ts';
import { Kernel } from '../../src/kernel/kernel.ts';
import { buildLookup } from '../../src/kernel/range-table.ts';
import { Graph } from '../../src/model/graph.ts';
import { KERNEL, SCALAR } from '../support/conformance/evaluator.ts';
import { holds } from '../support/conformance/vectors.ts';
import { Random } from '../support/random.ts';

const apply = (name, x, y = x) => KERNEL.enclose(name, x, y).bounds;
const invert = (name, x, y, z) => KERNEL.invert(name, 0, x, y, z);
const rootOf = (z, n) => invert('powInt', NON_NEGATIVE, point(n), z);

test.each([
  ['xʸ', (x, y) => [apply('pow', x, y), apply('exp', apply('mul', apply('ln', x), y))]],
  ['x⁻³', (x) => [apply('powInt', x, point(-3)), apply('powInt', apply('div', ONE, x), point(3))]],
  ['a fourth root', (z) => [rootOf(z, 4), apply('sqrt', apply('sqrt', z))]],
  ['a cube root', (z) => [rootOf(z, 3), apply('exp', apply('div', apply('ln', z), point(3)))]],
  ['a negative root', (z) => [rootOf(z, -3), apply('div', ONE, rootOf(z, 3))]],
  [
    'the inverse of erf',
    (z) => [invert('erf', ENTIRE, ENTIRE, z), invert('erfc', ENTIRE, ENTIRE, apply('sub', ONE, z))],
  ],
  [
    'the inverse of sin on its falling side',
    (z) => [invert('sin', { lo: 1.6, hi: 4 }, ENTIRE, z), apply('add', apply('sub', PI, apply('asin', z)), ZERO)],
  ],
  [
    'the inverse of atan2',
    (z, x) => [invert('atan2', NON_NEGATIVE, x, z), apply('div', apply('mul', x, apply('sin', z)), apply('cos', z))],
  ],
])('%s rounds each of its steps outward', (_, bothWays) => {
  const random = new Random(7);
  for (let i = 0; i < 200; i++) {
    const [routine, steps] = bothWays(point(random.between(0.001, 0.9)), point(random.between(1, 50)));
    expect(steps.lo).toBeLessThan(steps.hi);
    expect(holds(routine, steps), JSON.stringify([routine, steps])).toBe(true);
  }
});

test('an angle very near a multiple of π/2 is left to the scalar table', () => {
  for (const x of [45.553093477052, 91553.86390724055, 138200.2316277418, 321307.9594422229].map(point)) {
    for (const name of ['sin', 'cos']) expect(apply(name, x)).toEqual(SCALAR.enclose(name, x, x).bounds);
  }
});

test('0 times an unbounded interval is 0', () => {
  expect(apply('mul', ZERO, ENTIRE).hi).toBeLessThan(1e-280);
});

test('an exponent beyond 32 bits is not unrolled', () => {
  expect(() => apply('powInt', point(-1), point(2 ** 60))).not.toThrow();
});

test("a table keeps a point whose cell's number underflows", () => {
  const [arena, graph] = [new Arena(), new Graph()];
  const [x, signs] = [graph.variable(0), graph.apply('sign', graph.variable(0))];
  const cells = [
    { lo: -1, hi: 0 },
    { lo: -1, hi: 1 },
  ];
  const lookup = buildLookup(arena, { cellWidth: 4, first: -1, cells: 2 }, cells);
  const kernel = new Kernel(graph, [{ lo: -4, hi: 4 }], { arena, tables: new Map([[signs, { argument: x, lookup }]]) });
  const [forward, backward] = [kernel.forward([signs]), kernel.backward([signs])];
  kernel.loadPoint([-Number.MIN_VALUE]);
  forward.run();
  expect(backward.run()).toBe(true);
});
