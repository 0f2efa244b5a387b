import type { Arena } from '../../kernel/arena.ts';
import { type BackwardPass, type ForwardPass, Kernel } from '../../kernel/kernel.ts';
import type { RangeTable } from '../../kernel/range-table.ts';
import { gradient, hessian } from '../../model/derivatives.ts';
import type { Node } from '../../model/graph.ts';
import type { Task } from './task.ts';

/** Past these sizes a Hessian costs more to build and to use than it can save. */
const MAX_HESSIAN_TERMS = 300_000;
const MAX_HESSIAN_VARIABLES = 1000;

export interface HessianPass extends ForwardPass {
  /** The row and the column of each result, in the lower triangle. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** The passes of a task's objective, each compiled when it is first needed. */
export class Passes {
  readonly kernel: Kernel;
  private readonly task: Task;
  private valuePass: ForwardPass | undefined;
  private gradientPass: ForwardPass | undefined;
  private hessianPass: HessianPass | null | undefined;
  private valueInverse: BackwardPass | undefined;
  private gradientInverse: BackwardPass | undefined;
  private slopes: Node[] | undefined;

  constructor(task: Task, arena: Arena, tables?: ReadonlyMap<Node, RangeTable>) {
    this.task = task;
    this.kernel = new Kernel(task.graph, task.domain.bounds, { arena, tables });
  }

  get value(): ForwardPass {
    this.valuePass ??= this.kernel.forward([this.task.objective]);
    return this.valuePass;
  }

  /** Runs after `value`. */
  get gradient(): ForwardPass {
    this.gradientPass ??= this.kernel.forward(this.gradientNodes(), this.value);
    return this.gradientPass;
  }

  /** Runs after `gradient`. Null if it is too large. */
  get hessian(): HessianPass | null {
    if (this.hessianPass === undefined) this.hessianPass = this.compileHessian();
    return this.hessianPass;
  }

  get backFromValue(): BackwardPass {
    this.valueInverse ??= this.kernel.backward([this.task.objective]);
    return this.valueInverse;
  }

  get backFromGradient(): BackwardPass {
    this.gradientInverse ??= this.kernel.backward(this.gradientNodes());
    return this.gradientInverse;
  }

  private gradientNodes(): Node[] {
    this.slopes ??= gradient(this.task.graph, this.task.objective, this.task.domain.n);
    return this.slopes;
  }

  private compileHessian(): HessianPass | null {
    const { graph, objective, domain } = this.task;
    const entries = domain.n <= MAX_HESSIAN_VARIABLES ? hessian(graph, objective, MAX_HESSIAN_TERMS) : undefined;
    if (!entries) return null;
    const nodes = entries.map(({ node }) => node);
    return {
      ...this.kernel.forward(nodes, this.value, this.gradient),
      rows: Int32Array.from(entries, ({ row }) => row),
      columns: Int32Array.from(entries, ({ column }) => column),
    };
  }
}
