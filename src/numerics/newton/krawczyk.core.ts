// Krawczyk's operator for g(x) = 0 (Ibraev 2.4.2 and 3.5): K = c − (Y·g(c) + (Y·J − I)·(X − c)).
import type { Indices, Vector } from '../arithmetic/pairs.core.ts';
import { above } from '../arithmetic/rounding-error.ts';
import type { Box, IntervalMatrix } from '../boxes/box.core.ts';
import { type MidRadVector, midRadMatrix } from '../linear-algebra/mid-rad.core.ts';
import { correctSide, endsOf, NewtonOperator } from './linearization.core.ts';
import { Step } from './step.ts';

export class Krawczyk extends NewtonOperator {
  /** The equations' rows of Y·J − I, each with Y·g(c) as one more column. */
  private readonly remainder: StaticArray<MidRadVector>;

  /** If `isComponentwise`, each side that is narrowed serves for the next (Ibraev, Algorithm 2.7), and no uniqueness is claimed. */
  constructor(
    n: i32,
    private readonly isComponentwise: boolean,
  ) {
    super(n);
    this.remainder = midRadMatrix(n, n + 1);
  }

  /** With a singular midpoint, K would be no narrower than the box. */
  override prepare(jacobian: IntervalMatrix, free: Indices, count: i32): boolean {
    const system = this.system;
    if (!system.setJacobian(jacobian, free, count) || !system.choosePreconditioner()) return false;
    for (let k = 0; k < count; k++) {
      const row = this.remainder[k];
      system.precondition(k, 0, system.n, row);
      const diagonal = row.mid(free[k]) - 1;
      row.put(free[k], f64x2(diagonal, above(row.radius(free[k]) + Number.EPSILON * Math.abs(diagonal))));
    }
    return true;
  }

  override step(centre: Vector, residual: Box, box: Box): Step {
    const system = this.system;
    const n = system.n;
    if (!system.setCentre(centre, residual, box)) return Step.narrowed;
    let isInterior = !this.isComponentwise;
    for (let k = 0; k < system.count; k++) {
      const i = system.free[k];
      const row = this.remainder[k];
      system.precondition(k, n, n + 1, row);
      const step = correctSide(box, i, centre[i], endsOf(row.dot(n + 1, system.offsets)));
      if (step === Step.empty) return step;
      if (step !== Step.unique) isInterior = false;
      if (this.isComponentwise) system.offsets.encloseOffset(i, box, centre);
    }
    return isInterior ? Step.unique : Step.narrowed;
  }
}
