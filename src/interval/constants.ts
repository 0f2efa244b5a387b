import type { Bounds } from './bounds.ts';
import { nextUp } from './rounding.ts';

export const PI: Bounds = { lo: Math.PI, hi: nextUp(Math.PI) };
export const HALF_PI: Bounds = { lo: PI.lo / 2, hi: PI.hi / 2 };
export const TWO_PI: Bounds = { lo: 2 * PI.lo, hi: 2 * PI.hi };
export const LN2: Bounds = { lo: Math.LN2, hi: nextUp(Math.LN2) };
export const INVERSE_E: Bounds = { lo: 0.3678794411714423, hi: 0.36787944117144233 };

export const ZERO: Bounds = { lo: 0, hi: 0 };
export const HALF: Bounds = { lo: 0.5, hi: 0.5 };
export const ONE: Bounds = { lo: 1, hi: 1 };
export const TWO: Bounds = { lo: 2, hi: 2 };

export const NON_NEGATIVE: Bounds = { lo: 0, hi: Infinity };
export const AT_LEAST_ONE: Bounds = { lo: 1, hi: Infinity };
export const WITHIN_ONE: Bounds = { lo: -1, hi: 1 };
