// Short runs that do not count. They let the engine compile the hot code, which would else slow the first sequential
// run and flatter every speedup; and a problem or a scheme that will be refused is refused now.
import { SEQUENTIAL, type StudyPlan, type StudyRun, type WarmUp } from '../reports/study/record.ts';
import { ratio } from '../reports/text/statistics.ts';
import type { GivenOptions } from '../solver/options/all.ts';
import { lackingTrials, type Trial, trialsOf } from './plan.ts';
import { type Solver, type SweepHooks, solveOptionsOf } from './sweep.ts';

/** Long enough for the engine's optimizer to get a turn, and for the rate to rest on many slices. */
const SHORT_RUN: GivenOptions = { timeLimit: 0.25 };
/** Virtual time needs no warm engine, so this only has to reach the search. */
const REHEARSAL: GivenOptions = { maxBoxes: 100 };
/** A smaller gain is noise. */
const LEAST_GAIN = 1.05;
/** One run without a gain may have been disturbed. */
const STEADY_RUNS = 2;
const MAX_RUNS = 12;

/** Prepares for the runs that the plan asks for and `earlier` lacks. */
export async function warmUp(
  plan: StudyPlan,
  solver: Solver,
  { signal, onProgress }: SweepHooks,
  earlier: readonly StudyRun[] = [],
): Promise<WarmUp[]> {
  const plannedRuns = trialsOf(plan).length;
  const trials = lackingTrials(plan, earlier);
  const isSimulated = plan.options.transport === 'sim';
  const boxesPerSecond = async (trial: Trial): Promise<number> => {
    if (signal?.aborted) return 0;
    onProgress?.({ ...trial, finishedRuns: plannedRuns - trials.length, plannedRuns, isWarmUp: true });
    const limit = isSimulated ? REHEARSAL : SHORT_RUN;
    const { stats } = await solver(trial.problem, { ...solveOptionsOf(plan, trial), ...limit });
    return ratio(stats.boxes, stats.seconds - stats.startupSeconds) ?? 0;
  };

  // Each scheme has code of its own.
  const parallel = trials.filter(({ ranks }) => ranks > 1);
  for (const trial of oneForEach(parallel, ({ scheme }) => [scheme])) await boxesPerSecond(trial);

  // Each problem and preset, on the root alone and on all the ranks that will run it.
  const mostRanks = isSimulated ? 1 : Math.max(...plan.ranks);
  const extremes = trials.flatMap((trial) =>
    [1, mostRanks].map((ranks) => ({ ...trial, ranks, scheme: plan.schemes[0] })),
  );
  const warmUps: WarmUp[] = [];
  for (const trial of oneForEach(extremes, ({ problem, preset, ranks }) => [problem, preset, ranks])) {
    const { problem, preset, ranks } = trial;
    const run = (): Promise<number> => boxesPerSecond(ranks > 1 ? trial : { ...trial, scheme: SEQUENTIAL });
    if (isSimulated) await run();
    else warmUps.push({ problem, preset, ranks, ...(await untilSteady(run)) });
  }
  return signal?.aborted ? [] : warmUps;
}

/** Repeats a run until its rate has stopped rising. */
async function untilSteady(rateOfRun: () => Promise<number>): Promise<Pick<WarmUp, 'runs' | 'steady'>> {
  let best = await rateOfRun();
  let runs = 1;
  let runsWithoutGain = 0;
  for (; runsWithoutGain < STEADY_RUNS && runs < MAX_RUNS; runs++) {
    const rate = await rateOfRun();
    runsWithoutGain = rate > LEAST_GAIN * best ? 0 : runsWithoutGain + 1;
    best = Math.max(best, rate);
  }
  return { runs, steady: runsWithoutGain === STEADY_RUNS };
}

/** The first trial of each kind. */
function oneForEach(trials: readonly Trial[], kindOf: (trial: Trial) => unknown[]): Trial[] {
  const firsts = new Map<string, Trial>();
  for (const trial of trials) {
    const kind = JSON.stringify(kindOf(trial));
    if (!firsts.has(kind)) firsts.set(kind, trial);
  }
  return [...firsts.values()];
}
