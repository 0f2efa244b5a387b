import { senseOf } from '../../model/problem.ts';
import { PARAMETERS_READ } from '../../parallel/scheme-settings.ts';
import { isBuiltIn, type SchemeSpec, splitSpec } from '../../parallel/scheme-spec.ts';
import type { GivenOptions } from '../options/all.ts';
import { flagOf } from '../options/option.ts';
import { PARAMETER_OPTIONS } from '../options/scheme.ts';
import type { Plan } from '../run/plan.ts';
import type { Ending } from '../run/supervisor.ts';
import { idleOptionNotes } from './idle-options.ts';
import type { Result, RootsResult, Stats } from './result.ts';

/** What is known of a run apart from its ranks. Times are on the wall clock, since the problem began to be read. */
export interface Circumstances {
  readonly given: GivenOptions;
  /** When the transport took over. */
  readonly readySeconds: number;
  readonly totalSeconds: number;
  /** A sentence on why the run did not go on from its checkpoint. */
  readonly resumeFailure: string | undefined;
  /** Why the last checkpoint is not in its file. */
  readonly saveFailure: string | undefined;
}

export function resultOf(plan: Plan, ending: Ending, circumstances: Circumstances): Result | RootsResult {
  const {
    status,
    verified,
    value = null,
    point = null,
    solutions,
    feasible,
    equalities,
    diverges,
  } = ending.summary.outcome;
  const sense = senseOf(plan.problem);
  const variables = plan.problem.variables.map(({ name }) => name);
  const notes = [...ending.summary.outcome.notes, ...notesOn(plan, ending, circumstances)];
  const stats = { ...setupOf(plan, circumstances.given), ...costsOf(ending, circumstances) };
  const { volume, insideCount } = ending.summary.outcome;
  if (sense === undefined)
    return { status, verified, variables, solutions, ...(volume && { volume, insideCount }), notes, stats };
  return {
    status,
    verified,
    sense,
    variables,
    value,
    point,
    ...(feasible !== undefined && { feasible }),
    ...(equalities && { equalities }),
    ...(diverges && { diverges }),
    solutions,
    notes,
    stats,
  };
}

function* notesOn(plan: Plan, ending: Ending, { given, resumeFailure, saveFailure }: Circumstances): Generator<string> {
  const { problem, settings } = plan;
  const { stopCause, recoveries, summary } = ending;
  // The search for roots has words of its own for this.
  const isExplained = senseOf(problem) === undefined && summary.outcome.notes.length > 0;
  if (stopCause === 'memory' && !isExplained) {
    yield 'The boxes of the answer did not fit in memory. Allow more, ask for less accuracy, or for the value alone.';
  }
  if (stopCause === 'signal') yield 'The search was interrupted.';
  if (stopCause === 'timeLimit') yield `The search reached its time limit of ${settings.timeLimit} s.`;
  if (stopCause === 'maxBoxes') yield `The search reached its limit of ${settings.maxBoxes} boxes.`;
  if (resumeFailure) yield resumeFailure;
  if (saveFailure) yield `The last checkpoint was not saved: ${saveFailure}.`;
  else if (summary.wasStopped && settings.checkpoint)
    yield `It can be resumed from the checkpoint ${settings.checkpoint}.`;
  if (recoveries > 0) {
    yield `${recoveries === 1 ? 'A worker died' : `Workers died ${recoveries} times`}, and the lost work was done again.`;
  }
  yield* idleOptionNotes(plan, given);
}

type Setup = Pick<Stats, 'method' | 'preset' | 'scheme' | 'transport' | 'seed'>;

function setupOf({ problem, settings, placement }: Plan, given: GivenOptions): Setup {
  const { method = 'interval', preset, scheme, seed } = settings;
  return {
    method,
    preset: method === 'interval' && senseOf(problem) !== undefined ? preset : null,
    scheme: placement.workers > 0 ? variantOf(scheme, given) : null,
    transport: placement.transport,
    seed,
  };
}

/** The spec that would give this run without the scheme's flags. */
function variantOf(spec: SchemeSpec, given: GivenOptions): string {
  const { name = spec, settings = [] } = splitSpec(spec) ?? {};
  const letters = (key: string): string => key.toLowerCase().replace(/[-_]|=.*/g, '');
  const read: readonly string[] = isBuiltIn(name) ? PARAMETERS_READ[name] : Object.keys(PARAMETER_OPTIONS);
  const flags = Object.entries(given).filter(
    ([key]) => read.includes(key) && !settings.map(letters).includes(letters(key)),
  );
  return [spec, ...flags.map(([key, value]) => `${flagOf(key).slice('--'.length)}=${value}`)].join(':');
}

function costsOf(
  { summary, facts, recoveries }: Ending,
  { readySeconds, totalSeconds }: Circumstances,
): Omit<Stats, keyof Setup> {
  const { boxes, devices, f, gradient, hessian, contractions } = summary.counters;
  const { simulated, cores, startupSeconds, solvingSeconds } = facts;
  const busySeconds = summary.ranks.reduce((total, rank) => total + rank.busySeconds, 0);
  return {
    seconds: simulated ? startupSeconds + solvingSeconds : totalSeconds,
    startupSeconds: simulated ? startupSeconds : readySeconds + startupSeconds,
    simulated,
    cores,
    boxes,
    evaluations: { f, gradient, hessian, contractions },
    devices,
    ranks: summary.ranks,
    utilization: Math.min(1, busySeconds / (summary.ranks.length * solvingSeconds) || 0),
    messages: { tag_box: 0, ...summary.messages },
    bytes: { tag_box: 0, ...summary.bytes },
    recoveries,
  };
}
