import type { Graph, Node } from '../../model/graph.ts';
import type { Constraint } from '../../model/problem.ts';

/** `lower ≤ body ≤ upper`, where a missing end is infinite and equal ends make an equation. */
export function between(graph: Graph, lower: Node | undefined, body: Node, upper: Node | undefined): Constraint[] {
  if (lower !== undefined && lower === upper) return [{ body: graph.apply('sub', body, lower), relation: 'zero' }];
  const constraints: Constraint[] = [];
  if (lower !== undefined) constraints.push({ body: graph.apply('sub', lower, body), relation: 'atMostZero' });
  if (upper !== undefined) constraints.push({ body: graph.apply('sub', body, upper), relation: 'atMostZero' });
  return constraints;
}
