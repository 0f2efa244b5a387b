// Each allowance for rounding, against exact fractions.
import { expect, test } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { check, drawn, drawnInterval, exact, range, sumOf } from '../../numerics/proofs/exact.ts';
import { intervalsIn } from '../../support/core.ts';
import { Random } from '../../support/random.ts';

const TRIALS = 400;
const N = 6;
const core = new Core();
const random = new Random(1);
const pass = core.create(
  'Pass',
  core.callback(() => {}),
);
const piece = core.create('Piece', core.create('Box', N), pass, pass, core.create('Meter', core.create('Ledger')));
const fill = (vector, draw) => vector.set(range(N).map(draw));

test('a sum is rounded down, and keeps zero and the infinities', () => {
  for (const _ of range(TRIALS)) {
    const [x, y] = [drawn(random), drawn(random)];
    check(
      exact(x)
        .plus(y)
        .isAtLeast(core.call('sumBelow', x, y)),
      x,
      y,
    );
  }
  for (const x of [0, Infinity, -Infinity]) expect(core.call('sumBelow', x, 0)).toBe(x);
});

test('a bound that overflows does not say that there is no point, and NaN proves nothing', () => {
  expect(core.call('sumBelow', core.call('tamed', Infinity), core.call('tamed', 1e308))).toBeLessThan(Infinity);
  expect(core.call('tamed', NaN)).toBe(-Infinity);
});

test('the mean-value form of a piece', () => {
  for (const trial of range(TRIALS)) {
    fill(piece.slopes, () => drawn(random));
    fill(piece.radii, () => Math.abs(drawn(random)));
    const gradient = range(N).map(() => drawnInterval(random));
    const losses = gradient.map(([lo, hi], i) => {
      const [up, down] = [exact(hi).minus(piece.slopes[i]), exact(piece.slopes[i]).minus(lo)];
      return (up.isAtLeast(down) ? up : down).times(piece.radii[i]);
    });
    // Either the loss cancels the value, or it is small beside it.
    const atCentre = trial % 2 === 0 ? sumOf(losses).roundedUp() : 1e6 * drawn(random);
    const bound = piece.lessDeviations(atCentre, intervalsIn(core, gradient));
    check(exact(atCentre).minus(sumOf(losses)).isAtLeast(bound), trial);
  }
});

test('the linear function at the centre of a piece', () => {
  for (const trial of range(TRIALS)) {
    for (const vector of [piece.slopes, piece.centre, piece.origin]) fill(vector, () => drawn(random));
    const offset = sumOf(range(N).map((i) => exact(piece.centre[i]).minus(piece.origin[i]).times(piece.slopes[i])));
    check(offset.isAtMost(piece.offset()), trial);
  }
});

function cellsOf(lo: number, hi: number, terms = 0, isInteger = false) {
  const cells = core.create('Cells', 0);
  const uses = range(terms).map(() => cells.addUse());
  cells.isInteger = isInteger;
  cells.reserve(8);
  cells.resize(1);
  cells.set(0, lo, hi);
  return { cells, uses };
}

test('what the slopes of a cell fail to cancel is put back', () => {
  const { cells, uses } = cellsOf(-1, 3, N);
  for (const trial of range(TRIALS)) {
    cells.clearSlopes();
    for (const use of uses) [use.slopes[0], use.shares[0]] = [drawn(random), 1];
    cells.balance();
    const rest = sumOf(uses.map(({ slopes }) => slopes[0])).abs();
    check(rest.times(-2).isAtLeast(cells.values[0]), trial);
  }
});

test('a cell keeps its slopes when those before it are pruned', () => {
  const cells = core.create('Cells', 0);
  const use = cells.addUse();
  cells.resize(3);
  use.slopes.set([5, 6, 7]);
  cells.excesses.set([2, 0, 1]);
  cells.prune(1);
  expect([...use.slopes.subarray(0, cells.length)]).toEqual([6, 7]);
});

test('halving loses no integer, and drops only a repeated one', () => {
  const halved = (lo: number, hi: number, times: number) => {
    const { cells } = cellsOf(lo, hi, 0, true);
    cells.halved = 1;
    for (const _ of range(times)) cells.halve();
    cells.clearSlopes();
    return range(cells.length).flatMap((a) => (cells.values[a] === 0 ? [[cells.los[a], cells.his[a]]] : []));
  };
  expect(halved(-2, 2, 3)).toEqual([-2, -1, 0, 1, 2].map((x) => [x, x]));
  const [[, below], [above]] = halved(2 ** 53, 2 ** 53 + 4, 1);
  expect(above).toBe(below);
});
