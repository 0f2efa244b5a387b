// Far out, interval arithmetic meets ∞ − ∞ and ∞/∞ however small the box. JavaScript's expansions decide those.
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { NarrowingTest } from './test.core.ts';

/** A side that reaches beyond this stands for an unbounded one. */
export const FAR: f64 = 2 ** 40;
/** Expansions may spend this much, in units of one interval operation, and a share of all work. */
const OPENING_EFFORT: f64 = 5e7;
const SHARE: f64 = 0.1;

export class FarBoxes extends NarrowingTest {
  private readonly budget: Budget = new Budget(OPENING_EFFORT, Infinity);

  /** `rulesOut` charges its own work to the meter. */
  constructor(
    private readonly meter: Meter,
    private readonly rulesOut: Callback,
  ) {
    super('limits', 0);
  }

  isFar(box: Box): boolean {
    for (let i = 0; i < box.n; i++) if (box.magnitude(i) > FAR) return true;
    return false;
  }

  override narrow(box: Box): boolean {
    const effort = this.meter.effort;
    if (!this.isFar(box) || !this.budget.allows(SHARE * effort)) return true;
    const survives = this.rulesOut.callOn<Box>(box) === 0;
    this.budget.charge(this.meter.effort - effort);
    return survives;
  }
}
