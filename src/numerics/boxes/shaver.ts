import { between } from './domain.ts';
import { widenToHold } from './sides.ts';

/**
 * Constructive interval disjunction: cuts a side into slices, narrows each, and keeps the hull of what is left. The
 * slices cover the side, so the hull holds every point that the narrowing would keep.
 */
export class Shaver {
  private readonly slice: Float64Array;
  private readonly hull: Float64Array;

  /** `narrow` returns false if nothing is left of its box. */
  constructor(
    n: number,
    private readonly slices: number,
    private readonly narrow: (box: Float64Array) => boolean,
  ) {
    this.slice = new Float64Array(2 * n);
    this.hull = new Float64Array(2 * n);
  }

  /** False if no slice of side i is left. */
  shave(box: Float64Array, i: number): boolean {
    const { slice, hull } = this;
    let isEmpty = true;
    for (let left = this.slices, from = box[2 * i]; left > 0; left--) {
      const to = left === 1 ? box[2 * i + 1] : between(from, box[2 * i + 1], 1 / left);
      slice.set(box);
      slice[2 * i] = from;
      slice[2 * i + 1] = to;
      from = to;
      if (!this.narrow(slice)) continue;
      if (isEmpty) hull.set(slice);
      else widenToHold(hull, slice);
      isEmpty = false;
    }
    if (!isEmpty) box.set(hull);
    return !isEmpty;
  }
}
