import { describe, expect, test } from 'vitest';
import { Core } from '../../src/kernel/core/core.ts';
import { type Box, intervalsIn, intervalsOf } from '../support/core.ts';
import { add, compare, fromDouble, mul, sub, withPrecision } from '../support/oracle/real.ts';
import { Random } from '../support/random.ts';

const core = new Core();
const [OPTIMAL, INFEASIBLE] = [0, 1];
const FREE = [-Infinity, Infinity] as const;
/** Enough bits for sums of products of doubles to be exact. */
const EXACT = 5000;

interface Row {
  readonly a: readonly number[];
  readonly sides: readonly [number, number];
  readonly radius?: number;
}

function addRow(program, { a, sides, radius = 0 }: Row) {
  for (const [j, coefficient] of a.entries()) if (coefficient !== 0) program.put(j, coefficient, radius);
  program.endRow(...sides);
}

function programOf(columns: Box, rows: readonly Row[]) {
  const program = core.create('LinearProgram', columns.length, 60, 60 * columns.length);
  program.columns.ends.set(columns.flat());
  for (const row of rows) addRow(program, row);
  return { program, proof: core.create('SafeBound', program) };
}

test('each verdict is proved by its multipliers, from any guess of a basis and as rows are added', () => {
  const verdicts = [0, 0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const n = 2 + random.below(25);
    const scales = Array.from({ length: n }, () => 10 ** random.between(-2, 2));
    const columns = scales.map((scale) => (random.chance(0.1) ? ([0, 0] as const) : ([-scale, 2 * scale] as const)));
    const vector = (density: number) =>
      scales.map((scale) => (random.chance(density) ? random.pick([1, -1, random.between(-1, 1)]) / scale : 0));
    const row = (): Row => {
      const lo = random.pick([0, -0.5, -1, -1, -2, 0.2]);
      return { a: vector(Math.max(0.2, 2 / n)), sides: [lo, random.pick([Infinity, Infinity, lo + 2, 0.2])] };
    };
    const rows = Array.from({ length: random.below(n) }, row);
    const { program, proof } = programOf(columns, [{ a: vector(0.7), sides: FREE }, ...rows, ...rows.slice(0, 2)]);
    const simplex = core.create('SparseSimplex', program);
    simplex.start(core.integers(Array.from({ length: n + program.rows }, () => random.below(3) - 1)));
    simplex.aimAtRow(0);
    for (let round = 0, status = OPTIMAL; round < 4 && status === OPTIMAL; round++) {
      status = simplex.minimize(Infinity);
      verdicts[status]++;
      if (status === INFEASIBLE) expect(proof.combine(0, simplex.multipliers), `seed ${seed}`).toBeGreaterThan(0);
      else {
        expect(proof.combine(1, simplex.multipliers), `seed ${seed}`).toBeCloseTo(
          program.activity(0, simplex.point),
          7,
        );
        for (let i = 1; i < program.rows; i++) {
          const value = program.activity(i, simplex.point);
          expect(Math.max(program.sides.lo(i) - value, value - program.sides.hi(i))).toBeLessThan(1e-7);
        }
      }
      for (let k = 0; k < 4; k++) addRow(program, row());
    }
  }
  expect(verdicts[OPTIMAL]).toBeGreaterThan(150);
  expect(verdicts[INFEASIBLE]).toBeGreaterThan(30);
  expect(verdicts[2]).toBe(0);
});

describe('a safe bound', () => {
  const exactDot = (a: readonly number[], x: readonly number[]) =>
    a.map((coefficient, j) => mul(fromDouble(coefficient), fromDouble(x[j]))).reduce(add);

  test('is never above the exact value of its combination, however the terms cancel', () =>
    withPrecision(EXACT, () => {
      const random = new Random(1);
      for (let trial = 0; trial < 300; trial++) {
        const draw = (count: number) => Array.from({ length: count }, () => random.between(-1, 1));
        const [x, y, rows] = [draw(3), [0, ...draw(4)], Array.from({ length: 4 }, () => draw(3))];
        // Either the sides or the reduced costs are all rounding.
        const sides = trial % 2 === 0 ? draw(4) : [0, 0, 0, 0];
        const c = x.map((_, j) => rows.reduce((sum, a, i) => sum + y[i + 1] * a[j], 0));
        const at = x.map((value) => (trial % 2 === 0 ? 0 : value));
        const { proof } = programOf(
          at.map((value) => [value, value]),
          [{ a: c, sides: FREE }, ...rows.map((a, i) => ({ a, sides: [sides[i], sides[i]] as const }))],
        );
        const terms = rows.map((a, i) => mul(fromDouble(y[i + 1]), sub(fromDouble(sides[i]), exactDot(a, at))));
        const bound = proof.combine(1, core.doubles(y));
        expect(compare(terms.reduce(add, exactDot(c, at)), bound)).toBe(1);
        expect(bound).toBeGreaterThan(-5);
      }
    }));

  test('holds for every coefficient within its radius', () => {
    const { proof } = programOf([[1, 2]], [{ a: [1], sides: FREE, radius: 0.25 }]);
    expect(proof.combine(1, core.doubles([0]))).toBeCloseTo(0.75, 12);
  });

  test('passes over a multiplier for a side that a row lacks', () => {
    const { proof } = programOf(
      [[1, 2]],
      [
        { a: [1], sides: FREE },
        { a: [1], sides: [0, Infinity] },
      ],
    );
    expect(proof.combine(1, core.doubles([0, -1]))).toBeCloseTo(1, 12);
  });

  test('narrows only the column along which it is unbounded, and none if there are two', () => {
    const narrowed = (columns: Box) => {
      const { proof } = programOf(columns, [{ a: [1, 1], sides: FREE }]);
      const box = intervalsIn(core, columns);
      proof.combine(1, core.doubles([0]));
      expect(proof.narrow(box, 3)).toBe(true);
      return intervalsOf(box).map(([, hi]) => hi);
    };
    expect(
      narrowed([
        [1, 9],
        [0, 9],
      ]),
    ).toEqual([expect.closeTo(3, 12), expect.closeTo(2, 12)]);
    expect(
      narrowed([
        [1, 9],
        [-Infinity, 9],
      ]),
    ).toEqual([9, expect.closeTo(2, 12)]);
    expect(
      narrowed([
        [-Infinity, 9],
        [-Infinity, 9],
      ]),
    ).toEqual([9, 9]);
  });

  test('puts the definition of a column without ends in its place, with the doubt about its cost', () => {
    const { program, proof } = programOf(
      [[1, 2], FREE],
      [
        { a: [0, 1], sides: FREE, radius: 0.25 },
        { a: [-4, 1], sides: [0, 0] },
      ],
    );
    expect(proof.combine(1, core.doubles([0, 0]))).toBe(-Infinity);
    program.definitions[1] = 1;
    expect(proof.combine(1, core.doubles([0, 0]))).toBeCloseTo(3, 12);
  });
});

test('a column that a row is given twice keeps the rounding of the sum in its radius', () => {
  const program = core.create('LinearProgram', 1, 1, 2);
  program.put(0, 1, 0);
  program.put(0, 2 ** -60, 0);
  program.endRow(0, 0);
  expect([program.starts[1], program.coefficients[0]]).toEqual([1, 1]);
  expect(program.radii[0]).toBeGreaterThanOrEqual(2 ** -60);
});
