// One step of an interval Newton method on f′(x) = 0: by preconditioned Gauss–Seidel (Tapamo Kahou 2.5.5), by
// Krawczyk's operator (Kjøller et al. 2.1), or by Ibraev's componentwise variant of that (2.5.1).
import type { Indices } from '../../numerics/arithmetic/pairs.core.ts';
import { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { GaussSeidel } from '../../numerics/newton/gauss-seidel.core.ts';
import { Krawczyk } from '../../numerics/newton/krawczyk.core.ts';
import type { NewtonOperator } from '../../numerics/newton/linearization.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

class NewtonStep extends Device {
  private readonly free: Indices;
  /** Built when it is first needed: it takes room for several matrices. */
  private operator: NewtonOperator | null = null;

  constructor(
    context: Context,
    private readonly createOperator: (context: Context) => NewtonOperator,
  ) {
    super(context);
    this.free = new StaticArray<i32>(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    if (!context.conditionsHold()) return true;
    const count = context.domain.listFreeVariables(candidate.box, this.free);
    const hessian = count > 0 ? context.evaluator.hessian() : null;
    if (hessian === null) return true;
    let operator = this.operator;
    if (operator === null) operator = this.createOperator(context);
    this.operator = operator;
    context.meter.charge(operator.effortFor(count, context.evaluator.passes.hessian.values.n <= context.domain.n));
    if (!operator.prepare(hessian, this.free, count)) return true;
    const centre = context.evaluator.centre(true);
    return operator.step(centre.point, centre.gradient, candidate.box) !== Step.empty;
  }
}

/** Where extended division has left a gap, the box goes on as two (Tapamo Kahou, Algorithm 4). */
class SplittingNewtonStep extends NewtonStep {
  private readonly upper: Candidate;

  constructor(context: Context) {
    super(context, gaussSeidel);
    this.upper = new Candidate(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    if (!super.apply(candidate)) return false;
    this.context.splitAtGap(this.context.gap, candidate, this.upper);
    return true;
  }
}

function gaussSeidel(context: Context): NewtonOperator {
  return new GaussSeidel(context.domain.n, context.gap);
}

function componentwiseKrawczyk(context: Context): NewtonOperator {
  return new Krawczyk(context.domain.n, true);
}

function plainKrawczyk(context: Context): NewtonOperator {
  return new Krawczyk(context.domain.n, false);
}

function kindOf(name: string, create: (context: Context) => Device): DeviceKind {
  return new DeviceKind(name, Pacing.bySavings, create).withHessian().isolatingMinimizers();
}

export const NEWTON: DeviceKind = kindOf('newton', (context: Context) => new NewtonStep(context, gaussSeidel));
export const NEWTON_SPLIT: DeviceKind = kindOf('newton-split', (context: Context) => new SplittingNewtonStep(context));
export const KRAWCZYK: DeviceKind = kindOf(
  'krawczyk',
  (context: Context) => new NewtonStep(context, componentwiseKrawczyk),
);
export const KRAWCZYK_PLAIN: DeviceKind = kindOf(
  'krawczyk-plain',
  (context: Context) => new NewtonStep(context, plainKrawczyk),
);
