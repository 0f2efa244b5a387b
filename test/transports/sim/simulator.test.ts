import { expect, test } from 'vitest';
import { Rank } from '../../../src/parallel/rank.ts';
import type { Census } from '../../../src/parallel/reports.ts';
import type { SchemeName } from '../../../src/parallel/scheme-settings.ts';
import { builtInScheme } from '../../../src/parallel/schemes/index.ts';
import type { Counters } from '../../../src/search/search.ts';
import { Agenda } from '../../../src/transports/sim/agenda.ts';
import { costsOf, EFFORT_MICROSECONDS } from '../../../src/transports/sim/costs.ts';
import { Dice } from '../../../src/transports/sim/hostile/machine.ts';
import { TreeSearch } from '../../../src/transports/sim/hostile/tree-search.ts';
import { machineOf } from '../../../src/transports/sim/machine.ts';
import { type SimulatorSettings, simulator } from '../../../src/transports/sim/simulator.ts';
import { LEAVES } from '../../parallel/support/calm.ts';

async function simulate(
  workers: number,
  settings: Partial<SimulatorSettings> = {},
  name: SchemeName = 'distributed',
  watch = (_root: Rank, _seconds: number) => {},
) {
  const { seed = 0 } = settings;
  const ranks: Rank[] = [];
  const progress: Census[] = [];
  const facts = await simulator({ ...settings, seed }, { operations: 1000, variables: 2 }).run({
    workers,
    start: 'together',
    job: () => undefined,
    assemble: ({ id, rankCount, send, now }) => {
      const search = new TreeSearch(LEAVES);
      const onProgress = (figures: Census) => progress.push(figures);
      ranks[id] = new Rank({
        rank: id,
        rankCount,
        send,
        clock: now,
        search,
        scheme: builtInScheme({ name }),
        seed,
        onProgress,
      });
      return ranks[id];
    },
    watch: (seconds) => watch(ranks[0], seconds),
  });
  return { run: { ...facts, ...ranks[0].summary }, progress };
}

test('the agenda is in order of time, and then of addition', () => {
  const dice = new Dice(0, 0);
  const events = Array.from({ length: 500 }, (_, order) => ({ seconds: dice.whole(1, 20), order }));
  const agenda = new Agenda();
  for (const event of events) agenda.add(event.seconds, event);
  expect(events.map(() => agenda.take())).toEqual(events.toSorted((a, b) => a.seconds - b.seconds));
  expect(agenda.take()).toBeUndefined();
});

test('the same seed gives the same run, and another seed another', async () => {
  const run = async (seed: number) => JSON.stringify(await simulate(7, { seed }, 'random-steal'));
  expect(await run(1)).toBe(await run(1));
  expect(await run(1)).not.toBe(await run(2));
});

test('asking for progress does not change the run', async () => {
  let calls = 0;
  const watched = await simulate(7, {}, 'ring', (root) => calls++ % 50 === 0 && root.requestProgress());
  expect(watched.run).toEqual((await simulate(7, {}, 'ring')).run);
  expect(watched.progress.length).toBeGreaterThan(5);
  expect(watched.progress.every(({ lowerBound }) => lowerBound <= LEAVES.minimum)).toBe(true);
});

test('sequential time is the cost of the boxes and their evaluations', async () => {
  const { run } = await simulate(0, { simBoxCost: 100, simFCost: 30 });
  const { boxes = 0, f = 0 } = run.counters ?? {};
  expect(run).toMatchObject({ simulated: true, cores: 1 });
  expect(run.solvingSeconds / ((100 * boxes + 30 * f) * 1e-6)).toBeCloseTo(1, 2);
});

test("a search's effort is charged, unless boxes or evaluations have a price", () => {
  const counters = { boxes: 10, f: 100, gradient: 0, hessian: 0, contractions: 0, effort: 5e6, devices: {} };
  const microseconds = (given: object, rankCount = 1, work: Counters = counters) =>
    1e6 * machineOf(costsOf(given, { operations: 0, variables: 1 }), 0, rankCount).workSeconds(work);
  expect(microseconds({})).toBeCloseTo(5e6 * EFFORT_MICROSECONDS);
  expect(microseconds({ simWorkScale: 2, simCrowding: 3 })).toBeCloseTo(2 * 5e6 * EFFORT_MICROSECONDS);
  expect(microseconds({ simWorkScale: 2, simCrowding: 3 }, 2)).toBeCloseTo(6 * 5e6 * EFFORT_MICROSECONDS);
  expect(microseconds({ simBoxCost: 7 })).toBeCloseTo(70);
  expect(microseconds({ simFCost: 1 })).toBeCloseTo(142);
  expect(microseconds({}, 1, { ...counters, effort: undefined })).toBeCloseTo(42);
});

test.each([
  { simLatency: 200 },
  { simJitter: 200 },
  { simBandwidth: 0.1 },
  { simSendCost: 100 },
  { simReceiveCost: 100 },
  { simKilobyteCost: 2000 },
])('%o slows a run that lives on messages', async (costs) => {
  const seconds = async (settings: object) => (await simulate(3, settings, 'master-slave')).run.solvingSeconds;
  expect(await seconds(costs)).toBeGreaterThan(2 * (await seconds({})));
});

test('a stop from the watch ends the run with a true result', async () => {
  const { run } = await simulate(3, {}, 'mediator', (root, seconds) => seconds > 0.001 && root.stop());
  expect(run).toMatchObject({ wasStopped: true, outcome: { status: 'stopped' } });
  expect(run.outcome?.value?.[0]).toBeLessThanOrEqual(LEAVES.minimum);
});

test('4,096 ranks run, and leave the event loop alive', async () => {
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const { run } = await simulate(4095);
  clearInterval(timer);
  expect(run.outcome?.value).toEqual([LEAVES.minimum, LEAVES.minimum]);
  expect(run.ranks).toHaveLength(4096);
  expect(ticks).toBeGreaterThan(0);
});
