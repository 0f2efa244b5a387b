/** The basis functions of one form, compiled, and the core's loop over its rows. */
import type { Regularity } from '../../interval/regularity.ts';
import type { Core } from '../../kernel/core/core.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { type HessianEntry, hessian, sparseGradient } from '../../model/derivatives.ts';
import type { Node } from '../../model/graph.ts';
import { variablesUnder } from '../../model/traversal.ts';
import type { VectorList } from '../algebra/vectors.core.ts';
import type { Form, Regression } from './regression.ts';
import type { RowLoop, RowPass } from './row-loop.core.ts';
import { withZerosFolded } from './separation.ts';

/** A basis function, or its derivative by α_first, or by α_first and α_second with second ≤ first. */
export interface Term {
  readonly column: number;
  /** −1 where there is none. */
  readonly first: number;
  readonly second: number;
}

/** For the bounds that are made of a term at a row, in units of one interval operation. */
const EFFORT_PER_TERM = 4;

export class FormLoop {
  private readonly core: Core;
  private readonly kernel: Kernel;
  private readonly basis: Node[];
  private readonly loop: RowLoop;
  /** By the number of their terms. */
  private readonly passes: Map<number, { pass: RowPass; cost: number }> = new Map();
  /** The form's variable for each unknown; −1 if it has none. */
  private readonly variables: number[];

  /** `indices` are the parameters that the unknowns are. */
  constructor(
    private readonly regression: Regression,
    readonly form: Form,
    written: readonly Node[],
    indices: readonly number[],
  ) {
    const { graph, domain, features, featureCount, rows } = form;
    this.core = regression.arena.core;
    this.variables = indices.map((index) => variableOf(form, index));
    this.basis = withZerosFolded(graph, written);
    this.kernel = new Kernel(graph, domain, { arena: regression.arena });
    this.kernel.load(Float64Array.from(domain.flatMap(({ lo, hi }) => [lo, hi])));
    const changed = written.filter((node, column) => node !== this.basis[column]);
    const guard = changed.length > 0 ? this.compile(changed).pass : null;
    const values = this.compile(this.basis);
    this.passes.set(this.basis.length, values);
    this.loop = this.core.create<typeof RowLoop>(
      'RowLoop',
      this.kernel.box,
      features,
      featureCount,
      rows.length,
      values.pass,
      guard,
    );
  }

  /** The unknowns on which each column depends. */
  supports(): number[][] {
    return this.basis.map((node) => {
      const used = variablesUnder(this.form.graph, [node]);
      return [...this.variables.keys()].filter((k) => used.includes(this.variables[k]));
    });
  }

  setUnknown(k: number, lo: number, hi: number): void {
    if (this.variables[k] < 0) return;
    this.kernel.box[2 * this.variables[k]] = lo;
    this.kernel.box[2 * this.variables[k] + 1] = hi;
  }

  /** The table has a vector for each of the terms. */
  run(terms: readonly Term[], table: VectorList, firstRow: number): Regularity {
    const compiled = this.passes.get(terms.length) ?? this.compile(this.nodesOf(terms));
    this.passes.set(terms.length, compiled);
    this.regression.work.effort += this.form.rows.length * (compiled.cost + EFFORT_PER_TERM * terms.length);
    return this.loop.run(compiled.pass, table, firstRow);
  }

  private compile(nodes: readonly Node[]): { pass: RowPass; cost: number } {
    const { run, results, cost } = this.kernel.forward(nodes);
    return { pass: this.core.create<typeof RowPass>('RowPass', this.core.link(run), results), cost };
  }

  private nodesOf(terms: readonly Term[]): Node[] {
    const { basis, variables } = this;
    const { graph } = this.form;
    const gradients = basis.map((node) => sparseGradient(graph, node));
    const hessians = terms.some(({ second }) => second >= 0)
      ? basis.map((node) => hessian(graph, node, Infinity) as HessianEntry[])
      : [];
    return terms.map(({ column, first, second }) => {
      if (first < 0) return basis[column];
      if (second < 0) return gradients[column].get(variables[first]) ?? graph.number(0);
      // Unknowns and variables are in the same order, so this entry too is in the lower triangle.
      const entry = hessians[column].find((each) => each.row === variables[first] && each.column === variables[second]);
      return entry?.node ?? graph.number(0);
    });
  }
}

/** The variable of a form's graph that a parameter is; −1 if the form does not use it. */
export function variableOf({ parameters, featureCount }: Form, parameter: number): number {
  return parameters.includes(parameter) ? featureCount + parameters.indexOf(parameter) : -1;
}
