import { type Bounds, EMPTY, isEmpty } from '../interval/bounds.ts';
import { Regularity } from '../interval/regularity.ts';
import type { Graph, Node } from './graph.ts';
import { OPERATORS } from './operators.ts';
import { nodesUnder } from './traversal.ts';

export interface Enclosures {
  /** One for each root; empty if the formulas are nowhere defined together. */
  readonly values: Bounds[];
  readonly regularity: Regularity;
}

/** The natural interval extension by the scalar arithmetic. Far slower than the kernel, but exact results stay exact. */
export function encloseTightly(graph: Graph, roots: readonly Node[], box: readonly Bounds[]): Enclosures {
  const values = new Map<Node, Bounds>();
  const at = (node: Node): Bounds => values.get(node) as Bounds;
  let regularity: Regularity = Regularity.smooth;
  for (const node of nodesUnder(graph, roots)) {
    const kind = graph.kinds[node];
    if (kind === 'variable' || kind === 'constant') {
      values.set(node, graph.boundsOf(node) ?? box[graph.left[node]]);
      continue;
    }
    const [x, y] = [at(graph.left[node]), at(graph.right[node])];
    const value = OPERATORS[kind].enclose(x, y);
    if (isEmpty(value)) return { values: roots.map(() => EMPTY), regularity: Regularity.nowhereDefined };
    regularity = Math.min(regularity, OPERATORS[kind].regularity(x, y)) as Regularity;
    values.set(node, value);
  }
  return { values: roots.map(at), regularity };
}
