import { Regularity } from '../../interval/regularity.ts';
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';

export const OBJECTIVE_ROW: i32 = 0;

export enum Feasibility {
  refuted = 0,
  /** The kernel's rounding leaves it open. */
  open = 1,
  proved = 2,
}

/** The compiled objective and constraints of a task, as rows: row 0 is the objective, and row i the i-th constraint. */
export class Constraints {
  /** Where each row's value may lie. `eqTol` may stand for a decimal, so boxes are judged by one double more... */
  readonly allowed: Box;
  /** ...and points by one double less. */
  readonly proved: Box;
  /** What the last pass left of its box, if that was a sweep of propagation. */
  private readonly swept: Box;
  private isSwept: boolean = false;
  private regularity: Regularity = Regularity.unknown;
  hasEqualities: boolean = false;
  /** Whether some equality has no band, so that hardly any double meets it. */
  hasExactRows: boolean = false;

  constructor(
    readonly rowCount: i32,
    private readonly box: Box,
    private readonly forward: Pass,
    private readonly backward: Pass,
    readonly derivatives: Pass,
    private readonly meter: Meter,
  ) {
    this.allowed = new Box(rowCount);
    this.proved = new Box(rowCount);
    this.swept = new Box(box.n);
  }

  /** The rows' enclosures after `enclose`. */
  get values(): Box {
    return this.forward.values;
  }

  /** Of `enclose`, in units of one interval operation. */
  get cost(): f64 {
    return this.forward.cost;
  }

  enclose(box: Box): Regularity {
    this.box.copyFrom(box);
    return this.run();
  }

  encloseAt(point: Vector): Regularity {
    this.box.setToPoint(point);
    return this.run();
  }

  /** The rows' derivatives where they were last enclosed. They mean something only if the rows were smooth there. */
  jacobian(): Pass {
    const pass = this.derivatives;
    this.meter.ledger.gradient++;
    if (pass.run(this.meter) === Regularity.nowhereDefined) pass.values.fill(-Infinity, Infinity);
    return pass;
  }

  /**
   * One sweep of forward–backward propagation. It keeps every point at which all rows are defined, the constraints hold
   * and the objective is at most the cut-off, and leaves the kernel's slots enclosing the nodes at those points.
   */
  propagate(box: Box, cutoff: f64): boolean {
    if (this.enclose(box) === Regularity.nowhereDefined || this.values.lo(OBJECTIVE_ROW) > cutoff) return false;
    const targets = this.backward.values;
    targets.copyFrom(this.allowed);
    targets.setHi(OBJECTIVE_ROW, cutoff);
    this.meter.ledger.contractions++;
    if (this.backward.run(this.meter) === Regularity.nowhereDefined || !box.intersect(this.box)) return false;
    this.swept.copyFrom(box);
    this.isSwept = true;
    return true;
  }

  /** Whether the slots, and `values`, are still those of the sweep that left this very box. */
  hasJustPropagated(box: Box): boolean {
    return this.isSwept && this.swept.equals(box);
  }

  /** Whether every constraint holds with room to spare on an open set around the box, so that none can stop a descent. */
  areInactiveOn(box: Box): boolean {
    if (!this.hasJustPropagated(box)) this.enclose(box);
    if (this.regularity !== Regularity.smooth) return false;
    const values = this.values;
    const proved = this.proved;
    for (let row = 1; row < this.rowCount; row++) {
      const clearsLower = proved.lo(row) === -Infinity || values.lo(row) > proved.lo(row);
      if (!(clearsLower && values.hi(row) < proved.hi(row))) return false;
    }
    return true;
  }

  feasibilityAt(point: Vector): Feasibility {
    const regularity = this.encloseAt(point);
    if (regularity === Regularity.nowhereDefined) return Feasibility.refuted;
    const values = this.values;
    const proved = this.proved;
    let isProved = regularity >= Regularity.defined;
    for (let row = 1; row < this.rowCount; row++) {
      if (values.lo(row) > proved.hi(row) || values.hi(row) < proved.lo(row)) return Feasibility.refuted;
      if (!(values.lo(row) >= proved.lo(row) && values.hi(row) <= proved.hi(row))) isProved = false;
    }
    return isProved ? Feasibility.proved : Feasibility.open;
  }

  private run(): Regularity {
    this.meter.ledger.f++;
    this.isSwept = false;
    this.regularity = this.forward.run(this.meter);
    return this.regularity;
  }
}
