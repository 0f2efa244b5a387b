// Each scheme shows the pattern of messages that its source describes.
import { describe, expect, test } from 'vitest';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { boxes, schemeByHand } from './support/by-hand.ts';
import { calmRun, itemCount } from './support/calm.ts';

const RANKS = 9;
/** The start, which several schemes share, takes one message for each worker. */
const SCATTERED = RANKS - 1;
const touchesRoot = ({ from, to }: { from: number; to: number }) => from === 0 || to === 0;

test.each(SCHEME_NAMES.filter((name) => name !== 'static'))('%s keeps nine ranks busy', (name) => {
  expect(calmRun({ name }, 1).seconds / calmRun({ name }, RANKS).seconds).toBeGreaterThan(5.5);
});

describe('distributed', () => {
  test('boxes go straight from the provider that the root names', () => {
    const { sent } = calmRun({ name: 'distributed', listLengths: 'root', mixBoxes: 0 }, RANKS);
    const transfers = new Set(sent('tag_box').map(({ from, to }) => `${from}>${to}`));
    expect(sent('tag_provide').every(({ from }) => from === 0)).toBe(true);
    expect(sent('tag_provide').filter(({ to, idle }) => transfers.has(`${to}>${idle}`)).length).toBeGreaterThan(3);
    expect([...sent('tag_empty'), ...sent('tag_length')].every(({ to }) => to === 0)).toBe(true);
  });

  test('the longest lists provide, in turn, the mean length', () => {
    const root = schemeByHand({ name: 'distributed', listLengths: 'root', boxShare: 'mean' }, 0, 5);
    root.act();
    root.hear(1, { tag: 'tag_length', length: 1 });
    root.hear(0, boxes(1));
    root.hear(1, { tag: 'tag_length', length: 45 });
    root.hear(2, { tag: 'tag_length', length: 55 });
    expect(root.hear(3, { tag: 'tag_empty', idle: [3], length: 0 })).toEqual([
      { to: 2, tag: 'tag_provide', idle: 3, count: 20 },
    ]);
    expect(root.hear(4, { tag: 'tag_empty', idle: [4], length: 0 })).toMatchObject([{ to: 1, idle: 4 }]);
  });

  test.each([2, 3])('bounds go to the root and down a tree of arity %i', (treeArity) => {
    const bounds = calmRun({ name: 'distributed', treeArity }, RANKS).sent('tag_new_minimum');
    expect(bounds.every(({ from, to }) => to === 0 || from === Math.floor((to - 1) / treeArity))).toBe(true);
    expect(new Set(bounds.map(({ to }) => to)).size).toBe(RANKS);
  });

  test('a flat broadcast goes from the finder to everyone', () => {
    const bounds = calmRun({ name: 'distributed', broadcast: 'flat' }, RANKS).sent('tag_new_minimum');
    expect(bounds.length % (RANKS - 1)).toBe(0);
    expect(bounds.some(({ from, to }) => to > 0 && to < from)).toBe(true);
  });

  test('mixing sends ever rarer batches of at most the size given, and can be turned off', () => {
    const mixed = (mixBoxes: number) =>
      calmRun({ name: 'distributed', mixBoxes }, 2)
        .sent('tag_box')
        .filter(({ unasked }) => unasked)
        .map(itemCount);
    expect(mixed(0)).toEqual([]);
    expect(Math.max(...mixed(8))).toBe(8);
    expect(mixed(8).length).toBeLessThan(120);
  });

  test("the thesis's root skips its work after as many messages as there are ranks, and only then", () => {
    const quotaAfter = (floodedRoot: 'works' | 'pauses', messages: number) => {
      const root = schemeByHand({ name: 'distributed-thesis', floodedRoot }, 0, 4, 100);
      root.act();
      for (let sent = 0; sent < messages; sent++) root.scheme.receive({ tag: 'tag_length', from: 1, length: 5 });
      const actsAgain = root.act().length > 0;
      const quota = root.scheme.quota?.();
      root.act();
      return [quota, actsAgain, root.scheme.quota?.()];
    };
    expect(quotaAfter('pauses', 4)).toEqual([0, true, Infinity]);
    expect(quotaAfter('pauses', 3)).toEqual([Infinity, false, Infinity]);
    expect(quotaAfter('works', 4)).toEqual([Infinity, false, Infinity]);
  });

  test('a tree of managers spares the root', () => {
    const load = (listLengths: 'tree' | 'root') =>
      calmRun({ name: 'distributed', listLengths, groupSize: 4, mixBoxes: 0 }, 64).summary.ranks[0].messages;
    expect(load('tree')).toBeLessThan(load('root') / 2);
  });
});

describe('leadership', () => {
  const best = (leader: number, term: number, bound: number, idle: number[] = []) =>
    ({ tag: 'tag_best', leader, term, incumbent: Float64Array.of(bound), idle }) as const;
  const started = (rank: number) => {
    const scheme = schemeByHand({ name: 'leadership' }, rank, 4);
    scheme.hear(rank === 3 ? 2 : 0, boxes(1));
    return scheme;
  };

  test('the best challenger becomes the leader, and everyone is told', () => {
    const leader = started(1);
    leader.hear(0, best(1, 1, 9));
    leader.scheme.receive({ tag: 'tag_new_minimum', from: 3, incumbent: Float64Array.of(5) });
    leader.list.incumbent = Float64Array.of(5);
    expect(leader.hear(2, { tag: 'tag_new_minimum', incumbent: Float64Array.of(7) })).toEqual(
      [0, 2, 3].map((to) => ({ to, ...best(3, 2, 5) })),
    );
  });

  test('a request that overtakes a change of leader waits for it', () => {
    const rank = started(1);
    rank.list.length = 0;
    expect(rank.act()).toEqual([{ to: 0, tag: 'tag_get', idle: [1], term: 0 }]);
    expect(rank.hear(3, { tag: 'tag_get', idle: [3], term: 1 })).toEqual([]);
    expect(rank.hear(0, best(2, 2, 9))).toEqual([{ to: 2, tag: 'tag_get', idle: [3], term: 2 }]);
  });

  test('news of an older leader that comes late is ignored', () => {
    const rank = started(1);
    rank.hear(2, best(3, 2, 8));
    rank.hear(0, best(2, 1, 9));
    rank.list.length = 0;
    expect(rank.act()).toMatchObject([{ to: 3, tag: 'tag_get' }]);
  });

  test('a leader that runs out hands its requests to a rank that is not idle', () => {
    const leader = started(1);
    leader.hear(0, best(1, 1, 9, [0, 2]));
    leader.list.length = 0;
    expect(leader.act()).toContainEqual({ to: 3, ...best(3, 2, 9, [0, 2, 1]) });
  });
});

test('the mediator handles nothing, relays every box, and moves its limit both ways', () => {
  const { summary, sent } = calmRun({ name: 'mediator', maxSend: 4 }, RANKS);
  const limits = sent('tag_limit').flatMap(({ to, limit }) => (to === 1 ? limit : []));
  expect(summary.ranks[0].boxes).toBe(0);
  expect(sent('tag_box').every((message) => touchesRoot(message) && itemCount(message) <= 4)).toBe(true);
  expect(Math.max(...limits)).toBeGreaterThan(8 * Math.max(limits[0], Number(limits.at(-1))));
});

describe('master-slave', () => {
  const dealt = (slaveKeeps: 'none' | 'one') => {
    const { summary, sent } = calmRun({ name: 'master-slave', slaveKeeps }, RANKS);
    expect(summary.ranks[0].boxes).toBe(0);
    expect(sent('tag_box').every(touchesRoot)).toBe(true);
    return sent('tag_box').filter(({ from }) => from === 0).length / summary.counters.boxes;
  };

  test('every box comes from the master, unless slaves keep a part', () => {
    expect(dealt('none')).toBeGreaterThanOrEqual(1);
    expect(dealt('one')).toBeLessThan(0.6);
  });

  test('the master becomes the bottleneck', () => {
    const seconds = (ranks: number) => calmRun({ name: 'master-slave' }, ranks, {}, { simReceiveCost: 5 }).seconds;
    expect(seconds(64)).toBeGreaterThan(0.8 * seconds(16));
  });
});

test('the central tree moves boxes along its edges, at most one for each rank below', () => {
  const transfers = calmRun({ name: 'central-tree' }, 13).sent('tag_box');
  expect(transfers.every(({ from, to }) => Math.min(from, to) === Math.floor((Math.max(from, to) - 1) / 3))).toBe(true);
  expect(Math.max(...transfers.filter(({ from }) => from === 0).map(itemCount))).toBe(4);
});

describe('ring', () => {
  const pushes = (ringPush: 'dynamic' | 'static' | 'none') =>
    calmRun({ name: 'ring', ringPush }, RANKS)
      .sent('tag_box')
      .filter(({ unasked }) => unasked).length;

  test('a request travels forwards round the ring, and waits at its end', () => {
    const requests = calmRun({ name: 'ring' }, RANKS).sent('tag_request');
    expect(requests.every(({ from, to }) => to === (from + 1) % RANKS)).toBe(true);
    expect(requests.every(({ to, idle, willWait }) => willWait === ((to + 1) % RANKS === idle))).toBe(true);
    expect(requests.some(({ from, idle }) => from !== idle)).toBe(true);
  });

  test('a dynamic limit pushes fewer boxes than a static one', () => {
    expect(pushes('none')).toBe(0);
    expect(pushes('dynamic')).toBeGreaterThan(0);
    expect(pushes('dynamic')).toBeLessThan(pushes('static'));
  });
});

describe.each(['random-steal', 'round-robin'] as const)('%s', (name) => {
  test('asks every other rank in turn, and then sleeps', () => {
    const thief = schemeByHand({ name }, 1, 4);
    const asked = [0, 2, 3, 0].flatMap((from) => thief.hear(from, { tag: 'tag_not_enough' }));
    expect(asked).toMatchObject([2, 3, 0, 0].map((to, turn) => ({ to, idle: 1, willWait: turn === 3 })));
  });

  test.each([
    [10, name === 'random-steal' ? 5 : 1],
    [100, name === 'random-steal' ? 8 : 1],
  ])('of %i boxes it gives %i', (length, count) => {
    const victim = schemeByHand({ name, maxSend: 8 }, 1, 4);
    victim.hear(0, boxes(length));
    expect(victim.hear(3, { tag: 'tag_request', idle: 3, willWait: false })).toEqual([
      { to: 3, tag: 'tag_box', count },
    ]);
  });
});

test('round-robin begins with requests only when the root keeps the whole box', () => {
  const firstTag = (name: 'round-robin' | 'round-robin-centralized') =>
    calmRun({ name }, RANKS).log.find(({ tag }) => tag !== 'tag_new_minimum')?.tag;
  expect([firstTag('round-robin'), firstTag('round-robin-centralized')]).toEqual(['tag_box', 'tag_request']);
});

test('neighbours send boxes and bounds at most two places round the ring', () => {
  const { sent } = calmRun({ name: 'neighbours' }, RANKS);
  const isFar = ({ from, to }: { from: number; to: number }) => (to - from + RANKS + 2) % RANKS > 4;
  expect([...sent('tag_new_minimum'), ...sent('tag_length')].filter(isFar)).toEqual([]);
  expect(sent('tag_box').filter(isFar).length).toBeLessThan(SCATTERED);
  expect(sent('tag_box').length).toBeGreaterThan(3 * SCATTERED);
});

test('static gives each worker one part, and never another', () => {
  const receivers = calmRun({ name: 'static' }, RANKS)
    .sent('tag_box')
    .map(({ to }) => to);
  expect(receivers.length).toBeGreaterThan(RANKS / 2);
  expect(new Set(receivers).size).toBe(receivers.length);
});

test('task-per-box sends most boxes away singly, and fewer with a coarser granularity', () => {
  const launchedShare = (granularity: number) => {
    const { summary, sent } = calmRun({ name: 'task-per-box', granularity }, RANKS);
    return sent('tag_box').filter((message) => itemCount(message) === 1).length / summary.counters.boxes;
  };
  expect(launchedShare(1)).toBeGreaterThan(0.8);
  expect(launchedShare(16)).toBeLessThan(0.6);
});
