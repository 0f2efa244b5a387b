import { type Bounds, ENTIRE } from '../../interval/bounds.ts';
import { nextDown, nextUp } from '../../interval/rounding.ts';
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import type { Node } from '../../model/graph.ts';
import { writeSides } from '../../numerics/boxes/starting-box.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, compileJacobian, linkedPass, once } from '../../search/linked-pass.ts';
import type { Constraints } from './constraints.core.ts';
import { nodesOfRows, type Row, type Task } from './task.ts';

/** The objective and the constraints of a task in one kernel, as the rows of `Constraints`. */
export class CompiledRows {
  readonly kernel: Kernel;
  readonly nodes: readonly Node[];
  /** Where each row's value must lie at a point, for it to be proved feasible... */
  readonly proved: readonly Bounds[];
  /** ...and for it to be so with no band. */
  readonly exact: readonly Bounds[];
  readonly constraints: Constraints;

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
    this.constraints = this.compile(this.nodes);
    this.constraints.hasEqualities = task.constraints.some(({ relation }) => relation === 'zero');
    this.constraints.hasExactRows = task.constraints.some(({ isExact }) => isExact);
    const allowed = ranges(eqTol > 0 ? nextUp(eqTol) : 0, () => false);
    writeSides(this.constraints.allowed, allowed);
    writeSides(this.constraints.proved, this.proved);
  }

  /** The rows whose range is a single number, with 0 in the place of every other. */
  equalitiesAmong(ranges: readonly Bounds[]): Constraints {
    const zero = this.task.graph.number(0);
    return this.compile(this.nodes.map((node, row) => (ranges[row].lo === ranges[row].hi ? node : zero)));
  }

  private compile(nodes: readonly Node[]): Constraints {
    const { kernel } = this;
    const { core } = kernel.slots.arena;
    const forward = once(() => kernel.forward(nodes));
    return core.create<typeof Constraints>(
      'Constraints',
      nodes.length,
      asBox(core, kernel.box),
      linkedPass(core, forward),
      linkedPass(core, () => kernel.backward(nodes)),
      linkedPass(core, () => compileJacobian(kernel, nodes, forward())),
      this.meter,
    );
  }
}

function rangeOf({ relation, isExact }: Row, reach: number): Bounds {
  if (relation === 'atMostZero') return { lo: -Infinity, hi: 0 };
  return isExact ? { lo: 0, hi: 0 } : { lo: -reach, hi: reach };
}
