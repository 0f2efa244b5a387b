import { InputError } from '../../model/input-error.ts';
import { refuseIntegers } from '../../model/integers.ts';
import { type Problem, senseOf } from '../../model/problem.ts';
import type { IntervalSettings } from '../../optimize/context/settings.ts';
import { createIntervalSearch } from '../../optimize/interval-search.ts';
import type { Search } from '../../search/search.ts';
import type { SEARCH_OPTIONS } from '../options/all.ts';
import type { Resolved } from '../options/option.ts';

export type SearchSettings = Omit<Resolved<typeof SEARCH_OPTIONS>, 'start'> &
  Pick<IntervalSettings, 'start' | 'rank' | 'memoryBytes' | 'ranksSharingMemory' | 'onDiscard' | 'keepsPlaneWhole'>;

export type Method = NonNullable<SearchSettings['method']>;

export function defaultMethod(problem: Problem, { lipschitz }: { readonly lipschitz?: number }): Method {
  if (lipschitz !== undefined) return 'lipschitz';
  return problem.program ? 'black-box' : 'interval';
}

/** The other methods' code is loaded only when it is asked for. */
export async function createSearch(problem: Problem, settings: SearchSettings): Promise<Search> {
  const method = settings.method ?? defaultMethod(problem, settings);
  if (senseOf(problem) === undefined) refuseIntegers(problem, 'roots', 'minimize 0 subject to the equations instead');
  if (method !== 'interval') refuseIntegers(problem, `the ${method} method`, 'only the interval method can');
  if (senseOf(problem) === undefined) {
    if (method !== 'interval') throw new InputError(`a system of equations has no ${method} method`);
    return (await import('../../roots/root-search.ts')).createRootSearch(problem, settings);
  }
  if (method === 'lipschitz')
    return (await import('../../covering/lipschitz/search.ts')).createLipschitzSearch(problem, settings);
  if (method === 'black-box')
    return (await import('../../covering/black-box/search.ts')).createBlackBoxSearch(problem, settings);
  if (method === 'projection')
    return (await import('../../fit/search/search.ts')).createProjectionSearch(problem, settings);
  if (problem.program) {
    throw new InputError('the interval method needs a formula; for a function, choose black-box or lipschitz');
  }
  return createIntervalSearch(problem, settings);
}
