import { type Counters, countersOf, type DeviceCounters } from '../../search/search.ts';
import type { BlackBoxSettings } from '../settings.ts';
import { Box } from './box.ts';
import type { Landscape, Spot } from './landscape.ts';
import { Minimizers } from './minimizers.ts';
import { TrustRegionSearch } from './trust-region.ts';

/** Work that pauses after every few calls of the objective. */
export type Steps<Result = void> = Generator<void, Result, void>;

const DEFAULT_CLUSTER = 1e-3;
/** Two runs to one minimum differ by about this share of it, however fine the tolerance. */
const RELATIVE_NOISE = 1e-11;
/** A minimum far above the best is wanted only to this share of the difference. */
const FAR_ACCURACY = 1e-3;
/** A best one is wanted to this share of the tolerance. Otherwise a flat minimum would be listed several times. */
const BEST_ACCURACY = 1e-9;

/** A rank's local searches, and the minimizers that they have found. */
export class Explorer {
  readonly minimizers: Minimizers;
  readonly descent: TrustRegionSearch;
  readonly cube: Box;

  /** `bestValue` gives the least value so far, f̄. */
  constructor(
    readonly landscape: Landscape,
    readonly bestValue: () => number,
    private readonly settings: BlackBoxSettings,
    private readonly counters: Counters,
  ) {
    const radius = settings.cluster ?? DEFAULT_CLUSTER;
    this.minimizers = new Minimizers(radius);
    this.cube = Box.whole(landscape.n);
    const isBest = (value: number): boolean => value <= bestValue() + this.tolerance();
    this.descent = new TrustRegionSearch(landscape, {
      negligibleDecrease: (value) =>
        isBest(value) ? BEST_ACCURACY * this.tolerance() : FAR_ACCURACY * (value - bestValue()),
      negligibleDistance: (value) => (isBest(value) ? radius / 100 : Infinity),
    });
  }

  /** The minimizers that count as global. */
  best(): Spot[] {
    return this.minimizers.atMost(this.bestValue() + this.tolerance());
  }

  /** Follows the current descent through the whole cube, to a new minimizer or into the ball of a known one. */
  *finish(): Steps {
    const { descent, minimizers } = this;
    while (descent.step(this.cube)) {
      if (minimizers.attract(descent)) return;
      yield;
    }
    minimizers.add(descent);
  }

  /** Counts one use of a test, for the statistics. */
  use(test: string): DeviceCounters {
    const device = countersOf(this.counters, test);
    device.calls++;
    return device;
  }

  /** Runs a test, and books its calls of the objective to it. */
  *booked<Result>(test: string, steps: Steps<Result>): Steps<Result> {
    const { counters } = this;
    const device = this.use(test);
    const before = counters.f + counters.gradient;
    const result = yield* steps;
    device.evaluations += counters.f + counters.gradient - before;
    return result;
  }

  /** The paper's μ. */
  private tolerance(): number {
    const { tol, relTol } = this.settings;
    const best = this.bestValue();
    return Math.max(tol, best < Infinity ? Math.max(relTol, RELATIVE_NOISE) * Math.abs(best) : 0);
  }
}
