import type { RetestRule } from '../optimize/branching/follow-up.ts';

/** What every search is told, whatever its method. */
export interface Goal {
  readonly find: 'all' | 'value';
  readonly tol: number;
  readonly relTol: number;
  readonly seed: number;
  /** This rank's share of the memory for waiting and settled items. */
  readonly memoryBytes: number;
  /** A point of the box to start from. */
  readonly start?: readonly number[];
}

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
}

export interface IntervalSettings extends Goal, Recipe {
  readonly eqTol: number;
  /** Whether to prove that a point which meets the equalities exactly lies near the best one. */
  readonly proveFeasible?: boolean;
  /** The optimal value, if the user vouches for it. */
  readonly knownOptimum?: number;
  /** Told of each discarded box (lo, hi, lo, hi, ...) and the test that discarded it. The array is reused. */
  readonly onDiscard?: (box: Float64Array, test: string) => void;
}
