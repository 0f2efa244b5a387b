/** From the name of a scheme to what a rank needs. */
import type { RankSetup } from '../../parallel/rank.ts';
import type { SchemeParameters } from '../../parallel/scheme-settings.ts';
import { isBuiltIn, type SchemeSpec } from '../../parallel/scheme-spec.ts';

/** Plain data. The parameters are those given as options; the spec's own override them. */
export interface SchemeOrders extends Partial<SchemeParameters> {
  readonly name: SchemeSpec;
}

/** Only a variant or a module needs the code that reads them. */
export async function loadScheme(orders: SchemeOrders): Promise<RankSetup['scheme']> {
  const { name } = orders;
  return isBuiltIn(name) ? { ...orders, name } : (await (await import('./read.ts')).readScheme(orders)).scheme;
}

/** Throws if the spec has a bad parameter or module, and blames `option`. Returns what a module says of its looks. */
export async function inspectScheme(name: SchemeSpec, option: string): Promise<{ readonly colour?: string }> {
  const { colour } = await (await import('./read.ts')).readScheme({ name }, option);
  return colour === undefined ? {} : { colour };
}
