import type { RetestRule } from '../branching/follow-up.ts';

/** An algorithm, as the names of its parts (see parts.ts). */
export interface Preset {
  readonly select: string;
  readonly split: string;
  readonly sections: number;
  readonly form: string;
  /** Applied to each new box, in this order. */
  readonly devices: readonly string[];
  /** When a box that the devices have reduced goes through them again, in place of being split. By default never. */
  readonly retest?: RetestRule;
  /** For how many generations the tests that need the Hessian are skipped, once they have left a box unchanged. */
  readonly postpone?: number;
  /**
   * Whether the search may adapt to the problem: solve independent parts apart, tabulate functions of one argument,
   * cut off-centre, and call each device only as often as it pays.
   */
  readonly adaptive?: boolean;
}

export const PRESETS: Readonly<Record<string, Preset>> = {
  auto: {
    select: 'best-first',
    split: 'change',
    sections: 2,
    form: 'mean-value',
    devices: [
      'cutoff-propagation',
      'affine',
      'monotonicity',
      'propagation',
      'convexity',
      'newton',
      'multistart',
      'limits',
    ],
    adaptive: true,
  },
  /** Algorithm MS of Kjøller, Kozine, Madsen and Stauning. */
  'moore-skelboe': {
    select: 'best-first',
    split: 'A',
    sections: 2,
    form: 'natural',
    devices: ['midpoint', 'monotonicity', 'krawczyk-plain'],
    retest: 'any-side',
  },
  /** Their Algorithm MSCP. */
  mscp: {
    select: 'best-first',
    split: 'A',
    sections: 2,
    form: 'natural',
    devices: ['midpoint', 'monotonicity', 'krawczyk-plain', 'propagation-fallback'],
    retest: 'any-side',
  },
  /** Hansen's algorithm, as section 3 of Revol, Denneulin, Méhaut and Planquelle has it. They leave open how f̃ falls. */
  hansen: {
    select: 'oldest-first',
    split: 'gap',
    sections: 2,
    form: 'natural',
    devices: ['local-search', 'monotonicity', 'convexity', 'linear-reduction', 'quadratic-reduction', 'newton'],
  },
  /** Ibraev's Algorithms 2.8 and 2.9. */
  ibraev: {
    select: 'best-first',
    split: 'C',
    sections: 4,
    form: 'natural',
    devices: ['monotonicity', 'convexity', 'taylor', 'midpoint', 'newton-split'],
    retest: 'all-sides',
    postpone: 1,
  },
  /** Tapamo Kahou's Algorithm 5. */
  tapamo: {
    select: 'best-first',
    split: 'B',
    sections: 4,
    form: 'narrow-mean-value',
    devices: ['monotonicity', 'local-search', 'newton-1d', 'convexity', 'newton-split'],
  },
};
