import { Regularity } from '../../interval/regularity.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import type { System } from './system.core.ts';

/** Where on a box some constraints are proved to be met. */
export enum Met {
  nowhere = 0,
  open = 1,
  everywhere = 2,
}

/** The constraints outside a system's square part: its inequalities, and any other equations. */
export class Conditions {
  /** `allowed` says where the value of each may lie. */
  constructor(
    private readonly system: System,
    private readonly values: Pass,
    private readonly allowed: Box,
  ) {}

  judge(box: Box): Met {
    const allowed = this.allowed;
    if (allowed.n === 0) return Met.everywhere;
    this.system.box.copyFrom(box);
    this.system.meter.ledger.f++;
    const regularity = this.values.run(this.system.meter);
    if (regularity === Regularity.nowhereDefined) return Met.nowhere;
    const values = this.values.values;
    // An enclosure says nothing of the points at which a formula is undefined, and those are no solutions.
    let isProved = regularity >= Regularity.defined;
    for (let row = 0; row < allowed.n; row++) {
      if (values.lo(row) > allowed.hi(row) || values.hi(row) < allowed.lo(row)) return Met.nowhere;
      if (!(values.lo(row) >= allowed.lo(row) && values.hi(row) <= allowed.hi(row))) isProved = false;
    }
    return isProved ? Met.everywhere : Met.open;
  }
}
