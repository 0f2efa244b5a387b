import { Box } from './box.core.ts';
import { between } from './cuts.ts';

/** Something that narrows a box, and returns false if nothing is left of it. */
export abstract class Narrower {
  abstract narrow(box: Box): boolean;
}

/**
 * Constructive interval disjunction: cuts a side into slices, narrows each, and keeps the hull of what is left. The
 * slices cover the side, so the hull holds every point that the narrowing would keep.
 */
export class Shaver {
  private readonly slice: Box;
  private readonly hull: Box;

  constructor(
    n: i32,
    private readonly slices: i32,
    private readonly narrower: Narrower,
  ) {
    this.slice = new Box(n);
    this.hull = new Box(n);
  }

  /** False if no slice of side i is left. */
  shave(box: Box, i: i32): boolean {
    const slice = this.slice;
    let isEmpty = true;
    let from = box.lo(i);
    for (let left = this.slices; left > 0; left--) {
      const to = left === 1 ? box.hi(i) : between(from, box.hi(i), 1 / f64(left));
      slice.copyFrom(box);
      slice.set(i, from, to);
      from = to;
      if (!this.narrower.narrow(slice)) continue;
      if (isEmpty) this.hull.copyFrom(slice);
      else this.hull.widenToHold(slice);
      isEmpty = false;
    }
    if (!isEmpty) box.copyFrom(this.hull);
    return !isEmpty;
  }
}
