// The interval Newton step of Hansen and Sengupta (Tapamo Kahou 2.5.5): precondition, then one Gauss–Seidel sweep.
import { holdsZero, negative } from '../arithmetic/interval-pairs.core.ts';
import { type Indices, total, type Vector } from '../arithmetic/pairs.core.ts';
import type { Box, IntervalMatrix } from '../boxes/box.core.ts';
import type { Gap } from '../boxes/gap.core.ts';
import { SideSolutions } from '../boxes/side-solutions.core.ts';
import { MidRadVector } from '../linear-algebra/mid-rad.core.ts';
import { endsOf, NewtonOperator } from './linearization.core.ts';
import { Step } from './step.ts';

export class GaussSeidel extends NewtonOperator {
  private readonly row: MidRadVector;
  private readonly solutions: SideSolutions = new SideSolutions();

  /** `gap` is told of the slices that extended division proves free of zeros. */
  constructor(
    n: i32,
    private readonly gap: Gap,
  ) {
    super(n);
    this.row = new MidRadVector(n + 1);
  }

  /** J may hold singular matrices. */
  override prepare(jacobian: IntervalMatrix, free: Indices, count: i32): boolean {
    if (!this.system.setJacobian(jacobian, free, count)) return false;
    this.system.choosePreconditioner();
    return true;
  }

  override step(centre: Vector, residual: Box, box: Box): Step {
    const system = this.system;
    const row = this.row;
    if (!system.setCentre(centre, residual, box)) return Step.narrowed;
    let isInterior = true;
    for (let k = 0; k < system.count; k++) {
      // The row says: pivot·(xᵢ − cᵢ) + rest = 0.
      const i = system.free[k];
      system.precondition(k, 0, system.n + 1, row);
      const pivot = row.at(i);
      row.put(i, f64x2.splat(0));
      const rest = row.dot(system.n + 1, system.offsets);
      const hasOverflowed = !Number.isFinite(total(rest) + total(pivot));
      if (hasOverflowed || (holdsZero(endsOf(rest)) && holdsZero(endsOf(pivot)))) {
        isInterior = false;
        continue;
      }
      this.solutions.divide(negative(endsOf(rest)), endsOf(pivot));
      if (!this.solutions.narrow(box, i, centre[i], this.gap)) return Step.empty;
      if (!this.solutions.wereInterior) isInterior = false;
      system.offsets.encloseOffset(i, box, centre);
    }
    return isInterior ? Step.unique : Step.narrowed;
  }
}
