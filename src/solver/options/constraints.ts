import { real, SWITCH } from './kinds.ts';
import type { OptionTable } from './option.ts';

/** How the interval search treats constraints. */
export const CONSTRAINT_OPTIONS = {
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
