/** From the name of a scheme to what a rank needs. */
import type { SchemeMaker } from '../../parallel/scheme.ts';
import { isBuiltIn, type SchemeOrders, type SchemeSpec } from '../../parallel/scheme-spec.ts';
import { builtInScheme } from '../../parallel/schemes/index.ts';

/** Only a variant or a module needs the code that reads them. */
export async function loadScheme(orders: SchemeOrders): Promise<SchemeMaker> {
  const { name } = orders;
  return isBuiltIn(name)
    ? builtInScheme({ ...orders, name })
    : (await (await import('./read.ts')).readScheme(orders)).scheme;
}

/** Throws if the spec has a bad parameter or module, and blames `option`. Returns what a module says of its looks. */
export async function inspectScheme(name: SchemeSpec, option: string): Promise<{ readonly colour?: string }> {
  const { colour } = await (await import('./read.ts')).readScheme({ name }, option);
  return colour === undefined ? {} : { colour };
}
