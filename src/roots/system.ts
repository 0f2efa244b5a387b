import { type BackwardPass, type ForwardPass, Kernel } from '../kernel/kernel.ts';
import { sparseGradient } from '../model/derivatives.ts';
import { Graph, type Node } from '../model/graph.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { Regularity } from '../model/regularity.ts';
import { copyFormulas } from '../model/traversal.ts';
import { Domain, facesOf } from '../numerics/boxes/domain.ts';
import type { Pattern } from '../numerics/linear-algebra/pattern.ts';
import { intersectBoxes } from '../optimize/context/evaluator.ts';
import type { Counters } from '../search/search.ts';

/** How far beyond the starting box a proof may reach, relative to the size of its bounds. */
const REACH = 1e-5;

/** A square system f(x) = 0, compiled. Intervals are pairs of lo, hi. */
export class System {
  readonly graph: Graph = new Graph();
  readonly equations: readonly Node[];
  readonly domain: Domain;
  /** Every box must lie in this one. It is a little wider than the domain, so that a root on a face can be isolated. */
  readonly reach: Float64Array;
  readonly pattern: Pattern;
  private readonly counters: Counters;
  private readonly kernel: Kernel;
  private readonly values: ForwardPass;
  private readonly derivatives: ForwardPass;
  private inverse: BackwardPass | undefined;
  private regularity: Regularity = Regularity.unknown;

  constructor(problem: Problem, counters: Counters) {
    requireSquare(problem);
    const { graph } = this;
    const bodies = problem.constraints.map(({ body }) => body);
    this.equations = copyFormulas(problem.graph, bodies, graph);
    this.domain = new Domain(problem.variables.map((variable) => facesOf(problem.graph, variable)));
    this.counters = counters;
    const bounds = this.domain.bounds.map(({ lo, hi }) => ({
      lo: lo - REACH * (1 + Math.abs(lo)),
      hi: hi + REACH * (1 + Math.abs(hi)),
    }));
    this.reach = Float64Array.from(bounds.flatMap(({ lo, hi }) => [lo, hi]));
    const entries = this.equations.flatMap((equation, row) =>
      Array.from(sparseGradient(graph, equation), ([column, node]) => ({ row, column, node })),
    );
    this.pattern = {
      n: this.domain.n,
      rows: Int32Array.from(entries, ({ row }) => row),
      columns: Int32Array.from(entries, ({ column }) => column),
    };
    this.kernel = new Kernel(graph, bounds);
    this.values = this.kernel.forward(this.equations);
    this.derivatives = this.kernel.forward(
      entries.map(({ node }) => node),
      this.values,
    );
  }

  /** Encloses f on a box. False if it is nowhere defined there, or one of its components is nowhere zero. */
  focus(box: Float64Array): boolean {
    this.kernel.load(box);
    const results = this.evaluate();
    if (!results) return false;
    for (let i = 0; i < results.length; i += 2) if (results[i] > 0 || results[i + 1] < 0) return false;
    return true;
  }

  /**
   * Right after `focus`: the Jacobian's entries on that box. Undefined unless f is smooth on all of it, for across a
   * pole, a kink or a hole in the domain no mean value theorem holds.
   */
  jacobian(): Float64Array | undefined {
    if (this.regularity !== Regularity.smooth) return undefined;
    this.counters.gradient++;
    return this.derivatives.run() === Regularity.nowhereDefined ? undefined : this.derivatives.results;
  }

  /** Right after `focus`: narrows that box by a backward sweep from f(x) = 0, smooth or not. False if nothing is left. */
  propagate(box: Float64Array): boolean {
    this.inverse ??= this.kernel.backward(this.equations);
    this.inverse.targets.fill(0);
    this.regularity = Regularity.unknown; // the slots no longer hold on the whole box
    this.counters.contractions++;
    return this.inverse.run() && intersectBoxes(box, this.kernel.box);
  }

  /** Encloses f at a point, until the next call. */
  residual(point: Float64Array): Float64Array | undefined {
    this.kernel.loadPoint(point);
    return this.evaluate();
  }

  private evaluate(): Float64Array | undefined {
    this.counters.f++;
    this.regularity = this.values.run();
    return this.regularity === Regularity.nowhereDefined ? undefined : this.values.results;
  }
}

function requireSquare({ name, variables, constraints }: Problem): void {
  const inequality = constraints.findIndex(({ relation }) => relation !== 'zero');
  if (inequality >= 0) {
    throw new InputError(`${name}: constraint ${inequality + 1} is an inequality, and roots takes only equations`);
  }
  if (constraints.length === variables.length && variables.length > 0) return;
  const count = (items: readonly unknown[], noun: string): string =>
    `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
  throw new InputError(
    `${name} has ${count(constraints, 'equation')} in ${count(variables, 'unknown')}; roots needs as many of each`,
  );
}
