// Which box is next, where it is cut, and whether it is cut at all.
import { describe, expect, it } from 'vitest';
import { Candidate, UNEXAMINED } from '../../src/numerics/boxes/candidate.ts';
import { BoxQueue } from '../../src/numerics/store/box-queue.ts';
import { followUpOf } from '../../src/optimize/branching/follow-up.ts';
import { postponementOf } from '../../src/optimize/context/memo.ts';
import { SELECTIONS, SPLIT_RULES } from '../../src/optimize/loop/parts.ts';
import type { IntervalSettings } from '../../src/search/settings.ts';
import { candidateOf, rig, sidesOf } from './devices/rig.ts';

describe('selection', () => {
  // With f̃ = 2 the guess at the minimum is −1. The reject indices are then 0.2, 0.03, 0.5 and 0.25.
  const BOXES = [
    { lower: -2, upper: 3, width: 1 },
    { lower: -4, upper: 96, width: 2 },
    { lower: -3, upper: 1, width: 4 },
    { lower: -1.5, upper: 0.5, width: 8 },
  ];

  function firstOf(name: string) {
    const { search } = rig('x^2', 'x in [0, 9]');
    search.incumbent.value = 2;
    const selection = SELECTIONS[name](search);
    const queue = new BoxQueue(1, selection.key);
    for (const [memo, { lower, upper, width }] of BOXES.entries()) {
      queue.push(candidateOf([[0, width]], { lower, upper, memo }));
    }
    selection.isDepthFirst(queue);
    return BOXES.map(() => queue.pop(new Candidate(1)).memo);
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
    const { search } = rig('x^2', 'x in [0, 9]');
    const { isDepthFirst } = SELECTIONS.hybrid(search);
    const answers = [1, 2, 2, 5, 4, 9].map((length) => isDepthFirst({ length } as BoxQueue));
    expect(answers).toEqual([false, false, false, false, true, true]);
  });

  it.each(Object.keys(SELECTIONS))('%s has a key for a box of which nothing is known', (name) => {
    const { key } = SELECTIONS[name](rig('x^2', 'x').search);
    for (const side of [[-Infinity, Infinity] as const, [1, 1] as const])
      expect(key(candidateOf([side]))).not.toBeNaN();
  });
});

describe('the split rules', () => {
  const meritsOf = (name: string, formula: string) => {
    const { search } = rig(formula, 'x in [-9, 9], y in [-9, 9]');
    const candidate = candidateOf([
      [-1, 1],
      [-1, 2],
    ]);
    const merits = new Float64Array(2);
    search.evaluator.focus(candidate.box);
    SPLIT_RULES[name](search)(candidate, merits);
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
    const { search } = rig('x*y', 'x in [-9, 9], y in [-9, 9]', settings);
    search.evaluator.focus(Float64Array.of(0, 1, 0, 1));
    if (hasGap) search.gap.note(1, 0.25, 0.5, 0.25);
    const candidate = candidateOf(
      [
        [0, x],
        [0, y],
      ],
      { memo },
    );
    const isQueued = followUpOf(search)?.(candidate) ?? false;
    const queued: Candidate[] = [];
    search.queue.forEach((box) => {
      queued.push(box.clone());
    });
    expect(queued.length > 0).toBe(isQueued);
    expect(queued.every(({ directions }) => directions === UNEXAMINED)).toBe(true);
    return { isQueued, queued, counter: postponementOf(candidate) };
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
    const { apply, search } = rig('x^4', 'x in [-9, 9]', { preset: 'ibraev' });
    apply(['convexity', 'taylor', 'newton-split'], [[-1, 2]], Infinity, 1);
    expect(search.counters.hessian).toBe(0);
    apply(['convexity', 'taylor', 'newton-split'], [[-1, 2]], Infinity, 0);
    expect(search.counters.hessian).toBe(1);
  });

  it('the rule gap cuts the gap out, unless the box has since lost an end of it', () => {
    const pieces = follow({ split: 'gap' }, 1, 1, 0, true).queued.map((box) => sidesOf(box)[1]);
    expect(pieces.sort()).toEqual([
      [0, 0.25],
      [0.5, 1],
    ]);
    expect(follow({ split: 'gap' }, 1, 0.375, 0, true).isQueued).toBe(false);
  });

  it('a gap of the last box is not cut out of the next', () => {
    const { search } = rig('x^2', 'x in [-1, 1]', { split: 'gap', devices: ['midpoint'] });
    search.gap.note(0, -0.5, 0.5, 0.5);
    search.seed();
    search.step(false);
    expect(sidesOf(search.queue.pop(new Candidate(1)))).toEqual([[-1, 1]]);
  });
});
