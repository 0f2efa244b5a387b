import type { Goal } from '../../search/settings.ts';

/** Ibraev's strategies A, B and C: on which sides the tests must have reduced a box for it to be tested again, not split. */
export type RetestRule = 'any-side' | 'all-sides' | 'never';

/** The parts of an interval search, by name. Each one that is given overrides that part of the preset. */
export interface Recipe {
  readonly preset: string;
  readonly select?: string;
  readonly split?: string;
  readonly sections?: number;
  readonly form?: string;
  readonly devices?: readonly string[];
  readonly retest?: RetestRule;
  readonly postpone?: number;
  /** `basic` leaves out the steps of presolve/, which change what a stored box means. */
  readonly presolve?: 'full' | 'basic';
}

export interface IntervalSettings extends Goal, Recipe {
  /** The band of every equality. Without it they are exact, and get a band of their own only if nothing else is proved. */
  readonly eqTol?: number;
  /** Whether to prove that a point which meets the equalities exactly lies near the best one. */
  readonly proveFeasible?: boolean;
  /** The optimal value, if the user vouches for it. */
  readonly knownOptimum?: number;
  /** Whether a problem in two variables stays one part. Some stored runs that drew their boxes were searched so. */
  readonly keepsPlaneWhole?: boolean;
}
