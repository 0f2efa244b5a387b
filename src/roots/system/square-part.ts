// Of more equations than unknowns, the operators take as many as there are unknowns. Any choice is sound, since the
// others are checked at each root. But only independent equations can isolate a root.
import { type Bounds, point } from '../../interval/bounds.ts';
import { sparseGradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { between } from '../../numerics/boxes/cuts.ts';

/** The choice takes n² operations for each equation. */
const MAX_UNKNOWNS = 500;
/** A gradient counts as new if this share of it lies outside the span of the others. */
const LEAST_NOVELTY = 1e-8;
const GOLDEN_RATIO: number = (1 + Math.sqrt(5)) / 2;

/** The equations in an order in which independent ones come first, by Gram–Schmidt on the gradients at one point. */
export function independentFirst(graph: Graph, bodies: readonly Node[], box: readonly Bounds[]): Node[] {
  if (box.length > MAX_UNKNOWNS) return [...bodies];
  // No two coordinates are alike, so no symmetry of the system makes its Jacobian singular here.
  const at = box.map(({ lo, hi }, i) => point(genericIn(lo, hi, ((i + 1) * GOLDEN_RATIO) % 1)));
  const basis: number[][] = [];
  const [independent, others]: Node[][] = [[], []];
  for (const body of bodies) {
    throwIfMustStop();
    const direction = basis.length < box.length ? newDirection(gradientAt(graph, body, at), basis) : undefined;
    if (direction) basis.push(direction);
    (direction ? independent : others).push(body);
  }
  return [...independent, ...others];
}

/** Within a few units of the point nearest to 0, where formulas seldom overflow. */
function genericIn(lo: number, hi: number, share: number): number {
  const nearest = Math.min(Math.max(0, lo), hi);
  const reach = 1 + Math.abs(nearest);
  return between(nearest, Math.min(hi, nearest + reach), share) - Math.min(nearest - lo, reach) / Math.PI;
}

function gradientAt(graph: Graph, body: Node, at: readonly Bounds[]): number[] {
  const entries = [...sparseGradient(graph, body)];
  const nodes = entries.map(([, node]) => node);
  const { values } = encloseTightly(graph, nodes, at);
  const gradient = at.map(() => 0);
  for (const [k, [column]] of entries.entries()) gradient[column] = values[k].lo;
  return gradient;
}

function newDirection(vector: number[], basis: readonly number[][]): number[] | undefined {
  const length = Math.hypot(...vector);
  for (const direction of basis) {
    const along = direction.reduce((sum, entry, j) => sum + entry * vector[j], 0);
    for (const [j, entry] of direction.entries()) vector[j] -= along * entry;
  }
  const left = Math.hypot(...vector);
  return left > LEAST_NOVELTY * length ? vector.map((entry) => entry / left) : undefined;
}
