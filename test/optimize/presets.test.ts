import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inlineProblem } from '../../src/formats/inline.ts';
import { parseMinibex } from '../../src/formats/minibex/index.ts';
import { InputError } from '../../src/model/input-error.ts';
import type { Problem } from '../../src/model/problem.ts';
import type { IntervalSettings } from '../../src/optimize/context/settings.ts';
import { createIntervalSearch } from '../../src/optimize/interval-search.ts';
import { DEVICES, FORMS, SELECTIONS, SPLIT_RULES } from '../../src/optimize/loop/parts.ts';
import type { Range } from '../../src/search/search.ts';
import { holds, SETTINGS } from './devices/rig.ts';

const builtIn = (name: string) =>
  parseMinibex(readFileSync(new URL(`../../benchmarks/problems/${name}.mbx`, import.meta.url), 'utf8'), name);

function solve(problem: Problem, settings: Partial<IntervalSettings>, maxBoxes = 50_000) {
  const search = createIntervalSearch(problem, { ...SETTINGS, ...settings });
  search.seed();
  search.work(maxBoxes);
  const { boxes, hessian } = search.counters;
  return { boxes, hessian, counters: search.counters, ...search.conclude() };
}

/**
 * Boxes and Hessians, on each of PINNED_PROBLEMS. A published algorithm must not change when a part that it shares with
 * `auto` is tuned. The margin leaves room for tighter rounding.
 */
const PINNED_PROBLEMS = ['shcb', 'ro', 'h3'];
// biome-ignore format: a table
const PINNED_WORK = {
  'moore-skelboe': [[314, 338], [62, 71], [93, 94]],
  mscp: [[202, 203], [32, 31], [64, 61]],
  hansen: [[60, 59], [31, 32], [48, 47]],
  ibraev: [[57, 77], [24, 23], [25, 21]],
  tapamo: [[78, 64], [21, 9], [32, 26]],
};
const MARGIN = 0.04;

describe.each(Object.entries(PINNED_WORK))('the preset %s', (preset, work) => {
  it.each(PINNED_PROBLEMS.map((name, k) => [name, work[k]] as const))('does its usual work on %s', (name, pinned) => {
    const { status, solutions, boxes, hessian } = solve(builtIn(name), { preset });
    expect(status).toBe('solved');
    expect(solutions.map(({ unique }) => unique)).toEqual(name === 'shcb' ? [true, true] : [true]);
    const deviation = Math.max(Math.abs(boxes / pinned[0] - 1), Math.abs(hessian / pinned[1] - 1));
    expect(deviation, `${boxes} boxes and ${hessian} Hessians`).toBeLessThan(MARGIN);
  });

  it('bounds a box afresh that has shrunk to a corner', () => {
    const corner = inlineProblem({ minimize: '9*x - x*y + 9*y', variables: ['x in [1, 2], y in [1, 2]'] });
    expect(solve(corner, { preset, find: 'value' }).status).toBe('solved');
  });

  it('rules out a pole', () => {
    const problem = inlineProblem({ minimize: 'tan(x)^2 + (x - 4)^2/100', variables: ['x in [0, 10]'] });
    expect(solve(problem, { preset }).status).toBe('solved');
  });
});

describe('each part, in place of that of a preset,', () => {
  // One minimizer is inside, one on a face, and one at a kink.
  const problem = inlineProblem({
    minimize: '(x - 1)^2*abs(x)*(x + 2) + (y - x/2)^2',
    variables: ['x in [-2, 1.7], y in [-1.6, 1.3]'],
  });
  const recipes: Partial<IntervalSettings>[] = [
    ...Object.keys(SELECTIONS.entries).map((select) => ({ select })),
    ...Object.keys(SPLIT_RULES.entries).map((split) => ({ split })),
    ...Object.keys(FORMS.entries).map((form) => ({ form })),
    ...Object.keys(DEVICES.entries).map((device) => ({ devices: [device] })),
    ...[2, 8].map((sections) => ({ sections })),
    { devices: [] },
    { retest: 'any-side', postpone: 3 },
    { preset: 'auto', retest: 'all-sides', postpone: 1, split: 'gap' },
  ];

  it.each(recipes)('solves with %j', (recipe) => {
    const { status, value, solutions } = solve(problem, { ...recipe, tol: 1e-3 });
    expect(status).toBe('solved');
    expect(holds([value as Range], [0])).toBe(true);
    for (const x of [1, 0, -2]) expect(solutions.some(({ box }) => holds(box, [x, x / 2]))).toBe(true);
  });
});

it('counts what each device cost and what it discarded', () => {
  const { devices } = solve(builtIn('shcb'), { preset: 'tapamo' }).counters;
  for (const name of ['monotonicity', 'newton-1d', 'convexity', 'newton-split']) {
    expect(devices[name].discarded).toBeGreaterThan(0);
    expect(devices[name].evaluations).toBeGreaterThan(0);
  }
  expect(devices.convexity.calls).toBe(devices['newton-1d'].calls - devices['newton-1d'].discarded);
});

describe('a known optimum', () => {
  const camel = builtIn('shcb');
  const MINIMUM = -1.0316284534898774;

  it('saves work, may be rounded within the tolerance, and is named in the result', () => {
    const recipe = { preset: 'hansen', select: 'depth-first' };
    const known = solve(camel, { ...recipe, knownOptimum: -1.031629 });
    expect(known.boxes).toBeLessThan(solve(camel, recipe).boxes);
    expect(known).toMatchObject({ status: 'solved', notes: [expect.stringContaining('rests on the given optimum')] });
    expect(known.solutions).toHaveLength(2);
    expect(holds([known.value as Range], [MINIMUM])).toBe(true);
  });

  it.each(['all', 'value'] as const)('is refuted if it is too good, with --find %s', (find) => {
    for (const preset of ['auto', 'tapamo']) {
      expect(() => solve(camel, { preset, find, knownOptimum: -1.04 })).toThrow(InputError);
    }
  });

  it('is corrected if it is too poor', () => {
    const { value, notes } = solve(camel, { knownOptimum: -1 });
    expect(holds([value as Range], [MINIMUM])).toBe(true);
    expect(notes).toEqual([expect.stringContaining('a better value was found')]);
  });

  it('is a maximum if the problem asks for one', () => {
    const problem = inlineProblem({ maximize: '3 - (x - 1)^2', variables: ['x in [-4, 4]'] });
    expect(solve(problem, { knownOptimum: 3 }).notes).toEqual([expect.stringContaining('rests on')]);
    expect(() => solve(problem, { knownOptimum: 4 })).toThrow('every value is below it');
  });

  it('leaves the lower end true when the run is stopped', () => {
    const { status, value } = solve(camel, { knownOptimum: -5 }, 2);
    expect(status).toBe('stopped');
    expect(holds([value as Range], [MINIMUM])).toBe(true);
  });
});
