// A guess at the exact coordinates of a degenerate point. It proves nothing.
import { lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';

/** A variable this near to a bound or to a round number, beside its size, may be taken to be there. */
const VERTEX_REACH: f64 = 1e-8;
/** Veltkamp's splitting by this leaves 12 bits. Few numbers are that short by chance. */
const SPLITTER: f64 = 2199023255553;

/**
 * Writes the start with each variable that is all but on a bound or 0 put there, and holds those and the integers. So
 * it does with any short binary fraction, if `takesRound`. Returns the number of continuous variables that it holds.
 */
export function snapToVertex(
  domain: Domain,
  start: Vector,
  point: Vector,
  isHeld: StaticArray<boolean>,
  takesRound: boolean,
): i32 {
  let count = 0;
  for (let j = 0; j < start.length; j++) {
    const x = start[j];
    const reach = VERTEX_REACH * lesser(1 + Math.abs(x), domain.outer.width(j));
    const bound = x - domain.inner.lo(j) < domain.inner.hi(j) - x ? domain.inner.lo(j) : domain.inner.hi(j);
    let target = Math.abs(x - bound) <= Math.abs(x) ? bound : 0;
    if (takesRound && Math.abs(x - target) > reach) target = SPLITTER * x - (SPLITTER * x - x);
    const isNear = Math.abs(x - target) <= reach;
    point[j] = isNear ? domain.clamp(target, j) : x;
    isHeld[j] = isNear || domain.isInteger(j);
    if (isNear && !domain.isInteger(j)) count++;
  }
  return count;
}
