// Reduce or subdivide: Žilinskas (2002), section 3.2, algorithm 9. Every test is a guess, and may lose a minimizer.
// That is why a discarded box comes back in the next round.

import { areWithin, norm } from '../../numerics/arithmetic/vectors.ts';
import type { Box } from './box.ts';
import type { Explorer, Steps } from './explorer.ts';
import type { Spot } from './landscape.ts';

export type Test = 'monotonicity' | 'newton' | 'lower-bound';

export interface TestResult {
  /** The test that makes the box garbage. Without one, the box is to be subdivided. */
  readonly test?: Test;
  /** What is left of a monotone box: its part of the cube's face towards which the objective falls. */
  readonly face?: Box;
}

interface Sample extends Spot {
  gradient?: Float64Array;
}

/** The first radius of a trust region, as a share of the box's diagonal. */
const RADIUS_SHARE = 0.1;

/** The tests on one box. */
export class Reduction {
  /** The points whose values have become known, but for the minimizers. */
  readonly spots: Spot[] = [];
  /** The largest norm of a gradient that the local searches met. */
  private steepest: number = 0;

  constructor(
    private readonly box: Box,
    private readonly explorer: Explorer,
  ) {}

  *run(points: readonly Float64Array[]): Steps<TestResult> {
    const { box, explorer } = this;
    const { best } = box;
    this.spots.push(best);
    // The box may come from a rank that knows more than this one.
    if (best.isMinimizer) explorer.minimizers.add(best);
    // A first minimizer is worth having before anything else.
    if (explorer.minimizers.all.length === 0 && best.value < Infinity) yield* this.descend(best, []);

    const samples: Sample[] = [];
    for (const point of points) {
      const value = areWithin(0, point, best.point) ? best.value : explorer.landscape.value(point);
      if (value < Infinity) samples.push({ point, value });
      yield;
    }
    samples.sort((a, b) => a.value - b.value);
    this.spots.push(...samples);
    // A box that holds a minimizer cannot be monotone.
    const known = explorer.minimizers.within(box);
    const mayBeMonotone = known.length === 0 && samples.length > 1;
    const monotone = mayBeMonotone ? yield* explorer.booked('monotonicity', this.monotonicity(samples)) : undefined;
    return monotone ?? (yield* explorer.booked('newton', this.newton(samples, known)));
  }

  /** If a derivative has one sign at all samples, the box is taken to hold no minimizer, except on a face of the cube. */
  private *monotonicity(samples: readonly Sample[]): Steps<TestResult | undefined> {
    const { box } = this;
    const first = this.gradientAt(samples[0]);
    let axes = [...first.keys()].filter((k) => box.lo[k] < box.hi[k]);
    for (const sample of samples) {
      const gradient = this.gradientAt(sample);
      axes = axes.filter((k) => Math.sign(gradient[k]) * Math.sign(first[k]) > 0);
      if (axes.length === 0) return undefined;
      yield;
    }
    const endOf = (k: number): number => (first[k] > 0 ? 0 : 1);
    if (axes.some((k) => endOf(k) < box.lo[k] || endOf(k) > box.hi[k])) return { test: 'monotonicity' };
    return { test: 'monotonicity', face: axes.reduce((face, k) => face.withSide(k, endOf(k), endOf(k)), box) };
  }

  /** Local searches from the samples, the best first. Those that are left once the case is clear are spared. */
  private *newton(samples: readonly Sample[], known: readonly Spot[]): Steps<TestResult> {
    const { minimizers } = this.explorer;
    let hasLeft = false;
    let first: Float64Array | undefined;
    for (const sample of samples) {
      const end = yield* this.descend(sample, known);
      hasLeft ||= end === undefined;
      first ??= end;
      if (!first || (!hasLeft && end && areWithin(2 * minimizers.radius, first, end))) continue;
      // Case 3: several minimizers, none of which seems able to matter. Otherwise, and in case 4, the box is split.
      const inside = minimizers.within(this.box);
      return inside.length > 1 && this.lowerBound(inside[0]) > this.explorer.bestValue() ? { test: 'lower-bound' } : {};
    }
    // Case 1: every search left the box. Case 2: all of them ended at one point.
    return { test: 'newton' };
  }

  /** An estimate, with the steepest slope seen in place of a Lipschitz constant. */
  private lowerBound(minimizer: Spot): number {
    const { lo, hi } = this.box;
    this.explorer.use('lower-bound');
    const { point, value } = this.spots.reduce((a, b) => (b.value < a.value ? b : a), minimizer);
    return value - this.steepest * norm(point.map((u, k) => Math.max(u - lo[k], hi[k] - u)));
  }

  /** Where the search ends; undefined if it leaves the box. The balls of the `known` minimizers count as outside. */
  private *descend(sample: Sample, known: readonly Spot[]): Steps<Float64Array | undefined> {
    const { box, explorer } = this;
    const { descent, minimizers } = explorer;
    descent.begin(sample, this.gradientAt(sample), RADIUS_SHARE * norm(box.widths()));
    while (descent.step(box) && !descent.isBlocked) {
      if (minimizers.attract(descent, known)) return undefined;
      yield;
    }
    this.steepest = Math.max(this.steepest, descent.steepest);
    const end = { point: descent.point.slice(), value: descent.value };
    if (!descent.isBlocked) {
      minimizers.add(end);
      return minimizers.attract(end, known) ? undefined : end.point;
    }
    this.spots.push(end);
    // The best point so far is followed to its end, wherever that is.
    if (end.value <= explorer.bestValue()) yield* explorer.finish();
    return undefined;
  }

  private gradientAt(sample: Sample): Float64Array {
    const { landscape } = this.explorer;
    sample.gradient ??= landscape.gradient(sample.point, sample.value, new Float64Array(landscape.n));
    return sample.gradient;
  }
}
