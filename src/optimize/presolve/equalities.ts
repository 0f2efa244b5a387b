// Newton's method proves nothing of equalities whose gradients vanish or depend on each other. Often the same set has a
// description without that fault. No row is removed, so the domain stays as it was.
import type { Graph, Node } from '../../model/graph.ts';
import type { Constraint } from '../../model/problem.ts';
import type { Row } from '../context/task.ts';
import { type Combination, combinationOf, directionOf, Span, signOf } from './combinations.ts';

/** Rows with the same feasible set. With `hasBands`, the given equalities hold only nearly, and so imply nothing. */
export function restateEqualities(graph: Graph, constraints: readonly Constraint[], hasBands: boolean): Row[] {
  const rows: Row[] = constraints.map((row) => (row.relation === 'zero' && !hasBands ? exactly(row.body) : row));
  const sums = rows.map(({ body }) => combinationOf(graph, body));
  joinOpposites(rows, sums);
  const span = new Span();
  for (let i = 0; i < rows.length; i++) {
    if (rows[i].isImplied || (rows[i].relation === 'zero' && !rows[i].isExact)) continue;
    const bases = vanishingBases(graph, sums[i], rows[i]);
    rows.push(...bases.map(exactly));
    sums.push(...bases.map((base) => combinationOf(graph, base)));
    if (bases.length > 0 || (rows[i].isExact && !span.add(sums[i]))) rows[i] = { ...rows[i], isImplied: true };
  }
  // An inequality that is a combination of the equalities is met with no room, wherever they are.
  const isTight = (i: number): boolean => rows[i].relation === 'atMostZero' && span.remainderOf(sums[i]).size === 0;
  return rows.map((row, i) => (sums[i].size > 0 && isTight(i) ? { ...row, isImplied: true } : row));
}

function exactly(body: Node): Row {
  return { body, relation: 'zero', isExact: true };
}

/** g ≤ 0 and −c·g ≤ 0, with c > 0, say g = 0. */
function joinOpposites(rows: Row[], sums: readonly Combination[]): void {
  const earlier = new Map<string, number>();
  for (const [i, sum] of sums.entries()) {
    if (rows[i].relation === 'zero' || sum.size === 0) continue;
    const { key, factor } = directionOf(sum);
    const opposite = earlier.get(`${-signOf(factor)} ${key}`);
    earlier.set(`${signOf(factor)} ${key}`, i);
    if (opposite !== undefined) rows[i] = exactly(rows[i].body);
  }
}

/** A sum of squares is at most 0 only where each base is 0. So is a sum of any powers that are never negative. */
function vanishingBases(graph: Graph, sum: Combination, { relation }: Row): Node[] {
  const signs = new Set([...sum.values()].map(signOf));
  if (signs.size !== 1 || (relation === 'atMostZero' && !signs.has(1))) return [];
  const mayBeOdd = sum.size === 1 && relation === 'zero';
  const vanishesWithBase = (term: Node): boolean => {
    const kind = graph.kinds[term];
    if (kind !== 'pow' && kind !== 'powInt') return kind === 'sqr' || kind === 'sqrt' || kind === 'abs';
    const exponent = graph.boundsOf(graph.right[term]);
    if (!exponent || !(exponent.lo > 0)) return false;
    return kind === 'pow' || (exponent.lo === exponent.hi && (mayBeOdd || exponent.lo % 2 === 0));
  };
  return [...sum.keys()].every(vanishesWithBase) ? [...sum.keys()].map((term) => graph.left[term]) : [];
}
