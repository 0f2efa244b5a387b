import { inlineProblem } from '../../src/formats/inline.ts';
import type { Problem } from '../../src/model/problem.ts';
import { createRootSearch } from '../../src/roots/root-search.ts';
import type { RootSettings } from '../../src/roots/solver.ts';

const SETTINGS: RootSettings = { operator: 'auto', find: 'all', tol: 1e-6, relTol: 0, seed: 1, memoryBytes: 1e9 };

export const system = (equations: string | readonly string[], variables: string) =>
  inlineProblem({ subjectTo: [equations].flat(), variables: [variables] });

export const searchOf = (problem: Problem, settings: Partial<RootSettings> = {}) =>
  createRootSearch(problem, { ...SETTINGS, ...settings });

export function rootsOf(problem: Problem, settings: Partial<RootSettings> = {}, maxBoxes = 200_000) {
  const search = searchOf(problem, settings);
  search.seed();
  for (let taken = 0; search.length > 0 && taken < maxBoxes; ) taken += search.work(Math.min(maxBoxes, 64));
  return { ...search.conclude(), counters: search.counters };
}
