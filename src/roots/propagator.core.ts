// Narrowing a box without derivatives, so also across kinks and poles, and on boxes too wide for any operator.
import { Box } from '../numerics/boxes/box.core.ts';
import { Narrower, Shaver } from '../numerics/boxes/shaver.core.ts';
import type { Resolution } from './resolution.core.ts';
import type { System } from './system.core.ts';

const MAX_SWEEPS: i32 = 50;
const SWEEPS_PER_SLICE: i32 = 3;
const SLICES: i32 = 3;

/** Forward and backward sweeps while they pay. */
class Sweeps extends Narrower {
  private readonly before: Box;

  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    private readonly maxSweeps: i32,
  ) {
    super();
    this.before = new Box(system.domain.n);
  }

  override narrow(box: Box): boolean {
    for (let sweep = 0; sweep < this.maxSweeps; sweep++) {
      this.before.copyFrom(box);
      if (!this.system.focus(box) || !this.system.propagate(box)) return false;
      if (!this.resolution.hasShrunk(this.before, box)) break;
    }
    return true;
  }
}

export class Propagator {
  private readonly sweeps: Sweeps;
  private readonly shaver: Shaver;

  constructor(
    system: System,
    private readonly resolution: Resolution,
  ) {
    this.sweeps = new Sweeps(system, resolution, MAX_SWEEPS);
    this.shaver = new Shaver(system.domain.n, SLICES, new Sweeps(system, resolution, SWEEPS_PER_SLICE));
  }

  /** False if the box holds no root. */
  propagate(box: Box): boolean {
    return this.sweeps.narrow(box);
  }

  /** Shaves each side in turn. False if the box holds no root. */
  shave(box: Box): boolean {
    for (let i = 0; i < box.n; i++)
      if (!this.resolution.isSmallSide(box, i) && !this.shaver.shave(box, i)) return false;
    return true;
  }
}
