import { OFF_CENTRE } from '../../numerics/boxes/cuts.ts';
import type { RetestRule } from './settings.ts';

/** An algorithm, as the names of its parts (see loop/parts.core.ts). */
export interface Preset {
  readonly select: string;
  readonly split: string;
  readonly sections: number;
  readonly form: string;
  /** Applied to each new box, in this order. */
  readonly devices: readonly string[];
  /** When a box that the devices have reduced goes through them again, in place of being split. */
  readonly retest: RetestRule;
  /** So does a box that they have shrunk by this many bisections' worth. */
  readonly retestHalvings: number;
  /** For how many generations the tests that need the Hessian are skipped, once they have left a box unchanged. */
  readonly postpone: number;
  /** How far along its side a cut lies. */
  readonly cutShare: number;
  /** Whether polynomials are conditioned, and the terms of one argument gathered. */
  readonly rewritesFormula: boolean;
  /** Whether a sum of terms in unrelated variables is solved part by part. */
  readonly separatesParts: boolean;
  /** Whether functions of one argument get tables of their range. */
  readonly tabulatesCurves: boolean;
  /** Whether each device is called only as often as it pays. */
  readonly pacesDevices: boolean;
  /** Whether boxes around a minimizer that looks isolated are split until Newton's test takes over. */
  readonly pursuesIsolation: boolean;
}

/** What the papers leave unsaid: they take the formula as it is written, and do the same to every box. */
const AS_PUBLISHED = {
  retest: 'never',
  retestHalvings: Infinity,
  postpone: 0,
  cutShare: 0.5,
  rewritesFormula: false,
  separatesParts: false,
  tabulatesCurves: false,
  pacesDevices: false,
  pursuesIsolation: false,
} as const satisfies Partial<Preset>;

export const PRESETS: Readonly<Record<string, Preset>> = {
  auto: {
    select: 'best-first',
    split: 'change',
    sections: 2,
    form: 'mean-value',
    devices: [
      'elimination',
      'cutoff-propagation',
      'affine',
      'monotonicity',
      'propagation',
      'convexity',
      'newton',
      'multistart',
      'limits',
    ],
    retest: 'never',
    retestHalvings: 1.5,
    postpone: 0,
    cutShare: OFF_CENTRE,
    rewritesFormula: true,
    separatesParts: true,
    tabulatesCurves: true,
    pacesDevices: true,
    pursuesIsolation: true,
  },
  /** Algorithm MS of Kjøller, Kozine, Madsen and Stauning. */
  'moore-skelboe': {
    ...AS_PUBLISHED,
    select: 'best-first',
    split: 'A',
    sections: 2,
    form: 'natural',
    devices: ['midpoint', 'monotonicity', 'krawczyk-plain'],
    retest: 'any-side',
  },
  /** Their Algorithm MSCP. */
  mscp: {
    ...AS_PUBLISHED,
    select: 'best-first',
    split: 'A',
    sections: 2,
    form: 'natural',
    devices: ['midpoint', 'monotonicity', 'krawczyk-plain', 'propagation-fallback'],
    retest: 'any-side',
  },
  /** Hansen's algorithm, as section 3 of Revol, Denneulin, Méhaut and Planquelle has it. They leave open how f̃ falls. */
  hansen: {
    ...AS_PUBLISHED,
    select: 'oldest-first',
    split: 'gap',
    sections: 2,
    form: 'natural',
    devices: ['local-search', 'monotonicity', 'convexity', 'linear-reduction', 'quadratic-reduction', 'newton'],
  },
  /** Ibraev's Algorithms 2.8 and 2.9. */
  ibraev: {
    ...AS_PUBLISHED,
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
    ...AS_PUBLISHED,
    select: 'best-first',
    split: 'B',
    sections: 4,
    form: 'narrow-mean-value',
    devices: ['monotonicity', 'local-search', 'newton-1d', 'convexity', 'newton-split'],
  },
};
