// What the search spends: the work on devices that do not pay, and the core's memory.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { Core } from '../../../src/kernel/core/core.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import { DEVICES } from '../../../src/optimize/loop/parts.ts';
import { range } from '../../numerics/proofs/exact.ts';
import { CAMEL, CAMEL_BOX, CAMEL_MINIMIZERS, CAMEL_MINIMUM } from '../../support/camel.ts';
import { expectEncloses, problemOf, searchOf } from '../../support/interval-search.ts';

test('under auto, a device that finds no upper bounds is not called on every box where it cannot help', () => {
  const hopeless = problemOf('floor(1e9*x*y) - floor(1e9*x*y + 1e-30*x)', { x: [1, 2], y: [1, 2] });
  const unpaced = Object.values(DEVICES.entries).filter(({ name, findsUpperBounds }) => {
    const search = searchOf(hopeless, { devices: [name] });
    const callsAfter = (boxes: number) => {
      search.work(boxes);
      return [name, 'cut-off'].map((each) => search.counters.devices[each].calls);
    };
    search.seed();
    const [before, after] = [callsAfter(500), callsAfter(1500)];
    return !findsUpperBounds && !(after[0] - before[0] < 0.8 * (after[1] - before[1]));
  });
  // These do nothing on most boxes, and keep budgets of their own for the others.
  expect(unpaced.map(({ name }) => name)).toEqual(['limits', 'elimination']);
});

describe('the path of a box allocates nothing', () => {
  const SLICES = 5;
  const BOXES_PER_SLICE = 400;
  const minimize = 'sum(i=1:5, sin(9*x(i)*x(i + 1) + x(1) - x(6))*cos(7*x(i) - i*x(6)))';
  const variables = ['x[6] in [-9, 9]'];

  test.each([
    ...Object.keys(PRESETS).map((preset) => [preset, preset, []]),
    ['constraints', 'auto', ['sum(i=1:6, sin(5*x(i)*x(1))) = 1']],
  ])('under %s', (_, preset, subjectTo) => {
    const settings = { preset, select: 'depth-first', find: 'value' } as const;
    const search = searchOf(inlineProblem({ minimize, variables, subjectTo }), settings);
    const endOfMemory = () => search.core.call('allocateBytes', 0);
    search.seed();
    const growthOver = (boxes: number) => {
      const before = endOfMemory();
      expect(search.work(boxes)).toBe(boxes);
      return endOfMemory() - before;
    };
    // In some slices a pass is first compiled, or the stack reaches a new height. Asking takes a few bytes itself.
    const growths = range(SLICES).map(() => growthOver(BOXES_PER_SLICE));
    expect(growths).toContain(growthOver(0));
  });
});

describe("items beyond a core's capacity", () => {
  const CELLS = 48;
  const sorted = (rows: Float64Array, length: number) =>
    range(rows.length / length)
      .map((k) => rows.subarray(k * length, (k + 1) * length).join())
      .sort();

  /** A search with room for a few hundred boxes, and a grid of some thousand, in two batches. */
  function overfilled() {
    vi.spyOn(Core.prototype, 'maxBytes', 'get').mockReturnValue(50_000);
    const search = searchOf(problemOf(CAMEL, CAMEL_BOX), { preset: 'tapamo' });
    search.seed();
    const header = search.give(1, 'best').subarray(0, -4);
    const cut = ([lo, hi]: readonly number[], k: number) => lo + ((hi - lo) * k) / CELLS;
    const sides = (axis: 'x' | 'y') => range(CELLS).map((k) => [cut(CAMEL_BOX[axis], k), cut(CAMEL_BOX[axis], k + 1)]);
    const rows = Float64Array.from(sides('y').flatMap((y) => sides('x').flatMap((x) => [...header, ...x, ...y])));
    for (const batch of [rows.slice(0, rows.length / 2), rows.slice(rows.length / 2)]) search.accept(batch);
    expect([search.length, search.backlog.length > (3 / 4) * CELLS ** 2]).toEqual([CELLS ** 2, true]);
    return { search, all: sorted(rows, search.rowLength) };
  }

  afterEach(() => vi.restoreAllMocks());

  test('are searched', () => {
    const { search } = overfilled();
    while (search.length > 0) {
      expect(search.lowerBound()).toBeLessThanOrEqual(CAMEL_MINIMUM);
      expect(search.nextLowerBound()).toBeLessThan(Infinity);
      search.work(50);
    }
    const outcome = search.conclude();
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, CAMEL_MINIMUM, CAMEL_MINIMIZERS);
  });

  test('are stored', () => {
    const { search, all } = overfilled();
    expect(sorted(search.items(), search.rowLength)).toEqual(all);
  });

  test('are given, each once', () => {
    const { search, all } = overfilled();
    const given = [];
    while (search.length > 0) given.push(...sorted(search.give(333, 'alternate'), search.rowLength));
    expect(given.sort()).toEqual(all);
  });

  test('are covered when the search is abandoned', () => {
    const outcome = overfilled().search.conclude();
    expect(outcome.status).toBe('stopped');
    const centres = range(CELLS ** 2).map((k) => [((k % CELLS) + 0.5) / 8 - 3, (Math.floor(k / CELLS) + 0.5) / 12 - 2]);
    const isHeld = (point: number[]) =>
      outcome.paving.some((box) => box.every(([lo, hi], i) => lo <= point[i] && point[i] <= hi));
    expect(centres.filter((centre) => !isHeld(centre))).toEqual([]);
  });
});
