// Decides how far the bounds of a stage are tightened. None of this bears on what is proved.
import { greater } from '../../numerics/arithmetic/pairs.core.ts';

/** The best tuples of each term are asked to gain this many times the term's share of the gap... */
const GAIN_SHARES: f64 = 2;
/** ...again and again. Where that leaves more than this share of the gap, it reaches so much further down the list... */
const USEFUL_SHARE: f64 = 0.75;
const REACH_GROWTH: f64 = 4;
/** ...until it has cost one pass and so many sweeps. Plain bounds have whole valleys to rule out. */
const PLAIN_SWEEPS: f64 = 6;
const SHIFTED_SWEEPS: f64 = 2;
/** A sweep that is this far ahead of its share of that cost will not reach the last term, and is given up. */
const LEAD_SHARE: f64 = 0.15;

/** Its times are readings of the elimination's effort. */
export class Tightening {
  /** The gain that is asked of the bounds, or 0 while they are not being tightened; and up to which excess. */
  gain: f64 = 0;
  reach: f64 = 0;
  /** Between the cut-off and the least sum, as last found in this stage. */
  gap: f64 = Infinity;
  private isPlain: boolean = false;
  private stageStart: f64 = 0;
  private sweepStart: f64 = 0;
  private end: f64 = 0;

  beginStage(isPlain: boolean, now: f64): void {
    this.isPlain = isPlain;
    this.gain = 0;
    this.gap = Infinity;
    this.stageStart = now;
  }

  /** After a pass: whether to tighten once more. */
  goesOn(gap: f64, terms: i32, passEffort: f64, now: f64): boolean {
    const gain = (GAIN_SHARES * gap) / terms;
    const isUseful = gap < USEFUL_SHARE * this.gap;
    // By the time of the shifted bounds, all tuples are near the best.
    const mayReachFurther = this.isPlain && this.reach < gap / 2;
    if (this.gain === 0) {
      const sweepEffort = greater(1, now - this.stageStart - passEffort);
      this.end = now + (this.isPlain ? PLAIN_SWEEPS : SHIFTED_SWEEPS) * sweepEffort + passEffort;
      // Where the bags dwarf the terms, one wide sweep is cheaper than several passes.
      this.reach = gain * greater(1, passEffort / sweepEffort);
    } else this.reach *= isUseful ? gap / this.gap : REACH_GROWTH;
    this.gap = gap;
    this.sweepStart = now;
    this.gain = gap < Infinity && now < this.end && (isUseful || mayReachFurther) ? gain : 0;
    return this.gain > 0;
  }

  /** During a sweep, of which a share is done. */
  givesUp(shareDone: f64, now: f64): boolean {
    if (this.gain === 0 || now < this.sweepStart + (shareDone + LEAD_SHARE) * (this.end - this.sweepStart))
      return false;
    this.end = 0;
    return true;
  }
}
