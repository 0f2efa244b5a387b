import type { Candidate } from './candidate.core.ts';

/** The widest open slice, relative to its side, that the tests have ruled out of the box under examination. */
export class Gap {
  private variable: i32 = 0;
  private lo: f64 = 0;
  private hi: f64 = 0;
  private share: f64 = 0;

  get isOpen(): boolean {
    return this.share > 0;
  }

  /** A gap says nothing of the next box. */
  clear(): void {
    this.share = 0;
  }

  note(variable: i32, lo: f64, hi: f64, share: f64): void {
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
    const box = candidate.box;
    const i = this.variable;
    const isWithin = this.isOpen && this.lo >= box.lo(i) && this.hi <= box.hi(i);
    this.clear();
    if (!isWithin) return false;
    upper.inherit(candidate).box.setLo(i, this.hi);
    box.setHi(i, this.lo);
    return true;
  }
}
