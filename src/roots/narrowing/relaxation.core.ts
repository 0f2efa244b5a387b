// The linear relaxation that `solve` has, with no objective: the box is narrowed to the hull of a polytope that holds
// its solutions.
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Polytope } from '../../optimize/constraints/polytope.core.ts';
import type { System } from '../system/system.core.ts';
import type { RowGroup } from './propagator.core.ts';
import { NarrowingTest } from './test.core.ts';

/** Most systems end sooner than the polytope could be built, and a first hull found: in this many operations, and n³. */
const FIRST_EFFORT: f64 = 2e5;

export class SystemRelaxation extends NarrowingTest {
  /** `build` gives the polytope of the rows, or null if there are too many. */
  constructor(
    private readonly system: System,
    private readonly allRows: RowGroup,
    private readonly build: Callback,
  ) {
    super('linear-relaxation', FIRST_EFFORT + f64(system.domain.n) ** 3);
  }

  override narrow(box: Box): boolean {
    const polytope = this.build.built<Polytope | null>();
    if (polytope === null) return true;
    // The forms rest on the slots, which other tests have left holding on other boxes.
    this.system.box.copyFrom(box);
    if (!this.allRows.sweep(this.system.meter) || !box.intersect(this.system.box)) return false;
    this.system.meter.ledger.contractions++;
    return polytope.bound(box, Infinity) < Infinity && polytope.narrowToHull(box);
  }
}
