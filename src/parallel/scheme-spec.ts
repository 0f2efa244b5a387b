/** How a scheme is named: `ring`, `ring:ring-limit=8`, `./mine.mjs`, `./mine.mjs:batch=4:eager=true`. */
import { PARAMETERS_READ, type SchemeName, type SchemeParameters } from './scheme-settings.ts';

/** The name of a built-in scheme or the path of a module, and then `:key=value` for each parameter. */
export type SchemeSpec = `${SchemeName | `${string}.${'js' | 'mjs' | 'cjs'}`}${'' | `:${string}`}`;

/** What every rank is told, as plain data. The parameters are those given as options; the spec's own override them. */
export interface SchemeOrders extends Partial<SchemeParameters> {
  readonly name: SchemeSpec;
}

export interface SplitSpec {
  readonly name: string;
  /** Each should read `key=value`. */
  readonly settings: string[];
}

/** A path may hold colons, as `C:\` and `file:` do, so it ends with its extension. */
const MODULE_PATH = /^.+?\.[cm]?js(?=:|$)/i;

export function isBuiltIn(name: string): name is SchemeName {
  return Object.hasOwn(PARAMETERS_READ, name);
}

/** Undefined if the text names neither a built-in scheme nor a module. */
export function splitSpec(spec: string): SplitSpec | undefined {
  const [first] = spec.split(':');
  const name = isBuiltIn(first) ? first : MODULE_PATH.exec(spec)?.[0];
  return name === undefined ? undefined : { name, settings: spec.slice(name.length).split(':').slice(1) };
}
