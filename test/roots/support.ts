import { inlineProblem } from '../../src/formats/inline.ts';
import type { Problem } from '../../src/model/problem.ts';
import { createRootSearch } from '../../src/roots/root-search.ts';
import type { RootSettings } from '../../src/roots/solver.ts';

const SETTINGS: RootSettings = { operator: 'auto', find: 'all', tol: 1e-6, relTol: 0, seed: 1, memoryBytes: 1e9 };

export const system = (equations: string | readonly string[], variables: string) =>
  inlineProblem({ subjectTo: [equations].flat(), variables: [variables] });

export const searchOf = (problem: Problem, settings: Partial<RootSettings> = {}) =>
  createRootSearch(problem, { ...SETTINGS, ...settings });

/** A search that `isSeasoned` acts as a long one does, with every test that waits for work to be done. */
export function rootsOf(
  problem: Problem,
  settings: Partial<RootSettings> = {},
  maxBoxes = 200_000,
  isSeasoned = false,
) {
  const search = searchOf(problem, settings);
  if (isSeasoned) search.solver.equations.system.meter.effort = 1e8;
  search.seed();
  for (let taken = 0; search.length > 0 && taken < maxBoxes; ) taken += search.work(Math.min(maxBoxes, 64));
  return { ...search.conclude(), counters: search.counters };
}
