// `Stopped` may be thrown wherever work is counted or code is compiled. No box may be lost to it.
import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { Lookout, unlessStopped } from '../../../src/model/stopping.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import { check, range } from '../../numerics/proofs/exact.ts';
import { holds } from '../../support/core.ts';
import { expectEncloses, searchOf } from '../../support/interval-search.ts';

/** Just short of the effort after which the core asks whether to stop. */
const ALMOST_DUE = 1e6 - 1e-3;
const GENERATIONS = 24;
const STOPS_PER_RUN = 25;

/** Makes the core ask at every chance, and answers yes from some poll on. */
class Countdown extends Lookout {
  polls = 0;
  private isArming = false;

  constructor(
    private readonly core,
    private readonly firstYes: number,
  ) {
    super('searching', () => false);
    this.arm();
  }

  get hasStopped() {
    return this.polls >= this.firstYes;
  }

  override look() {
    if (this.isArming) return false;
    this.polls++;
    this.arm();
    return this.hasStopped;
  }

  private arm() {
    this.isArming = true;
    for (const effort of [Infinity, ALMOST_DUE]) this.core.call('watchForStop', effort);
    this.isArming = false;
  }
}

const SQUARE = { x: [-3, 2], y: [-2, 3] } as const;
/** Both are 0 at exactly these points. */
const MINIMIZERS = [
  [1, 1],
  [-1, 1],
];
const FREE = inlineProblem({ minimize: '(x^2 - y)^2 + (y - 1)^2*(2 + sin(5*x*y))', variables: SQUARE });
const CONSTRAINED = inlineProblem({ minimize: '1 - y', subjectTo: ['x^2 + y^2 <= 2', 'y <= x^2'], variables: SQUARE });

describe.each([
  ...Object.keys(PRESETS).map((preset) => [preset, FREE, { preset }]),
  ['the relaxation alone', FREE, { preset: 'moore-skelboe', split: 'change', devices: ['affine', 'midpoint'] }],
  ['constraints', CONSTRAINED, {}],
])('under %s', (_, problem, settings) => {
  test('a step that is stopped at any poll puts back all that may hold a minimizer', async () => {
    const search = searchOf(problem, settings);
    const { rowLength, core } = search;
    const takeAll = () => {
      const rows = search.give(search.length, 'best');
      return range(rows.length / rowLength).map((k) => rows.slice(k * rowLength, (k + 1) * rowLength));
    };
    const boxOf = (row: Float64Array) => [row.subarray(-4, -2), row.subarray(-2)];
    search.seed();
    let waiting = takeAll();
    let stops = 0;
    for (let left = GENERATIONS; left > 0 && waiting.length > 0; left--) {
      const [row] = waiting;
      const held = MINIMIZERS.filter((point) => holds(boxOf(row), point));
      for (let poll = 1; ; poll++, stops++) {
        const lookout = new Countdown(core, poll);
        search.accept(row);
        await lookout.over(() => search.work(1));
        const pieces = takeAll();
        for (const piece of pieces)
          check(
            boxOf(piece).every(([lo, hi]) => lo <= hi),
            poll,
            piece,
          );
        if (!lookout.hasStopped) {
          waiting = [...waiting.slice(1), ...pieces];
          break;
        }
        for (const point of held)
          check(
            pieces.some((piece) => piece[0] <= 0 && holds(boxOf(piece), point)),
            poll,
            row,
          );
      }
    }
    expect(stops).toBeGreaterThan(100);
  });

  test('a run that is stopped at any time, even as it concludes, has a true result', async () => {
    const run = async (poll: number) => {
      const search = searchOf(problem, settings);
      const lookout = new Countdown(search.core, poll);
      const outcome = await lookout.over(() => {
        unlessStopped(() => search.seed());
        while (!lookout.hasStopped && search.length > 0) search.work(16);
        return search.conclude();
      });
      expectEncloses(outcome, 0, MINIMIZERS);
      return lookout.polls;
    };
    const polls = await run(Infinity);
    // Most kinds of poll come near the start, where passes are compiled, or near the end, in the proofs.
    for (const k of range(STOPS_PER_RUN)) {
      const distance = Math.round(polls ** ((k + 1) / STOPS_PER_RUN));
      await run(k % 2 === 0 ? distance : polls - distance + 1);
    }
  });
});
