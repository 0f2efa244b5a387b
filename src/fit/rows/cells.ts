/** A column's decimals as intervals. */
import type { Bounds } from '../../interval/bounds.ts';
import { nextDown, nextUp } from '../../interval/rounding.ts';

/** No two decimals of so many digits round to the same double. */
const FAITHFUL_DIGITS = 15;
const ZERO = /^[-+]?[0.]+(e|$)/i;

/** lo, hi, lo, hi, ... */
export function encloseCells(cells: readonly string[]): Float64Array {
  const ends = new Float64Array(2 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    const nearest = Number(cells[i]);
    const isExact = spellsExactly(cells[i], nearest);
    ends[2 * i] = isExact ? nearest : nextDown(nearest);
    ends[2 * i + 1] = isExact ? nearest : nextUp(nearest);
  }
  return ends;
}

/** It is so if the double has a short decimal too. It may miss other exact cells, which costs them an ulp. */
function spellsExactly(text: string, nearest: number): boolean {
  if (nearest === 0) return ZERO.test(text);
  const size = Math.abs(nearest);
  // A multiple of 2⁻¹⁰ has at most ten digits after the point.
  const isShort = Number.isInteger(nearest) ? size < 1e15 : Number.isInteger(1024 * nearest) && size < 1e5;
  return isShort && text.length <= FAITHFUL_DIGITS;
}

/** The hull of every `stride`-th interval, from the one numbered `first`. */
export function hullOfEnds(ends: Float64Array, first: number = 0, stride: number = 1): Bounds {
  let [lo, hi] = [Infinity, -Infinity];
  for (let at = 2 * first; at < ends.length; at += 2 * stride) {
    lo = Math.min(lo, ends[at]);
    hi = Math.max(hi, ends[at + 1]);
  }
  return { lo, hi };
}
