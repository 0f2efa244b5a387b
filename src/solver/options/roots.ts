import { METHODS } from '../../roots/methods.ts';
import { keyOf } from './kinds.ts';
import type { OptionTable } from './option.ts';

/** The settings of the search for the roots of a system. */
export const ROOT_OPTIONS = {
  operator: {
    kind: keyOf(METHODS),
    default: 'auto',
    help: 'the interval operator that narrows boxes and proves roots',
  },
} satisfies OptionTable;
