// Shaving: each side in turn is cut into slices, and what propagation leaves of them is kept.
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Narrower, Shaver } from '../../numerics/boxes/shaver.core.ts';
import type { Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';
import { type Propagator, SIDE_EFFORT } from './propagator.core.ts';
import { NarrowingTest } from './test.core.ts';

/** Two slices or five, and three sweeps or eight, all do about as well. */
const SLICES: i32 = 3;
const SWEEPS_PER_SLICE: i32 = 6;

/** Propagates from the side that was cut. */
class SliceNarrower extends Narrower {
  side: i32 = 0;

  constructor(private readonly propagator: Propagator) {
    super();
  }

  override narrow(slice: Box): boolean {
    return this.propagator.propagate(slice, this.side, SWEEPS_PER_SLICE);
  }
}

export class SideShaving extends NarrowingTest {
  private readonly slices: SliceNarrower;
  private readonly shaver: Shaver;

  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    propagator: Propagator,
  ) {
    super('shaving', 0);
    const slices = new SliceNarrower(propagator);
    this.slices = slices;
    this.shaver = new Shaver(system.domain.n, SLICES, slices);
  }

  override narrow(box: Box): boolean {
    for (let i = 0; i < box.n; i++) {
      if (this.resolution.isSmallSide(box, i)) continue;
      this.slices.side = i;
      this.system.meter.charge(2 * SLICES * SIDE_EFFORT * box.n);
      if (!this.shaver.shave(box, i)) return false;
    }
    return true;
  }
}
