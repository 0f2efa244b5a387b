// Elimination on several ranks, and across checkpoints.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { minimize, resume } from '../../../src/index.ts';
import { SCHEME_NAMES } from '../../../src/parallel/scheme-settings.ts';
import type { Memo } from '../../../src/search/joint-work.ts';
import { Dice } from '../../../src/transports/sim/hostile/machine.ts';
import { expectEncloses, holds, searchOf } from '../../support/interval-search.ts';
import { runHostile } from './hostile.ts';
import { all, chain, EGG_HOLDER, link, NAMED, sparse } from './problems.ts';

const BOX = { 'x[5]': [-2, 2.5] };
const newWells = (settings = {}) => searchOf(sparse(chain(5), 'x[5] in [-2, 2.5]'), { ...NAMED, ...settings });

function expectWellsSolved(outcome) {
  expect(outcome.status).toBe('solved');
  expectEncloses(outcome, -4, [all(5, 1), all(5, -1)]);
}

/** A root and a helper, whose memos wait until the test delivers them. */
function pair(root, helper) {
  const mail = { down: [], up: [] };
  root.seed();
  root.joint.join({ rank: 0, rankCount: 2, send: (_, memo) => mail.down.push(memo) });
  helper.joint.join({ rank: 1, rankCount: 2, send: (_, memo) => mail.up.push(memo) });
  const serve = () => {
    for (const memo of mail.down.splice(0)) helper.joint.receive(memo, 0);
    while (helper.joint.hasStep) helper.joint.step();
  };
  const collect = () => {
    for (const memo of mail.up.splice(0)) root.joint.receive(memo, 1);
  };
  const step = () => (root.joint.hasStep ? root.joint.step() : root.work(1));
  return { mail, serve, collect, step };
}

describe('on several ranks', () => {
  test.each(SCHEME_NAMES.map((name, k) => [name, k]))('both minimizers are found under %s', (scheme, seed) => {
    const { outcome, messages, progress } = runHostile(newWells, new Dice(seed, 0), Infinity, scheme);
    expectWellsSolved(outcome);
    expect(messages.tag_memo).toBeGreaterThan(0);
    for (const { lowerBound, upperBound } of progress) expect(holds([lowerBound, upperBound], -4)).toBe(true);
  });

  test('independent sums are each shared', () => {
    const other = `sum(i=1:3, ${link('x(i + 5)', 'x(i + 6)')})`;
    const newSearch = () => searchOf(sparse(`${chain(5)} + ${other}`, 'x[9] in [-2, 2.5]'), { devices: NAMED.devices });
    const { outcome, progress } = runHostile(newSearch, new Dice(1, 0));
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, -7, [all(9, 1), [...all(5, 1), ...all(4, -1)], all(9, -1)]);
    for (const { lowerBound } of progress) expect(lowerBound).toBeLessThanOrEqual(-7);
  });

  test('four simulated ranks take less than two thirds of the time of one', async () => {
    const run = (workers) => minimize(EGG_HOLDER, { 'x[10]': [-512, 512] }, { transport: 'sim', workers });
    const [one, four] = [await run(0), await run(3)];
    expect([one.status, four.status]).toEqual(['solved', 'solved']);
    expect(four.stats.seconds).toBeLessThan((2 / 3) * one.stats.seconds);
  });

  test.each(['threads', 'cluster'])('errands travel by %s', async (transport) => {
    const result = await minimize(chain(5), BOX, { ...NAMED, transport, workers: 1, startWorkers: 'together' });
    expectWellsSolved(result);
    expect(result.stats.messages.tag_memo).toBeGreaterThan(0);
  });

  test.each([
    ['never answers', Infinity],
    ['answers some sweeps late', 7],
  ])('the root gets by with a helper that %s', (_, delay) => {
    const root = newWells();
    const { serve, collect, step } = pair(root, newWells());
    for (let steps = 1; root.length > 0 && steps < 50_000; steps++) {
      step();
      serve();
      if (steps % delay === 0) collect();
    }
    expectWellsSolved(root.conclude());
  });

  test('an answer to an errand that is done is not taken for that to another', () => {
    const root = newWells();
    const { mail, serve, collect, step } = pair(root, newWells());
    let heldBack: Memo | undefined;
    while (root.length > 0) {
      step();
      serve();
      // Whatever tuples it were applied to would be gone.
      if (heldBack && mail.up.length > 0 && mail.up[0].numbers[0] > heldBack.numbers[0] + 20) {
        mail.up.unshift({ ...heldBack, numbers: new Float64Array(1e4).fill(Infinity).fill(heldBack.numbers[0], 0, 2) });
        heldBack = undefined;
      } else heldBack ??= mail.up.shift();
      collect();
    }
    expectWellsSolved(root.conclude());
  });

  test('a helper with other terms answers nothing', () => {
    const { mail, serve, step } = pair(
      newWells(),
      searchOf(sparse(`${chain(5)} + x(1)*x(5)`, 'x[5] in [-2, 2.5]'), NAMED),
    );
    while (!mail.down.some(({ kind }) => kind === 'errand')) step();
    expect(serve).not.toThrow();
    expect(mail.up).toEqual([]);
  });

  test('a helper that has cut its boxes to the regions knows what was dropped for the tolerance', () => {
    const [root, helper] = [newWells({ find: 'value', tol: 1 }), newWells({ find: 'value', tol: 1 })];
    const { serve, collect, step } = pair(root, helper);
    helper.accept(root.items());
    while (root.length > 0) for (const action of [step, serve, collect]) action();
    helper.work(10_000);
    expect(helper.length).toBe(0);
    expect(helper.findings().droppedLowerBound).toBeLessThanOrEqual(-4);
  });

  test('progress and a stopped run show the tables’ bound under a manager that does no work', async () => {
    const shown = [];
    const stop = new AbortController();
    const onProgress = ({ value }) => shown.push(value[0]) && value[0] > -8400 && stop.abort();
    const options = { transport: 'sim', workers: 2, scheme: 'master-slave', onProgress, signal: stop.signal };
    const { status, value, stats } = await minimize(EGG_HOLDER, { 'x[10]': [-512, 512] }, options);
    // The boxes of the plain search stay below −9,000, and the minimum is −8,291.24.
    expect([status, stats.ranks[0].boxes]).toEqual(['stopped', 0]);
    expect(value[0]).toBeGreaterThanOrEqual(shown.at(-1));
    expect(value[0]).toBeLessThan(-8291);
  });
});

describe('from a checkpoint', () => {
  const resumed = (earlier, next = newWells()) => {
    next.absorb(earlier.findings());
    next.accept(earlier.items());
    return next;
  };
  const workFor = (search, effort) => {
    while (search.length > 0 && search.counters.effort < effort) search.work(1);
    return search;
  };
  const seeded = (search = newWells()) => {
    search.seed();
    return search;
  };

  test('runs that are each a fraction of the whole come to the end', () => {
    const whole = workFor(seeded(), Infinity).counters.effort;
    let search = workFor(seeded(), whole / 5);
    for (let runs = 1; runs < 12 && search.length > 0; runs++) search = workFor(resumed(search), whole / 5);
    expectWellsSolved(search.conclude());
  });

  test('tables of another tree are passed over', () => {
    const first = workFor(seeded(), 1e6);
    // The same function, with a term that closes the chain to a ring.
    const ring = sparse(`${chain(5)} + max(0, x(1)*x(5) - 9)`, 'x[5] in [-2, 2.5]');
    const next = resumed(first, searchOf(ring, NAMED));
    expect(() => workFor(next, 1e8)).not.toThrow();
    expectWellsSolved(next.conclude());
  });

  test('tables that no longer fit are passed over', () => {
    const next = resumed(workFor(seeded(), 1e6), newWells({ memoryBytes: 1e5 }));
    workFor(next, 1e6);
    expect(next.parts[0].context.tableBytes).toBeLessThan(1e5);
    expectEncloses(next.conclude(), -4, [all(5, 1), all(5, -1)]);
  });

  test('the file holds the tables and their bound', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'infimum-sparse-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const checkpoint = join(folder, 'run.ckpt');
    const options = { ...NAMED, workers: 0 };
    const { boxes } = (await minimize(chain(5), BOX, options)).stats;
    const stopped = await minimize(chain(5), BOX, { ...options, checkpoint, maxBoxes: Math.round(boxes / 3) });
    const barely = await resume(checkpoint, { workers: 0, maxBoxes: 1 });
    expect([stopped.status, barely.status]).toEqual(['stopped', 'stopped']);
    expect(barely.value[0]).toBeGreaterThanOrEqual(stopped.value[0]);
    const finished = await resume(checkpoint, { workers: 0 });
    expectWellsSolved(finished);
    expect(finished.stats.boxes).toBeLessThan(1.25 * boxes);
    expectWellsSolved(await resume(checkpoint, { transport: 'sim', workers: 3, scheme: 'mediator' }));
  });
});
