// Performance profiles: E. D. Dolan and J. J. Moré, Benchmarking optimization software with performance profiles,
// Mathematical Programming 91, 2002.
import { contendersOf, contestedRanks } from '../reports/study/contenders.ts';
import { type PerformanceProfile, SEQUENTIAL, type StudyPlan, type StudyRun } from '../reports/study/record.ts';

export function profilesOf(plan: StudyPlan, runs: readonly StudyRun[]): PerformanceProfile[] {
  return contestedRanks(plan)
    .map((ranks) => profileOf(plan, ranks, runs))
    .filter(({ instances, curves }) => instances > 0 && curves.length > 1);
}

function profileOf(plan: StudyPlan, ranks: number, runs: readonly StudyRun[]): PerformanceProfile {
  // On one rank, all schemes are the same run.
  const contenders = contendersOf(ranks > 1 ? plan : { ...plan, schemes: [SEQUENTIAL] });
  const timesByInstance = new Map<string, (number | undefined)[]>();
  for (const run of runs) {
    const contender = contenders.findIndex(({ preset, scheme }) => preset === run.preset && scheme === run.scheme);
    if (run.ranks !== ranks || contender < 0) continue;
    const instance = `${run.seed} ${run.problem}`;
    const times = timesByInstance.get(instance) ?? contenders.map(() => undefined);
    timesByInstance.set(instance, times.with(contender, run.status === 'stopped' ? Infinity : run.seconds));
  }
  // A run that is yet to be made is no failure, so an instance counts only when all have run it.
  const ratios = [...timesByInstance.values()]
    .filter((times): times is number[] => !times.includes(undefined))
    .filter((times) => Math.min(...times) > 0 && Math.min(...times) < Infinity)
    .map((times) => times.map((seconds) => seconds / Math.min(...times)));
  const curves = contenders.map(({ preset, scheme }, contender) => ({
    preset,
    scheme,
    ratios: ratios
      .map((ofInstance) => ofInstance[contender])
      .filter(Number.isFinite)
      .sort((a, b) => a - b),
  }));
  return { ranks, instances: ratios.length, curves };
}
