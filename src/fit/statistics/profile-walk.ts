/** Follows the profile of one unknown, the least sum of squares over the others, to where it crosses a threshold. */
import { mustStop } from '../../model/stopping.ts';
import type { LocalFit, Trial } from '../local/local-fit.ts';

const DESCENT_STEPS = 30;
const MAX_STRIDES = 60;
/** Slow enough that a stride seldom jumps over a gap in the region. */
const STRIDE_GROWTH = 1.5;
const MAX_REFINEMENTS = 40;
/** The crossing is found to this share of the way that was walked. */
const PRECISION = 1e-5;

export interface Crossing {
  /** The last value of the unknown at which a point within the threshold was found. */
  readonly inside: number;
  /** A value beyond it at which none was; infinite if the walk met a bound, or no end. */
  readonly outside: number;
}

/** `stride` is the first step, and has the sign of the direction. */
export function walkProfile(local: LocalFit, from: Trial, k: number, stride: number, threshold: number): Crossing {
  const bound = local.inner[2 * k + Number(stride > 0)];
  const profileAt = (x: number, near: Trial): Trial =>
    local.descend(near.point, DESCENT_STEPS, local.inner.slice().fill(x, 2 * k, 2 * k + 2));
  let inside = from;
  let outside: Trial | undefined;
  for (let count = 0, step = stride; !outside; count++, step *= STRIDE_GROWTH) {
    const x = inside.point[k];
    if (x === bound || count === MAX_STRIDES || mustStop()) return { inside: x, outside: stride * Infinity };
    const trial = profileAt(stride > 0 ? Math.min(x + step, bound) : Math.max(x + step, bound), inside);
    if (trial.value <= threshold) inside = trial;
    else outside = trial;
  }

  // The root of the rise is nearly linear in the unknown. Aiming a little to either side in turn closes the bracket.
  const rise = (value: number): number => Math.sqrt(Math.max(value - from.value, 0));
  for (let count = 0; count < MAX_REFINEMENTS && !mustStop(); count++) {
    const [near, far] = [inside.point[k], outside.point[k]];
    if (Math.abs(far - near) <= PRECISION * Math.abs(far - from.point[k])) break;
    const aim = (rise(threshold) - rise(inside.value)) / (rise(outside.value) - rise(inside.value));
    const share = aim > 0 && aim < 1 && count % 3 < 2 ? aim + 0.02 * (count % 3 === 0 ? -aim : 1 - aim) : 0.5;
    const trial = profileAt(near + share * (far - near), inside);
    if (trial.value <= threshold) inside = trial;
    else outside = trial;
  }
  return { inside: inside.point[k], outside: outside.point[k] };
}
