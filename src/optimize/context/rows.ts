import { type Bounds, ENTIRE } from '../../interval/bounds.ts';
import { nextDown, nextUp } from '../../interval/rounding.ts';
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import type { Node } from '../../model/graph.ts';
import { writeSides } from '../../numerics/boxes/starting-box.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, compileJacobian, linkedPass, once } from '../../search/linked-pass.ts';
import type { Constraints } from './constraints.core.ts';
import type { Task } from './task.ts';

/** The objective and the constraints of a task in one kernel, as the rows of `Constraints`. */
export class CompiledRows {
  readonly kernel: Kernel;
  readonly nodes: readonly Node[];
  /** Where each row's value must lie at a point, for it to be proved feasible. */
  readonly proved: readonly Bounds[];
  readonly constraints: Constraints;

  constructor({ graph, objective, constraints, domain }: Task, eqTol: number, arena: Arena, meter: Meter) {
    const { core } = arena;
    const ranges = (reach: number): Bounds[] => [
      ENTIRE,
      ...constraints.map(({ relation }) =>
        relation === 'zero' ? { lo: -reach, hi: reach } : { lo: -Infinity, hi: 0 },
      ),
    ];
    const nodes = [objective, ...constraints.map(({ body }) => body)];
    const kernel = new Kernel(graph, domain.outer, { arena });
    const forward = once(() => kernel.forward(nodes));
    this.kernel = kernel;
    this.nodes = nodes;
    this.proved = ranges(eqTol > 0 ? nextDown(eqTol) : 0);
    this.constraints = core.create<typeof Constraints>(
      'Constraints',
      nodes.length,
      asBox(core, kernel.box),
      linkedPass(core, forward),
      linkedPass(core, () => kernel.backward(nodes)),
      linkedPass(core, () => compileJacobian(kernel, nodes, forward())),
      meter,
    );
    writeSides(this.constraints.allowed, ranges(eqTol > 0 ? nextUp(eqTol) : 0));
    writeSides(this.constraints.proved, this.proved);
  }
}
