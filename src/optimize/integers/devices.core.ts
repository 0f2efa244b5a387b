// What every preset gets after its own devices, for a task with integer variables.
import { divDown, mulDown } from '../../interval/rounding.ts';
import { clamped, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { SCALAR_SLOWNESS } from '../constraints/feasibility-proof.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { DIVE } from './dive.core.ts';

/** The objective takes only multiples of p/q (see lattice.ts), so a lower bound rises to the next of them. */
class Lattice extends Device {
  override apply(candidate: Candidate): boolean {
    const p = this.context.policy.spacingNumerator;
    const q = this.context.policy.spacingDenominator;
    const multiple = Math.ceil(divDown(mulDown(candidate.lower, q), p));
    if (Number.isFinite(multiple)) candidate.raiseLower(divDown(mulDown(multiple, p), q));
    return true;
  }
}

/**
 * Where the objective rises along an integer variable on the whole box, a point off the box's lower side is beaten by its
 * neighbour. That side itself stays: its own neighbour lies outside the box, where the slope may be another.
 */
class IntegerMonotonicity extends Device {
  override apply(candidate: Candidate): boolean {
    const evaluator = this.context.evaluator;
    if (!evaluator.isSmooth || !evaluator.box.isBounded()) return true;
    const box = candidate.box;
    const inner = this.context.domain.inner;
    const gradient = evaluator.gradient();
    for (let i = 0; i < box.n; i++) {
      if (!this.context.domain.isInteger(i)) continue;
      if (gradient.lo(i) > 0) box.setHi(i, clamped(inner.lo(i), box.lo(i), box.hi(i)));
      else if (gradient.hi(i) < 0) box.setLo(i, clamped(inner.hi(i), box.lo(i), box.hi(i)));
    }
    return true;
  }
}

/** A box that is one point cannot be split, so fractions decide what the kernel's rounding has left open. */
class ExactPoint extends Device {
  private readonly point: Vector;

  constructor(context: Context) {
    super(context);
    this.point = new StaticArray<f64>(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (candidate.box.largestWidth() !== 0) return true;
    for (let i = 0; i < this.point.length; i++) this.point[i] = candidate.box.lo(i);
    context.meter.charge(SCALAR_SLOWNESS * context.evaluator.passes.value.cost);
    const lower = context.host.judgePoint.callOn<Vector>(this.point);
    candidate.raiseLower(lower);
    return lower < Infinity;
  }
}

const LATTICE: DeviceKind = new DeviceKind('lattice', Pacing.always, (context: Context) => new Lattice(context));
const INTEGER_MONOTONICITY: DeviceKind = new DeviceKind(
  'integer-monotonicity',
  Pacing.bySavings,
  (context: Context) => new IntegerMonotonicity(context),
);
const EXACT_POINT: DeviceKind = new DeviceKind(
  'exact-point',
  Pacing.always,
  (context: Context) => new ExactPoint(context),
);

export function integerDevices(context: Context): DeviceKind[] {
  const devices: DeviceKind[] = [];
  if (!context.domain.hasIntegers) return devices;
  if (context.policy.spacingNumerator > 0) devices.push(LATTICE);
  devices.push(EXACT_POINT);
  // A neighbour may break a constraint.
  devices.push(context.constraints === null ? INTEGER_MONOTONICITY : DIVE);
  return devices;
}
