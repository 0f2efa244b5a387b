import { Box } from './box.core.ts';

/** In place of split directions: the box has yet to pass the tests. */
export const UNEXAMINED: f64 = -1;

/** A box and what is known about it. */
export class Candidate {
  /** Bounds of the objective. `lower` need hold only at the global minimizers in the box. */
  lower: f64 = -Infinity;
  upper: f64 = Infinity;
  /** The best lower bound that the tests have given it, whatever it has inherited. It is not stored. */
  ownLower: f64 = -Infinity;
  /** The variables to split next, packed into one number by the splitter. */
  directions: f64 = UNEXAMINED;
  /** A number that a preset's parts may keep with the box. Its pieces inherit it. */
  memo: f64 = 0;
  readonly box: Box;

  constructor(n: i32) {
    this.box = new Box(n);
  }

  /** Becomes a piece of the other, as yet as large as it. */
  inherit(parent: Candidate): Candidate {
    this.lower = parent.lower;
    this.upper = parent.upper;
    this.directions = UNEXAMINED;
    this.memo = parent.memo;
    this.box.copyFrom(parent.box);
    return this;
  }

  /** A NaN proves nothing, and is ignored. */
  raiseLower(bound: f64): void {
    if (bound > this.lower) this.lower = bound;
    if (bound > this.ownLower) this.ownLower = bound;
  }
}
