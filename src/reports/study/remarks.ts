// What the reader of a study must be told, in words.
import { count, fixed, plural, seconds } from '../text/numbers.ts';
import type { Anomaly, Study, StudyRow, StudyRun } from './record.ts';

/** Below this, timer noise and the first hand-outs of boxes dominate a run. */
const SHORT_SECONDS = 0.1;

const NOISY_RATIO = 1.5;

const ANOMALIES: Record<Anomaly, string> = {
  detrimental: 'slower than the sequential run',
  deceleration: 'slower than with fewer ranks',
  acceleration: 'a speedup above the number of ranks',
};

export function isSimulated({ runs }: Study): boolean {
  return runs.some((run) => run.simulated);
}

/** An axis says that it is simulated, since a figure may be printed without its heading. */
export function axisLabel(study: Study, label: string): string {
  return isSimulated(study) ? `${label} (simulated)` : label;
}

/** Where the numbers come from, in one line. `repeats` replaces what it says of them. */
export function sourceOf(study: Study, repeats?: string): string {
  const { plan, machine } = study;
  const origin = isSimulated(study)
    ? 'Simulated in virtual time, not measured'
    : `Measured with ${plan.options.transport ?? 'threads'} on ${machine.cpu} (${plural(machine.cores, 'core')}), Node ${machine.node}`;
  const counts = new Set(study.rows.map((row) => row.repeats));
  const runs = counts.size === 1 ? plural([...counts][0], 'run') : `up to ${plural(plan.repeat, 'run')}`;
  const parts = [
    origin,
    plan.options.method === undefined ? plan.presets.length === 1 && `preset ${plan.presets[0]}` : false,
    plan.options.method !== undefined && `method ${plan.options.method}`,
    repeats ?? (runs === '1 run' ? 'one run each' : `median and range of ${runs}`),
  ];
  return `${parts.filter(Boolean).join('; ')}.`;
}

/** Reasons to distrust the numbers, the gravest first. */
export function warningsOf(study: Study): string[] {
  const { plan, rows, baselines, runs, warmUps = [], caveats = [] } = study;
  const disturbed = runs.filter((run) => run.recoveries > 0);
  const unsteady = warmUps.find(({ steady }) => !steady);
  const short = baselines.filter((row) => row.seconds < SHORT_SECONDS);
  const noisy = baselines.filter(
    (row) => !row.simulated && row.seconds >= SHORT_SECONDS && row.secondsMax > NOISY_RATIO * row.secondsMin,
  );
  const warnings = [
    runs.some((run) => run.verdict === 'contradicts') &&
      `A run contradicts the sequential one, so one of the two is wrong. Please report this. ${checkOf(study)}`,
    !study.complete &&
      `The study was cut short after ${plural(runs.length, 'run')}; the rest are missing. --continue makes them.`,
    ...caveats,
    disturbed.length > 0 &&
      `A worker died in ${plural(disturbed.length, 'run')}, whose time includes work that was done again. The first was ${describeRun(disturbed[0])}, seed ${disturbed[0].seed}.`,
    isSimulated(study) &&
      'All times are simulated: the real search and schemes ran in virtual time, on modelled costs.',
    rows.some((row) => row.oversubscribed) &&
      'Rank counts marked * are oversubscribed: there were more ranks than cores, so their times show how the ranks ' +
        'share a core, not how a scheme scales. For such rank counts, use --transport sim.',
    runs.some((run) => run.status === 'stopped') &&
      'A limit stopped some runs. They have no speedup; pseudo-efficiency still compares their rates of work.',
    noisy.length > 0 &&
      `The sequential times of ${noisy[0].problem} range from ${seconds(noisy[0].secondsMin)} to ${seconds(noisy[0].secondsMax)} s. Was the machine busy?`,
    unsteady !== undefined &&
      `The warm-up of ${unsteady.problem} ended before its speed was steady, so its first runs may be slow.`,
    short.length > 0 &&
      plan.ranks.some((ranks) => ranks > 1) &&
      `Too short to gain much from more ranks: ${short.map((row) => `${row.problem} (${seconds(row.seconds)} s with preset ${row.preset})`).join(', ')}.`,
  ];
  return warnings.filter((warning) => warning !== false);
}

/** The outcome of checking every answer against the sequential one. */
export function checkOf({ runs }: Study): string {
  const contradicting = runs.filter((run) => run.verdict === 'contradicts');
  const odd = contradicting.length > 0 ? contradicting : runs.filter((run) => run.verdict === 'differs');
  if (odd.length === 0) return `Every answer agrees with the sequential one (${plural(runs.length, 'run')}).`;
  const [first] = odd;
  const sequential = runs.find((run) => run.problem === first.problem);
  const relation = contradicting.length > 0 ? 'contradiction' : 'difference without a contradiction';
  return (
    `A ${relation} in ${count(odd.length)} of ${plural(runs.length, 'run')}. The first, ${describeRun(first)}, ` +
    `seed ${first.seed}, gave "${first.answer}"; the sequential run gave "${sequential?.answer}".`
  );
}

/** The meaning of each anomaly that occurs. */
export function anomalyKeyOf({ rows }: Study): string[] {
  return Object.entries(ANOMALIES)
    .filter(([anomaly]) => rows.some((row) => row.anomalies.includes(anomaly as Anomaly)))
    .map(([anomaly, meaning]) => `${anomaly} anomaly: ${meaning}, in every repeat`);
}

/** Tells a search tree of another size, which is the classical cause of an anomaly, from mere overhead. */
export function causeOf({ workRatio, oversubscribed }: StudyRow): string {
  if (workRatio !== null && Math.abs(workRatio - 1) > 0.1) return `${fixed(workRatio)} times the sequential work`;
  return oversubscribed ? 'about the same work, on too few cores' : 'about the same work, at another rate';
}

export function describeRun({
  problem,
  preset,
  scheme,
  ranks,
}: Pick<StudyRun, 'problem' | 'preset' | 'scheme' | 'ranks'>): string {
  return `${problem} with preset ${preset}, ${ranks === 1 ? scheme : `${scheme} on ${count(ranks)} ranks`}`;
}
