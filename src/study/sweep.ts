// Runs the trials of a plan. It knows no method, scheme or transport: each trial is an ordinary solve.

import type { Agreement, StudyPlan, StudyRun } from '../reports/study/record.ts';
import { ratio, sum } from '../reports/text/statistics.ts';
import { type GivenOptions, SOLVE_OPTIONS } from '../solver/options/all.ts';
import { withDefaults } from '../solver/options/option.ts';
import type { RootsResult } from '../solver/result/result.ts';
import { type Answer, agreementOf, describeAnswer, recalledAnswer } from './agreement.ts';
import { lackingTrials, type Trial, trialsOf } from './plan.ts';

/** Solves the plan's problem of this name. */
export type Solver = (problem: string, options: GivenOptions) => Promise<RootsResult & Answer>;

/** Where a study stands, as a run begins. */
export interface StudyProgress extends Trial {
  readonly finishedRuns: number;
  readonly plannedRuns: number;
  /** The run is a short one that does not count. */
  readonly isWarmUp: boolean;
}

export interface SweepHooks {
  /** Aborting it ends the study with the rows that it has. */
  readonly signal?: AbortSignal;
  /** Called before each run. */
  readonly onProgress?: (progress: StudyProgress) => void;
}

/** Makes the runs that the plan asks for and `earlier` lacks. */
export async function* sweep(
  plan: StudyPlan,
  solver: Solver,
  { signal, onProgress }: SweepHooks,
  earlier: readonly StudyRun[] = [],
): AsyncGenerator<StudyRun> {
  const plannedRuns = trialsOf(plan).length;
  const trials = lackingTrials(plan, earlier);
  const goal = withDefaults(SOLVE_OPTIONS, plan.options);
  const firstAnswers = new Map<string, Answer>();
  const sequentialAnswers = new Map<string, Answer>();
  for (const [index, trial] of trials.entries()) {
    if (signal?.aborted) return;
    onProgress?.({ ...trial, finishedRuns: plannedRuns - trials.length + index, plannedRuns, isWarmUp: false });
    const result = await solver(trial.problem, solveOptionsOf(plan, trial));
    if (signal?.aborted && result.status === 'stopped') return;

    // An answer must agree with the sequential one of its preset and seed, and may not contradict the problem's first.
    const stored = earlier.filter((run) => run.problem === trial.problem && run.ranks === 1);
    const recall = (run?: StudyRun): Answer => (run ? recalledAnswer(run.answer, result) : result);
    const key = JSON.stringify([trial.problem, trial.preset]);
    if (trial.ranks === 1) sequentialAnswers.set(key, result);
    if (!firstAnswers.has(trial.problem)) firstAnswers.set(trial.problem, result);
    const storedSequential = stored.find((run) => run.preset === trial.preset && run.seed === trial.seed);
    const sequential = storedSequential ? recall(storedSequential) : (sequentialAnswers.get(key) ?? result);
    const firsts = [recall(stored[0]), firstAnswers.get(trial.problem) ?? result];
    const isRefuted = firsts.some((first) => agreementOf(result, first, goal) === 'contradicts');
    yield runOf(trial, result, isRefuted ? 'contradicts' : agreementOf(result, sequential, goal));
  }
}

export function solveOptionsOf({ options }: StudyPlan, { preset, scheme, ranks, seed }: Trial): GivenOptions {
  return {
    startWorkers: 'together',
    ...options,
    ...(preset !== SOLVE_OPTIONS.preset.default && { preset }),
    ...(ranks > 1 && { scheme }),
    workers: ranks - 1,
    seed,
  } as GivenOptions;
}

function runOf(
  { problem, preset, scheme, ranks, seed }: Trial,
  result: RootsResult & Answer,
  verdict: Agreement,
): StudyRun {
  const { stats } = result;
  const seconds = Math.max(0, stats.seconds - stats.startupSeconds);
  const [root] = stats.ranks;
  return {
    problem,
    preset,
    scheme,
    ranks,
    seed,
    seconds,
    startupSeconds: stats.startupSeconds,
    boxes: stats.boxes,
    evaluations: sum(Object.values(stats.evaluations)),
    utilization: stats.utilization,
    rootLoad: Math.min(1, ratio(root.messageSeconds, seconds) ?? 0),
    rootMessages: root.messages,
    messagesByTag: stats.messages,
    bytesByTag: stats.bytes,
    simulated: stats.simulated,
    oversubscribed: ranks > stats.cores,
    recoveries: stats.recoveries,
    status: result.status,
    verdict,
    answer: describeAnswer(result),
  };
}
