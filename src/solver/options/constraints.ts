import { real, repeated, SWITCH, text } from './kinds.ts';
import type { OptionTable } from './option.ts';

/** How the interval search treats constraints. */
export const CONSTRAINT_OPTIONS = {
  integer: {
    kind: repeated(text('NAME')),
    help: 'a variable, or a vector, that takes whole values only; may be repeated',
  },
  binary: { kind: repeated(text('NAME')), help: 'a variable, or a vector, that is 0 or 1; may be repeated' },
  eqTol: {
    kind: real('E', { min: 0 }),
    otherwise: 'exactly',
    help: 'an equality constraint holds within this distance',
  },
  proveFeasible: {
    kind: SWITCH,
    default: false,
    help: 'prove that a point which meets the equalities exactly lies near the best one',
  },
} satisfies OptionTable;
