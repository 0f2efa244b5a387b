/** Options that a run will not read. They are no error, since one line of flags may serve many problems. */
import { senseOf } from '../../model/problem.ts';
import type { GivenOptions } from '../options/all.ts';
import { COVERING_OPTIONS } from '../options/covering.ts';
import type { OptionTable } from '../options/option.ts';
import { RECIPE_OPTIONS } from '../options/recipe.ts';
import { ROOT_OPTIONS } from '../options/roots.ts';
import { SIMULATOR_OPTIONS } from '../options/simulator.ts';
import type { Plan } from '../run/plan.ts';

/** A sentence for each option that was given in vain. */
export function idleOptionNotes({ problem, settings, placement }: Plan, given: GivenOptions): string[] {
  const search = senseOf(problem) === undefined ? 'roots' : settings.method;
  const { select, ...recipe } = RECIPE_OPTIONS;
  const { maxEvaluations, lipschitz, constant, cover, branch, bound, ...blackBox } = COVERING_OPTIONS;
  const scopes: [options: OptionTable, isRead: boolean, where: string][] = [
    [recipe, search === 'interval', 'the interval method of optimization'],
    [{ select }, search === 'interval' || search === 'lipschitz', 'the interval and Lipschitz methods of optimization'],
    [{ maxEvaluations }, search === 'lipschitz' || search === 'black-box', 'the Lipschitz and black-box methods'],
    [{ lipschitz, constant, cover, branch, bound }, search === 'lipschitz', 'the Lipschitz method'],
    [blackBox, search === 'black-box', 'the black-box method'],
    [ROOT_OPTIONS, search === 'roots', 'systems of equations'],
    [SIMULATOR_OPTIONS, placement.transport === 'sim', 'the sim transport'],
  ];
  return Object.entries(given).flatMap(([name, value]) =>
    scopes
      .filter(([options, isRead]) => !isRead && Object.hasOwn(options, name) && value !== options[name].default)
      .map(([, , where]) => `The option ${name} had no effect: it is for ${where}.`),
  );
}
