// When a box needs no more work (Tapamo Kahou 2.4.1), such that every search ends.
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Incumbent } from './incumbent.core.ts';

/** Boxes around the minimizers are split to this relative width. The final refinement goes further. */
const FIRST_RESOLUTION: f64 = 2 ** -10;
/** A continuum of minimizers in several dimensions has no fine cover that fits in memory. So the resolution coarsens. */
const BOXES_PER_RESOLUTION: i64 = 512;
/** A box that the tests have shrunk this far below the resolution has come cheap, and does not count towards that... */
const CHEAP_SHARE: f64 = 2 ** -10;
/** ...unless there are this many: isolated minimizers can be endless too, as those of sin x are. */
const MAX_CHEAP_BOXES: i64 = 4096;
/** The least number of boxes for which f̃ may try to come down to a bound that splitting cannot raise. */
const PATIENCE_BOXES: f64 = 10_000;
/** Patience starts afresh when f̃ closes this share of its distance to that bound. */
const PROGRESS_SHARE: f64 = 0.1;
/** After that, this relative slack ends the search on plateaus, where bounds differ by rounding alone. */
const PLATEAU_SLACK: f64 = 1e-6;

export class StoppingRule {
  resolution: f64 = FIRST_RESOLUTION;
  /** A lower bound of the minimum that comes from a problem with fewer variables. */
  provedLower: f64 = -Infinity;
  /** The least lower bound of the boxes that doubles cannot split. The result's lower end is no higher. */
  private floor: f64 = Infinity;
  private wantedFor: f64 = Infinity;
  private wantedLower: f64 = Infinity;
  private boxes: i64 = 0;
  private patientUntil: f64 = Infinity;
  /** When the first such box was met, and f̃ when patience last started. */
  private stuckSince: f64 = Infinity;
  private valueAtStart: f64 = Infinity;
  private coarseBoxes: i64 = 0;
  private cheapBoxes: i64 = 0;

  /** `wantedBelow` gives the least lower bound that is within the tolerance of a value. */
  constructor(
    private readonly incumbent: Incumbent,
    private readonly wantedBelow: Callback,
  ) {}

  get hasCoarsened(): boolean {
    return this.resolution > FIRST_RESOLUTION;
  }

  /** A box whose lower bound is at least this is within the tolerance, or as near to it as doubles allow. */
  threshold(): f64 {
    if (!this.hasGivenUp()) return this.wanted();
    const floor = this.floor;
    const slack = Math.min(this.incumbent.value - floor, PLATEAU_SLACK * Math.max(1, Math.abs(floor)));
    return floor === -Infinity ? floor : floor - slack;
  }

  countBox(): void {
    // A value has overflowed, so no bound below it can be finite.
    if (this.incumbent.value === -Number.MAX_VALUE) {
      this.floor = -Infinity;
      this.patientUntil = 0;
    }
    if (++this.boxes % BOXES_PER_RESOLUTION !== 0) return;
    const hasProgressed = this.valueAtStart - this.incumbent.value > PROGRESS_SHARE * (this.valueAtStart - this.floor);
    if (this.stuckSince < f64(this.boxes) && hasProgressed && !this.hasGivenUp()) this.renewPatience();
    // Either way the value is as good as it gets, and all that is left to do is to cover a continuum.
    if (this.hasGivenUp() || this.provedLower >= this.wanted()) this.coarsen();
  }

  noteUnsplittable(lower: f64): void {
    if (this.floor >= this.wanted()) {
      this.stuckSince = f64(this.boxes);
      this.renewPatience();
    }
    this.floor = Math.min(this.floor, lower);
  }

  /** Notes a box that is kept as a solution. */
  noteSolution(relativeWidth: f64): void {
    if (relativeWidth < CHEAP_SHARE * this.resolution && ++this.cheapBoxes < MAX_CHEAP_BOXES) return;
    if (++this.coarseBoxes % BOXES_PER_RESOLUTION === 0) this.coarsen();
  }

  /** Whether the tolerance is out of reach. The search then only makes the result as narrow as is easy. */
  private hasGivenUp(): boolean {
    return f64(this.boxes) >= this.patientUntil && this.floor < this.wanted();
  }

  private renewPatience(): void {
    this.patientUntil = f64(this.boxes) + Math.max(PATIENCE_BOXES, this.stuckSince);
    this.valueAtStart = this.incumbent.value;
  }

  private coarsen(): void {
    this.resolution = this.resolution > 1 ? Infinity : 2 * this.resolution;
  }

  private wanted(): f64 {
    const value = this.incumbent.value;
    if (value !== this.wantedFor) {
      this.wantedLower = this.wantedBelow.call(value);
      this.wantedFor = value;
    }
    return this.wantedLower;
  }
}
