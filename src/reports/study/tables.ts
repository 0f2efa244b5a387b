// The tables of a study, for the terminal and the page alike.

import type { TableColumn } from '../page/page.ts';
import { compact, count, fixed, percent, plural, seconds } from '../text/numbers.ts';
import { belongsTo, contendersOf, type Ranking, type Standing } from './contenders.ts';
import { type PerformanceProfile, SEQUENTIAL, type Study, type StudyPlan, type StudyRow } from './record.ts';

export interface StudyColumn extends TableColumn<StudyRow> {
  /** Left out where space is short. */
  readonly minor?: boolean;
}

/** A problem's rows, with the sequential run once for each preset, not once for each scheme. */
export function tableRowsOf({ plan, rows, baselines }: Study, problem: string): StudyRow[] {
  const parallel = contendersOf(plan).flatMap((one) => rows.filter((row) => row.ranks > 1 && belongsTo(row, one)));
  return [...baselines, ...parallel]
    .filter((row) => row.problem === problem)
    .sort((a, b) => plan.presets.indexOf(a.preset) - plan.presets.indexOf(b.preset));
}

export function nameColumns(plan: StudyPlan): StudyColumn[] {
  const preset: StudyColumn = { heading: 'preset', words: true, cell: (row) => row.preset };
  return [
    ...(plan.presets.length > 1 ? [preset] : []),
    { heading: 'scheme', words: true, cell: (row) => row.scheme },
    { heading: 'ranks', cell: (row) => count(row.ranks) + (row.oversubscribed ? '*' : '') },
  ];
}

export function measureColumns({ plan, rows }: Study): StudyColumn[] {
  const notes: StudyColumn = { heading: 'notes', words: true, cell: notesOf };
  const startup: StudyColumn = { heading: 'start-up (s)', cell: (row) => row.startupSeconds.toFixed(3), minor: true };
  const spread: StudyColumn = { heading: 'spread', cell: spreadText };
  const parallel: StudyColumn[] = [
    { heading: 'speedup', cell: (row) => fixed(row.speedup) },
    { heading: 'effic.', cell: (row) => fixed(row.efficiency) },
    { heading: 'pseudo effic.', cell: (row) => fixed(row.pseudoEfficiency) },
    { heading: 'util.', cell: (row) => percent(row.utilization) },
    { heading: 'root load', cell: (row) => percent(row.rootLoad), minor: true },
    { heading: 'msgs', cell: (row) => compact(Math.round(row.messages)), minor: true },
  ];
  return [
    ...nameColumns(plan),
    { heading: 'solving (s)', cell: (row) => seconds(row.seconds) },
    ...(plan.repeat > 1 ? [spread] : []),
    ...(rows.some((row) => row.startupSeconds > 0) ? [startup] : []),
    { heading: plan.work, cell: (row) => count(row[plan.work]) },
    ...(plan.ranks.some((ranks) => ranks > 1) ? parallel : []),
    ...(rows.some(notesOf) ? [notes] : []),
  ];
}

export function rankingColumns({ ranks, oversubscribed }: Ranking): TableColumn<Standing>[] {
  return [
    { heading: 'ranks:', words: true, cell: ({ contender }) => contender.label },
    ...ranks.map((rankCount, index) => ({
      heading: `${count(rankCount)}${oversubscribed[index] ? '*' : ''}`,
      cell: ({ timeRatios }: Standing) => fixed(timeRatios[index]),
    })),
  ];
}

export const RANKING_LEGEND =
  'Time relative to the fastest, as a geometric mean over the problems that all contenders finished.';

type ProfileCurve = PerformanceProfile['curves'][number];

/** Some points of the performance profile, at the largest rank count that had enough cores, if any had. */
export function profileTable({
  plan,
  profiles,
  rows,
}: Study): { legend: string; columns: TableColumn<ProfileCurve>[]; curves: ProfileCurve[] } | undefined {
  const isFair = ({ ranks }: PerformanceProfile): boolean =>
    !rows.some((row) => row.ranks === ranks && row.oversubscribed);
  const profile = profiles.findLast(isFair) ?? profiles.at(-1);
  if (profile === undefined || profile.instances < 2) return undefined;
  const within = (heading: string, factor: number): TableColumn<ProfileCurve> => ({
    heading,
    cell: ({ ratios }) => percent(ratios.filter((ratio) => ratio <= factor).length / profile.instances),
  });
  const contenders = contendersOf(profile.ranks > 1 ? plan : { ...plan, schemes: [SEQUENTIAL] });
  return {
    legend: `The share of ${plural(profile.instances, 'instance')} (problem and seed) within a factor of the best time, on ${plural(profile.ranks, 'rank')}${isFair(profile) ? '' : '*'}.`,
    columns: [
      { heading: 'factor:', words: true, cell: (curve) => contenders[profile.curves.indexOf(curve)].label },
      ...[1, 1.1, 1.5, 2].map((factor) => within(String(factor), factor)),
      within('any', Infinity),
    ],
    curves: profile.curves,
  };
}

/** Half the range of the repeats, relative to their median. */
function spreadText(row: StudyRow): string {
  if (row.repeats < 2 || row.seconds === 0) return '';
  return `±${percent((row.secondsMax - row.secondsMin) / (2 * row.seconds))}`;
}

function notesOf({ anomalies, status, verdict, recoveries }: StudyRow): string {
  const answer = { agrees: false, differs: 'answer differs', contradicts: 'CONTRADICTION' }[verdict];
  return [answer, status !== 'solved' && status, recoveries > 0 && 'a worker died', ...anomalies]
    .filter(Boolean)
    .join(', ');
}
