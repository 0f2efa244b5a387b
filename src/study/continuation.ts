// Adding runs to a stored study. They must be comparable with those that it has.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../model/input-error.ts';
import type { Origin, Study, StudyPlan } from '../reports/study/record.ts';
import { isSimulated } from '../reports/study/remarks.ts';
import { plural } from '../reports/text/numbers.ts';
import { SOLVE_OPTIONS } from '../solver/options/all.ts';
import { OptionError, pickOptions, withDefaults } from '../solver/options/option.ts';
import { checkStudyOptions, type GivenStudyOptions } from './options.ts';
import { withKnownReference } from './plan.ts';
import { readStudy } from './stored.ts';
import { readSubjects, type Subjects } from './subjects.ts';

/** Options of a solve that name the runs to make, or have no bearing on them. */
const FREE_OPTIONS: readonly string[] = ['workers', 'scheme', 'preset', 'logLevel', 'mpiLibrary'];

/** Undefined if there is none yet, so that one command can both begin a study and continue it. */
export async function storedStudyIn(folder: string): Promise<Study | undefined> {
  const path = join(folder, 'study.json');
  return existsSync(path) ? readStudy(path) : undefined;
}

/** What is not given is as it was. An option that would change the runs is refused. */
export function inheritedOptions(stored: StudyPlan, given: GivenStudyOptions): GivenStudyOptions {
  const before: Record<string, unknown> = withDefaults(SOLVE_OPTIONS, stored.options);
  for (const [name, value] of Object.entries(pickOptions(SOLVE_OPTIONS, given))) {
    if (FREE_OPTIONS.includes(name) || isDeepStrictEqual(value, before[name])) continue;
    const was = before[name] === undefined ? 'without it' : `with ${before[name]}`;
    throw new OptionError(name, `is ${value}, but the study to be continued was made ${was}`);
  }
  const { ranks, schemes, presets, repeat, work, versus } = stored;
  return checkStudyOptions({
    ...stored.options,
    ...(given.workers === undefined && { ranks }),
    ...(given.scheme === undefined && { schemes }),
    ...(given.preset === undefined && { presets }),
    repeat,
    work,
    versus,
    ...given,
  });
}

/** The problems of a stored study, read from where it found them. */
export function storedSubjects({ problems, origins = {} }: StudyPlan): Promise<Subjects> {
  const locations = problems.map((name) => {
    const location = originIn(origins, name)?.location;
    if (location !== undefined) return location;
    throw new InputError(`the stored study does not say where ${name} is from; name its problems as at first`);
  });
  return readSubjects(locations, problems);
}

/** The least plan that has a place both for the stored runs and for those that are asked for. */
export function widenedPlan({ plan, runs }: Study, asked: StudyPlan, versus: string | undefined): StudyPlan {
  const changed = changedAmong(plan.origins, asked.origins).find((name) => runs.some((run) => run.problem === name));
  if (changed !== undefined) {
    throw new InputError(`${changed} is not the text that the stored runs solved; begin a new study, or rename it`);
  }
  const union = <Value>(first: readonly Value[], second: readonly Value[]): Value[] => [
    ...new Set([...first, ...second]),
  ];
  return withKnownReference({
    ...asked,
    problems: union(plan.problems, asked.problems),
    presets: union(plan.presets, asked.presets),
    schemes: union(plan.schemes, asked.schemes),
    ranks: union(plan.ranks, asked.ranks).sort((a, b) => a - b),
    repeat: Math.max(plan.repeat, asked.repeat),
    versus,
    origins: { ...plan.origins, ...asked.origins },
    modules: { ...plan.modules, ...asked.modules },
    colours: { ...plan.colours, ...asked.colours },
  });
}

/** These changes are not refused, since a cluster's job lands on any node, and a faulty module must be mended. */
export function caveatsOf(stored: Study, asked: StudyPlan, here: Pick<Study, 'release' | 'machine'>): string[] {
  const { plan, machine, runs, caveats = [] } = stored;
  const after = `After ${plural(runs.length, 'run')} the study was continued`;
  const { cpu, cores, node } = here.machine;
  // The first release stored no origins.
  const isOtherRelease = stored.release !== here.release || plan.origins === undefined;
  const isOtherMachine = !isSimulated(stored) && !isDeepStrictEqual(machine, here.machine);
  const mended = changedAmong(plan.modules, asked.modules).filter((name) => runs.some((run) => run.scheme === name));
  return [
    ...caveats,
    ...(isOtherRelease ? [`${after} by another release of infimum, whose times need not compare.`] : []),
    ...(isOtherMachine
      ? [`${after} on ${cpu} (${plural(cores, 'core')}) with Node ${node}, whose times need not compare.`]
      : []),
    ...mended.map((name) => `${after} with a changed ${name}, so its runs are of two versions.`),
  ];
}

function changedAmong(before: Record<string, Origin> = {}, now: Record<string, Origin> = {}): string[] {
  return Object.keys(now).filter((name) => (originIn(before, name) ?? now[name]).digest !== now[name].digest);
}

/** A problem may be named `constructor`. */
function originIn(origins: Record<string, Origin>, name: string): Origin | undefined {
  return Object.hasOwn(origins, name) ? origins[name] : undefined;
}
