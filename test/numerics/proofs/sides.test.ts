// Solving for one side of a box, and covering boxes by hulls.
import { describe, expect, test } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { pavingOf } from '../../../src/numerics/store/rows.ts';
import { candidateIn, intervalsIn, intervalsOf } from '../../support/core.ts';
import { Random } from '../../support/random.ts';
import { check, drawn, exact, range } from './exact.ts';

const WHOLE_LINE = [[-Infinity, Infinity]];

const core = new Core();
const piecesOf = (solutions) => intervalsOf(solutions.pieces).slice(0, solutions.count);

describe('the solutions for a side', () => {
  const solutions = core.create('SideSolutions');
  const narrow = (piece: number[], side: [number, number], centre: number) => {
    const box = intervalsIn(core, [side]);
    solutions.clear();
    solutions.add(core.doubles(piece));
    solutions.narrow(box, 0, centre, core.create('Gap'));
    return box.ends;
  };

  test('are moved to the centre with outward rounding', () => {
    const random = new Random(1);
    for (const _ of range(50)) {
      const [centre, offset] = [drawn(random), drawn(random, 1e-3)];
      check(
        exact(centre)
          .plus(offset)
          .liesIn(narrow([offset, offset], [-99, 99], centre)),
        centre,
        offset,
      );
    }
  });

  test('are interior only if they touch neither end', () => {
    const areInterior = (piece: number[]) => narrow(piece, [-1, 1], 0) && solutions.wereInterior;
    expect([areInterior([-0.5, 0.5]), areInterior([-1, 0]), areInterior([0, 1])]).toEqual([true, false, false]);
  });

  test('of 0·t = 0 are all numbers', () => {
    solutions.divide(core.doubles([0, 1]), core.doubles([0, 0]));
    expect(piecesOf(solutions)).toEqual(WHOLE_LINE);
  });

  test('of an inequality whose constant is unknown are all numbers', () => {
    core.call('solveLinear', NaN, core.doubles([1, 2]), solutions);
    expect(piecesOf(solutions)).toEqual(WHOLE_LINE);
  });
});

describe('a quadratic inequality', () => {
  const inequality = core.create('QuadraticInequality');

  test('keeps every solution, however near to a root', () => {
    const random = new Random(2);
    for (const k of range(1500)) {
      const [c, root] = [drawn(random), drawn(random)];
      // Near a double root the discriminant's rounding counts most. With a small a it is nearly exact, and the rest counts.
      const other = [root * (1 + drawn(random, 1e-8)), drawn(random), drawn(random, 1e-20)][k % 3];
      const [a, b] = [c * root * other, -c * (root + other)];
      const pieces = piecesOf(inequality.solve(a, b, b, c));
      const valueAt = (t) => exact(c).times(t).plus(b).times(t).plus(a);
      // Each gap between pieces must be free of solutions: at its ends, and at the vertex.
      const vertex = exact(b).over(c).over(-2);
      const isHeld = (t) => pieces.some((piece) => t.liesIn(piece));
      const beside = (end: number) => [1, -1].map((side) => exact(end).plus(exact(end * side).times(2 ** -200)));
      for (const t of [vertex, exact(1e9), exact(-1e9), ...pieces.flat().filter(Number.isFinite).flatMap(beside)]) {
        check(isHeld(t) || !valueAt(t).isAtMost(0), a, b, c);
      }
    }
  });

  test('with an unbounded or overflowing coefficient rules out nothing that may solve it', () => {
    for (const [a, b, c, t] of [
      [-Infinity, 1, 1, 1e300],
      [NaN, 1, 1, 5],
      [1, -1e200, 1, 1],
      [1, -1, -Infinity, 1e-300],
    ]) {
      check(
        piecesOf(inequality.solve(a, b, b, c)).some(([lo, hi]) => lo <= t && t <= hi),
        a,
        b,
        c,
      );
    }
  });
});

test('a gap is cut out only of a box that holds it', () => {
  const gap = core.create('Gap');
  const cut = (side: [number, number]) => {
    gap.note(0, 1, 2, 0.5);
    return gap.cut(candidateIn(core, [side]), core.create('Candidate', 1));
  };
  expect([cut([0, 3]), cut([1.5, 3]), cut([0, 1.5])]).toEqual([true, false, false]);
});

test('the hull of two boxes has the lower of their bounds, and nothing that was noted of one', () => {
  const list = core.create('BoxList', 1);
  list.add(candidateIn(core, [[1, 2]], { lower: 5, upper: 6, memo: 16 }));
  list.add(candidateIn(core, [[0, 3]], { lower: 4, upper: 7, memo: 32 }));
  list.coarsen(0);
  expect(pavingOf(core, list.rows)).toEqual([{ lower: 4, upper: 7, memo: 0, sides: [{ lo: 0, hi: 3 }] }]);
});
