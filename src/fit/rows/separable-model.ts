/**
 * The weighted residuals as rᵢ(α, β) = Σ βⱼ·φᵢⱼ(α) + φᵢ(α), with the loop that encloses the φ and their derivatives at
 * every row. The unknowns are the parameters that are not fixed: first the nonlinear α, then the linear β.
 */

import { Regularity } from '../../interval/regularity.ts';
import { type ForwardPass, Kernel } from '../../kernel/kernel.ts';
import { hessian, sparseGradient } from '../../model/derivatives.ts';
import type { Node } from '../../model/graph.ts';
import { variablesUnder } from '../../model/traversal.ts';
import type { Form, Parameter, Regression } from './regression.ts';
import { basisOf, linearParameters, withZerosFolded } from './separation.ts';

/** A basis function, or its derivative by α_first, or by α_first and α_second with second ≤ first. */
export interface Term {
  readonly column: number;
  /** −1 where there is none. */
  readonly first: number;
  readonly second: number;
}

/** The highest derivative. */
export type Order = 0 | 1 | 2;

/** The enclosures of the terms up to some order. A row that is not proved smooth has infinite derivatives. */
export interface TermTable {
  readonly order: Order;
  /** The doubles of a row. */
  readonly stride: number;
  /** Row by row: lo, hi, lo, hi, ... */
  readonly ends: Float64Array;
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
  private readonly loops: FormLoop[];

  constructor(
    readonly regression: Regression,
    linear: readonly number[] = linearParameters(regression),
    /**
     * If given, β counts from this point, which the owner may move within the bounds. The offset is then the residual
     * there, as the user wrote it, so terms that cancel in the formula do so before they are enclosed.
     */
    readonly anchor?: Float64Array,
  ) {
    const { parameters, forms } = regression;
    const nonlinear = [...parameters.keys()].filter((i) => !parameters[i].isFixed && !linear.includes(i));
    this.indices = [...nonlinear, ...linear];
    this.unknowns = this.indices.map((i) => parameters[i]);
    this.nonlinearCount = nonlinear.length;
    this.linearCount = linear.length;
    this.rowCount = regression.observationCount;
    this.bases = forms.map((form) =>
      anchor ? basisOf(form, linear).with(-1, basisOf(form, [])[0]) : basisOf(form, linear),
    );
    this.loops = forms.map((form, i) => new FormLoop(form, this.bases[i], this.indices, nonlinear.length, regression));
    this.supports = this.bases[0].map((_, column) =>
      [...nonlinear.keys()].filter((k) => this.loops.some((loop) => loop.supports[column].includes(k))),
    );
    const values = this.supports.map((_, column) => ({ column, first: -1, second: -1 }));
    const slopes = this.supports.flatMap((support, column) => support.map((first) => ({ column, first, second: -1 })));
    const curvatures = slopes.flatMap(({ column, first }) =>
      this.supports[column].filter((second) => second <= first).map((second) => ({ column, first, second })),
    );
    this.terms = [...values, ...slopes, ...curvatures];
    this.termCounts = [values.length, values.length + slopes.length, this.terms.length];
  }

  get size(): number {
    return this.unknowns.length;
  }

  /** The bounds, rounded outward: lo, hi, lo, hi, ... */
  domain(): Float64Array {
    return Float64Array.from(this.unknowns.flatMap(({ lower, upper }) => [lower.lo, upper.hi]));
  }

  newTable(order: Order): TermTable {
    const stride = 2 * this.termCounts[order];
    return { order, stride, ends: new Float64Array(stride * this.rowCount) };
  }

  /**
   * Fills the table for the α of a box within the domain, and returns what is proved of the model there. The entries
   * hold wherever the model is defined; after `nowhereDefined` they are void.
   */
  enclose(box: Float64Array, table: TermTable): Regularity {
    this.regression.sweeps[table.order]++;
    let regularity = Regularity.smooth;
    let offset = 0;
    for (const loop of this.loops) {
      for (let k = 0; k < this.nonlinearCount; k++) loop.setUnknown(k, box[2 * k], box[2 * k + 1]);
      for (const [j, beta] of this.anchor?.entries() ?? []) loop.setUnknown(this.nonlinearCount + j, beta, beta);
      regularity = Math.min(regularity, loop.run(this.terms, table, offset));
      if (regularity === Regularity.nowhereDefined) break;
      offset += table.stride * loop.form.rows.length;
    }
    return regularity;
  }

  /** The same model with an anchor. */
  anchored(): SeparableModel {
    return new SeparableModel(
      this.regression,
      this.indices.slice(this.nonlinearCount),
      new Float64Array(this.linearCount),
    );
  }

  /** All parameters in their own order, from the unknowns. */
  pointOf(unknowns: ArrayLike<number>): number[] {
    const point = this.regression.parameters.map(({ lower }) => lower.hi);
    for (const [k, index] of this.indices.entries()) point[index] = unknowns[k];
    return point;
  }
}

class FormLoop {
  readonly supports: number[][];
  private readonly kernel: Kernel;
  private readonly basis: Node[];
  /** The formulas before their zeros were folded, where that changed them: they have the true domain. */
  private readonly guard: ForwardPass | undefined;
  private readonly passes: (ForwardPass | undefined)[] = [];
  /** The form's variable for each unknown; −1 if it has none. */
  private readonly variables: number[];

  constructor(
    readonly form: Form,
    written: readonly Node[],
    indices: readonly number[],
    nonlinearCount: number,
    { arena }: Regression,
  ) {
    const { graph, domain, parameters, featureCount } = form;
    this.variables = indices.map((index) =>
      parameters.includes(index) ? featureCount + parameters.indexOf(index) : -1,
    );
    this.basis = withZerosFolded(graph, written);
    this.supports = this.basis.map((node) => {
      const used = variablesUnder(graph, [node]);
      return [...indices.keys()].filter((k) => k < nonlinearCount && used.includes(this.variables[k]));
    });
    this.kernel = new Kernel(graph, domain, { arena });
    this.kernel.load(Float64Array.from(domain.flatMap(({ lo, hi }) => [lo, hi])));
    const changed = written.filter((node, column) => node !== this.basis[column]);
    this.guard = changed.length > 0 ? this.kernel.forward(changed) : undefined;
  }

  setUnknown(k: number, lo: number, hi: number): void {
    if (this.variables[k] < 0) return;
    this.kernel.box[2 * this.variables[k]] = lo;
    this.kernel.box[2 * this.variables[k] + 1] = hi;
  }

  run(terms: readonly Term[], { order, stride, ends }: TermTable, offset: number): Regularity {
    const { guard, form } = this;
    const { features } = form;
    const input = this.kernel.box;
    const { run, results } = this.passOf(order, terms, stride / 2);
    const width = 2 * form.featureCount;
    let least = Regularity.smooth;
    for (let row = 0, at = offset; row < form.rows.length; row++, at += stride) {
      for (let f = 0; f < width; f++) input[f] = features[row * width + f];
      let regularity = run();
      if (regularity === Regularity.smooth || order === 0) for (let e = 0; e < stride; e++) ends[at + e] = results[e];
      else regularity = this.encloseValuesAlone(terms, ends.subarray(at, at + stride));
      const guarded = guard ? guard.run() : Regularity.smooth;
      if (guarded < Regularity.defined) regularity = Math.min(regularity, guarded);
      if (regularity === Regularity.nowhereDefined) return regularity;
      if (regularity < least) least = regularity;
    }
    return least;
  }

  private encloseValuesAlone(terms: readonly Term[], row: Float64Array): Regularity {
    const { run, results } = this.passOf(0, terms, this.basis.length);
    const regularity = run();
    for (let e = 0; e < row.length; e++) row[e] = e < results.length ? results[e] : e % 2 === 0 ? -Infinity : Infinity;
    return Math.min(regularity, Regularity.defined);
  }

  private passOf(order: Order, terms: readonly Term[], count: number): ForwardPass {
    this.passes[order] ??= this.kernel.forward(this.nodesOf(terms.slice(0, count), order));
    return this.passes[order];
  }

  private nodesOf(terms: readonly Term[], order: Order): Node[] {
    const { basis, variables } = this;
    const { graph } = this.form;
    const gradients = order > 0 ? basis.map((node) => sparseGradient(graph, node)) : [];
    const hessians = order > 1 ? basis.map((node) => hessian(graph, node, Infinity) ?? []) : [];
    return terms.map(({ column, first, second }) => {
      if (first < 0) return basis[column];
      if (second < 0) return gradients[column].get(variables[first]) ?? graph.number(0);
      // Unknowns and variables are in the same order, so this entry too is in the lower triangle.
      const entry = hessians[column].find((each) => each.row === variables[first] && each.column === variables[second]);
      return entry?.node ?? graph.number(0);
    });
  }
}
