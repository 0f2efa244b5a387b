// From a caller's problems and options to the runs that are to be made, or a refusal before any is.
import { InputError } from '../model/input-error.ts';
import type { Study, StudyPlan } from '../reports/study/record.ts';
import { OptionError } from '../solver/options/option.ts';
import { placementOf } from '../solver/run/placement.ts';
import type { SourcedProblem } from '../solver/sourced-problem.ts';
import { inheritedOptions, storedStudyIn, storedSubjects, widenedPlan } from './continuation.ts';
import type { GivenStudyOptions } from './options.ts';
import { planOf } from './plan.ts';
import { readModules, readSubjects, type StudySubject } from './subjects.ts';

export interface Commission {
  /** By their names in the plans. */
  readonly problems: ReadonlyMap<string, SourcedProblem>;
  /** What is to be run now, as far as `stored` lacks it. */
  readonly asked: StudyPlan;
  /** That, together with the plan of `stored`. */
  readonly whole: StudyPlan;
  /** The study that is continued. */
  readonly stored?: Study;
}

export async function commissionOf(subjects: readonly StudySubject[], typed: GivenStudyOptions): Promise<Commission> {
  const stored = typed.continue && typed.out !== undefined ? await storedStudyIn(typed.out) : undefined;
  const given = stored ? inheritedOptions(stored.plan, typed) : typed;
  const { problems, origins } =
    stored && subjects.length === 0 ? await storedSubjects(stored.plan) : await readSubjects(subjects);
  const [first] = problems.values();
  if (first === undefined) throw new InputError('a study needs at least one problem');

  const { transport, workers } = placementOf(first, given);
  // The reference of a continued study may be among the stored contenders alone.
  const versus = stored ? undefined : given.versus;
  const plan = planOf([...problems.keys()], { ...given, transport, versus }, workers + 1);
  requireRoom([...problems.values()], given, Math.max(...plan.ranks));
  // A module that is not named this time is where the stored study found it.
  const knownModules = (typed.schemes ?? typed.scheme) ? {} : stored?.plan.modules;
  const modules = await readModules(plan.schemes, given.schemes ? 'schemes' : 'scheme', knownModules);
  const asked = { ...plan, origins, ...modules };
  return { problems, asked, whole: stored ? widenedPlan(stored, asked, given.versus) : asked, stored };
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
