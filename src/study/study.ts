import { availableParallelism, cpus } from 'node:os';
import { InputError } from '../model/input-error.ts';
import { STUDY_FORMAT, STUDY_VERSION, type Study, type StudyMachine, type StudyRun } from '../reports/study/record.ts';
import type { Problem } from '../solver/api/public-problem.ts';
import { runProblem } from '../solver/api/run-problem.ts';
import { OptionError } from '../solver/options/option.ts';
import { packageVersion } from '../solver/package-files.ts';
import { readProblem } from '../solver/read-problem.ts';
import { splitControls } from '../solver/run/controls.ts';
import { placementOf } from '../solver/run/placement.ts';
import type { SourcedProblem } from '../solver/sourced-problem.ts';
import { measuresOf } from './measures.ts';
import { checkStudyOptions, type GivenStudyOptions } from './options.ts';
import { planOf, trialsOf } from './plan.ts';
import { type Solver, type SweepHooks, sweep } from './sweep.ts';

/** The flags of `infimum study` in camel case, and the caller's hold on it. */
export type StudyOptions = GivenStudyOptions & SweepHooks;

/** A problem, the path of its file, or the name of a built-in one. */
export type StudySubject = Problem | string | URL;

/**
 * Solves each problem with each preset, scheme and rank count, and compares each run with the sequential one.
 * An aborted `signal` ends the study with the rows that it has, and `complete` false.
 */
export async function study(
  subjects: StudySubject | readonly StudySubject[],
  options: StudyOptions = {},
): Promise<Study> {
  const { signal, onProgress, rest } = splitControls(options);
  const given = checkStudyOptions(rest);
  const problems = await Promise.all([subjects].flat().map(problemOf));
  if (problems.length === 0) throw new InputError('a study needs at least one problem');

  const solver: Solver = async (index, settings) => (await runProblem(problems[index], { ...settings, signal })).result;
  const names = problems.map(({ name }) => name);
  const { transport, workers } = placementOf(problems[0], given);
  const plan = planOf(names, { ...given, transport }, workers + 1);
  requireRoom(problems, given, Math.max(...plan.ranks));
  const release = packageVersion();
  const machine = thisMachine();
  const runs: StudyRun[] = [];
  const soFar = (): Study => {
    const complete = runs.length === trialsOf(plan).length;
    return {
      format: STUDY_FORMAT,
      version: STUDY_VERSION,
      release,
      complete,
      plan,
      machine,
      ...measuresOf(plan, runs),
      runs,
    };
  };

  const { prepare, saveData, saveFigures } = await import('./output.ts');
  await prepare(given);
  try {
    for await (const run of sweep(plan, solver, { signal, onProgress })) {
      runs.push(run);
      await saveData(soFar(), given);
    }
  } finally {
    // Also when a run has failed: the runs before it are worth their figures.
    if (runs.length > 0) await saveFigures(soFar(), given);
  }
  return soFar();
}

async function problemOf(subject: StudySubject): Promise<SourcedProblem> {
  const isRead = typeof subject === 'object' && subject !== null && 'graph' in subject;
  return isRead ? (subject as SourcedProblem) : readProblem(subject);
}

/** A solve would refuse too many ranks, too, but only when their turn came, and in terms of workers. */
function requireRoom(problems: readonly SourcedProblem[], given: GivenStudyOptions, ranks: number): void {
  try {
    for (const problem of problems) placementOf(problem, { ...given, workers: ranks - 1 });
  } catch (error) {
    if (!(error instanceof OptionError) || given.ranks === undefined) throw error;
    throw new OptionError(
      'ranks',
      `asks for ${ranks - 1} workers beside the root, but their number ${error.complaint}`,
    );
  }
}

function thisMachine(): StudyMachine {
  return {
    cpu: cpus()[0]?.model.trim() || 'an unknown processor',
    cores: availableParallelism(),
    node: process.versions.node,
    platform: `${process.platform} ${process.arch}`,
  };
}
