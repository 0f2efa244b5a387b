// The best line through a function φ of one argument on an interval, and how far the function strays from it: the
// Chebyshev approximation of affine arithmetic.
import { Regularity } from '../../interval/regularity.ts';
import { clamped, greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { above, below, middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import { ChordArgument, ChordResult } from './chord-layout.ts';

/** On a shorter interval than this, relative to its position, the secant is all rounding error. */
const SHORT: f64 = 1e-7;
/** Covers the roundings in a term of the second order, which is no part of what `CurveForm` allows for. */
const SECOND_ORDER_SLACK: f64 = 1 + 1e-14;

export class Chord {
  /** φ(u) − slope·u lies in [below, above], but for a few roundings of its terms. A NaN among them means no line. */
  slope: f64 = NaN;
  below: f64 = 0;
  above: f64 = 0;
  /** Encloses φ, if the kernel does not. */
  lo: f64 = -Infinity;
  hi: f64 = Infinity;
  /** Whether the rest holds: a point of the interval, φ and φ′ there, and φ″ on all of the interval. */
  hasExpansion: boolean = false;
  touch: f64 = 0;
  valueLo: f64 = 0;
  valueHi: f64 = 0;
  slopeLo: f64 = 0;
  slopeHi: f64 = 0;
  curvatureLo: f64 = 0;
  curvatureHi: f64 = 0;
}

export abstract class Curve {
  /** Fits a chord on [lo, hi], which it needs only where the function is defined. */
  abstract fit(lo: f64, hi: f64, chord: Chord): void;
}

// A convex function minus a line is greatest at an end, and nowhere below its least value on the whole domain.

export class SquareCurve extends Curve {
  override fit(lo: f64, hi: f64, chord: Chord): void {
    const slope = lo + hi;
    chord.slope = slope;
    chord.below = -0.25 * slope * slope;
    chord.above = greater(lo * (lo - slope), hi * (hi - slope));
  }
}

export class AbsCurve extends Curve {
  override fit(lo: f64, hi: f64, chord: Chord): void {
    const slope = clamped((hi + lo) / (hi - lo), -1, 1);
    chord.slope = slope;
    chord.below = 0;
    chord.above = greater(Math.abs(lo) - slope * lo, Math.abs(hi) - slope * hi);
  }
}

export class SqrtCurve extends Curve {
  override fit(lo: f64, hi: f64, chord: Chord): void {
    const from = greater(lo, 0);
    const slope = 1 / (Math.sqrt(from) + Math.sqrt(hi));
    chord.slope = slope;
    chord.below = lesser(Math.sqrt(from) - slope * from, Math.sqrt(hi) - slope * hi);
    chord.above = 0.25 / slope;
  }
}

export class ReciprocalCurve extends Curve {
  override fit(lo: f64, hi: f64, chord: Chord): void {
    const hasPole = !(lo * hi > 0);
    const slope = hasPole ? NaN : -1 / (lo * hi);
    const tangent = 2 * Math.sqrt(-slope);
    const atLo = 1 / lo - slope * lo;
    const atHi = 1 / hi - slope * hi;
    chord.slope = slope;
    chord.below = lo > 0 ? tangent : lesser(atLo, atHi);
    chord.above = lo > 0 ? greater(atLo, atHi) : -tangent;
    chord.lo = hasPole ? -Infinity : below(1 / hi);
    chord.hi = hasPole ? Infinity : above(1 / lo);
  }
}

/** Any smooth function, from enclosures of it and of its first two derivatives. chord-pass.ts compiles them. */
export class CompiledCurve extends Curve {
  /** The pass reads `box`, and is valid for arguments from `least` to `greatest`. */
  constructor(
    private readonly box: Box,
    private readonly pass: Pass,
    private readonly least: f64,
    private readonly greatest: f64,
    private readonly meter: Meter,
  ) {
    super();
  }

  override fit(lo: f64, hi: f64, chord: Chord): void {
    chord.slope = NaN;
    chord.hasExpansion = false;
    if (!(hi - lo < Infinity && lo >= this.least && hi <= this.greatest)) return;
    const touch = clamped(middle(lo, hi), lo, hi);
    this.box.set(ChordArgument.lo, lo, lo);
    this.box.set(ChordArgument.hi, hi, hi);
    this.box.set(ChordArgument.touch, touch, touch);
    this.box.set(ChordArgument.all, lo, hi);
    if (this.pass.run(this.meter) !== Regularity.smooth) return;
    const results = this.pass.values;
    chord.hasExpansion = true;
    chord.touch = touch;
    chord.valueLo = results.lo(ChordResult.atTouch);
    chord.valueHi = results.hi(ChordResult.atTouch);
    chord.slopeLo = results.lo(ChordResult.slopeAtTouch);
    chord.slopeHi = results.hi(ChordResult.slopeAtTouch);
    chord.curvatureLo = results.lo(ChordResult.curvature);
    chord.curvatureHi = results.hi(ChordResult.curvature);

    const reach = greater(touch - lo, hi - touch);
    const secant = (results.lo(ChordResult.atHi) - results.lo(ChordResult.atLo)) / (hi - lo);
    const slope = reach <= SHORT * Math.abs(touch) ? chord.slopeLo : secant;
    // The curvature goes in first: reach² may underflow where the whole product is far from small.
    const sag = 0.5 * SECOND_ORDER_SLACK * greater(chord.curvatureHi, 0) * reach * reach;
    const bulge = 0.5 * SECOND_ORDER_SLACK * greater(-chord.curvatureLo, 0) * reach * reach;
    const tilt = SECOND_ORDER_SLACK * reach * greater(chord.slopeHi - slope, slope - chord.slopeLo);
    // Two bounds on each side: from the ends, by the error of linear interpolation, and from the middle, by Taylor.
    const lowestEnd = Math.min(results.lo(ChordResult.atLo) - slope * lo, results.lo(ChordResult.atHi) - slope * hi);
    const highestEnd = Math.max(results.hi(ChordResult.atLo) - slope * lo, results.hi(ChordResult.atHi) - slope * hi);
    chord.slope = slope;
    chord.below = greater(lowestEnd - sag, chord.valueLo - slope * touch - (tilt + bulge));
    chord.above = lesser(highestEnd + bulge, chord.valueHi - slope * touch + (tilt + sag));
  }
}
