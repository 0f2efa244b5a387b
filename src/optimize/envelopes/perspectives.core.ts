// Two convex functions of two columns that are linear along each ray, so that one number places a tangent plane.
import { clamped, first, greater, lesser, type Pair, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { above, below } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { type Cuts, Separator } from './cuts.core.ts';
import type { Shape } from './shapes.core.ts';
import { OpaqueTerm } from './terms.core.ts';

/** A ray that is steeper or flatter than this gives a cut that would spoil the linear program. */
const STEEPEST_RAY: f64 = 1e6;
const FLATTEST_RAY: f64 = 1e-9;

/** x²/y, where y is not negative. Where y is 0 so is x, and the term is taken as 0. */
export class QuadraticOverLinear extends OpaqueTerm {
  constructor(column: i32, x: i32, y: i32) {
    super(column, x, y);
  }

  override separate(cuts: Cuts, point: Vector): void {
    const x = point[this.x];
    const tilt = point[this.y] - point[this.column];
    if (!(x * x > point[this.y] * point[this.column])) return;
    // The nearest ray of the cone x² ≤ y·z. That through (x, y) is far too steep where y is near 0.
    const length = Math.sqrt(4 * x * x + tilt * tilt);
    this.write(
      cuts,
      0,
      clamped(tilt > 0 ? (2 * x) / (length + tilt) : (length - tilt) / (2 * x), -STEEPEST_RAY, STEEPEST_RAY),
    );
  }

  /** (x − r·y)²/y ≥ 0. Since y is not negative, its coefficient may be rounded up. */
  override write(cuts: Cuts, _kind: i32, ray: f64): void {
    const program = cuts.program;
    if (!program.hasRoomFor(3)) return;
    program.put(this.column, 1, 0);
    program.put(this.x, -2 * ray, 0);
    program.put(this.y, above(ray * ray), 0);
    cuts.finish(this, 0, ray, 0);
  }

  protected override rangeFrom(ranges: Box): Pair {
    const size = ranges.magnitude(this.x);
    return f64x2(0, ranges.lo(this.y) > 0 ? above(above(size * size) / ranges.lo(this.y)) : Infinity);
  }
}

/** x·ln x − x·ln y, for positive x and y. Each of its two terms is a column. */
export class RelativeEntropy extends Separator {
  constructor(
    private readonly x: i32,
    private readonly y: i32,
    private readonly xLnX: i32,
    private readonly xLnY: i32,
    private readonly logarithm: Shape,
  ) {
    super();
  }

  override separate(cuts: Cuts, point: Vector): void {
    const ray = lesser(greater(FLATTEST_RAY, point[this.x] / point[this.y]), STEEPEST_RAY);
    this.write(cuts, 0, ray);
  }

  /** x·ln(x/y) ≥ (1 + ln r)·x − r·y. Since x is positive, its slope may be rounded down. */
  override write(cuts: Cuts, _kind: i32, ray: f64): void {
    const program = cuts.program;
    if (!program.hasRoomFor(4)) return;
    program.put(this.xLnX, 1, 0);
    program.put(this.xLnY, -1, 0);
    program.put(this.x, -below(1 + first(this.logarithm.value(f64x2.splat(ray)))), 0);
    program.put(this.y, ray, 0);
    cuts.finish(this, 0, ray, 0);
  }
}
