import type { Candidate } from './candidate.ts';

/** The widest open slice, relative to its side, that the tests have ruled out of the box under examination. */
export class Gap {
  private variable = 0;
  private lo = 0;
  private hi = 0;
  private share = 0;

  /** A gap says nothing of the next box. */
  clear(): void {
    this.share = 0;
  }

  note(variable: number, lo: number, hi: number, share: number): void {
    if (!(share > this.share)) return;
    this.variable = variable;
    this.lo = lo;
    this.hi = hi;
    this.share = share;
  }

  /**
   * Leaves the part below the gap in `candidate`, and puts the part above it in `upper`. False, with nothing changed,
   * if no gap lies within the box.
   */
  cut(candidate: Candidate, upper: Candidate): boolean {
    const { variable, lo, hi, share } = this;
    const { box } = candidate;
    this.clear();
    if (share === 0 || lo < box[2 * variable] || hi > box[2 * variable + 1]) return false;
    upper.inherit(candidate).box[2 * variable] = hi;
    box[2 * variable + 1] = lo;
    return true;
  }
}
