// Propagation over all constraints and the objective's cut-off. Only points that break one of them are removed.
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { gainBetween } from '../../numerics/boxes/progress.core.ts';
import { Narrower, Shaver } from '../../numerics/boxes/shaver.core.ts';
import type { Constraints } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** Sweeps go on while one shrinks the volume by this factor. */
const MIN_GAIN: f64 = 1.11;
const MAX_SWEEPS: i32 = 30;
const SLICES: i32 = 4;
/** The sides take turns, from one box to the next. */
const SIDES_PER_BOX: i32 = 4;
/** Most small problems end before shaving could pay. */
const FIRST_SHAVED_BOX: i32 = 30;

export class Sweeper extends Narrower {
  private readonly before: Box;

  constructor(private readonly context: Context) {
    super();
    this.before = new Box(context.domain.n);
  }

  override narrow(box: Box): boolean {
    return this.narrowBelow(box, this.context.cutoff());
  }

  narrowBelow(box: Box, cutoff: f64): boolean {
    const context = this.context;
    const constraints = context.constraints as Constraints;
    if (!context.domain.roundInward(box)) return false;
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      this.before.copyFrom(box);
      if (!constraints.propagate(box, cutoff) || !context.domain.roundInward(box)) return false;
      if (gainBetween(context.domain, this.before, box) < MIN_GAIN) break;
    }
    return true;
  }
}

class ConstraintPropagation extends Device {
  private readonly sweeper: Sweeper;

  constructor(context: Context) {
    super(context);
    this.sweeper = new Sweeper(context);
  }

  override apply(candidate: Candidate): boolean {
    return this.sweeper.narrow(candidate.box);
  }
}

class Shaving extends Device {
  private readonly shaver: Shaver;
  private side: i32 = 0;

  constructor(context: Context) {
    super(context);
    this.shaver = new Shaver(context.domain.n, SLICES, new Sweeper(context));
  }

  override apply(candidate: Candidate): boolean {
    const box = candidate.box;
    for (let turn = 0; turn < min(box.n, SIDES_PER_BOX); turn++) {
      this.side = (this.side + 1) % box.n;
      if (box.width(this.side) > 0 && !this.shaver.shave(box, this.side)) return false;
    }
    return true;
  }
}

export const CONSTRAINT_PROPAGATION: DeviceKind = new DeviceKind(
  'constraints',
  Pacing.always,
  (context: Context) => new ConstraintPropagation(context),
);

export const SHAVING: DeviceKind = new DeviceKind(
  'shaving',
  Pacing.bySavings,
  (context: Context) => new Shaving(context),
).startingAfter(FIRST_SHAVED_BOX);
