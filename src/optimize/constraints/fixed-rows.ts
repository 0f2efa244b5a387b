// Integers meet a row such as 0.1·m + 0.2·n ≤ 0.3 exactly, and cannot be moved to where rounding would show it. Once
// they are fixed, rows also repeat each other: x − y ≤ 9·b and y − x ≤ 9·b become one equality. Fractions see both.
import type { Bounds } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { nodesOfRows, type Task } from '../context/task.ts';
import { combinationOf, formulaOf, Span } from '../presolve/combinations.ts';

/** The rows of a task on a box, with the sides that are points put in exactly. */
export class FixedRows {
  private readonly graph: Graph = new Graph();
  private span: Span | undefined;

  /** The rows must be defined on the box. The enclosures hold at its points at which those in `vanishing` are 0. */
  constructor(
    private readonly task: Task,
    private readonly box: readonly Bounds[],
    private readonly vanishing: readonly number[] = [],
  ) {}

  enclose(row: number): Bounds {
    const { graph, box, vanishing } = this;
    const [node] = this.copies([row]);
    if (vanishing.length === 0 || graph.boundsOf(node)) return encloseTightly(graph, [node], box).values[0];
    if (!this.span) {
      this.span = new Span();
      for (const zero of this.copies(vanishing)) this.span.add(combinationOf(graph, zero));
    }
    const rest = formulaOf(graph, this.span.remainderOf(combinationOf(graph, node)));
    return encloseTightly(graph, [rest], box).values[0];
  }

  private copies(rows: readonly number[]): Node[] {
    const { task, graph, box } = this;
    const nodes = nodesOfRows(task);
    const roots = rows.map((row) => nodes[row]);
    return copyFormulas(task.graph, roots, graph, (node) => {
      const side = task.graph.kinds[node] === 'variable' ? box[task.graph.left[node]] : undefined;
      return side && side.lo === side.hi ? graph.number(side.lo) : undefined;
    });
  }
}
