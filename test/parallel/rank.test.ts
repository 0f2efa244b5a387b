import { expect, test } from 'vitest';
import { bytesOf, describeMessage, TAG_CODES } from '../../src/parallel/messages.ts';
import { Rank } from '../../src/parallel/rank.ts';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { builtInScheme } from '../../src/parallel/schemes/index.ts';
import { TreeSearch } from '../../src/transports/sim/hostile/tree-search.ts';
import { calmRun, LEAVES } from './support/calm.ts';

const DEFAULT = { name: 'distributed' } as const;
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

test.each(SCHEME_NAMES)('%s on one rank is the sequential search, without a message', (name) => {
  const sequential = new TreeSearch(LEAVES);
  sequential.seed();
  sequential.work(Infinity);
  const { summary, log } = calmRun({ name }, 1);
  expect(log).toEqual([]);
  expect(summary.counters).toEqual(sequential.counters);
});

test('a root that finishes before it opens has sent nothing, and lists its workers as unused', () => {
  const { summary, log } = calmRun({ name: 'master-slave' }, 1 + 2, { opensAfter: Infinity });
  expect(log.filter(({ from }) => from === 0)).toEqual([]);
  expect(summary.ranks.map(({ boxes }) => boxes)).toEqual([summary.counters.boxes, 0, 0]);
});

test('workers that join late get the bound and a share of the work', () => {
  const run = calmRun(DEFAULT, 17, { opensAfter: 200 });
  expect(run.summary.ranks.every(({ boxes }) => boxes > 0)).toBe(true);
  expect(new Set(run.sent('tag_new_minimum').map(({ to }) => to)).size).toBeGreaterThanOrEqual(16);
});

test.each(SCHEME_NAMES)('%s handles exactly the boxes that the limit allows', (name) => {
  const { summary } = calmRun({ name }, 5, { maxBoxes: 777 });
  expect(summary).toMatchObject({ wasStopped: true, counters: { boxes: 777 }, outcome: { status: 'stopped' } });
});

test('a limit that is just enough does not stop the run', () => {
  const { boxes } = calmRun(DEFAULT, 1).summary.counters;
  expect(calmRun(DEFAULT, 1, { maxBoxes: boxes }).summary.wasStopped).toBe(false);
  expect(calmRun(DEFAULT, 1, { maxBoxes: boxes - 1 }).summary.wasStopped).toBe(true);
});

test('the summary accounts for all boxes, time and bytes', () => {
  const { summary, sent, seconds } = calmRun(DEFAULT, 8);
  expect(sum(summary.ranks.map(({ boxes }) => boxes))).toBe(summary.counters.boxes);
  expect(summary.bytes.tag_box).toBe(
    sum(sent('tag_box').map(({ rows, unasked }) => rows.byteLength + (unasked ? 32 : 24))),
  );
  for (const { boxes, busySeconds, messageSeconds, messages } of summary.ranks) {
    expect(busySeconds).toBeCloseTo(boxes * 100e-6, 9);
    expect(messages).toBeGreaterThan(0);
    expect(busySeconds + messageSeconds).toBeLessThanOrEqual(seconds);
  }
});

test('an incumbent that a merge makes better than both travels on', () => {
  const search = new TreeSearch(LEAVES);
  search.offer = ([value]) => {
    search.incumbent = Float64Array.of(value - 1, 0);
  };
  const bounds: number[][] = [];
  const rank = new Rank({
    ...{ rank: 1, rankCount: 4, search, scheme: builtInScheme(DEFAULT), seed: 0, clock: () => 0 },
    send: (to, message) => message.tag === 'tag_new_minimum' && bounds.push([to, message.incumbent[0]]),
  });
  rank.open();
  rank.receive({ tag: 'tag_new_minimum', from: 0, incumbent: Float64Array.of(10, 0) });
  rank.work(1);
  expect(bounds.sort()).toEqual([
    [0, 9],
    [3, 9],
  ]);
});

test('tags have distinct codes, and a trace shows a message without its rows', () => {
  const codes = Object.values(TAG_CODES);
  expect(new Set(codes).size).toBe(codes.length);
  const message = { tag: 'tag_box', from: 2, rows: new Float64Array(10), survey: 0 } as const;
  expect(describeMessage(message)).toEqual({ tag: 'tag_box', from: 2, survey: 0, bytes: bytesOf(message) });
});
