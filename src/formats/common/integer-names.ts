import { InputError } from '../../model/input-error.ts';
import { type Integrality, withIntegers } from '../../model/integers.ts';
import type { Problem } from '../../model/problem.ts';
import { quoted } from '../text/source-text.ts';
import { suggestion } from '../text/suggest.ts';

/** Variables by name. The name of a vector stands for all its entries. */
export type IntegerNames = { readonly [Kind in Integrality]?: readonly string[] };

/** A comma between names, and not within the index of one such as `x(1,2)`. */
const SEPARATOR = /,(?![^([]*[)\]])/;

export function withNamedIntegers(problem: Problem, names: IntegerNames): Problem {
  if (!names.integer && !names.binary) return problem;
  const places = new Map<string, number[]>();
  for (const [i, { name }] of problem.variables.entries()) {
    for (const key of new Set([name, name.replace(/[([].*/, '')])) {
      if (places.get(key)?.push(i) === undefined) places.set(key, [i]);
    }
  }
  const kinds = new Map<number, Integrality>();
  for (const kind of ['integer', 'binary'] as const) {
    for (const name of (names[kind] ?? []).flatMap((list) => (places.has(list) ? [list] : list.split(SEPARATOR)))) {
      const found = places.get(name.trim());
      if (!found) {
        const hint = suggestion(name.trim(), places.keys());
        throw new InputError(`${quoted(name.trim())} is to be ${kind}, but is not a variable${hint}`);
      }
      for (const i of found) kinds.set(i, kind);
    }
  }
  return withIntegers(problem, kinds);
}
