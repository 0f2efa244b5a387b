import { expect, test } from 'vitest';
import type { Rank } from '../../src/parallel/rank.ts';
import { calmRun, LEAVES } from './support/calm.ts';
import { troubledRunOfAny } from './support/hostile.ts';

const DEFAULT = { name: 'distributed' } as const;

function every(events: number, call: (root: Rank) => void) {
  return (event: number, root: Rank): undefined => {
    if (event % events === events - 1) call(root);
  };
}

test('runs that crash, stop and resume elsewhere keep every box, and reach the sequential answer', () => {
  const mishaps = Array.from({ length: 150 }, (_, seed) => troubledRunOfAny(seed));
  const total = (kind: 'crashes' | 'stops' | 'snapshots') => mishaps.reduce((sum, each) => sum + each[kind], 0);
  expect(total('crashes')).toBeGreaterThan(50);
  expect(total('stops')).toBeGreaterThan(50);
  expect(total('snapshots')).toBeGreaterThan(500);
});

test('a snapshot holds the boxes that were in transit', () => {
  const meddle = every(500, (root) => root.requestSnapshot());
  const run = calmRun({ name: 'task-per-box' }, 6, { meddle }, { simLatency: 500 });
  expect(run.snapshots.length).toBeGreaterThan(5);
  expect(run.sent('tag_state').filter(({ state }) => !state.holder && state.items).length).toBeGreaterThan(5);
});

test('progress counts all ranks, and moves no boxes to the root', () => {
  const run = calmRun(DEFAULT, 6, { meddle: every(200, (root) => root.requestProgress()) });
  const boxes = run.progress.map((figures) => figures.boxes);
  expect(boxes).toEqual(boxes.toSorted((a, b) => a - b));
  expect(boxes.at(-1)).toBeGreaterThan(0.8 * run.summary.counters.boxes);
  expect(run.progress.at(-1)?.upperBound).toBe(LEAVES.minimum);
  expect(run.progress[2]).toMatchObject({ busyRanks: 6, lengths: { length: 6 } });
  expect(run.sent('tag_state').some(({ state }) => state.items)).toBe(false);
});

test('surveys that the root holds alone do not confuse the workers that join later', () => {
  const run = calmRun(DEFAULT, 4, { opensAfter: 50, meddle: every(20, (root) => root.requestSnapshot()) });
  expect(new Set(run.snapshots.map(({ findings }) => findings.length))).toEqual(new Set([1, 4]));
});
