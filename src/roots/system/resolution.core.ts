import { greater, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import { STALLED_SHARE } from '../../numerics/boxes/progress.core.ts';

/** Narrowing counts as progress until a side is this far below the resolution. */
const POLISH: f64 = 2 ** -20;
/** No side is split below this, relative to its position, nor below the kernel's allowance for underflow. */
const FEW_ULPS: f64 = 4 * Number.EPSILON;
const LEAST_WIDTH: f64 = 1e-280;

/** The width at which a box that can be neither discarded nor proved is set aside. */
export class Resolution {
  /** The factor by which that width differs from the tolerance. */
  coarseness: f64 = 1;
  private readonly absolute: Vector;
  private readonly relative: f64;

  constructor(domain: Domain, tol: f64, relTol: f64) {
    const absolute = new StaticArray<f64>(domain.n);
    // A variable whose whole range is below 1 gets a finer tolerance in proportion.
    for (let i = 0; i < domain.n; i++) {
      absolute[i] = greater(tol, Number.EPSILON) * lesser(1, domain.outer.width(i)) + Number.MIN_VALUE;
    }
    this.absolute = absolute;
    this.relative = greater(relTol, FEW_ULPS);
  }

  isSmallSide(box: Box, i: i32): boolean {
    return this.isBelow(box, i, this.coarseness);
  }

  isSmall(box: Box): boolean {
    for (let i = 0; i < box.n; i++) if (!this.isSmallSide(box, i)) return false;
    return true;
  }

  hasSideShrunk(before: Box, after: Box, i: i32): boolean {
    return after.width(i) < STALLED_SHARE * before.width(i) && !this.isBelow(before, i, POLISH * this.coarseness);
  }

  hasShrunk(before: Box, after: Box): boolean {
    for (let i = 0; i < before.n; i++) if (this.hasSideShrunk(before, after, i)) return true;
    return false;
  }

  /** How many times wider than the tolerance the box is. */
  excess(box: Box): f64 {
    let excess: f64 = 0;
    for (let i = 0; i < box.n; i++) excess = greater(excess, box.width(i) / this.toleranceAt(leastSize(box, i), i));
    return excess;
  }

  private isBelow(box: Box, i: i32, factor: f64): boolean {
    const size = leastSize(box, i);
    const wanted = factor * this.toleranceAt(size, i);
    return box.width(i) <= greater(greater(wanted, FEW_ULPS * size), LEAST_WIDTH) || size === Number.MAX_VALUE;
  }

  /** For side i, at that distance from 0. */
  toleranceAt(size: f64, i: i32): f64 {
    return greater(this.absolute[i], this.relative * size);
  }
}

/** The distance of a side from 0. */
export function leastSize(box: Box, i: i32): f64 {
  return greater(greater(box.lo(i), -box.hi(i)), 0);
}
