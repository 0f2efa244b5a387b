// Runs the interval search directly, in one rank.
import { expect } from 'vitest';
import { inlineProblem, type Variables } from '../../src/formats/inline.ts';
import type { Problem } from '../../src/model/problem.ts';
import type { IntervalSettings } from '../../src/optimize/context/settings.ts';
import { createIntervalSearch } from '../../src/optimize/interval-search.ts';
import type { Outcome, Range } from '../../src/search/search.ts';

const DEFAULTS = { preset: 'auto', find: 'all', tol: 1e-6, relTol: 0, seed: 1, memoryBytes: 1e9 } as const;

export const problemOf = (minimize: string, variables: Variables) => inlineProblem({ minimize, variables });

export function searchOf(problem: Problem, settings: Partial<IntervalSettings> = {}) {
  return createIntervalSearch(problem, { ...DEFAULTS, ...settings });
}

/** A search that needs more than `maxBoxes` ends as `stopped`. */
export function runSearch(problem: Problem, settings: Partial<IntervalSettings> = {}, maxBoxes = 300_000) {
  const search = searchOf(problem, settings);
  search.seed();
  search.work(maxBoxes);
  return { ...search.conclude(), counters: search.counters };
}

/** Semicolons part the variables, and the constraints. */
export function solveTyped(
  minimize: string,
  variables: string,
  constraints = '',
  settings: Partial<IntervalSettings> = {},
  maxBoxes = 30_000,
) {
  const subjectTo = constraints === '' ? [] : constraints.split(';');
  return runSearch(inlineProblem({ minimize, variables: variables.split(';'), subjectTo }), settings, maxBoxes);
}

/** `x` may be a rounded reference, so it gets a last place of slack. */
export const holds = ([lo, hi]: Range, x: number) =>
  (lo <= x && x <= hi) || Math.max(lo - x, x - hi) <= Number.EPSILON * Math.abs(x);

export function expectEncloses(outcome: Outcome, minimum: number, minimizers: readonly (readonly number[])[] = []) {
  expect(holds(outcome.value as Range, minimum), `${outcome.value} holds ${minimum}`).toBe(true);
  for (const point of minimizers) {
    const isHeld = outcome.solutions.some(({ box }) => point.every((x, i) => holds(box[i], x)));
    expect(isHeld, `a solution holds ${point}`).toBe(true);
  }
}
