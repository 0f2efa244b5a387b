import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseMinibex } from '../../src/formats/minibex/index.ts';
import { createIntervalSearch } from '../../src/optimize/interval-search.ts';
import type { Search } from '../../src/search/search.ts';
import { SETTINGS } from './devices/rig.ts';

const text = readFileSync(new URL('../../benchmarks/problems/siirola-5.mbx', import.meta.url), 'utf8');
const problem = parseMinibex(text, 'siirola-5');

function searchAfter(preset: string, boxes: number) {
  const search = createIntervalSearch(problem, { ...SETTINGS, preset });
  search.seed();
  search.work(boxes);
  return search;
}

function effortOf(search: Search, boxes: number) {
  const before = search.counters.effort as number;
  search.work(boxes);
  return (search.counters.effort as number) - before;
}

describe('the effort that a search counts', () => {
  it('is hardly more on a rank that has just been given the boxes', () => {
    const [keeper, giver] = [searchAfter('tapamo', 3000), searchAfter('tapamo', 3000)];
    const receiver = createIntervalSearch(problem, { ...SETTINGS, preset: 'tapamo' });
    receiver.offer(giver.incumbent);
    receiver.accept(giver.give(giver.length, 'best'));
    expect(effortOf(receiver, 500) / effortOf(keeper, 500)).toBeLessThan(1.05);
  });

  it('is more for the same boxes while a long list waits behind them', () => {
    const source = searchAfter('moore-skelboe', 100);
    const [first, last] = [source.give(1, 'best'), source.give(1, 'worst')];
    const effortBefore = (waiting: number) => {
      const search = createIntervalSearch(problem, { ...SETTINGS, preset: 'moore-skelboe' });
      search.accept(first);
      for (let k = 0; k < waiting; k++) search.accept(last);
      return effortOf(search, 1);
    };
    expect(effortBefore(20_000)).toBeGreaterThan(effortBefore(0) + 100);
  });
});

it('ranks start their descents from different points, and the root from those of a sequential run', () => {
  const [alone, root, worker] = [undefined, 0, 1].map((rank) => {
    const search = createIntervalSearch(problem, { ...SETTINGS, preset: 'auto', rank });
    search.seed();
    return effortOf(search, 50);
  });
  expect(root).toBe(alone);
  expect(worker).not.toBe(alone);
});

it('a rank that is given boxes soon dives, where a sequential search goes on best first', () => {
  const leavesBestFirst = (search: Search): boolean =>
    Array.from({ length: 1100 }, () => search.work(1) > 0 && search.nextLowerBound() > search.lowerBound()).includes(
      true,
    );
  const receiver = createIntervalSearch(problem, { ...SETTINGS, preset: 'tapamo', rank: 1 });
  receiver.accept(searchAfter('tapamo', 0).give(1, 'best'));
  expect(leavesBestFirst(receiver)).toBe(true);
  expect(leavesBestFirst(searchAfter('tapamo', 0))).toBe(false);
});
