// When a box needs no more work (Tapamo Kahou 2.4.1), such that every search ends.
import { subUp } from '../../interval/rounding.ts';
import type { Incumbent } from '../context/incumbent.ts';

/** Boxes around the minimizers are split to this relative width. The final refinement goes further. */
const FIRST_RESOLUTION: number = 2 ** -10;
/** A continuum of minimizers in several dimensions has no fine cover that fits in memory. So the resolution coarsens. */
const BOXES_PER_RESOLUTION = 512;
/** Isolated minimizers can be endless too, as those of sin x are. */
const MAX_CHEAP_BOXES = 4096;
/** The least number of boxes for which f̃ may try to come down to a bound that splitting cannot raise. */
const PATIENCE_BOXES = 10_000;

export class StoppingRule {
  /** The least lower bound of the boxes that doubles cannot split. The result's lower end is no higher. */
  private floor: number = Infinity;
  private wantedFor: number = Infinity;
  private wantedLower: number = Infinity;
  private boxes = 0;
  private patientUntil: number = Infinity;
  private coarseBoxes = 0;
  private cheapBoxes = 0;
  private readonly incumbent: Incumbent;
  private readonly tolerance: (value: number) => number;
  resolution: number = FIRST_RESOLUTION;

  /** `tolerance` gives the width allowed to an enclosure whose upper end is that value. */
  constructor(incumbent: Incumbent, tolerance: (value: number) => number) {
    this.incumbent = incumbent;
    this.tolerance = tolerance;
  }

  get hasCoarsened(): boolean {
    return this.resolution > FIRST_RESOLUTION;
  }

  /** Whether the tolerance is out of reach. The search then only makes the result as narrow as is easy. */
  private get hasGivenUp(): boolean {
    return this.boxes >= this.patientUntil && this.floor < this.wanted();
  }

  /** A box whose lower bound is at least this is within the tolerance, or as near to it as doubles allow. */
  threshold(): number {
    if (!this.hasGivenUp) return this.wanted();
    const { floor } = this;
    // The slack ends the search on plateaus, where bounds differ by rounding alone.
    const slack = Math.min(this.incumbent.value - floor, 1e-6 * Math.max(1, Math.abs(floor)));
    return floor === -Infinity ? floor : floor - slack;
  }

  allows(lower: number, upper: number): boolean {
    return subUp(upper, lower) <= this.tolerance(upper);
  }

  countBox(): void {
    // A value has overflowed, so no bound below it can be finite.
    if (this.incumbent.value === -Number.MAX_VALUE) [this.floor, this.patientUntil] = [-Infinity, 0];
    if (++this.boxes % BOXES_PER_RESOLUTION === 0 && this.hasGivenUp) this.coarsen();
  }

  noteUnsplittable(lower: number): void {
    if (this.floor >= this.wanted()) this.patientUntil = this.boxes + Math.max(PATIENCE_BOXES, this.boxes);
    this.floor = Math.min(this.floor, lower);
  }

  /** Notes a box that is kept as a solution. Those that the tests have shrunk far below the resolution come cheap. */
  noteSolution(relativeWidth: number): void {
    if (relativeWidth < this.resolution / 1024 && ++this.cheapBoxes < MAX_CHEAP_BOXES) return;
    if (++this.coarseBoxes % BOXES_PER_RESOLUTION === 0) this.coarsen();
  }

  private coarsen(): void {
    this.resolution = this.resolution > 1 ? Infinity : 2 * this.resolution;
  }

  private wanted(): number {
    const { value } = this.incumbent;
    if (value !== this.wantedFor) this.wantedLower = subUp(value, this.tolerance(value));
    this.wantedFor = value;
    return this.wantedLower;
  }
}
