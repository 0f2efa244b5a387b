// Runs that cannot be stopped in good order.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { minimize, resume } from '../../src/index.ts';
import { throwIfMustStop } from '../../src/model/stopping.ts';
import { runProblem } from '../../src/solver/api/run-problem.ts';
import { SilenceWatch } from '../../src/solver/run/silence.ts';
import { loadProblem } from '../../src/solver/source.ts';
import type { Transport } from '../../src/transports/transport.ts';
import { CAMEL, CAMEL_BOX, ENDLESS, expectCamelSolved, expectTrueOfCamel, LONG } from '../support/camel.ts';
import { scratchFolder } from '../support/command.ts';
import { liveWorkerProcesses, until } from '../support/workers.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const camel = () => loadProblem({ format: 'inline', minimize: CAMEL, variables: CAMEL_BOX });
const ALONE = { id: 0, rankCount: 1, send: () => undefined, now: () => 0 };
function endlessStep(): never {
  for (;;) throwIfMustStop();
}

test.skipIf(process.platform === 'win32')('a suspended worker delays the end, and loses no box', async () => {
  const [trace, checkpoint] = [pathOf('suspended.jsonl'), pathOf('suspended.ckpt')];
  const controller = new AbortController();
  const options = { ...ENDLESS, transport: 'cluster', workers: 1, logLevel: 'silent', checkpointEvery: 0.01 } as const;
  const pending = minimize(CAMEL, CAMEL_BOX, { ...options, trace, checkpoint, signal: controller.signal });
  await until(() => /tag_box.*tag_state.*tag_survey/s.test(readFileSync(trace, { encoding: 'utf8', flag: 'a+' })));
  liveWorkerProcesses()[0].kill('SIGSTOP');
  controller.abort();
  const result = await pending;
  expect(result.status).toBe('stopped');
  expect(result.notes).toContain('Rank 1 did not answer, so the result is that of the last snapshot.');
  expectTrueOfCamel(result);
  expect(liveWorkerProcesses()).toEqual([]);
  expectCamelSolved(await resume(checkpoint, { tol: 0.01, workers: 0 }), 0.01);
});

test('a run that is cut off with boxes in hand answers from its last snapshot', async () => {
  const controller = new AbortController();
  const transport: Transport = {
    async run(launch) {
      const root = await launch.assemble(ALONE);
      root.work(50);
      root.requestSnapshot();
      root.work(0);
      root.search.give(root.search.length, 'best');
      controller.abort();
      endlessStep();
    },
  };
  const { result } = await runProblem(await camel(), { ...LONG, signal: controller.signal }, { transport });
  expectTrueOfCamel(result);
  expect(result).toMatchObject({ status: 'stopped', stats: { boxes: 50 } });
  expect(result.notes).toContain(
    'A long step was cut short while searching, so the result is that of the last snapshot.',
  );
});

test('a run that is cut off before it has a search gives the whole box, and spares its checkpoint', async () => {
  const checkpoint = pathOf('early.ckpt');
  await minimize(CAMEL, CAMEL_BOX, { ...LONG, maxBoxes: 50, workers: 0, checkpoint });
  const before = readFileSync(checkpoint);
  const transport: Transport = { run: async () => endlessStep() };
  const { result } = await runProblem(undefined, { resume: checkpoint, checkpoint, timeLimit: 0.05 }, { transport });
  expect(result).toMatchObject({ status: 'stopped', value: [-Infinity, Infinity], point: null });
  expectTrueOfCamel(result);
  expect(readFileSync(checkpoint)).toEqual(before);
});

test('a run that is overdue before its checkpoint is read resolves all the same', async () => {
  const checkpoint = pathOf('unread.ckpt');
  await minimize(CAMEL, CAMEL_BOX, { ...LONG, maxBoxes: 5, workers: 0, checkpoint });
  const longAgo = { startedAtMs: performance.now() - 10_000 };
  const { result } = await runProblem(undefined, { resume: checkpoint, timeLimit: 1 }, longAgo);
  expect(result).toMatchObject({ status: 'stopped', variables: [], solutions: [{ box: [] }] });
  expect(result.notes).toContainEqual(expect.stringContaining('ended while reading'));
});

test.each([
  ['at once', [], 0, 2],
  ['later if it has come back from long calls before', [4], 0, 9],
  ['later if its list takes long to send', [], 25e6, 6],
])('a silent rank is given up %s, but only when the run must end', (_, earlier, length, expectedSeconds) => {
  const deadline = { overdueSeconds: -Infinity };
  const warnings: string[] = [];
  const watch = new SilenceWatch(deadline, (_level, message) => warnings.push(message));
  const judge = (rank, seconds) => watch.judge(rank, seconds, { length, rowLength: 1 });
  for (const seconds of earlier) judge(1, seconds);
  for (let seconds = 0; seconds < 40; seconds++) judge(2, seconds);
  expect(warnings).toEqual([expect.stringMatching(/^rank 2 has been silent/)]);
  deadline.overdueSeconds = 1;
  for (let seconds = 0; seconds < expectedSeconds; seconds++) judge(1, seconds);
  expect(() => judge(1, expectedSeconds)).toThrow('rank 1 did not answer');
});
