// One part of the search, on one box, with everything else held still.
import { inlineProblem } from '../../../src/formats/inline.ts';
import { Arena } from '../../../src/kernel/arena.ts';
import type { Objective } from '../../../src/model/problem.ts';
import { Candidate } from '../../../src/numerics/boxes/candidate.ts';
import { BranchAndBound } from '../../../src/optimize/loop/branch-and-bound.ts';
import { DEVICES, FORMS, resolve } from '../../../src/optimize/loop/parts.ts';
import { decompose } from '../../../src/optimize/structure/decompose.ts';
import { newCounters } from '../../../src/search/search.ts';
import type { IntervalSettings } from '../../../src/search/settings.ts';

export const PARTS: typeof DEVICES = {
  ...DEVICES,
  ...Object.fromEntries(Object.entries(FORMS).map(([k, v]) => [`form ${k}`, v])),
};

export const SETTINGS: IntervalSettings = {
  preset: 'tapamo',
  find: 'all',
  tol: 1e-6,
  relTol: 0,
  eqTol: 1e-8,
  seed: 1,
  memoryBytes: 1e9,
};

export type Box = readonly (readonly [number, number])[];

export const sidesOf = ({ box }: Candidate) =>
  Array.from({ length: box.length / 2 }, (_, i): [number, number] => [box[2 * i], box[2 * i + 1]]);

export const holds = (box: Box, point: readonly number[]) =>
  box.every(([lo, hi], i) => lo <= point[i] && point[i] <= hi);

export function candidateOf(box: Box, fields: Partial<Candidate> = {}) {
  const candidate = Object.assign(new Candidate(box.length), fields);
  candidate.box.set(box.flat());
  return candidate;
}

/** Constraints may follow the formula, each after a semicolon. */
export function rig(formula: string, variables: string, overrides: Partial<IntervalSettings> = {}) {
  const [minimize, ...subjectTo] = formula.split(';');
  const problem = inlineProblem({ minimize, subjectTo, variables: [variables] });
  const { task } = decompose(problem, problem.objective as Objective, { rewrite: false, separate: false }).parts[0];
  const settings = { ...SETTINGS, ...overrides };
  const surroundings = { settings, counters: newCounters(), arena: new Arena(), tolerance: () => 1e-6 };
  const search = new BranchAndBound(task, { ...surroundings, preset: resolve(settings) });
  const built = new Map();

  /** What the named parts, in turn, leave of the box: it first, then the pieces that they cut off. */
  function apply(names: string | readonly string[], box: Box, cutoff = Infinity, memo = 0) {
    const candidate = candidateOf(box, { memo });
    search.incumbent.value = cutoff;
    search.gap.clear();
    search.evaluator.focus(candidate.box);
    const survives = [names].flat().every((name) => {
      if (!built.has(name)) built.set(name, PARTS[name](search));
      return built.get(name)(candidate);
    });
    const left = survives ? [candidate] : [];
    search.queue.take(Infinity, 'best', (piece) => left.push(piece.clone()));
    return { boxes: left.map(sidesOf), left, lower: candidate.lower };
  }

  return { search, apply };
}
