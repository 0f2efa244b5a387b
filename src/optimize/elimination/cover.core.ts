// What elimination has proved, as a few boxes that hold every global minimizer at or below the cut-off.
import { lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';

export class Region {
  /** Holds at the global minimizers in the box. +∞ if there is none. */
  lower: f64 = -Infinity;
  /** Whether elimination has done what it can for it. */
  isClosed: boolean = false;
  readonly box: Box;

  constructor(n: i32) {
    this.box = new Box(n);
  }

  meets(other: Box): boolean {
    for (let i = 0; i < other.n; i++) if (other.lo(i) > this.box.hi(i) || other.hi(i) < this.box.lo(i)) return false;
    return true;
  }

  holds(other: Box): boolean {
    for (let i = 0; i < other.n; i++) if (other.lo(i) < this.box.lo(i) || other.hi(i) > this.box.hi(i)) return false;
    return true;
  }
}

export class RegionCover {
  private readonly regions: Region[] = [];
  /** Regions that were ruled out, for use again. */
  private readonly spare: Region[] = [];
  private readonly piece: Candidate;
  private readonly hull: Box;

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    this.piece = new Candidate(n);
    this.hull = new Box(n);
    this.regions.push(new Region(n));
    this.regions[0].box.copyFrom(context.domain.outer);
  }

  get length(): i32 {
    return this.regions.length;
  }

  get hasSpare(): boolean {
    return this.spare.length > 0;
  }

  get hasOpenRegion(): boolean {
    for (let k = 0; k < this.regions.length; k++) if (!this.regions[k].isClosed) return true;
    return false;
  }

  regionAt(k: i32): Region {
    return this.regions[k];
  }

  placeOf(region: Region): i32 {
    return this.regions.indexOf(region);
  }

  /** Leaves so many regions, for the caller to fill. */
  resize(length: i32): void {
    while (this.regions.length > length) this.spare.push(this.regions.pop() as Region);
    while (this.regions.length < length) this.add();
  }

  /** A lower bound of the minimum. What lies outside the regions was above a cut-off, or is no minimizer. */
  lowerBound(): f64 {
    let least = lesser(this.context.cutoff(), this.context.settled.droppedLowerBound);
    for (let k = 0; k < this.regions.length; k++) least = lesser(least, this.regions[k].lower);
    return least;
  }

  /** The open region of the least bound among those that meet a box. */
  nextFor(box: Box): Region | null {
    let next: Region | null = null;
    for (let k = 0; k < this.regions.length; k++) {
      const region = this.regions[k];
      if (!region.isClosed && (next === null || region.lower < (next as Region).lower) && region.meets(box))
        next = region;
    }
    return next;
  }

  remove(region: Region): void {
    this.regions[this.regions.indexOf(region)] = this.regions[this.regions.length - 1];
    this.regions.pop();
    this.spare.push(region);
  }

  /** Leaves the part of a region with xᵢ ≤ lo, and adds the part with xᵢ ≥ hi. */
  split(region: Region, i: i32, lo: f64, hi: f64): void {
    const upper = this.add();
    upper.lower = region.lower;
    upper.isClosed = false;
    upper.box.copyFrom(region.box);
    upper.box.setLo(i, hi);
    region.box.setHi(i, lo);
  }

  /**
   * Cuts a box to the regions, and returns whether any of it is left. If those that it meets are all closed, it goes on
   * as its part in the first, and its other parts are queued.
   */
  restrict(candidate: Candidate): boolean {
    const cutoff = this.context.cutoff();
    const piece = this.piece;
    let first: Region | null = null;
    let areClosed = true;
    for (let k = 0; k < this.regions.length; k++) {
      const region = this.regions[k];
      if (region.lower > cutoff || !region.meets(candidate.box)) continue;
      // Regions may touch. A box within one must not be cut up again by its neighbours.
      if (region.holds(candidate.box)) return this.cutTo(region, candidate);
      piece.inherit(candidate).box.intersect(region.box);
      if (first === null) this.hull.copyFrom(piece.box);
      else this.hull.widenToHold(piece.box);
      if (first === null) first = region;
      areClosed = areClosed && region.isClosed;
    }
    if (first === null) return false;
    if (!areClosed) return candidate.box.intersect(this.hull);
    for (let k = 0; k < this.regions.length; k++) {
      const region = this.regions[k];
      if (region === first || !region.meets(candidate.box)) continue;
      this.cutTo(region, piece.inherit(candidate));
      this.context.spawn(piece);
    }
    return this.cutTo(first as Region, candidate);
  }

  private add(): Region {
    const region = this.hasSpare ? (this.spare.pop() as Region) : new Region(this.hull.n);
    this.regions.push(region);
    return region;
  }

  /** An open region keeps its bound to itself: it would make all boxes alike, and spoil the plain search's order. */
  private cutTo(region: Region, candidate: Candidate): boolean {
    if (region.isClosed) candidate.raiseLower(region.lower);
    return candidate.box.intersect(region.box);
  }
}
