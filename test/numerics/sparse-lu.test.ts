import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Core } from '../../src/kernel/core/core.ts';
import { type Pattern, patternIn, reverseCuthillMcKee } from '../../src/numerics/linear-algebra/pattern.ts';

type Entry = readonly [row: number, column: number, value: number];

const core = new Core();

/** With intervals as lo, hi, lo, hi, ... */
function luOf(pattern: Pattern, order: Int32Array) {
  const lu = core.create('SparseLu', patternIn(core, pattern), core.integers(order));
  return {
    factor: (values: Float64Array) => lu.factor(core.doubles(values)),
    solve: (b: Float64Array, x: Float64Array) => {
      const solution = core.doubles(x);
      lu.solve(core.doubles(b), solution);
      x.set(solution);
    },
    size: () => lu.size,
  };
}

const range = (n: number) => Array.from({ length: n }, (_, i) => i);

const patternOf = (n: number, entries: readonly Entry[]): Pattern => ({
  n,
  rows: Int32Array.from(entries, ([row]) => row),
  columns: Int32Array.from(entries, ([, column]) => column),
});

/** The five-point Laplacian on a 20 × 20 grid. */
const GRID = range(400).flatMap((k) => [
  [k, k, 4] as const,
  ...[k % 20 > 0 && k - 1, k % 20 < 19 && k + 1, k >= 20 && k - 20, k < 380 && k + 20].flatMap((j) =>
    j === false ? [] : [[k, j, -1] as const],
  ),
]);

function sizeOfL(entries: readonly Entry[], orderOf: (pattern: Pattern) => Int32Array) {
  const pattern = patternOf(400, entries);
  const lu = luOf(pattern, orderOf(pattern));
  expect(lu.factor(Float64Array.from(entries.flatMap(([, , value]) => [value, value])))).toBe(true);
  return lu.size();
}

it('fills in as many entries as Ibraev 3.9 reports, before and after the reordering', () => {
  expect(sizeOfL(GRID, () => Int32Array.from(range(400)))).toBe(8019);
  expect(sizeOfL(GRID, reverseCuthillMcKee)).toBe(5910);
});

it('stays sparse when the equations and the variables are shuffled', () => {
  const shuffled = GRID.map(([row, column, value]): Entry => [(row * 37 + 5) % 400, (column * 91) % 400, value]);
  expect(sizeOfL(shuffled, reverseCuthillMcKee)).toBeLessThan(9000);
});

it('encloses the solution for every matrix in an interval matrix', () => {
  const small = fc.integer({ min: -9, max: 9 });
  let solved = 0;
  const property = fc.property(
    fc.array(small, { minLength: 1, maxLength: 6 }),
    fc.array(fc.tuple(small, fc.nat(2), fc.nat(2), fc.nat(2)), { minLength: 36, maxLength: 36 }),
    (x, cells) => {
      const { length: n } = x;
      const used = range(n * n).filter((k) => cells[k][1] > 0);
      const entries = used.map((k): Entry => [Math.floor(k / n), k % n, cells[k][0]]);
      const pattern = patternOf(n, entries);
      const lu = luOf(pattern, reverseCuthillMcKee(pattern));
      const values = used.flatMap((k) => [cells[k][0] - cells[k][2] / 64, cells[k][0] + cells[k][3] / 64]);
      if (!lu.factor(Float64Array.from(values))) return true;
      const b = new Float64Array(2 * n);
      for (const [row, column, value] of entries) b.fill(b[2 * row] + value * x[column], 2 * row, 2 * row + 2);
      const solution = new Float64Array(2 * n);
      lu.solve(b, solution);
      solved++;
      return x.every((xi, i) => solution[2 * i] <= xi && xi <= solution[2 * i + 1]);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 500 });
  expect(solved).toBeGreaterThan(200);
});

it('rounds outward, and fails on a matrix that may be singular or is unbounded', () => {
  const lu = luOf(patternOf(1, [[0, 0, 3]]), Int32Array.of(0));
  const x = new Float64Array(2);
  expect(lu.factor(Float64Array.of(3, 3))).toBe(true);
  lu.solve(Float64Array.of(1, 1), x);
  expect(x[1]).toBeGreaterThan(1 / 3);
  expect([lu.factor(Float64Array.of(0, 3)), lu.factor(Float64Array.of(1, Infinity))]).toEqual([false, false]);
});
