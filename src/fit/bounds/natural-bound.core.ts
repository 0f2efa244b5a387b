// The sum of squares by plain interval arithmetic. It is crude, but it is cheap and sees through overflow.
import {
  first,
  greater,
  type Pair,
  pairAt,
  second,
  swapped,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { relativeError, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import type { VectorList } from '../algebra/vectors.core.ts';
import type { TermLayout } from '../rows/row-loop.core.ts';

/** A positive lower bound is cut to this, so that its square is finite. */
const LARGE: f64 = 1e150;

export class NaturalRange {
  lower: f64 = 0;
  upper: f64 = Infinity;

  constructor(private readonly layout: TermLayout) {}

  /** The table must hold the enclosures on the box. */
  enclose(table: VectorList, box: Vector): void {
    const linearCount = this.layout.linearCount;
    const rounding = f64x2.splat(relativeError(linearCount));
    const large = f64x2.splat(LARGE);
    let least: f64 = 0;
    let most: f64 = 0;
    for (let at = 0; at < 2 * this.layout.rowCount; at += 2) {
      // Lower bounds of the residual and of its negative, and the sizes of their terms.
      let ends = f64x2.pmin(f64x2.mul(pairAt(table.at(linearCount), at), f64x2(1, -1)), large);
      let sizes = f64x2.abs(ends);
      for (let j = 0; j < linearCount; j++) {
        const term = f64x2.pmin(
          leastProducts(pairAt(box, 2 * (this.layout.nonlinearCount + j)), pairAt(table.at(j), at)),
          large,
        );
        ends = f64x2.add(ends, term);
        sizes = f64x2.add(sizes, f64x2.abs(term));
      }
      ends = f64x2.sub(ends, f64x2.add(f64x2.mul(rounding, sizes), f64x2.splat(TINY)));
      const nearest = greater(greater(0, first(ends)), second(ends));
      const farthest = greater(-first(ends), -second(ends));
      least += nearest * nearest;
      most += farthest * farthest;
    }
    const summing = relativeError(this.layout.rowCount);
    this.lower = greater(0, Math.min(least, LARGE * LARGE) * (1 - summing) - TINY);
    this.upper = most * (1 + summing) + TINY;
  }
}

/** The least of x·y and the least of −x·y, rounded to nearest. 0·∞ is 0. */
function leastProducts(x: Pair, y: Pair): Pair {
  const straight = withoutNaN(f64x2.mul(x, y));
  const crossed = withoutNaN(f64x2.mul(x, swapped(y)));
  const low = f64x2.pmin(straight, crossed);
  const minusHigh = f64x2.neg(f64x2.pmax(straight, crossed));
  return f64x2.pmin(v128.shuffle<f64>(low, minusHigh, 0, 2), v128.shuffle<f64>(low, minusHigh, 1, 3));
}

function withoutNaN(x: Pair): Pair {
  return v128.and(x, f64x2.eq(x, x));
}
