import { Regularity } from '../../interval/regularity.ts';
import { greater } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import type { AffineForms } from './affine-forms.core.ts';
import type { Form } from './form.core.ts';
import type { SumBound } from './sum-bound.core.ts';

/** The operations between a sum and the objective, as in the logarithm of a sum of squares. */
export class Wrapper {
  constructor(
    private readonly box: Box,
    private readonly pass: Pass,
  ) {}

  /** A lower bound of the objective where the sum lies between two numbers; +∞ if it is nowhere defined there. */
  leastOn(lo: f64, hi: f64, forms: AffineForms): f64 {
    this.box.set(0, lo, hi);
    return this.pass.run(forms.meter) === Regularity.nowhereDefined ? Infinity : this.pass.values.lo(0);
  }
}

/** The objective as a sum of terms with affine forms, or as a function of such a sum. relax.ts builds it. */
export class ObjectiveRelaxation {
  constructor(
    readonly forms: AffineForms,
    readonly sum: SumBound,
    readonly objectiveForm: Form,
    private readonly sumForm: Form,
    private readonly wrapper: Wrapper | null,
  ) {}

  /** Needs the kernel's slots. Returns a lower bound of the objective on what is left of the box; +∞ if nothing is. */
  narrow(box: Box, cutoff: f64): f64 {
    if (!this.forms.compute(box)) return Infinity;
    const plain = this.objectiveForm.lo;
    if (plain > cutoff) return plain;
    const wrapper = this.wrapper;
    // Under a wrapper, the sum's limit is what propagating the cut-off has left of its range.
    const limit = wrapper === null ? cutoff : this.sumForm.hi;
    const bound = this.sum.apply(box, limit);
    if (bound > limit || bound === Infinity) return Infinity;
    return greater(plain, wrapper === null ? bound : wrapper.leastOn(bound, limit, this.forms));
  }
}
