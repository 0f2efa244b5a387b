// The shape of a function of one argument, from enclosures of its first two derivatives.
import type { Bounds } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { gradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { Curvature, curvatureIf, type Shape } from './curvature.ts';

/** A range on which the second derivative's sign stays open is halved, into at most so many pieces. */
const MAX_PIECES = 24;
const SHAPELESS: Shape = { curvature: Curvature.unknown, rises: false, falls: false };

/** `root` must depend on the variables only through `argument`, whose values lie in `range`. */
export function shapeOfCurve(source: Graph, root: Node, argument: Node, range: Bounds): Shape {
  const graph = new Graph();
  const [value] = copyFormulas(source, [root], graph, (node) => (node === argument ? graph.variable(0) : undefined));
  const [slope] = gradient(graph, value, 1);
  const [bend] = gradient(graph, slope, 1);
  let { curvature, rises, falls }: Shape = { curvature: Curvature.affine, rises: true, falls: true };
  const pieces = [range];
  for (const piece of pieces) {
    const { values, regularity } = encloseTightly(graph, [value, slope, bend], [piece]);
    const [, first, second] = values;
    // Derivatives say nothing across a kink, a jump or a pole.
    const own = regularity === Regularity.smooth ? curvatureIf(second.lo >= 0, second.hi <= 0) : Curvature.unknown;
    const middle = 0.5 * piece.lo + 0.5 * piece.hi;
    if (own === Curvature.unknown && Number.isFinite(middle) && pieces.length < 2 * MAX_PIECES) {
      pieces.push({ lo: piece.lo, hi: middle }, { lo: middle, hi: piece.hi });
      continue;
    }
    curvature &= own;
    if (curvature === Curvature.unknown) return SHAPELESS;
    rises &&= first.lo >= 0;
    falls &&= first.hi <= 0;
  }
  return { curvature, rises, falls };
}
