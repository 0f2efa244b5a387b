/** A run from end to end: options and problem in, result out. Every command and library call comes through here. */

import { InputError } from '../../model/input-error.ts';
import { senseOf } from '../../model/problem.ts';
import type { Recording } from '../../parallel/recorder.ts';
import type { Range } from '../../search/search.ts';
import type { Transport } from '../../transports/transport.ts';
import { type GivenOptions, SOLVE_OPTIONS } from '../options/all.ts';
import { checkOptions } from '../options/option.ts';
import type { Result, RootsResult } from '../result/result.ts';
import { resultOf } from '../result/result-of.ts';
import { type Controls, splitControls } from '../run/controls.ts';
import { createLog } from '../run/logs.ts';
import { planRun } from '../run/plan.ts';
import { RecoveryPoint } from '../run/recovery-point.ts';
import { supervise } from '../run/supervisor.ts';
import { loadTransport } from '../run/transports.ts';
import type { SourcedProblem } from '../sourced-problem.ts';

export type RunOptions = GivenOptions & Controls;

export interface Extras {
  /** What the caller takes the problem for. Without this, either will do. */
  readonly expects?: 'objective' | 'system';
  /** Whether to keep what the report of the run draws. */
  readonly record?: boolean;
  /** `performance.now()` when the problem began to be read. */
  readonly startedAtMs?: number;
  /** Takes the place of the one that the options name. */
  readonly transport?: Transport;
}

export interface Run<Answer extends RootsResult = Result | RootsResult> {
  readonly problem: SourcedProblem;
  readonly result: Answer;
  /** The surviving boxes, of which the result's `solutions` are the hulls. */
  readonly paving: Range[][];
  /** By rank; empty unless `record` was asked for. */
  readonly recordings: Recording[];
}

/** The problem may be left out when the run resumes from a checkpoint. */
export async function runProblem(
  givenProblem: SourcedProblem | undefined,
  options: RunOptions = {},
  extras: Extras = {},
): Promise<Run> {
  const { startedAtMs = performance.now(), record = false } = extras;
  const elapsedSeconds = (): number => (performance.now() - startedAtMs) / 1000;
  const { signal, onProgress, rest } = splitControls(options);
  const given = checkOptions(SOLVE_OPTIONS, rest);
  // A short run ends within one turn, so a loop of them would never let the caller's timers fire.
  await new Promise((resolve) => setImmediate(resolve));
  const checkpoints =
    (given.resume ?? given.checkpoint) === undefined ? undefined : await import('../checkpoint/index.ts');
  const resumed =
    given.resume === undefined ? undefined : await checkpoints?.resumeFrom(given.resume, givenProblem, given);
  const problem = resumed?.problem ?? givenProblem;
  requireProblem(problem, extras.expects);

  const plan = planRun(problem, given, record, resumed);
  const log = createLog(plan.settings.logLevel);
  const storage = (await checkpoints?.openStorage(plan, resumed)) ?? {};
  if (storage.warning) log('warn', storage.warning);
  const recoveryPoint = new RecoveryPoint(plan, log, storage);
  const transport = extras.transport ?? (await loadTransport(plan));
  log('info', 'started', { problem: problem.name, variables: problem.variables.length, ...plan.placement });
  log('debug', 'settings', plan.settings);

  const readySeconds = elapsedSeconds();
  const ending = await supervise({ plan, transport, recoveryPoint, log, signal, onProgress, elapsedSeconds }).finally(
    () => recoveryPoint.flush(),
  );
  const { summary, search } = ending;
  // A finished run leaves a checkpoint too: it may be resumed with a finer tolerance. One that ran out of memory has
  // given up its boxes, so only an earlier checkpoint can be taken further.
  if (storage.file && !ending.stopCause) {
    recoveryPoint.keep({ items: [], findings: [search.findings()], counters: summary.counters });
  }
  const saveFailure = await recoveryPoint.flush();

  const totalSeconds = elapsedSeconds();
  const result = resultOf(plan, ending, {
    given,
    readySeconds,
    totalSeconds,
    resumeFailure: storage.warning,
    saveFailure,
  });
  log('info', 'finished', { status: result.status, boxes: result.stats.boxes, seconds: result.stats.seconds });
  return { problem, result, paving: summary.outcome.paving, recordings: summary.recordings };
}

function requireProblem(problem: SourcedProblem | undefined, expects: Extras['expects']): asserts problem {
  if (!problem?.graph) {
    const advice = problem instanceof Promise ? 'await it first' : 'readProblem gives one';
    throw new InputError(`expected a problem; ${advice}`);
  }
  const isSystem = senseOf(problem) === undefined;
  if (expects === 'objective' && isSystem) {
    throw new InputError(`${problem.name} has no objective; to solve a system of equations, use roots`);
  }
  if (expects === 'system' && !isSystem) {
    throw new InputError(`${problem.name} has an objective; roots takes a system of equations, so use solve`);
  }
}
