// The criteria of parallelization: J. Žilinskas, Black Box Global Optimization: Covering Methods and their
// Parallelization, Kaunas 2002, section 1.5.
import {
  type Agreement,
  type Anomaly,
  SEQUENTIAL,
  type StudyMeasures,
  type StudyPlan,
  type StudyRow,
  type StudyRun,
} from '../reports/study/record.ts';
import { median, ratio, sum } from '../reports/text/statistics.ts';
import { profilesOf } from './profile.ts';

const WORST_FIRST: readonly Agreement[] = ['contradicts', 'differs', 'agrees'];
/** A curve that has merely gone flat shows no anomaly. */
const ANOMALY_MARGIN = 1.01;

/** As far as there are runs. */
export function measuresOf(plan: StudyPlan, runs: readonly StudyRun[]): StudyMeasures {
  return {
    rows: rowsOf(plan, runs),
    baselines: rowsOf({ ...plan, schemes: [SEQUENTIAL], ranks: [1] }, runs),
    profiles: profilesOf(plan, runs),
  };
}

export function rowsOf(plan: StudyPlan, runs: readonly StudyRun[]): StudyRow[] {
  return plan.problems.flatMap((problem) =>
    plan.presets.flatMap((preset) => {
      const own = runs.filter((run) => run.problem === problem && run.preset === preset);
      return plan.schemes.flatMap((scheme) => curveOf(plan, scheme, own));
    }),
  );
}

function curveOf(plan: StudyPlan, scheme: string, runs: readonly StudyRun[]): StudyRow[] {
  const sequentialRuns = runs.filter((run) => run.ranks === 1);
  if (sequentialRuns.length === 0) return [];
  const sequential = summarize(sequentialRuns);
  const curve: StudyRow[] = [];
  for (const ranks of plan.ranks) {
    const repeats = ranks === 1 ? sequentialRuns : runs.filter((run) => run.ranks === ranks && run.scheme === scheme);
    if (repeats.length === 0) continue;
    const own = summarize(repeats);
    const timeRatio = ratio(sequential.seconds, own.seconds);
    const workRatio = ratio(own[plan.work], sequential[plan.work]);
    const speedup = own.status === 'stopped' || sequential.status === 'stopped' ? null : timeRatio;
    curve.push({
      ...own,
      scheme,
      speedup,
      efficiency: speedup === null ? null : speedup / ranks,
      // (t₁ / |T₁|) / (m · tₘ / |Tₘ|)
      pseudoEfficiency: timeRatio === null || workRatio === null ? null : (timeRatio * workRatio) / ranks,
      workRatio,
      anomalies: speedup === null ? [] : anomaliesOf(own, sequential, curve),
    });
  }
  return curve;
}

type Medians = Omit<StudyRow, 'speedup' | 'efficiency' | 'pseudoEfficiency' | 'workRatio' | 'anomalies'>;

/** An anomaly is named only where every repeat shows it, so that noise is not taken for one. */
function anomaliesOf(own: Medians, sequential: Medians, withFewerRanks: readonly StudyRow[]): Anomaly[] {
  const isSlowerThan = (other: Medians): boolean => own.secondsMin > ANOMALY_MARGIN * other.secondsMax;
  const anomalies: Anomaly[] = [];
  // sₘ < 1
  if (isSlowerThan(sequential)) anomalies.push('detrimental');
  // sₖ > sₘ for some 1 < k < m
  if (withFewerRanks.some((row) => row.ranks > 1 && row.speedup !== null && isSlowerThan(row))) {
    anomalies.push('deceleration');
  }
  // sₘ > m
  if (ANOMALY_MARGIN * own.secondsMax * own.ranks < sequential.secondsMin) anomalies.push('acceleration');
  return anomalies;
}

function summarize(repeats: readonly StudyRun[]): Medians {
  const { problem, preset, scheme, ranks, simulated, oversubscribed, status } = repeats[0];
  const middle = (measure: (run: StudyRun) => number): number => median(repeats.map(measure));
  const middleByTag = (field: 'messagesByTag' | 'bytesByTag'): Record<string, number> => {
    const tags = new Set(repeats.flatMap((run) => Object.keys(run[field])));
    return Object.fromEntries([...tags].map((tag) => [tag, middle((run) => run[field][tag] ?? 0)]));
  };
  return {
    problem,
    preset,
    scheme,
    ranks,
    repeats: repeats.length,
    seconds: middle((run) => run.seconds),
    secondsMin: Math.min(...repeats.map((run) => run.seconds)),
    secondsMax: Math.max(...repeats.map((run) => run.seconds)),
    startupSeconds: middle((run) => run.startupSeconds),
    boxes: middle((run) => run.boxes),
    evaluations: middle((run) => run.evaluations),
    utilization: middle((run) => run.utilization),
    rootLoad: middle((run) => run.rootLoad),
    rootMessages: middle((run) => run.rootMessages),
    messages: middle((run) => sum(Object.values(run.messagesByTag))),
    bytes: middle((run) => sum(Object.values(run.bytesByTag))),
    messagesByTag: middleByTag('messagesByTag'),
    bytesByTag: middleByTag('bytesByTag'),
    simulated,
    oversubscribed,
    recoveries: sum(repeats.map((run) => run.recoveries)),
    status: repeats.some((run) => run.status === 'stopped') ? 'stopped' : status,
    verdict: WORST_FIRST.find((verdict) => repeats.some((run) => run.verdict === verdict)) ?? 'agrees',
  };
}
