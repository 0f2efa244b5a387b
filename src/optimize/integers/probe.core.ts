import { clamped, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { polytopeOf } from '../constraints/linear-relaxation.core.ts';
import { Sweeper } from '../constraints/propagation.core.ts';
import type { Context } from '../context/context.core.ts';
import { currentEnvelopesOf } from '../envelopes/devices.core.ts';
import type { Envelopes } from '../envelopes/envelopes.core.ts';

/** Tries out a part of a box, as dives and strong branching do. Nothing is discarded on its word. */
export class Probe {
  readonly box: Box;
  /** The relaxation's minimizer after `bound`. Its integer variables may be fractional. */
  readonly point: Vector;
  private readonly sweeper: Sweeper;

  constructor(private readonly context: Context) {
    this.box = new Box(context.domain.n);
    this.point = new StaticArray<f64>(context.domain.n);
    this.sweeper = new Sweeper(context);
  }

  /** Becomes the part of a box in which variable i lies in [lo, hi]. False if propagation leaves nothing of that. */
  restrict(whole: Box, i: i32, lo: f64, hi: f64): boolean {
    this.box.copyFrom(whole);
    this.box.set(i, lo, hi);
    return this.context.constraints === null
      ? this.context.domain.roundInward(this.box)
      : this.sweeper.narrow(this.box);
  }

  /** The bound of the linear relaxation; +∞ if that leaves nothing. */
  bound(): f64 {
    const context = this.context;
    const box = this.box;
    const envelopes = currentEnvelopesOf(context);
    if (envelopes !== null && !envelopes.lead.isDear) {
      const bound = envelopes.boundTrial(box);
      envelopes.relaxation.readPoint(box, this.point);
      return context.domain.roundInward(box) ? bound : Infinity;
    }
    const constraints = context.constraints;
    if (constraints === null) return -Infinity;
    const polytope = polytopeOf(context);
    if (!constraints.hasJustPropagated(box) && !constraints.propagate(box, context.cutoff())) return Infinity;
    const bound = polytope === null ? -Infinity : polytope.bound(box, context.cutoff());
    if (bound === Infinity || !context.domain.roundInward(box)) return Infinity;
    this.readPoint(box);
    return bound;
  }

  /** Takes the minimizer of the last relaxation, which was that of this box. Without one, its centre. */
  readPoint(box: Box): void {
    const polytope = polytopeOf(this.context);
    this.context.domain.centre(box, this.point);
    const envelopes = currentEnvelopesOf(this.context);
    if (polytope === null && envelopes === null) return;
    const lowest = polytope !== null ? polytope.lowestPoint : (envelopes as Envelopes).point;
    for (let j = 0; j < box.n; j++) {
      const x = lowest[j];
      if (Number.isFinite(x)) this.point[j] = clamped(x, box.lo(j), box.hi(j));
    }
  }
}

/** The distance to the nearest integer, or 0 if the linear program's errors may account for it. */
export function fractionality(x: f64): f64 {
  const distance = Math.abs(x - Math.round(x));
  return distance > INTEGRALITY_TOLERANCE ? distance : 0;
}

const INTEGRALITY_TOLERANCE: f64 = 1e-6;
