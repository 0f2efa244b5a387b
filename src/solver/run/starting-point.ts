import type { Problem, Variable } from '../../model/problem.ts';
import type { StartingPoint } from '../options/goal.ts';
import { OptionError } from '../options/option.ts';
import { boxOf } from '../sourced-problem.ts';

/** The caller's guess must lie in the box. One that came with the problem is moved into it, as modelling tools expect. */
export function startingPoint(problem: Problem, guess: StartingPoint | undefined): number[] | undefined {
  const { variables } = problem;
  const box = boxOf(problem);
  if (guess === undefined) return problem.start?.map((x, i) => Math.min(Math.max(x, box[i][0]), box[i][1]));
  const point = Array.isArray(guess) ? [...guess] : inOrder(variables, guess as Record<string, number>);
  if (point.length !== variables.length) {
    throw new OptionError('start', `must have as many numbers as variables, ${variables.length}, not ${point.length}`);
  }
  for (const [i, variable] of variables.entries()) {
    const [lo, hi] = box[i];
    if (point[i] < lo || point[i] > hi) {
      throw new OptionError('start', `must lie in the box, but ${variable.name} = ${point[i]} is outside its bounds`);
    }
  }
  return point;
}

function inOrder(variables: readonly Variable[], byName: Readonly<Record<string, number>>): number[] {
  const names = new Set(variables.map(({ name }) => name));
  const stranger = Object.keys(byName).find((name) => !names.has(name));
  if (stranger !== undefined) throw new OptionError('start', `names '${stranger}', which is not a variable`);
  return variables.map(({ name }) => {
    if (!Object.hasOwn(byName, name)) throw new OptionError('start', `has no value for ${name}`);
    return byName[name];
  });
}
