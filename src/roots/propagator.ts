// Narrowing a box without derivatives, so also across kinks and poles, and on boxes too wide for any operator.
import { Shaver } from '../numerics/boxes/shaver.ts';
import type { Resolution } from './resolution.ts';
import type { System } from './system.ts';

const MAX_SWEEPS = 50;
const SWEEPS_PER_SLICE = 3;
const SLICES = 3;

export class Propagator {
  private readonly system: System;
  private readonly resolution: Resolution;
  private readonly before: Float64Array;
  private readonly shaver: Shaver;

  constructor(system: System, resolution: Resolution) {
    this.system = system;
    this.resolution = resolution;
    this.before = new Float64Array(2 * system.domain.n);
    this.shaver = new Shaver(system.domain.n, SLICES, (slice) => this.propagate(slice, SWEEPS_PER_SLICE));
  }

  /** Forward and backward sweeps while they pay. False if the box holds no root. */
  propagate(box: Float64Array, maxSweeps: number = MAX_SWEEPS): boolean {
    const { system, before } = this;
    for (let sweep = 0; sweep < maxSweeps; sweep++) {
      before.set(box);
      if (!system.focus(box) || !system.propagate(box)) return false;
      if (!this.resolution.hasShrunk(before, box)) break;
    }
    return true;
  }

  /** Shaves each side in turn. False if the box holds no root. */
  shave(box: Float64Array): boolean {
    for (let i = 0; 2 * i < box.length; i++) {
      if (!this.resolution.isSmallSide(box, i) && !this.shaver.shave(box, i)) return false;
    }
    return true;
  }
}
