import { CONSTRAINT_OPTIONS } from './constraints.ts';
import { COVERING_OPTIONS } from './covering.ts';
import { GOAL_OPTIONS } from './goal.ts';
import { CHECKPOINT_OPTIONS, LIMIT_OPTIONS } from './limits.ts';
import { LOG_OPTIONS } from './logs.ts';
import type { Given, OptionGroup, Resolved } from './option.ts';
import { RANK_OPTIONS } from './ranks.ts';
import { RECIPE_OPTIONS } from './recipe.ts';
import { ROOT_OPTIONS } from './roots.ts';
import { SCHEME_OPTIONS } from './scheme.ts';
import { SIMULATOR_OPTIONS } from './simulator.ts';

/** These reach every search as its settings, and a checkpoint stores them. */
export const SEARCH_OPTIONS: typeof GOAL_OPTIONS &
  typeof RECIPE_OPTIONS &
  typeof CONSTRAINT_OPTIONS &
  typeof COVERING_OPTIONS &
  typeof ROOT_OPTIONS = {
  ...GOAL_OPTIONS,
  ...RECIPE_OPTIONS,
  ...CONSTRAINT_OPTIONS,
  ...COVERING_OPTIONS,
  ...ROOT_OPTIONS,
};

export const SOLVE_OPTIONS: typeof SEARCH_OPTIONS &
  typeof LIMIT_OPTIONS &
  typeof RANK_OPTIONS &
  typeof SCHEME_OPTIONS &
  typeof SIMULATOR_OPTIONS &
  typeof CHECKPOINT_OPTIONS &
  typeof LOG_OPTIONS = {
  ...SEARCH_OPTIONS,
  ...LIMIT_OPTIONS,
  ...RANK_OPTIONS,
  ...SCHEME_OPTIONS,
  ...SIMULATOR_OPTIONS,
  ...CHECKPOINT_OPTIONS,
  ...LOG_OPTIONS,
};

/** The same options, as the help lists them. */
export const SOLVE_GROUPS: readonly OptionGroup[] = [
  { title: 'Goal', options: { ...GOAL_OPTIONS, ...CONSTRAINT_OPTIONS } },
  { title: 'Limits', options: LIMIT_OPTIONS },
  { title: 'Ranks', options: RANK_OPTIONS },
  { title: 'Scheme', options: SCHEME_OPTIONS },
  { title: 'Interval search', options: RECIPE_OPTIONS },
  { title: 'Lipschitz and black-box search', options: COVERING_OPTIONS },
  { title: 'Systems of equations', options: ROOT_OPTIONS },
  { title: 'Simulator', options: SIMULATOR_OPTIONS },
  { title: 'Checkpoints', options: CHECKPOINT_OPTIONS },
  { title: 'Logs', options: LOG_OPTIONS },
];

export type GivenOptions = Given<typeof SOLVE_OPTIONS>;
export type Settings = Resolved<typeof SOLVE_OPTIONS>;
