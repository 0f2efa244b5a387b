import type { Arena } from '../../kernel/arena.ts';
import { type ForwardPass, Kernel } from '../../kernel/kernel.ts';
import type { RangeTable } from '../../kernel/range-table.ts';
import { memoized } from '../../kernel/recent.ts';
import { gradient, hessian } from '../../model/derivatives.ts';
import type { Node } from '../../model/graph.ts';
import { asBox, linkedPass, type MatrixPass, once } from '../../search/linked-pass.ts';
import type { ObjectivePasses, SamplePasses } from './evaluator.core.ts';
import type { Task } from './task.ts';

/** Past these sizes a Hessian costs more to build and to use than it can save. */
const MAX_HESSIAN_TERMS = 300_000;
const MAX_HESSIAN_VARIABLES = 1000;

/** The derivatives of a task's objective. The ranks of a simulation share their tasks, and so derive them once. */
const derivativesOf = memoized(({ graph, objective, domain }: Task) => ({
  gradient: once(() => gradient(graph, objective, domain.n)),
  hessian: once(() => (domain.n <= MAX_HESSIAN_VARIABLES ? hessian(graph, objective, MAX_HESSIAN_TERMS) : undefined)),
}));

/** A task's objective in the kernel. Each pass is compiled when it is first needed. */
export class CompiledObjective {
  readonly passes: ObjectivePasses;
  private compiled: Compiled;

  constructor(
    private readonly task: Task,
    private readonly arena: Arena,
  ) {
    const { core } = arena;
    const derivatives = derivativesOf(task);
    const compileHessian = (): MatrixPass | undefined => {
      const entries = derivatives.hessian();
      const { kernel, value, slopes } = this.compiled;
      return (
        entries && {
          ...kernel.forward(
            entries.map(({ node }) => node),
            value(),
            slopes(),
          ),
          entries,
        }
      );
    };
    this.compiled = this.compile();
    this.passes = core.create<typeof ObjectivePasses>(
      'ObjectivePasses',
      asBox(core, this.kernel.box),
      linkedPass(core, () => this.compiled.value()),
      linkedPass(core, () => this.compiled.slopes()),
      linkedPass(core, compileHessian),
      linkedPass(core, () => this.kernel.backward([task.objective])),
      linkedPass(core, () => this.kernel.backward(derivatives.gradient())),
      core.callback(() => {
        const { kernel, value, slopes } = this.compile();
        return core.create<typeof SamplePasses>(
          'SamplePasses',
          asBox(core, kernel.box),
          linkedPass(core, value),
          linkedPass(core, slopes),
        );
      }),
    );
  }

  get kernel(): Kernel {
    return this.compiled.kernel;
  }

  /** Only between boxes: the slots of the new kernel are empty. */
  useTables(tables: ReadonlyMap<Node, RangeTable>): void {
    this.compiled = this.compile(tables);
    this.passes.replaceKernel(asBox(this.arena.core, this.kernel.box));
  }

  private compile(tables?: ReadonlyMap<Node, RangeTable>): Compiled {
    const { task, arena } = this;
    const kernel = new Kernel(task.graph, task.domain.outer, { arena, tables, chainFrom: task.objective });
    const value = once(() => kernel.forward([task.objective]));
    return { kernel, value, slopes: once(() => kernel.forward(derivativesOf(task).gradient(), value())) };
  }
}

interface Compiled {
  readonly kernel: Kernel;
  readonly value: () => ForwardPass;
  readonly slopes: () => ForwardPass;
}
