// One part of the search, on one box, with everything else held still.
import { inlineProblem } from '../../../src/formats/inline.ts';
import { Arena } from '../../../src/kernel/arena.ts';
import type { IntervalSettings } from '../../../src/optimize/context/settings.ts';
import { DEVICES, FORMS, resolve } from '../../../src/optimize/loop/parts.ts';
import { TaskSearch } from '../../../src/optimize/loop/task-search.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { type Box, candidateIn, drain, holds, plain } from '../../support/core.ts';

export { type Box, holds };

export const PARTS = [...Object.keys(DEVICES.entries), ...Object.keys(FORMS.entries).map((name) => `form ${name}`)];

export const SETTINGS: IntervalSettings = {
  preset: 'tapamo',
  find: 'all',
  tol: 1e-6,
  relTol: 0,
  eqTol: 1e-8,
  seed: 1,
  memoryBytes: 1e9,
};

/** Constraints may follow the formula, each after a semicolon. */
export function rig(formula: string, variables: string, overrides: Partial<IntervalSettings> = {}) {
  const [minimize, ...subjectTo] = formula.split(';');
  const problem = inlineProblem({ minimize, subjectTo, variables: [variables] });
  const { task } = decompositionOf(problem, { rewrite: false, separate: false }).parts[0];
  const settings = { ...SETTINGS, ...overrides };
  const arena = new Arena();
  const { core } = arena;
  const ledger = core.create('Ledger');
  const search = new TaskSearch(task, { settings, ledger, arena, tolerance: () => 1e-6, preset: resolve(settings) });
  const { context } = search;
  const built = new Map();
  const kindOf = (name: string) =>
    name.startsWith('form ') ? FORMS.partIn(core, name.slice(5)) : DEVICES.partIn(core, name);

  /** What the named parts, in turn, leave of the box: it first, then the pieces that they cut off. */
  function apply(names: string | readonly string[], box: Box, cutoff = Infinity, memo = 0, lower = -Infinity) {
    const candidate = candidateIn(core, box, { memo, lower });
    search.incumbent.value = cutoff;
    context.gap.clear();
    context.focus(candidate.box);
    const survives = [names].flat().every((name) => {
      if (!built.has(name)) built.set(name, kindOf(name).build(context));
      return built.get(name).apply(candidate);
    });
    const left = [...(survives ? [plain(candidate)] : []), ...drain(core, search.queue, box.length)];
    return { boxes: left.map((piece) => piece.box), left, lower: candidate.lower, candidate };
  }

  return { search, context, core, ledger, apply };
}
