import { evenVector, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle, radius } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Form } from './form.core.ts';

/** The forms of a formula's nodes, operands first. */
export class AffineForms {
  /** The box of the last `compute`, as the centres and radii that define ε. An unbounded side has no ε, and radius 0. */
  readonly centres: Vector;
  readonly radii: Vector;
  /** Of `compute`, beside the passes that it runs, in units of one interval operation. */
  cost: f64 = 0;
  /** Those that the formula was recorded for. */
  readonly roots: Form[] = [];
  private readonly steps: Form[] = [];

  constructor(
    readonly n: i32,
    readonly meter: Meter,
  ) {
    this.centres = evenVector(n);
    this.radii = evenVector(n);
  }

  addStep(form: Form): void {
    this.steps.push(form);
  }

  addRoot(form: Form): void {
    this.roots.push(form);
  }

  /**
   * Computes the forms on a box. They hold at those points at which the kernel's slots enclose the nodes, so
   * slots that propagation has narrowed give tighter ones. Returns false if there is no such point.
   */
  compute(box: Box): boolean {
    for (let j = 0; j < this.n; j++) {
      const isBounded = box.width(j) < Infinity;
      this.centres[j] = isBounded ? middle(box.lo(j), box.hi(j)) : between(box.lo(j), box.hi(j), 0.5);
      this.radii[j] = isBounded ? radius(box.lo(j), box.hi(j), this.centres[j]) : 0;
    }
    this.meter.charge(this.cost);
    const steps = this.steps;
    for (let k = 0, count = steps.length; k < count; k++) if (!steps[k].update()) return false;
    return true;
  }

  /** Adds to each variable's merit what its width costs through the errors of the forms that have a sensitivity. */
  traceErrors(merits: Vector): void {
    const steps = this.steps;
    this.meter.charge(0.5 * this.cost);
    for (let k = steps.length - 1; k >= 0; k--) {
      const step = steps[k];
      const sensitivity = step.sensitivity;
      step.sensitivity = 0;
      if (sensitivity !== 0) step.traceError(sensitivity, merits);
    }
  }

  /** The value of variable j at ε. Approximate. */
  place(j: i32, epsilon: f64): f64 {
    return this.centres[j] + this.radii[j] * epsilon;
  }
}
