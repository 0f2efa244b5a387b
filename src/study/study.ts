import { cpus } from 'node:os';
import { STUDY_FORMAT, STUDY_VERSION, type Study, type StudyMachine, type StudyRun } from '../reports/study/record.ts';
import { runProblem } from '../solver/api/run-problem.ts';
import type { GivenOptions } from '../solver/options/all.ts';
import { packageVersion } from '../solver/package-files.ts';
import { splitControls } from '../solver/run/controls.ts';
import { createLog } from '../solver/run/logs.ts';
import { usableCores } from '../transports/host.ts';
import { type Commission, commissionOf } from './commission.ts';
import { caveatsOf } from './continuation.ts';
import { measuresOf } from './measures.ts';
import { checkStudyOptions, type GivenStudyOptions } from './options.ts';
import { lackingTrials } from './plan.ts';
import type { StudySubject } from './subjects.ts';
import { type Solver, type SweepHooks, sweep } from './sweep.ts';
import { warmUp } from './warm-up.ts';

/** The flags of `infimum study` in camel case, and the caller's hold on it. */
export type StudyOptions = GivenStudyOptions & SweepHooks;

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
  const log = createLog(given.logLevel ?? 'warn');
  const commission = await commissionOf([subjects].flat(), given);
  return carryOut(commission, given, { signal, onProgress }, (remark) => log('warn', remark));
}

/** `tell` gets what the user must hear at once. */
export async function carryOut(
  { problems, asked, whole: plan, stored }: Commission,
  given: GivenStudyOptions,
  { signal, onProgress }: SweepHooks,
  tell: (remark: string) => void,
): Promise<Study> {
  const solver: Solver = async (name, settings) => {
    const scheme = (settings.scheme && asked.modules?.[settings.scheme]?.location) ?? settings.scheme;
    return (await runProblem(problems.get(name), { ...settings, scheme, signal } as GivenOptions)).result;
  };

  const { prepare, removeFigures, saveData, saveFigures, setStudyAside } = await import('./output.ts');
  await prepare(given);
  const earlier = stored?.runs ?? [];
  const runs: StudyRun[] = [...earlier];
  const here = { release: packageVersion(), machine: thisMachine() };
  const warmUps = [...(stored?.warmUps ?? []), ...(await warmUp(asked, solver, { signal, onProgress }, earlier))];
  const soFar = (): Study => ({
    format: STUDY_FORMAT,
    version: STUDY_VERSION,
    release: (stored ?? here).release,
    complete: lackingTrials(plan, runs).length === 0,
    plan,
    machine: (stored ?? here).machine,
    warmUps,
    caveats: stored && runs.length > earlier.length ? caveatsOf(stored, asked, here) : (stored?.caveats ?? []),
    ...measuresOf(plan, runs),
    runs,
  });

  try {
    for await (const run of sweep(asked, solver, { signal, onProgress }, earlier)) {
      // Not before there is a run to store, so that a study that fails at once leaves the folder as it was.
      if (given.out !== undefined && runs.length === earlier.length) {
        const keptAs = stored ? undefined : await setStudyAside(given.out);
        if (keptAs) tell(`${given.out} held a study, which is kept as ${keptAs}. To add to a study, use --continue.`);
        await removeFigures(given.out);
      }
      runs.push(run);
      await saveData(soFar(), given);
    }
  } finally {
    // Also when a run has failed: the runs before it are worth their figures.
    if (runs.length > 0) await saveFigures(soFar(), given);
  }
  return soFar();
}

function thisMachine(): StudyMachine {
  return {
    cpu: cpus()[0]?.model.trim() || 'an unknown processor',
    cores: usableCores(),
    node: process.versions.node,
    platform: `${process.platform} ${process.arch}`,
  };
}
