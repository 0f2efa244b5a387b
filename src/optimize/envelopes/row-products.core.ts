// The product of an inequality with the distance of a column from one of its bounds (Sherali and Adams 1990).
import { negative, product } from '../../numerics/arithmetic/interval-pairs.core.ts';
import type { Indices, Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { type Cuts, Separator } from './cuts.core.ts';
import { endOf, putEnclosed } from './terms.core.ts';

const AT_LOWER: i32 = 0;
const AT_UPPER: i32 = 1;

/** From Σ aₖ·cₖ ≤ 0 follow (x − lo)·Σ aₖ·cₖ ≤ 0 and (hi − x)·Σ aₖ·cₖ ≤ 0. Each x·cₖ is a column. */
export class RowProduct extends Separator {
  constructor(
    private readonly factor: i32,
    private readonly columns: Indices,
    private readonly weights: Box,
    private readonly products: Indices,
  ) {
    super();
  }

  override separate(cuts: Cuts, point: Vector): void {
    let row: f64 = 0;
    let multiple: f64 = 0;
    for (let k = 0; k < this.columns.length; k++) {
      row += this.weights.lo(k) * point[this.columns[k]];
      multiple += this.weights.lo(k) * point[this.products[k]];
    }
    if (multiple > cuts.ranges.lo(this.factor) * row) this.write(cuts, AT_LOWER, 0);
    if (multiple < cuts.ranges.hi(this.factor) * row) this.write(cuts, AT_UPPER, 0);
  }

  override write(cuts: Cuts, end: i32, _at: f64): void {
    const bound = endOf(cuts.ranges, this.factor, end);
    if (!(Number.isFinite(bound) && cuts.program.hasRoomFor(2 * this.columns.length))) return;
    for (let k = 0; k < this.columns.length; k++) {
      const weight = end === AT_LOWER ? this.weights.side(k) : negative(this.weights.side(k));
      putEnclosed(cuts, this.products[k], negative(weight));
      if (bound !== 0) putEnclosed(cuts, this.columns[k], product(weight, f64x2.splat(bound)));
    }
    cuts.finish(this, end, 0, 0);
  }
}
