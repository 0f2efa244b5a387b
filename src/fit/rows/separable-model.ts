/**
 * The weighted residuals as rᵢ(α, β) = Σ βⱼ·φᵢⱼ(α) + φᵢ(α), with the loop that encloses the φ and their derivatives at
 * every row. The unknowns are the parameters that are not fixed: first the nonlinear α, then the linear β.
 */
import { Regularity } from '../../interval/regularity.ts';
import type { Core } from '../../kernel/core/core.ts';
import type { Node } from '../../model/graph.ts';
import { viewsOf } from '../algebra/sums.ts';
import type { VectorList } from '../algebra/vectors.core.ts';
import { FormLoop, type Term } from './form-loop.ts';
import type { Parameter, Regression } from './regression.ts';
import type { TermLayout } from './row-loop.core.ts';
import { basisOf, linearParameters } from './separation.ts';

/** The highest derivative. */
export type Order = 0 | 1 | 2;

/** The enclosures of the terms up to some order. A row that is not proved smooth has infinite derivatives. */
export interface TermTable {
  readonly order: Order;
  readonly terms: readonly Term[];
  readonly list: VectorList;
  /** Views of the list. By term, then by row: lo, hi, lo, hi, ... */
  readonly ends: readonly Float64Array[];
}

/** A model that stands in for another in a bound, and has the same unknowns. */
export interface Variant {
  /** The parameters that are linear. */
  readonly linear: readonly number[];
  /** By form, in place of the residual's own. */
  readonly bases?: readonly (readonly Node[])[];
  /** If given, β counts from this point, which the owner may move within the bounds. The offset must be the residual there. */
  readonly anchor?: Float64Array;
  /** Columns of which only the range on a box counts. */
  readonly unexpanded?: readonly number[];
}

export class SeparableModel {
  /** The parameter that each unknown is. */
  readonly indices: readonly number[];
  readonly unknowns: readonly Parameter[];
  readonly nonlinearCount: number;
  /** Also the number of the offset's column. */
  readonly linearCount: number;
  readonly rowCount: number;
  /** The basis functions and the offset, then all first derivatives, then all second ones. */
  readonly terms: readonly Term[];
  /** How many terms there are up to each order. */
  readonly termCounts: readonly number[];
  /** The nonlinear unknowns on which each column depends. */
  readonly supports: readonly (readonly number[])[];
  /** By form. */
  readonly bases: readonly (readonly Node[])[];
  readonly anchor: Float64Array | undefined;
  readonly unexpanded: readonly number[];
  readonly core: Core;
  readonly layout: TermLayout;
  private readonly loops: FormLoop[];

  constructor(
    readonly regression: Regression,
    { linear, bases, anchor, unexpanded = [] }: Variant = { linear: linearParameters(regression) },
  ) {
    const { parameters, forms, arena, observationCount } = regression;
    const nonlinear = [...parameters.keys()].filter((i) => !parameters[i].isFixed && !linear.includes(i));
    this.indices = [...nonlinear, ...linear];
    this.unknowns = this.indices.map((i) => parameters[i]);
    [this.nonlinearCount, this.linearCount, this.rowCount] = [nonlinear.length, linear.length, observationCount];
    [this.anchor, this.unexpanded, this.core] = [anchor, unexpanded, arena.core];
    this.bases = bases ?? forms.map((form) => basisOf(form, linear));
    this.loops = forms.map((form, i) => new FormLoop(regression, form, this.bases[i], this.indices));

    const used = this.loops.map((loop) => loop.supports());
    this.supports = this.bases[0].map((_, column) =>
      [...nonlinear.keys()].filter(
        (k) => !unexpanded.includes(column) && used.some((supports) => supports[column].includes(k)),
      ),
    );
    const values = this.supports.map((_, column) => ({ column, first: -1, second: -1 }));
    const slopes = this.supports.flatMap((support, column) => support.map((first) => ({ column, first, second: -1 })));
    const curvatures = slopes.flatMap(({ column, first }) =>
      this.supports[column].filter((second) => second <= first).map((second) => ({ column, first, second })),
    );
    this.terms = [...values, ...slopes, ...curvatures];
    this.termCounts = [values.length, values.length + slopes.length, this.terms.length];
    const [columns, firsts, seconds] = (['column', 'first', 'second'] as const).map((key) =>
      this.core.integers(this.terms.map((term) => term[key])),
    );
    this.layout = this.core.create<typeof TermLayout>(
      'TermLayout',
      nonlinear.length,
      linear.length,
      this.rowCount,
      columns,
      firsts,
      seconds,
    );
  }

  get size(): number {
    return this.unknowns.length;
  }

  /** About what a search of it takes in the core's memory: its tables, Taylor models and linear systems. */
  get workingBytes(): number {
    return (
      Float64Array.BYTES_PER_ELEMENT *
      this.rowCount *
      (3 * this.termCounts[2] + 6 * this.termCounts[1] + 8 * this.size + 10)
    );
  }

  /** The parameters that are linear. */
  get linear(): number[] {
    return this.indices.slice(this.nonlinearCount);
  }

  /** The bounds, rounded outward: lo, hi, lo, hi, ... */
  domain(): Float64Array {
    return Float64Array.from(this.unknowns.flatMap(({ lower, upper }) => [lower.lo, upper.hi]));
  }

  newTable(order: Order): TermTable {
    const terms = this.terms.slice(0, this.termCounts[order]);
    // The core takes the rows two at a time.
    const list = this.core.create<typeof VectorList>('VectorList', terms.length, 2 * this.rowCount + 2);
    return { order, terms, list, ends: viewsOf(list, terms.length, 2 * this.rowCount) };
  }

  /**
   * Fills the table for the α of a box within the domain, and returns what is proved of the model there. The entries
   * hold wherever the model is defined; after `nowhereDefined` they are void.
   */
  enclose(box: Float64Array, { order, terms, list }: TermTable): Regularity {
    const { nonlinearCount, anchor } = this;
    this.regression.work.sweeps[order]++;
    let regularity = Regularity.smooth;
    let firstRow = 0;
    for (const loop of this.loops) {
      for (let k = 0; k < nonlinearCount; k++) loop.setUnknown(k, box[2 * k], box[2 * k + 1]);
      for (let j = 0; anchor && j < anchor.length; j++) loop.setUnknown(nonlinearCount + j, anchor[j], anchor[j]);
      regularity = Math.min(regularity, loop.run(terms, list, firstRow));
      if (regularity === Regularity.nowhereDefined) break;
      firstRow += loop.form.rows.length;
    }
    return regularity;
  }

  /** Its offset is the residual as the user wrote it, so terms that cancel in the formula do so before they are enclosed. */
  anchored(): SeparableModel {
    const { regression, linear } = this;
    const bases = regression.forms.map((form, f) => this.bases[f].with(-1, basisOf(form, [])[0]));
    return new SeparableModel(regression, { linear, bases, anchor: new Float64Array(linear.length) });
  }

  /** All parameters in their own order, from the unknowns. */
  pointOf(unknowns: ArrayLike<number>): number[] {
    const point = this.regression.parameters.map(({ lower }) => lower.hi);
    for (const [k, index] of this.indices.entries()) point[index] = unknowns[k];
    return point;
  }
}
