// What the cuts of a curve need to know of its function φ. Each method encloses, on an interval or at a point.
import { Regularity } from '../../interval/regularity.ts';
import { magnitude, square } from '../../numerics/arithmetic/interval-pairs.core.ts';
import { first, greater, type Pair, second } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import { Bend } from './sides.ts';

export abstract class Shape {
  /** What the last `value` has proved. */
  regularity: Regularity = Regularity.smooth;
  /** Encloses the domain. */
  least: f64 = -Infinity;
  greatest: f64 = Infinity;
  /** On the whole domain, and on its parts on either side of 0. A known bend says that the part is an interval. */
  bend: Bend = Bend.convex;
  bendBelowZero: Bend = Bend.convex;
  bendAboveZero: Bend = Bend.convex;

  abstract value(u: Pair): Pair;

  /** At the point of the last `value`, if that was smooth: φ′, or for a convex function a subgradient. */
  abstract slope(at: f64): Pair;

  /** φ″ on an interval. The whole line unless φ is smooth there. */
  curvature(_u: Pair): Pair {
    return f64x2(-Infinity, Infinity);
  }

  bendOn(u: Pair): Bend {
    const known = first(u) >= 0 ? this.bendAboveZero : second(u) <= 0 ? this.bendBelowZero : this.bend;
    if (known !== Bend.unknown) return known;
    const curvature = this.curvature(u);
    return first(curvature) >= 0 ? Bend.convex : second(curvature) <= 0 ? Bend.concave : Bend.unknown;
  }
}

export class SquareShape extends Shape {
  override value(u: Pair): Pair {
    return square(u);
  }

  override slope(at: f64): Pair {
    return f64x2.splat(2 * at);
  }
}

export class AbsShape extends Shape {
  override value(u: Pair): Pair {
    return f64x2(greater(greater(first(u), -second(u)), 0), magnitude(u));
  }

  override slope(at: f64): Pair {
    return f64x2.splat(at < 0 ? -1 : 1);
  }
}

/** Any operator of one varying operand, by passes of a kernel of its own. Each builds on the one before it. */
export class CompiledShape extends Shape {
  constructor(
    private readonly argument: Box,
    private readonly values: Pass,
    private readonly slopes: Pass,
    private readonly curvatures: Pass,
    private readonly meter: Meter,
  ) {
    super();
  }

  override value(u: Pair): Pair {
    this.argument.setSide(0, u);
    this.regularity = this.values.run(this.meter);
    return this.regularity === Regularity.nowhereDefined ? f64x2(Infinity, -Infinity) : this.values.values.side(0);
  }

  override slope(_at: f64): Pair {
    return this.derivative(this.slopes);
  }

  override curvature(u: Pair): Pair {
    this.value(u);
    const isSmooth = this.regularity === Regularity.smooth && this.slopes.run(this.meter) !== Regularity.nowhereDefined;
    return isSmooth ? this.derivative(this.curvatures) : f64x2(-Infinity, Infinity);
  }

  private derivative(pass: Pass): Pair {
    return pass.run(this.meter) === Regularity.nowhereDefined ? f64x2(-Infinity, Infinity) : pass.values.side(0);
  }
}
