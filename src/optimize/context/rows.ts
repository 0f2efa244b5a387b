import { type Bounds, ENTIRE } from '../../interval/bounds.ts';
import { nextDown, nextUp } from '../../interval/rounding.ts';
import type { Arena } from '../../kernel/arena.ts';
import { type ForwardPass, Kernel } from '../../kernel/kernel.ts';
import { memoized } from '../../kernel/recent.ts';
import { type HessianEntry, hessian } from '../../model/derivatives.ts';
import type { Node } from '../../model/graph.ts';
import { boxIn, writeSides } from '../../numerics/boxes/starting-box.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, compileJacobian, linkedPass, type MatrixPass, once } from '../../search/linked-pass.ts';
import type { Constraints } from './constraints.core.ts';
import type { SmoothRows } from './smooth-rows.core.ts';
import { nodesOfRows, type Row, type Task } from './task.ts';

/** Each takes some microseconds to derive. Without the Hessians, the local method takes differences. */
const MAX_HESSIAN_TERMS = 30_000;

/** The entries of every row's Hessian, each with the number of its row. */
const hessiansOf = memoized((task: Task): (HessianEntry & { owner: number })[] | undefined => {
  const entries: (HessianEntry & { owner: number })[] = [];
  const sizeBefore = task.graph.size;
  for (const [owner, node] of nodesOfRows(task).entries()) {
    const own = hessian(task.graph, node, MAX_HESSIAN_TERMS - (task.graph.size - sizeBefore));
    if (!own) return undefined;
    for (const entry of own) entries.push({ ...entry, owner });
  }
  return entries;
});

interface RowPasses {
  readonly nodes: readonly Node[];
  readonly forward: () => ForwardPass;
  readonly jacobian: () => MatrixPass;
}

/** The objective and the constraints of a task in one kernel, as the rows of `Constraints`. */
export class CompiledRows {
  readonly kernel: Kernel;
  readonly nodes: readonly Node[];
  /** Where each row's value must lie at a point, for it to be proved feasible... */
  readonly proved: readonly Bounds[];
  /** ...and for it to be so with no band. */
  readonly exact: readonly Bounds[];
  readonly constraints: Constraints;
  private readonly passes: RowPasses;

  constructor(
    private readonly task: Task,
    eqTol: number,
    arena: Arena,
    private readonly meter: Meter,
  ) {
    const ranges = (reach: number, isExempt: (row: Row) => boolean | undefined): Bounds[] => [
      ENTIRE,
      ...task.constraints.map((row) => (isExempt(row) ? ENTIRE : rangeOf(row, reach))),
    ];
    this.kernel = new Kernel(task.graph, task.domain.outer, { arena });
    this.nodes = nodesOfRows(task);
    this.proved = ranges(eqTol > 0 ? nextDown(eqTol) : 0, ({ isImplied }) => isImplied);
    this.exact = ranges(0, ({ isImplied }) => isImplied);
    this.passes = this.passesOf(this.nodes);
    this.constraints = this.link(this.passes);
    this.constraints.hasEqualities = task.constraints.some(({ relation }) => relation === 'zero');
    this.constraints.hasExactRows = task.constraints.some(({ isExact }) => isExact);
    const allowed = ranges(eqTol > 0 ? nextUp(eqTol) : 0, () => false);
    writeSides(this.constraints.allowed, allowed);
    writeSides(this.constraints.proved, this.proved);
  }

  /** The rows whose range is a single number, with 0 in the place of every other. */
  equalitiesAmong(ranges: readonly Bounds[]): Constraints {
    const zero = this.task.graph.number(0);
    return this.link(this.passesOf(this.nodes.map((node, row) => (ranges[row].lo === ranges[row].hi ? node : zero))));
  }

  /** The same rows in plain doubles, with their Hessians. */
  smoothRows(): SmoothRows {
    const { kernel, task } = this;
    const { core } = kernel.slots.arena;
    const compileHessians = (): MatrixPass | undefined => {
      const entries = hessiansOf(task);
      if (!entries) return undefined;
      rows.owners = core.integers(entries.map(({ owner }) => owner));
      const results = entries.map(({ node }) => node);
      return { ...kernel.forward(results, this.passes.forward(), this.passes.jacobian()), entries };
    };
    const rows: SmoothRows = core.create<typeof SmoothRows>(
      'SmoothRows',
      this.constraints,
      boxIn(core, task.domain.outer),
      linkedPass(core, compileHessians),
      this.meter,
    );
    return rows;
  }

  private passesOf(nodes: readonly Node[]): RowPasses {
    const forward = once(() => this.kernel.forward(nodes));
    return { nodes, forward, jacobian: once(() => compileJacobian(this.kernel, nodes, forward())) };
  }

  private link({ nodes, forward, jacobian }: RowPasses): Constraints {
    const { kernel } = this;
    const { core } = kernel.slots.arena;
    return core.create<typeof Constraints>(
      'Constraints',
      nodes.length,
      asBox(core, kernel.box),
      linkedPass(core, forward),
      linkedPass(core, () => kernel.backward(nodes)),
      linkedPass(core, jacobian),
      this.meter,
    );
  }
}

function rangeOf({ relation, isExact }: Row, reach: number): Bounds {
  if (relation === 'atMostZero') return { lo: -Infinity, hi: 0 };
  return isExact ? { lo: 0, hi: 0 } : { lo: -reach, hi: reach };
}
