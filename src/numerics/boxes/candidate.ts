/** The doubles of a stored box that come before its sides. */
export const HEADER = 4;
/** In place of split directions: the box has yet to pass the tests. */
export const UNEXAMINED = -1;

/** A box and what is known about it. Stored and sent as a row: lower, upper, directions, memo, lo, hi, lo, hi, ... */
export class Candidate {
  readonly box: Float64Array;
  /** Bounds of the objective. `lower` need hold only at the global minimizers in the box. */
  lower: number = -Infinity;
  upper: number = Infinity;
  /** The variables to split next, packed into one number by the splitter. */
  directions: number = UNEXAMINED;
  /** A number that a preset's parts may keep with the box. Its pieces inherit it. */
  memo = 0;

  constructor(n: number) {
    this.box = new Float64Array(2 * n);
  }

  read(rows: Float64Array, offset: number): this {
    const { box } = this;
    this.lower = rows[offset];
    this.upper = rows[offset + 1];
    this.directions = rows[offset + 2];
    this.memo = rows[offset + 3];
    for (let i = 0; i < box.length; i++) box[i] = rows[offset + HEADER + i];
    return this;
  }

  write(rows: Float64Array, offset: number): void {
    const { box } = this;
    rows[offset] = this.lower;
    rows[offset + 1] = this.upper;
    rows[offset + 2] = this.directions;
    rows[offset + 3] = this.memo;
    for (let i = 0; i < box.length; i++) rows[offset + HEADER + i] = box[i];
  }

  /** Becomes a piece of the other, as yet as large as it. */
  inherit(parent: Candidate): this {
    const { box } = this;
    this.lower = parent.lower;
    this.upper = parent.upper;
    this.directions = UNEXAMINED;
    this.memo = parent.memo;
    for (let i = 0; i < box.length; i++) box[i] = parent.box[i];
    return this;
  }

  clone(): Candidate {
    const copy = new Candidate(this.box.length / 2).inherit(this);
    copy.directions = this.directions;
    return copy;
  }

  /** A NaN proves nothing, and is ignored. */
  raiseLower(bound: number): void {
    if (bound > this.lower) this.lower = bound;
  }
}
