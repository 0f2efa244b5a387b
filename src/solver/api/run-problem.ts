/** A run from end to end: options and problem in, result out. Every command and library call comes through here. */

import { InputError } from '../../model/input-error.ts';
import { senseOf } from '../../model/problem.ts';
import { Stopped } from '../../model/stopping.ts';
import type { Recording } from '../../parallel/recorder.ts';
import type { Range } from '../../search/search.ts';
import type { Transport } from '../../transports/transport.ts';
import type { CheckpointLock } from '../checkpoint/lock.ts';
import type { Resumed } from '../checkpoint/resume.ts';
import { type GivenOptions, SOLVE_OPTIONS } from '../options/all.ts';
import { checkOptions } from '../options/option.ts';
import type { Result, RootsResult } from '../result/result.ts';
import { resultOf } from '../result/result-of.ts';
import { type Controls, splitControls } from '../run/controls.ts';
import { Deadline } from '../run/deadline.ts';
import { createLog } from '../run/logs.ts';
import { planRun } from '../run/plan.ts';
import { RecoveryPoint, type Storage } from '../run/recovery-point.ts';
import { type Ending, supervise } from '../run/supervisor.ts';
import { loadTransport } from '../run/transports.ts';
import { unknownProblem, unstartedEnding } from '../run/unstarted.ts';
import type { SourcedProblem } from '../sourced-problem.ts';
import { withGivenIntegers } from './given-integers.ts';

export type RunOptions = GivenOptions & Controls;

export interface Extras {
  /** What the caller takes the problem for. Without this, either will do. */
  readonly expects?: 'objective' | 'system';
  /** Whether to keep what the report of the run draws. */
  readonly record?: boolean;
  /** `performance.now()` when the problem began to be read. */
  readonly startedAtMs?: number;
  /** The run was stopped while it read, and the problem given has only the variables of the real one. */
  readonly isUnread?: boolean;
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
  const { startedAtMs = performance.now() } = extras;
  if (givenProblem instanceof Promise) requireProblem(givenProblem, extras.expects);
  const { signal, onProgress, rest } = splitControls(options);
  const given = checkOptions(SOLVE_OPTIONS, rest);
  const deadline = new Deadline({ timeLimit: given.timeLimit, signal, startedAtMs });
  // A short run ends within one turn, so a loop of them would never let the caller's timers fire.
  await new Promise((resolve) => setImmediate(resolve));
  const request = { ...extras, givenProblem, given, deadline, onProgress };
  if ((given.resume ?? given.checkpoint) === undefined || extras.isUnread) return carryOut(request);
  const checkpoints = await import('../checkpoint/index.ts');
  const lock = given.checkpoint === undefined ? undefined : await checkpoints.lockCheckpoint(given.checkpoint);
  try {
    return await carryOut(request, { ...checkpoints, lock });
  } finally {
    lock?.release();
  }
}

interface Request extends Extras, Pick<Controls, 'onProgress'> {
  readonly givenProblem: SourcedProblem | undefined;
  readonly given: GivenOptions;
  readonly deadline: Deadline;
}

type Checkpoints = typeof import('../checkpoint/index.ts') & { readonly lock?: CheckpointLock };

async function carryOut(request: Request, checkpoints?: Checkpoints): Promise<Run> {
  const { given, deadline, onProgress, record = false } = request;
  const givenProblem = request.isUnread ? request.givenProblem : await withGivenIntegers(request.givenProblem, given);
  const { resume } = given;
  let resumed: Resumed | undefined;
  try {
    if (resume) resumed = await deadline.over('reading', () => checkpoints?.resumeFrom(resume, givenProblem, given));
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return carryOut({ ...request, givenProblem: givenProblem ?? unknownProblem(resume as string), isUnread: true });
  }
  const problem = resumed ? problemOf(resumed) : givenProblem;
  requireProblem(problem, request.expects);

  const plan = planRun(problem, given, record, resumed);
  const log = createLog(plan.settings.logLevel);
  let storage: Storage = {};
  let readySeconds: number | undefined;
  let saveFailure: string | undefined;
  let ending: Ending;
  try {
    if (request.isUnread) throw new Stopped('reading');
    if (checkpoints) {
      storage = await deadline.over('compiling', () => checkpoints.openStorage(plan, resumed, checkpoints.lock));
    }
    if (storage.warning) log('warn', storage.warning);
    const recoveryPoint = new RecoveryPoint(plan, log, storage);
    const transport = request.transport ?? (await loadTransport(plan));
    log('info', 'started', { problem: problem.name, variables: problem.variables.length, ...plan.placement });
    log('debug', 'settings', plan.settings);

    readySeconds = deadline.elapsedSeconds;
    ending = await supervise({ plan, transport, recoveryPoint, log, onProgress, deadline }).finally(() =>
      recoveryPoint.flush(),
    );
    const { summary, search, stopCause } = ending;
    // A finished run leaves a checkpoint too: it may be resumed with a finer tolerance. One that ran out of memory has
    // given up its boxes, so only an earlier checkpoint can be taken further.
    if (storage.file && search && !summary.wasStopped && stopCause !== 'memory') {
      recoveryPoint.keep({ items: [], findings: [search.findings()], counters: summary.counters });
    }
    saveFailure = await recoveryPoint.flush();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    ending = unstartedEnding(plan, deadline, error.phase);
    if (given.checkpoint !== undefined) saveFailure = 'the run had nothing new to save';
  }

  const totalSeconds = deadline.elapsedSeconds;
  const result = resultOf(plan, ending, {
    given,
    readySeconds: readySeconds ?? totalSeconds,
    totalSeconds,
    resumeFailure: storage.warning,
    saveFailure,
  });
  log('info', 'finished', { status: result.status, boxes: result.stats.boxes, seconds: result.stats.seconds });
  return { problem, result, paving: ending.summary.outcome.paving, recordings: ending.summary.recordings };
}

/** A fit that is given again keeps the confidence level of its checkpoint, unless it names another. */
function problemOf({ problem, source: stored }: Resumed): SourcedProblem {
  const { source } = problem;
  if (source?.format !== 'fit' || stored?.format !== 'fit' || stored.confidence === undefined) return problem;
  return { ...problem, source: { confidence: stored.confidence, ...source } };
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
