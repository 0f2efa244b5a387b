import { type Bounds, point as pointBounds } from '../../interval/bounds.ts';
import { nextDown, nextUp } from '../../interval/rounding.ts';
import type { Arena } from '../../kernel/arena.ts';
import { type BackwardPass, type ForwardPass, Kernel } from '../../kernel/kernel.ts';
import { sparseGradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Node } from '../../model/graph.ts';
import { Regularity } from '../../model/regularity.ts';
import type { Counters } from '../../search/search.ts';
import { intersectBoxes } from '../context/evaluator.ts';
import type { Task } from '../context/task.ts';

export interface JacobianPass extends ForwardPass {
  /** The row and the variable of each result. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** The compiled objective and constraints of a task, as rows: row 0 is the objective, and row i the i-th constraint. */
export class Constraints {
  readonly kernel: Kernel;
  readonly rows: readonly Node[];
  /** Where each row's value may lie. `eqTol` may stand for a decimal, so boxes are judged by one double more... */
  readonly allowed: readonly Bounds[];
  /** ...and points by one double less. */
  readonly proved: readonly Bounds[];
  /** The rows' enclosures after `enclose`. */
  readonly values: Float64Array;
  private readonly task: Task;
  private readonly forward: ForwardPass;
  private readonly counters: Counters;
  private readonly meter: { effort: number };
  private backward: BackwardPass | undefined;
  private jacobianPass: JacobianPass | undefined;

  constructor(task: Task, eqTol: number, arena: Arena, counters: Counters, meter: { effort: number }) {
    const ranges = (reach: number): Bounds[] => [
      { lo: -Infinity, hi: Infinity },
      ...task.constraints.map(({ relation }) =>
        relation === 'zero' ? { lo: -reach, hi: reach } : { lo: -Infinity, hi: 0 },
      ),
    ];
    this.task = task;
    this.counters = counters;
    this.meter = meter;
    this.rows = [task.objective, ...task.constraints.map(({ body }) => body)];
    this.allowed = ranges(eqTol > 0 ? nextUp(eqTol) : 0);
    this.proved = ranges(eqTol > 0 ? nextDown(eqTol) : 0);
    this.kernel = new Kernel(task.graph, task.domain.bounds, { arena });
    this.forward = this.kernel.forward(this.rows);
    this.values = this.forward.results;
  }

  enclose(box: Float64Array): Regularity {
    this.kernel.load(box);
    return this.run();
  }

  encloseAt(point: Float64Array): Regularity {
    this.kernel.loadPoint(point);
    return this.run();
  }

  /** The rows' derivatives where they were last enclosed. They mean something only if the rows were smooth there. */
  jacobian(): JacobianPass {
    this.jacobianPass ??= this.compileJacobian();
    const pass = this.jacobianPass;
    this.counters.gradient++;
    this.meter.effort += pass.cost;
    if (pass.run() === Regularity.nowhereDefined) pass.results.fill(Number.NaN);
    return pass;
  }

  /**
   * One sweep of forward–backward propagation. It keeps every point at which all rows are defined, the constraints hold
   * and the objective is at most the cut-off, and leaves the kernel's slots enclosing the nodes at those points.
   */
  propagate(box: Float64Array, cutoff: number): boolean {
    if (this.enclose(box) === Regularity.nowhereDefined || this.values[0] > cutoff) return false;
    if (!this.backward) {
      this.backward = this.kernel.backward(this.rows);
      this.backward.targets.set(this.allowed.flatMap(({ lo, hi }) => [lo, hi]));
    }
    this.backward.targets[1] = cutoff;
    this.counters.contractions++;
    this.meter.effort += this.backward.cost;
    return this.backward.run() && intersectBoxes(box, this.kernel.box);
  }

  /** Whether every constraint holds with room to spare on an open set around the box, so that none can stop a descent. */
  areInactiveOn(box: Float64Array): boolean {
    if (this.enclose(box) !== Regularity.smooth) return false;
    const { values, proved } = this;
    for (let i = 1; i < proved.length; i++) {
      const clearsLower = proved[i].lo === -Infinity || values[2 * i] > proved[i].lo;
      if (!(clearsLower && values[2 * i + 1] < proved[i].hi)) return false;
    }
    return true;
  }

  /** True or false where the kernel's arithmetic decides, and undefined where its rounding leaves it open. */
  holdAt(point: Float64Array): boolean | undefined {
    const regularity = this.encloseAt(point);
    if (regularity === Regularity.nowhereDefined) return false;
    const { values, proved } = this;
    let isProved = regularity >= Regularity.defined;
    for (let i = 1; i < proved.length; i++) {
      if (values[2 * i] > proved[i].hi || values[2 * i + 1] < proved[i].lo) return false;
      isProved &&= values[2 * i] >= proved[i].lo && values[2 * i + 1] <= proved[i].hi;
    }
    return isProved || undefined;
  }

  /** Whether the scalar arithmetic, in which exact results stay exact, proves the point feasible. */
  holdTightlyAt(point: Float64Array): boolean {
    const { values, regularity } = encloseTightly(this.task.graph, this.rows, Array.from(point, pointBounds));
    return (
      regularity >= Regularity.defined &&
      values.every(({ lo, hi }, i) => lo >= this.proved[i].lo && hi <= this.proved[i].hi)
    );
  }

  private run(): Regularity {
    this.counters.f++;
    this.meter.effort += this.forward.cost;
    return this.forward.run();
  }

  private compileJacobian(): JacobianPass {
    const entries = this.rows.flatMap((body, row) =>
      [...sparseGradient(this.task.graph, body)].map(([column, node]) => ({ row, column, node })),
    );
    const nodes = entries.map(({ node }) => node);
    return {
      ...this.kernel.forward(nodes, this.forward),
      rows: Int32Array.from(entries, ({ row }) => row),
      columns: Int32Array.from(entries, ({ column }) => column),
    };
  }
}
