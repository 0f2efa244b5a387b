// The operators of Newton and Krawczyk, and the test of definiteness, on systems whose answers are known exactly.
import { describe, expect, test } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { Step } from '../../../src/numerics/newton/step.ts';
import { type Box, intervalsIn, intervalsOf } from '../../support/core.ts';
import { Random } from '../../support/random.ts';
import { check, dotOf, drawn, exact, LOST, range, sumOf } from './exact.ts';

type Entry = number | readonly [number, number];

const core = new Core();
const endsOf = (entry: Entry) => (typeof entry === 'number' ? ([entry, entry] as const) : entry);
const boxOf = (entries: readonly Entry[]) => intervalsIn(core, entries.map(endsOf));

function matrixOf(rows: readonly (readonly Entry[])[]) {
  const matrix = core.create('IntervalMatrix', rows[0].length);
  for (const [i, row] of rows.entries()) matrix.row(i).ends.set(row.flatMap(endsOf));
  return matrix;
}

const OPERATORS = {
  'Gauss–Seidel': (n: number) => core.create('GaussSeidel', n, core.create('Gap')),
  Krawczyk: (n: number) => core.create('Krawczyk', n, false),
  'componentwise Krawczyk': (n: number) => core.create('Krawczyk', n, true),
};

/** One step on g(c) + J·(x − c) = 0. */
function stepOf(name: string, jacobian: Entry[][], centre: number[], residual: Entry[], sides: Box) {
  const n = centre.length;
  const [operator, box] = [OPERATORS[name](n), boxOf(sides)];
  const isPrepared = operator.prepare(matrixOf(jacobian), core.integers(range(n)), n);
  const step = isPrepared ? operator.step(core.doubles(centre), boxOf(residual), box) : Step.narrowed;
  return { step, box: intervalsOf(box) };
}

describe.each(Object.keys(OPERATORS))('a step of %s', (name) => {
  test('keeps the root of a small integer system', () => {
    const random = new Random(1);
    const small = () => random.below(19) - 9;
    let narrowed = 0;
    for (const _ of range(400)) {
      const [a, b, c, d, e, f] = range(6).map(small);
      const determinant = a * d - b * c;
      if (determinant === 0) continue;
      const root = [exact(e * d - b * f).over(determinant), exact(a * f - e * c).over(determinant)];
      const sides = root.map((x) => [Math.floor(x.roundedDown()) - 1, Math.ceil(x.roundedUp()) + 1] as const);
      const [x, y] = sides.map(([lo]) => lo + 1);
      const jacobian = [
        [a, b],
        [c, d],
      ];
      const { step, box } = stepOf(name, jacobian, [x, y], [a * x + b * y - e, c * x + d * y - f], sides);
      check(step !== Step.empty && root.every((value, i) => value.liesIn(box[i])), jacobian, e, f);
      if (box.every(([lo, hi]) => hi - lo < 1e-9)) narrowed++;
    }
    expect(narrowed).toBeGreaterThan(300);
  });

  test('claims one root only where there is one', () => {
    const isUnique = (jacobian: Entry, residual: Entry) =>
      stepOf(name, [[jacobian]], [0], [residual], [[-1, 1]]).step === Step.unique;
    expect(isUnique([0.9, 1.1], 0.5)).toBe(name !== 'componentwise Krawczyk');
    // The root may lie beyond either end; every point may be a root; nothing is known.
    expect([isUnique(1, [0.5, 2]), isUnique(1, [-2, -0.5]), isUnique([-1, 2], 0)]).toEqual([false, false, false]);
    expect([isUnique([1, Infinity], 0), isUnique(1, [0, Infinity])]).toEqual([false, false]);
  });

  test('loses nothing to an overflow', () => {
    const sides = [
      [-1e200, 1e200],
      [-1e200, 1e200],
    ] as const;
    // x + y = 0 and x − y = 0 are among the systems.
    const jacobian: Entry[][] = [
      [1e-200, [-1e200, 1e200]],
      [[-1e200, 1e200], 1e-200],
    ];
    expect(stepOf(name, jacobian, [0, 0], [0, 0], sides)).toEqual({ step: Step.narrowed, box: sides });
    // The preconditioner overflows.
    const minute = [
      [1e-200, 1],
      [0, 1e-200],
    ];
    for (const matrix of [minute, minute.toReversed()])
      expect(stepOf(name, matrix, [0, 0], [0, 0], sides).step).not.toBe(Step.empty);
    expect(stepOf(name, [[1]], [0], [0], [[-Infinity, 1]]).box[0][1]).toBeGreaterThanOrEqual(0);
  });
});

describe('a preconditioned row', () => {
  /** The first row of Y·(J, column, residual), and that of Y itself: further columns of J hold the identity. */
  function firstRow(square: number[][], column: Entry[], residual: Entry[]) {
    const count = square.length;
    const n = 2 * count + 1;
    const rows = square.map((row, i) => [...row, ...range(count).map((j) => Number(i === j)), column[i]]);
    const system = core.create('Linearization', n);
    const row = core.create('MidRadVector', n + 1);
    system.setJacobian(matrixOf(rows), core.integers(range(count)), count);
    expect(system.choosePreconditioner()).toBe(true);
    system.setCentre(core.doubles(new Float64Array(n)), boxOf(residual), core.create('Box', n));
    system.precondition(0, 0, n + 1, row);
    const factors = range(count).map((j) => row.mid(count + j));
    for (const [j, entries] of [column, residual].entries()) {
      const value = dotOf(
        factors,
        entries.map((entry) => endsOf(entry)[1]),
      );
      const isCovered = value
        .minus(row.mid(n - 1 + j))
        .abs()
        .isAtMost(row.radius(n - 1 + j));
      check(isCovered, square, entries);
    }
  }

  test.each([
    ['of ordinary size', 1, 1],
    ['that underflows', 2 ** 540, 2 ** -535],
    ['of equations whose values underflow', 2 ** -1000, 2 ** -1040],
  ])('%s encloses its exact value', (_, slopeScale, valueScale) => {
    const random = new Random(2);
    const entries = (scale: number) => range(3).map(() => drawn(random, scale));
    for (const _ of range(30)) {
      firstRow(
        range(3).map(() => entries(slopeScale)),
        entries(valueScale),
        entries(valueScale),
      );
    }
  });

  test('allows for the rounding of its radii', () => {
    const count = 16;
    // The first row of its inverse is all ones.
    const square = range(count).map((i) => range(count).map((j) => (i === j ? 1 : i === 0 ? -1 : 0)));
    const radii = range(count).map((i): Entry => (i === 0 ? [-1, 1] : [-LOST, LOST]));
    firstRow(square, radii, radii);
  });
});

test('a corrected side holds its exact ends, and is interior only if strictly so', () => {
  const random = new Random(3);
  const correct = (box, centre: number, correction: number[]) =>
    core.call('correctSide', box, 0, centre, core.doubles(correction));
  for (const _ of range(50)) {
    const [centre, correction, box] = [drawn(random), drawn(random, 1e-3), boxOf([[-99, 99]])];
    expect(correct(box, centre, [correction, correction])).toBe(Step.unique);
    check(exact(centre).minus(correction).liesIn(box.ends), centre, correction);
  }
  const steps = [
    [-1, 0],
    [0, 1],
    [NaN, NaN],
    [Infinity, Infinity],
  ].map((correction) => correct(boxOf([[-1, 1]]), 0, correction));
  expect(steps).toEqual(range(4).map(() => Step.narrowed));
});

describe('the test of definiteness', () => {
  const isDefinite = (rows: Entry[][]) =>
    core
      .create('DefinitenessTest', rows.length)
      .holdsFor(matrixOf(rows), core.integers(range(rows.length)), rows.length);

  test('refuses every singular matrix', () => {
    const random = new Random(4);
    for (const _ of range(600)) {
      const n = 2 + random.below(3);
      const factor = range(n).map(() => range(n - 1).map(() => random.below(199) - 99));
      const matrix = factor.map((x) => factor.map((y) => sumOf(x.map((entry, k) => entry * y[k])).roundedUp()));
      check(!isDefinite(matrix), matrix);
    }
  });

  test('refuses an interval matrix that holds an indefinite one', () => {
    const withCorner = (corner: Entry): Entry[][] => [
      [1, corner],
      [corner, 1],
    ];
    expect(
      [[-0.9, 0.9] as const, [-1.1, 1.1] as const, [0, Infinity] as const].map(withCorner).map(isDefinite),
    ).toEqual([true, false, false]);
  });
});
