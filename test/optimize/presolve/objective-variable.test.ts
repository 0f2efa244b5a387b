import { expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { withoutObjectiveVariable } from '../../../src/optimize/presolve/objective-variable.ts';
import { runSearch } from '../../support/interval-search.ts';
import { SETTINGS } from '../devices/rig.ts';

const BOWL = '((x - 1)^2 + (y + 0.5)^2 + x*y + 3)';
const AUTO = { ...SETTINGS, preset: 'auto', eqTol: undefined };
const problemOf = (goal: object, subjectTo: string[], t = 't in [-oo, oo]') =>
  inlineProblem({ ...goal, subjectTo, variables: ['x in [-4, 4]', t, 'y in [-4, 4]'] });

test.each([
  [{ minimize: 't' }, `2*t >= ${BOWL}`, 23 / 24],
  [{ maximize: 't' }, `t + ${BOWL} <= 0`, -23 / 12],
  [{ minimize: 't' }, `t = ${BOWL}`, 23 / 12],
])('%o under %s comes back in its own variables', (goal, row, optimum) => {
  const problem = problemOf(goal, [row]);
  const { problem: smaller, restore } = withoutObjectiveVariable(problem, AUTO);
  expect(smaller.constraints).toEqual([]);
  const { status, point, solutions, equalities } = restore(runSearch(smaller));
  // The bowl is least at (5/3, −4/3), where it is 23/12.
  expect([status, solutions.length, solutions[0].unique]).toEqual(['solved', 1, true]);
  expect(point).toEqual([5 / 3, optimum, -4 / 3].map((x) => expect.closeTo(x, 6)));
  expect(solutions[0].box[1]).toEqual([optimum, optimum].map((x) => expect.closeTo(x, 6)));
  expect(equalities).toBe(row.includes(' = ') ? 'exact' : undefined);
});

test.each([
  ['an inequality that does not stop it', [`t <= ${BOWL}`], undefined, {}],
  ['a variable that is inside the formula too', [`t >= ${BOWL} + sin(t)`], undefined, {}],
  ['a bound', [`t >= ${BOWL}`], 't in [5, oo]', {}],
  ['an integer', [`t >= ${BOWL}`, 'integer(t)'], undefined, {}],
  ['a second constraint', [`t >= ${BOWL}`, 'x <= y'], undefined, {}],
  ['a band', [`t = ${BOWL}`], undefined, { eqTol: 0.1 }],
  ['a run that was stored without it', [`t >= ${BOWL}`], undefined, { presolve: 'basic' as const }],
])('%s keeps the variable', (_, rows, t, settings) => {
  const problem = problemOf({ minimize: 't' }, rows, t);
  expect(withoutObjectiveVariable(problem, { ...AUTO, ...settings }).problem).toBe(problem);
});
