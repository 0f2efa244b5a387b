// What a study compares: a contender is one preset under one scheme.

import { geometricMean } from '../text/statistics.ts';
import type { Study, StudyPlan, StudyRow } from './record.ts';

export interface Contender {
  readonly preset: string;
  readonly scheme: string;
  /** Names only what varies in the study. */
  readonly label: string;
}

export interface Standing {
  readonly contender: Contender;
  /** For each rank count: its time over the fastest contender's. Null if no problem was finished by all. */
  readonly timeRatios: (number | null)[];
}

export interface Ranking {
  readonly ranks: number[];
  /** For each rank count. */
  readonly oversubscribed: boolean[];
  /** The fastest comes first: at the largest rank count that had enough cores, if any had. */
  readonly standings: Standing[];
}

export function contendersOf({ presets, schemes, ranks }: StudyPlan): Contender[] {
  // On one rank, all schemes are the same run.
  const distinct = ranks.some((count) => count > 1) ? schemes : schemes.slice(0, 1);
  const labelOf = (preset: string, scheme: string): string => {
    if (presets.length === 1) return scheme;
    return distinct.length === 1 ? preset : `${preset}, ${scheme}`;
  };
  return presets.flatMap((preset) => distinct.map((scheme) => ({ preset, scheme, label: labelOf(preset, scheme) })));
}

/** The rank counts at which contenders can differ. */
export function contestedRanks({ ranks, presets }: StudyPlan): number[] {
  return ranks.filter((count) => count > 1 || presets.length > 1);
}

export function belongsTo(row: Pick<StudyRow, 'preset' | 'scheme'>, { preset, scheme }: Contender): boolean {
  return row.preset === preset && row.scheme === scheme;
}

/** The contender whose time the others are divided by. */
export function referenceOf(plan: StudyPlan): Contender {
  const contenders = contendersOf(plan);
  return contenders.find(({ preset, scheme }) => plan.versus === scheme || plan.versus === preset) ?? contenders[0];
}

/** Orders the contenders by the geometric mean of their times, over the problems that all of them finished. */
export function rankingOf({ plan, rows }: Study): Ranking {
  const contenders = contendersOf(plan);
  const ranks = contestedRanks(plan);
  const columns = ranks.map((count) => {
    const finished = rows.filter((row) => row.ranks === count && row.status !== 'stopped' && row.seconds > 0);
    const times = plan.problems
      .map((problem) => contenders.map((one) => finished.find((row) => row.problem === problem && belongsTo(row, one))))
      .filter((found): found is StudyRow[] => !found.includes(undefined))
      .map((found) => found.map((row) => row.seconds));
    if (times.length === 0) return null;
    const means = contenders.map((_, index) => geometricMean(times.map((ofProblem) => ofProblem[index])));
    return means.map((mean) => mean / Math.min(...means));
  });
  const oversubscribed = ranks.map((count) => rows.some((row) => row.ranks === count && row.oversubscribed));
  const lastFair = columns.findLastIndex((column, index) => column !== null && !oversubscribed[index]);
  const decisive = lastFair >= 0 ? lastFair : columns.findLastIndex((column) => column !== null);
  if (contenders.length < 2 || decisive < 0) return { ranks, oversubscribed, standings: [] };
  const standings = contenders
    .map((contender, index) => ({ contender, timeRatios: columns.map((column) => column?.[index] ?? null) }))
    .sort((a, b) => Number(a.timeRatios[decisive]) - Number(b.timeRatios[decisive]));
  return { ranks, oversubscribed, standings };
}
