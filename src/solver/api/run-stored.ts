import { type Extras, type Run, type RunOptions, runProblem } from './run-problem.ts';

/** Resumes a checkpoint with the problem that it holds. A fit gets its statistics, as its first run would have. */
export async function runStored(options: RunOptions, extras: Extras = {}): Promise<Run> {
  const { startedAtMs = performance.now() } = extras;
  const run = await runProblem(undefined, options, { ...extras, startedAtMs });
  if (run.problem.source?.format !== 'fit') return run;
  const { withStatistics } = await import('./run-fit.ts');
  return withStatistics(run, { timeLimit: options.timeLimit, signal: options.signal, startedAtMs });
}
