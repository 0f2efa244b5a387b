/** The sum of squares by plain interval arithmetic. It is crude, but it is cheap and sees through overflow. */
import type { Bounds } from '../../interval/bounds.ts';
import { relativeError, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';

/** A positive end is cut to this, so that its square is finite. */
const LARGE = 1e150;

/** The table must hold the enclosures on the box. */
export function naturalRange(model: SeparableModel, { ends, stride }: TermTable, box: Float64Array): Bounds {
  const { nonlinearCount: n, linearCount, rowCount } = model;
  const rounding = relativeError(linearCount);
  let least = 0;
  let most = 0;
  for (let at = 0; at < ends.length; at += stride) {
    // Lower bounds of the residual and of its negative, and the sizes of their terms.
    let low = Math.min(ends[at + 2 * linearCount], LARGE);
    let minusHigh = Math.min(-ends[at + 2 * linearCount + 1], LARGE);
    let lowSize = Math.abs(low);
    let highSize = Math.abs(minusHigh);
    for (let j = 0; j < linearCount; j++) {
      // 0·∞ is 0 here.
      const a = box[2 * (n + j)] * ends[at + 2 * j] || 0;
      const b = box[2 * (n + j)] * ends[at + 2 * j + 1] || 0;
      const c = box[2 * (n + j) + 1] * ends[at + 2 * j] || 0;
      const d = box[2 * (n + j) + 1] * ends[at + 2 * j + 1] || 0;
      const lowTerm = Math.min(a, b, c, d, LARGE);
      const highTerm = Math.min(-a, -b, -c, -d, LARGE);
      low += lowTerm;
      minusHigh += highTerm;
      lowSize += Math.abs(lowTerm);
      highSize += Math.abs(highTerm);
    }
    low -= rounding * lowSize + TINY;
    minusHigh -= rounding * highSize + TINY;
    const nearest = Math.max(low, minusHigh, 0);
    const farthest = Math.min(low, minusHigh);
    least += nearest * nearest;
    most += farthest * farthest;
  }
  const summing = relativeError(rowCount);
  return { lo: Math.max(Math.min(least, LARGE * LARGE) * (1 - summing) - TINY, 0), hi: most * (1 + summing) + TINY };
}
