import type { Bounds } from '../../interval/bounds.ts';
import { ZERO } from '../../interval/constants.ts';
import { gradient, type HessianEntry, hessian } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Graph, Node } from '../../model/graph.ts';
import type { Task } from '../context/task.ts';

/** The scalar arithmetic evaluates the Hessian some ten times for a proof. */
const MAX_HESSIAN_TERMS = 5000;

/**
 * L = f + Σ λₖ·gₖ over some constraints, with the multipliers as further variables. So its gradient is the whole of the
 * optimality conditions, and its Hessian their Jacobian.
 */
export class Lagrangian {
  private constructor(
    private readonly graph: Graph,
    private readonly slopes: readonly Node[],
    private readonly curvatures: readonly HessianEntry[],
  ) {}

  /** Undefined if it is too large. */
  static of({ graph, objective, constraints, domain }: Task, active: readonly number[]): Lagrangian | undefined {
    const terms = active.map((i, k) => graph.apply('mul', graph.variable(domain.n + k), constraints[i].body));
    const root = graph.sum([objective, ...terms]);
    const curvatures = hessian(graph, root, MAX_HESSIAN_TERMS);
    return curvatures && new Lagrangian(graph, gradient(graph, root, domain.n + active.length), curvatures);
  }

  gradient(box: readonly Bounds[]): Bounds[] {
    return encloseTightly(this.graph, this.slopes, box).values;
  }

  hessian(box: readonly Bounds[]): Bounds[][] {
    const nodes = this.curvatures.map(({ node }) => node);
    const { values } = encloseTightly(this.graph, nodes, box);
    const matrix = box.map(() => box.map(() => ZERO));
    for (const [k, { row, column }] of this.curvatures.entries()) {
      matrix[row][column] = values[k];
      matrix[column][row] = values[k];
    }
    return matrix;
  }
}
