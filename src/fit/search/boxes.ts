/** Boxes as lo, hi, lo, hi, ... */

/** A box, and a lower bound of the sum of squares at the minimizers in it. */
export interface BoundedBox {
  readonly box: Float64Array;
  readonly lower: number;
}

/** More solutions than this tell a reader nothing, and would be slow to keep apart. */
const MAX_HULLS = 1024;

export function holds(outer: Float64Array, inner: Float64Array): boolean {
  return outer.every((end, i) => (i % 2 === 0 ? end <= inner[i] : end >= inner[i]));
}

export function touch(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i += 2) if (a[i] > b[i + 1] || b[i] > a[i + 1]) return false;
  return true;
}

/** A finite point of the box; on a side that spans many magnitudes, one of a middle magnitude. */
export function pointIn(box: Float64Array): Float64Array {
  return Float64Array.from({ length: box.length / 2 }, (_, k) => {
    const [lo, hi] = [box[2 * k], box[2 * k + 1]];
    if (hi - lo === Infinity) return Math.min(Math.max(1, lo), hi);
    return lo > 0 || hi < 0 ? Math.sign(lo) * Math.sqrt(Math.abs(lo)) * Math.sqrt(Math.abs(hi)) : 0.4 * lo + 0.6 * hi;
  });
}

/** Hulls that cover the boxes, and do not touch each other. */
export function mergeTouching(boxes: Iterable<BoundedBox>): BoundedBox[] {
  const hulls: BoundedBox[] = [];
  for (let hull of boxes) {
    for (;;) {
      const { box } = hull;
      const at = hulls.length >= MAX_HULLS ? hulls.length - 1 : hulls.findLastIndex((other) => touch(other.box, box));
      if (at < 0) break;
      const [other] = hulls.splice(at, 1);
      hull = {
        box: box.map((end, i) => (i % 2 === 0 ? Math.min : Math.max)(end, other.box[i])),
        lower: Math.min(hull.lower, other.lower),
      };
    }
    hulls.push(hull);
  }
  return hulls;
}
