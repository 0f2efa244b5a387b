// Runs the trials of a plan. It knows no method, scheme or transport: each trial is an ordinary solve.

import type { Agreement, StudyPlan, StudyRun } from '../reports/study/record.ts';
import { ratio, sum } from '../reports/text/statistics.ts';
import { type GivenOptions, SOLVE_OPTIONS } from '../solver/options/all.ts';
import { withDefaults } from '../solver/options/option.ts';
import type { RootsResult } from '../solver/result/result.ts';
import { type Answer, agreementOf, describeAnswer } from './agreement.ts';
import { type Trial, trialsOf } from './plan.ts';

/** Solves the plan's problem of this index. */
export type Solver = (problemIndex: number, options: GivenOptions) => Promise<RootsResult & Answer>;

/** Where a study stands, as a run begins. */
export interface StudyProgress extends Trial {
  readonly finishedRuns: number;
  readonly plannedRuns: number;
}

export interface SweepHooks {
  /** Aborting it ends the study with the rows that it has. */
  readonly signal?: AbortSignal;
  /** Called before each run. */
  readonly onProgress?: (progress: StudyProgress) => void;
}

const WARM_UP_BOXES = 5000;
const WARM_UP_SECONDS = 0.25;
const SEEDS = 2 ** 32;

export async function* sweep(
  plan: StudyPlan,
  solver: Solver,
  { signal, onProgress }: SweepHooks,
): AsyncGenerator<StudyRun> {
  const trials = trialsOf(plan);
  const settings = withDefaults(SOLVE_OPTIONS, plan.options);
  const seedOf = (trial: Trial): number => (settings.seed + trial.round) % SEEDS;
  const run = (trial: Trial, limits: GivenOptions = {}): ReturnType<Solver> =>
    solver(plan.problems.indexOf(trial.problem), {
      startWorkers: 'together',
      ...plan.options,
      ...limits,
      ...(trial.preset !== settings.preset && { preset: trial.preset }),
      ...(trial.ranks > 1 && { scheme: trial.scheme }),
      workers: trial.ranks - 1,
      seed: seedOf(trial),
    } as GivenOptions);

  // Short runs that do not count. They let the engine compile the hot code, which would else slow the first sequential
  // run and flatter every speedup; and a problem or a rank count that will be refused is refused now.
  const mostRanks = Math.max(...plan.ranks);
  const isWarmUp = ({ round, ranks, scheme }: Trial): boolean =>
    round === 0 && (ranks === 1 || (ranks === mostRanks && scheme === plan.schemes[0]));
  for (const trial of trials.filter(isWarmUp)) {
    if (signal?.aborted) return;
    onProgress?.({ ...trial, finishedRuns: 0, plannedRuns: trials.length });
    await run(trial, { maxBoxes: WARM_UP_BOXES, timeLimit: WARM_UP_SECONDS });
  }

  const references = new Map<string, Answer>();
  for (const [finishedRuns, trial] of trials.entries()) {
    if (signal?.aborted) return;
    onProgress?.({ ...trial, finishedRuns, plannedRuns: trials.length });
    const result = await run(trial);
    if (signal?.aborted && result.status === 'stopped') return;

    // The first sequential answer of all presets, and the latest of this one, which had the same seed.
    const own = JSON.stringify([trial.problem, trial.preset]);
    const anyPreset = JSON.stringify([trial.problem]);
    if (trial.ranks === 1) references.set(own, result);
    if (!references.has(anyPreset)) references.set(anyPreset, result);
    const against = (key: string): Agreement => agreementOf(result, references.get(key) ?? result, settings);
    yield runOf(trial, seedOf(trial), result, against(anyPreset) === 'contradicts' ? 'contradicts' : against(own));
  }
}

function runOf(
  { problem, preset, scheme, ranks }: Trial,
  seed: number,
  result: RootsResult & Answer,
  verdict: Agreement,
): StudyRun {
  const { stats } = result;
  const seconds = Math.max(0, stats.seconds - stats.startupSeconds);
  const shareOf = (part: number, whole: number): number => Math.min(1, ratio(part, whole) ?? 0);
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
    utilization: shareOf(sum(stats.ranks.map(({ busySeconds }) => busySeconds)), ranks * seconds),
    rootLoad: shareOf(root.messageSeconds, seconds),
    rootMessages: root.messages,
    messagesByTag: stats.messages,
    bytesByTag: stats.bytes,
    simulated: stats.simulated,
    oversubscribed: ranks > stats.cores,
    status: result.status,
    verdict,
    answer: describeAnswer(result),
  };
}
