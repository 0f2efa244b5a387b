import { resolve } from 'node:path';
import { isBuiltIn, type SchemeSpec, splitSpec } from '../../parallel/scheme-spec.ts';

export type { SchemeSpec };

/** The same scheme, named so that a worker or a later run finds its module from any folder. */
export function absoluteSpec(spec: SchemeSpec): SchemeSpec {
  const { name, settings } = splitSpec(spec) ?? {};
  if (name === undefined || isBuiltIn(name) || name.startsWith('file:')) return spec;
  return [resolve(name), ...(settings ?? [])].join(':') as SchemeSpec;
}
