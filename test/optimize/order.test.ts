// Which box is next, where it is cut, and whether it is cut at all.
import { describe, expect, it } from 'vitest';
import { postponementOf } from '../../src/optimize/context/memo.ts';
import type { IntervalSettings } from '../../src/optimize/context/settings.ts';
import { SELECTIONS, SPLIT_RULES } from '../../src/optimize/loop/parts.ts';
import { candidateIn, drain, intervalsIn, plain } from '../support/core.ts';
import { rig } from './devices/rig.ts';

const UNEXAMINED = -1;

function selecting(name: string, variables: string) {
  const { search, context, core } = rig('x^2', variables);
  const selection = SELECTIONS.partIn(core, name).build(context);
  search.queue.order = selection;
  return { search, core, selection, queue: search.queue };
}

describe('selection', () => {
  // With f̃ = 2 the guess at the minimum is −1. The reject indices are then 0.2, 0.03, 0.5 and 0.25.
  const BOXES = [
    { lower: -2, upper: 3, width: 1 },
    { lower: -4, upper: 96, width: 2 },
    { lower: -3, upper: 1, width: 4 },
    { lower: -1.5, upper: 0.5, width: 8 },
  ];

  function firstOf(name: string) {
    const { search, core, selection, queue } = selecting(name, 'x in [0, 9]');
    search.incumbent.value = 2;
    for (const [memo, { lower, upper, width }] of BOXES.entries()) {
      queue.push(candidateIn(core, [[0, width]], { lower, upper, memo }));
    }
    selection.isDepthFirst();
    return drain(core, queue, 1).map(({ memo }) => memo);
  }

  it.each([
    ['best-first', [1, 2, 0, 3]],
    ['oldest-first', [0, 1, 2, 3]],
    ['largest-first', [3, 2, 1, 0]],
    ['reject-index', [2, 3, 0, 1]],
    ['relative-reject-index', [0, 2, 3, 1]],
  ])('%s', (name, order) => {
    expect(firstOf(name)).toEqual(order);
  });

  it('hybrid turns to depth-first when the list first shrinks, and stays so', () => {
    const { core, selection, queue } = selecting('hybrid', 'x in [0, 9]');
    const answers = [1, 2, 2, 5, 4, 9].map((length) => {
      queue.clear();
      while (queue.length < length) queue.push(candidateIn(core, [[0, 1]]));
      return selection.isDepthFirst();
    });
    expect(answers).toEqual([false, false, false, false, true, true]);
  });

  it.each(Object.keys(SELECTIONS.entries))('%s has a key for a box of which nothing is known', (name) => {
    const { core, selection } = selecting(name, 'x');
    for (const side of [[-Infinity, Infinity] as const, [1, 1] as const])
      expect(selection.key(candidateIn(core, [side]))).not.toBeNaN();
  });
});

describe('the split rules', () => {
  const meritsOf = (name: string, formula: string) => {
    const { context, core } = rig(formula, 'x in [-9, 9], y in [-9, 9]');
    const candidate = candidateIn(core, [
      [-1, 1],
      [-1, 2],
    ]);
    const merits = core.doubles([0, 0]);
    context.focus(candidate.box);
    SPLIT_RULES.partIn(core, name).writeMerits(context, candidate.box, merits);
    return Array.from(merits, Math.round);
  };

  it('measure the width, the variation of the derivative, and its size', () => {
    expect(['A', 'B', 'C'].map((name) => meritsOf(name, '2*x^2 + y^2'))).toEqual([
      [2, 3],
      [16, 18],
      [8, 12],
    ]);
  });

  it('B does not starve a linear variable', () => {
    expect(meritsOf('B', '5*x + y^2')[0]).toBe(10);
  });
});

describe('after the tests', () => {
  /** The square [0, 1]² has been narrowed to these upper ends. */
  function follow(settings: Partial<IntervalSettings>, x: number, y: number, memo = 0, hasGap = false) {
    const { search, context, core } = rig('x*y', 'x in [-9, 9], y in [-9, 9]', settings);
    context.focus(
      intervalsIn(core, [
        [0, 1],
        [0, 1],
      ]),
    );
    if (hasGap) context.gap.note(1, 0.25, 0.5, 0.25);
    const candidate = candidateIn(
      core,
      [
        [0, x],
        [0, y],
      ],
      { memo },
    );
    const isQueued = core.create('FollowUp', context, settings.split === 'gap').apply(candidate);
    const queued = drain(core, search.queue, 2);
    expect(queued.length > 0).toBe(isQueued);
    expect(queued.every(({ directions }) => directions === UNEXAMINED)).toBe(true);
    return { isQueued, queued, counter: postponementOf(candidate.memo) };
  }

  it.each([
    ['any-side', [false, true, true]],
    ['all-sides', [false, false, true]],
    ['never', [false, false, false]],
  ] as const)('the rule %s decides between another round and a split', (retest, expected) => {
    const outcomes = [follow({ retest }, 0.99, 1), follow({ retest }, 0.5, 1), follow({ retest }, 0.5, 0.5)];
    expect(outcomes.map(({ isQueued }) => isQueued)).toEqual(expected);
  });

  it('the counter starts on an unchanged box, and then runs down', () => {
    expect(follow({ postpone: 2 }, 1, 1).counter).toBe(2);
    expect(follow({ postpone: 2 }, 0.99, 1).counter).toBe(0);
    expect([2, 1].map((memo) => follow({ postpone: 2 }, 1, 1, memo).counter)).toEqual([1, 0]);
  });

  it('no Hessian is computed while the counter runs', () => {
    const hessiansAt = (memo: number) => {
      const { search, core, ledger } = rig('x^4', 'x in [-9, 9]', { preset: 'ibraev' });
      search.queue.push(candidateIn(core, [[-1, 2]], { memo }));
      search.loop.step(false);
      return ledger.hessian;
    };
    expect([hessiansAt(1), hessiansAt(0)]).toEqual([0, 1]);
  });

  it('the rule gap cuts the gap out, unless the box has since lost an end of it', () => {
    const pieces = follow({ split: 'gap' }, 1, 1, 0, true).queued.map(({ box }) => box[1]);
    expect(pieces.sort()).toEqual([
      [0, 0.25],
      [0.5, 1],
    ]);
    expect(follow({ split: 'gap' }, 1, 0.375, 0, true).isQueued).toBe(false);
  });

  it('a gap of the last box is not cut out of the next', () => {
    const { search, context, core } = rig('x^2', 'x in [-1, 1]', { split: 'gap', devices: ['midpoint'] });
    context.gap.note(0, -0.5, 0.5, 0.5);
    search.loop.seed();
    search.loop.step(false);
    expect(drain(core, search.queue, 1).map(({ box }) => box)).toEqual([[[-1, 1]]]);
  });

  it.each([2, 4, 8])('%i sections tile their box, also where a side cannot be cut', (sections) => {
    const { context, core } = rig('x + y + z', 'x in [0, 8], y in [0, 8], z in [0, 8]', { sections, split: 'A' });
    const splitter = core.create('Splitter', context, SPLIT_RULES.partIn(core, 'A'));
    const volumeOf = ({ box }) => box.reduce((volume, [lo, hi]) => volume * (hi - lo), 1);
    for (const box of [
      [
        [0, 8],
        [0, 4],
        [0, 3],
      ],
      [
        [1, 1 + 3 * 2 ** -52],
        [0, 2 ** -60],
        [0, 2 ** -61],
      ],
    ] as const) {
      const parent = candidateIn(core, box);
      parent.directions = splitter.plan(parent, 0);
      const pieces = Array.from({ length: splitter.split(parent) }, (_, k) => plain(splitter.piece(k)));
      expect(new Set(pieces.map((piece) => String(piece.box))).size).toBe(pieces.length);
      expect(pieces.reduce((sum, piece) => sum + volumeOf(piece), 0)).toBe(volumeOf({ box }));
      if (box[0][1] === 8) expect(pieces).toHaveLength(sections);
    }
  });
});
