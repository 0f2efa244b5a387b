// Random ways to solve a problem, from every part that the search lists.
import { createLipschitzSearch } from '../../../src/covering/lipschitz/search.ts';
import type { LipschitzSettings } from '../../../src/covering/settings.ts';
import { InputError } from '../../../src/model/input-error.ts';
import type { Problem } from '../../../src/model/problem.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import type { IntervalSettings, RetestRule } from '../../../src/optimize/context/settings.ts';
import { createIntervalSearch } from '../../../src/optimize/interval-search.ts';
import { DEVICES, FORMS, RETEST_RULES, SELECTIONS, SPLIT_RULES } from '../../../src/optimize/loop/parts.ts';
import type { TaskSearch } from '../../../src/optimize/loop/task-search.ts';
import { METHODS } from '../../../src/roots/methods.ts';
import { createRootSearch } from '../../../src/roots/root-search.ts';
import type { RootSettings } from '../../../src/roots/solver.ts';
import type { Outcome, Search } from '../../../src/search/search.ts';
import { Random } from '../random.ts';
import type { CheckLog } from './check-log.ts';
import type { RandomProblem } from './problems.ts';

/** A search that is stopped must be as true as one that ends, so most of the time goes into new problems. */
const BOX_LIMITS = [5, 30, 60, 150, 150, 300, 300, 1000];

/** Half of the runs use the default preset, and the others any preset with any of its parts replaced. */
export function drawRun(seed: number, { minimizers, constraints }: RandomProblem) {
  const random = new Random(seed ^ 0x5bd1e995);
  const sometimes = <Value>(value: Value): Value | undefined => (random.chance(0.4) ? value : undefined);
  const recipe = {
    preset: random.pick(Object.keys(PRESETS)),
    select: sometimes(random.pick(Object.keys(SELECTIONS.entries))),
    split: sometimes(random.pick(Object.keys(SPLIT_RULES.entries))),
    form: sometimes(random.pick(Object.keys(FORMS.entries))),
    sections: sometimes(random.pick([2, 4, 8])),
    retest: sometimes(random.pick(Object.keys(RETEST_RULES) as RetestRule[])),
    postpone: sometimes(random.below(4)),
    devices: sometimes(Array.from({ length: random.below(7) }, () => random.pick(Object.keys(DEVICES.entries)))),
  };
  const settings: IntervalSettings & RootSettings = {
    ...(random.chance(0.5) ? { preset: 'auto' } : recipe),
    find: random.pick(['all', 'all', 'value'] as const),
    tol: random.pick([1e-2, 1e-6, 1e-6, 1e-10]),
    relTol: random.pick([0, 0, 0, 1e-4]),
    eqTol: random.pick([undefined, undefined, undefined, 1e-8, 1e-3]),
    proveFeasible: random.chance(0.5),
    knownOptimum: random.chance(0.1) && minimizers.length > 0 ? 0 : undefined,
    operator: random.chance(0.5) ? 'auto' : random.pick(Object.keys(METHODS)),
    seed,
    memoryBytes: 1 << 28,
  };
  const covering: Partial<LipschitzSettings> = {
    select: undefined,
    constant: random.pick(['local', 'global'] as const),
    cover: random.pick(['triangulation', 'corner', 'regular'] as const),
    branch: random.pick(['longest-edge', 'all-edges'] as const),
    bound: random.pick(['vertices', 'all-vertices', 'centre'] as const),
  };
  return {
    settings,
    lipschitz: constraints.length === 0 && random.chance(0.06) ? covering : undefined,
    maxBoxes: random.pick(BOX_LIMITS),
    ranks: random.chance(0.1) ? 2 : 1,
    // By itself, a search builds its envelopes only after more work than nearly any of these runs does.
    startsWithEnvelopes: random.chance(0.7),
  };
}

type Run = ReturnType<typeof drawRun>;

function searchFor(problem: Problem, { settings, lipschitz, startsWithEnvelopes }: Run): Search {
  if (!problem.objective) return createRootSearch(problem, settings);
  try {
    if (lipschitz) return createLipschitzSearch(problem, { ...settings, ...lipschitz });
  } catch (error) {
    // That method rightly refuses a formula for which it can prove no constant.
    if (!(error instanceof InputError)) throw error;
  }
  const search = createIntervalSearch(problem, settings);
  for (const { context } of (search as Search & { parts: TaskSearch[] }).parts)
    context.hasEnvelopes = startsWithEnvelopes;
  return search;
}

/** With two ranks, they pass boxes and bounds to and fro. The log counts the runs in which each device has acted. */
export function solve(problem: Problem, run: Run, checkLog: CheckLog): Outcome {
  const searches = Array.from({ length: run.ranks }, () => searchFor(problem, run));
  const [root, other] = searches;
  root.seed();
  for (let turn = 0, boxes = 0; boxes < run.maxBoxes && searches.some(({ length }) => length > 0); turn++) {
    const [worker, idler] = turn % 2 === 1 && other ? [other, root] : [root, other];
    boxes += Math.max(1, worker.work(5));
    idler?.offer(worker.incumbent);
    idler?.accept(worker.give(worker.length >> 1, 'alternate'));
  }
  for (const [name, { discarded, narrowed }] of Object.entries(root.counters.devices))
    if (discarded + narrowed > 0) checkLog.count(`cut by ${name}`);
  other?.abandon();
  if (other) root.absorb(other.findings());
  return root.conclude();
}
