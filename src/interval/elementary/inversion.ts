// Inverts a monotone function that has no inverse in closed form. The search only proposes; an enclosure decides each cut.
import { neg } from '../arithmetic.ts';
import { type Bounds, EMPTY, isEmpty } from '../bounds.ts';
import type { AtPoint } from './enclosure.ts';

/** Most searches need a dozen steps. One that is cut short only keeps more. */
const MAX_STEPS: number = 60;
const SECANTS_FOR_EACH_HALVING: number = 3;
/** The bracket is closed at this share of its ends, which is about the error of the functions. */
const RESOLUTION: number = 8 * Number.EPSILON;

/** The members of x at which an increasing function may lie in z. */
export function preimageOfIncreasing(at: AtPoint, x: Bounds, z: Bounds): Bounds {
  if (isEmpty(x) || isEmpty(z)) return EMPTY;
  const lo = lastBelow((t) => at(t).hi, z.lo, x);
  const hi = 0 - lastBelow((t) => -at(-t).lo, -z.hi, neg(x));
  return lo <= hi ? { lo, hi } : EMPTY;
}

export function preimageOfDecreasing(at: AtPoint, x: Bounds, z: Bounds): Bounds {
  return preimageOfIncreasing((t) => neg(at(t)), x, neg(z));
}

/**
 * A late point of x at which `upper` is still below the level, so that the function is below it all the way there; or
 * else the start of x. By false position in its Illinois form, with a halving now and then.
 */
function lastBelow(upper: (t: number) => number, level: number, x: Bounds): number {
  let [below, above] = [Math.max(x.lo, -Number.MAX_VALUE), Math.min(x.hi, Number.MAX_VALUE)];
  let deficit = level - upper(below);
  if (!(deficit > 0)) return x.lo;
  let excess = upper(above) - level;
  if (excess < 0) return x.hi === Infinity ? above : Infinity;
  let wasBelow: boolean | undefined;
  for (let step = 1; step <= MAX_STEPS; step++) {
    const margin = RESOLUTION * Math.max(-below, above);
    if (above - below <= margin) break;
    const secant = below + (above - below) * (deficit / (deficit + excess));
    const isHalving = step % (SECANTS_FOR_EACH_HALVING + 1) === 0 || !Number.isFinite(secant + deficit + excess);
    const t = isHalving
      ? middleBySize(below, above)
      : Math.min(Math.max(secant, below + margin / 2), above - margin / 2);
    const shortfall = level - upper(t);
    const isBelow = shortfall > 0;
    const damping = isBelow === wasBelow ? 0.5 : 1;
    if (isBelow) [below, deficit, excess] = [t, shortfall, damping * excess];
    else [above, deficit, excess] = [t, damping * deficit, -shortfall];
    wasBelow = isBelow;
  }
  return below;
}

/** Halves the range of exponents, where that is long. */
function middleBySize(lo: number, hi: number): number {
  if (lo < 0) return hi > 0 ? 0 : -middleBySize(-hi, -lo);
  const from = lo > 0 ? lo : Math.min(hi, 1) / 16;
  return Math.sqrt(from) * Math.sqrt(hi);
}
