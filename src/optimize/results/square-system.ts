// Interval Newton for JavaScript's rare proofs. The core frees nothing, so one of these serves many steps.
import type { Bounds } from '../../interval/bounds.ts';
import type { Core } from '../../kernel/core/core.ts';
import type { Box, IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import type { Gap } from '../../numerics/boxes/gap.core.ts';
import { readSides, writeSides } from '../../numerics/boxes/starting-box.ts';
import type { DefinitenessTest } from '../../numerics/linear-algebra/positive-definite.core.ts';
import type { GaussSeidel } from '../../numerics/newton/gauss-seidel.core.ts';
import { Step } from '../../numerics/newton/step.ts';

type Matrix = readonly (readonly Bounds[])[];

/** For systems of up to `size` equations. */
export class SquareSystem {
  private readonly matrix: IntervalMatrix;
  private readonly residual: Box;
  private readonly box: Box;
  private readonly centre: Float64Array;
  private readonly places: Int32Array;
  private readonly newton: GaussSeidel;
  private readonly definiteness: DefinitenessTest;

  constructor(core: Core, size: number) {
    this.matrix = core.create<typeof IntervalMatrix>('IntervalMatrix', size);
    this.residual = core.create<typeof Box>('Box', size);
    this.box = core.create<typeof Box>('Box', size);
    this.centre = core.doubles(new Float64Array(size));
    this.places = core.integers([...this.centre.keys()]);
    this.newton = core.create<typeof GaussSeidel>('GaussSeidel', size, core.create<typeof Gap>('Gap'));
    this.definiteness = core.create<typeof DefinitenessTest>('DefinitenessTest', size);
  }

  /** The part of the box that holds its one zero; undefined unless the step proves that there is exactly one. */
  isolate(
    jacobian: Matrix,
    centre: readonly number[],
    residual: readonly Bounds[],
    box: readonly Bounds[],
  ): Bounds[] | undefined {
    this.load(jacobian);
    this.centre.set(centre);
    writeSides(this.residual, residual);
    writeSides(this.box, box);
    const isProved =
      this.newton.prepare(this.matrix, this.places, box.length) &&
      this.newton.step(this.centre, this.residual, this.box) === Step.unique;
    return isProved ? readSides(this.box).slice(0, box.length) : undefined;
  }

  isPositiveDefinite(matrix: Matrix): boolean {
    this.load(matrix);
    return this.definiteness.holdsFor(this.matrix, this.places, matrix.length);
  }

  private load(matrix: Matrix): void {
    for (const [i, entries] of matrix.entries()) {
      this.matrix.row(i).fill(0, 0);
      writeSides(this.matrix.row(i), entries);
    }
  }
}
