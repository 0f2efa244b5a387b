import { type Bounds, contains, ENTIRE, intersect, isEmpty } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { nodesUnder } from '../../model/traversal.ts';

/** The natural enclosures of nodes on one box, each computed when it is first needed. */
export class Ranges {
  private readonly known: Map<Node, Bounds> = new Map();

  constructor(
    readonly graph: Graph,
    readonly box: readonly Bounds[],
  ) {}

  /** The whole line for a node that is nowhere defined. */
  of(root: Node): Bounds {
    const { graph, known } = this;
    const at = (node: Node): Bounds => known.get(node) as Bounds;
    for (const node of known.has(root) ? [] : nodesUnder(graph, [root], (inner) => known.has(inner))) {
      const range =
        graph.operatorOf(node)?.enclose(at(graph.left[node]), at(graph.right[node])) ??
        graph.boundsOf(node) ??
        this.box[graph.left[node]];
      known.set(node, isEmpty(range) ? ENTIRE : range);
    }
    return at(root);
  }

  /** Before any node above it is enclosed. */
  narrow(node: Node, range: Bounds): void {
    const common = intersect(this.of(node), range);
    if (!isEmpty(common)) this.known.set(node, common);
  }

  mayVanish(node: Node): boolean {
    return contains(this.of(node), 0);
  }
}
