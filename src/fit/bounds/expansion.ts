/** The Taylor models of a box as JavaScript sees them, and the tables from which they are made. */
import { Regularity } from '../../interval/regularity.ts';
import { viewsOf } from '../algebra/sums.ts';
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';
import type { TaylorRows } from './taylor-rows.core.ts';

export class Expansion {
  readonly rows: TaylorRows;
  readonly onBox: TermTable;
  readonly atCentre: TermTable;
  /** Views of the fields of `rows`. */
  readonly coefficients: Float64Array[];
  readonly errors: Float64Array[];
  readonly centre: Float64Array;
  readonly radii: Float64Array;
  /** The width of each unknown's bounds, or 1 if that is infinite. */
  readonly spans: readonly number[];

  constructor(private readonly model: SeparableModel) {
    const { core, layout, terms, linearCount, rowCount } = model;
    this.rows = core.create<typeof TaylorRows>('TaylorRows', layout);
    this.onBox = model.newTable(2);
    this.atCentre = model.newTable(1);
    this.coefficients = viewsOf(this.rows.coefficients, terms.length, rowCount);
    this.errors = viewsOf(this.rows.errors, linearCount + 1, rowCount);
    this.centre = this.rows.centre as Float64Array;
    this.radii = this.rows.radii as Float64Array;
    this.spans = model.unknowns
      .map(({ lower, upper }) => upper.hi - lower.lo)
      .map((span) => (Number.isFinite(span) ? span : 1));
  }

  /** `onBox` must hold the enclosures on this box, which lies in the core. */
  expand(box: Float64Array): void {
    const { rows, atCentre } = this;
    rows.placeIn(box);
    const isVoid = this.model.enclose(this.centre, atCentre) === Regularity.nowhereDefined;
    // Without a value at the centre, a column has only its range.
    for (const column of isVoid ? this.errors.keys() : this.model.unexpanded) atCentre.ends[column].fill(Number.NaN);
    rows.expand(atCentre.list, this.onBox.list);
  }
}
