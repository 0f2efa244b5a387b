// Propagation on f′(x) = 0 (Kjøller, Kozine, Madsen and Stauning 2005, section 2.2).
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Progress, progressOf, STALLED_SHARE } from '../../numerics/boxes/progress.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** The backward pass through the gradient is the longest to compile but for the Hessian. */
const FIRST_BOX: i32 = 40;
/** A fixed point is reached only in the limit. Sweeps end when no side loses a hundredth, or after this many. */
const MAX_SWEEPS: i32 = 100;
const SETTLED_SHARE: f64 = 0.99;

class OneSweep extends Device {
  private readonly targets: Box;

  constructor(context: Context) {
    super(context);
    this.targets = new Box(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    if (!this.context.conditionsHold()) return true;
    const domain = this.context.domain;
    const box = candidate.box;
    // At a minimizer each derivative is zero; but it may be positive on the lower face, and negative on the upper.
    for (let i = 0; i < domain.n; i++) {
      this.targets.set(i, domain.touchesUpper(box, i) ? -Infinity : 0, domain.touchesLower(box, i) ? Infinity : 0);
    }
    return this.context.evaluator.propagateGradient(this.targets, box);
  }
}

/** Runs only if the devices before it have not reduced the box (their section 2.3). */
class Fallback extends OneSweep {
  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const progress = progressOf(context.domain, context.evaluator.box, candidate.box, STALLED_SHARE);
    return progress !== Progress.none || super.apply(candidate);
  }
}

/** Runs again on what it leaves, until that stops shrinking (their Algorithm CP). */
class FixedPoint extends OneSweep {
  private readonly before: Box;

  constructor(context: Context) {
    super(context);
    this.before = new Box(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      this.before.copyFrom(candidate.box);
      if (!super.apply(candidate)) return false;
      if (progressOf(this.context.domain, this.before, candidate.box, SETTLED_SHARE) === Progress.none) break;
      this.context.focus(candidate.box);
    }
    return true;
  }
}

export const PROPAGATION: DeviceKind = new DeviceKind(
  'propagation',
  Pacing.bySavings,
  (context: Context) => new OneSweep(context),
).startingAfter(FIRST_BOX);

export const PROPAGATION_FALLBACK: DeviceKind = new DeviceKind(
  'propagation-fallback',
  Pacing.bySavings,
  (context: Context) => new Fallback(context),
).startingAfter(FIRST_BOX);

export const PROPAGATION_FIXPOINT: DeviceKind = new DeviceKind(
  'propagation-fixpoint',
  Pacing.bySavings,
  (context: Context) => new FixedPoint(context),
).startingAfter(FIRST_BOX);
