import { PRESETS } from '../optimize/context/presets.ts';
import { SCHEME_NAMES } from '../parallel/scheme-settings.ts';
import { SEQUENTIAL, type StudyPlan, type StudyRun } from '../reports/study/record.ts';
import { SOLVE_OPTIONS } from '../solver/options/all.ts';
import { OptionError, pickOptions, withDefaults } from '../solver/options/option.ts';
import { type GivenStudyOptions, namesOf, STUDY_OPTIONS } from './options.ts';

/** One run of a study. */
export interface Trial {
  readonly problem: string;
  readonly preset: string;
  readonly scheme: string;
  readonly ranks: number;
  /** Counted from 0. */
  readonly round: number;
  readonly seed: number;
}

const SEEDS = 2 ** 32;

export function planOf(problemNames: readonly string[], given: GivenStudyOptions, defaultRanks: number): StudyPlan {
  const { schemes, scheme, presets, preset, ranks, repeat, work, versus } = withDefaults(STUDY_OPTIONS, given);
  const swept = ['workers', 'scheme', 'preset'];
  return withKnownReference({
    problems: distinctNames(problemNames),
    presets: namesOf(presets ?? [preset], Object.keys(PRESETS)),
    schemes: namesOf(schemes ?? [scheme], SCHEME_NAMES),
    ranks: [...new Set(ranks ?? doublingsUpTo(defaultRanks))].sort((a, b) => a - b),
    repeat,
    work,
    versus,
    options: Object.fromEntries(
      Object.entries(pickOptions(SOLVE_OPTIONS, given)).filter(([name]) => !swept.includes(name)),
    ),
  });
}

/** A part of a stored study's plan, or another view of it. */
export function narrowedPlan(plan: StudyPlan, problems: readonly string[], given: GivenStudyOptions): StudyPlan {
  const among = <Value>(
    option: string,
    stored: readonly Value[],
    chosen: readonly Value[] | 'all' = 'all',
  ): Value[] => {
    if (chosen === 'all') return [...stored];
    const named = chosen.flatMap((value) => (value === 'all' ? stored : [value]));
    const stranger = named.find((value) => !stored.includes(value));
    if (stranger === undefined) return [...new Set(named)];
    throw new OptionError(option, `cannot show ${stranger}: the stored study has ${stored.join(', ')}`);
  };
  const presets = among('presets', plan.presets, given.presets);
  const schemes = among<string>('schemes', plan.schemes, given.schemes);
  return withKnownReference({
    ...plan,
    problems: among('redraw', plan.problems, problems.length > 0 ? problems : 'all'),
    presets,
    schemes,
    ranks: among('ranks', [...new Set([1, ...plan.ranks])], given.ranks ?? plan.ranks).sort((a, b) => a - b),
    work: given.work ?? plan.work,
    versus: given.versus ?? [...presets, ...schemes].find((name) => name === plan.versus),
  });
}

export function isPlanned({ problem, preset, scheme, ranks }: StudyRun, plan: StudyPlan): boolean {
  const isParallelPart = plan.schemes.includes(scheme) && plan.ranks.includes(ranks);
  return plan.problems.includes(problem) && plan.presets.includes(preset) && (ranks === 1 || isParallelPart);
}

/**
 * Round by round, so that a slow spell of the machine falls on all contenders alike; and each round begins one place
 * further on, so that none always follows the same other. The sequential run comes first, to check the others against.
 */
export function trialsOf({ problems, presets, schemes, ranks, repeat, options }: StudyPlan): Trial[] {
  const { seed: firstSeed } = withDefaults(SOLVE_OPTIONS, options);
  const parallel = ranks.flatMap((count) => (count > 1 ? schemes.map((scheme) => ({ scheme, ranks: count })) : []));
  return Array.from({ length: repeat }, (_, round) => {
    const seed = (firstSeed + round) % SEEDS;
    const turn = round % Math.max(1, parallel.length);
    const order = [{ scheme: SEQUENTIAL, ranks: 1 }, ...parallel.slice(turn), ...parallel.slice(0, turn)];
    return problems.flatMap((problem) =>
      presets.flatMap((preset) => order.map((place) => ({ problem, preset, ...place, round, seed }))),
    );
  }).flat();
}

/** The plan's trials that are not among the runs. */
export function lackingTrials(plan: StudyPlan, runs: readonly StudyRun[]): Trial[] {
  const keyOf = ({ problem, preset, scheme, ranks, seed }: Trial | StudyRun): string =>
    JSON.stringify([problem, preset, scheme, ranks, seed]);
  const made = new Set(runs.map(keyOf));
  return trialsOf(plan).filter((trial) => !made.has(keyOf(trial)));
}

export function withKnownReference(plan: StudyPlan): StudyPlan {
  const names = [...plan.schemes, ...plan.presets];
  if (plan.versus === undefined || names.includes(plan.versus)) return plan;
  throw new OptionError(
    'versus',
    `must name a scheme or a preset of the study (${names.join(', ')}), not '${plan.versus}'`,
  );
}

function doublingsUpTo(most: number): number[] {
  return [...Array.from({ length: Math.ceil(Math.log2(most)) }, (_, power) => 2 ** power), most];
}

/** Files of one name in two folders are two problems. */
export function distinctNames(names: readonly string[]): string[] {
  const distinct: string[] = [];
  for (const name of names) {
    let candidate = name;
    for (let copy = 2; distinct.includes(candidate); copy++) candidate = `${name} (${copy})`;
    distinct.push(candidate);
  }
  return distinct;
}
