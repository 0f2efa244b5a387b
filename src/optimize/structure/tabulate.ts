// Interval arithmetic overestimates a formula in which one argument occurs several times, such as u·sin √u. Where a part
// of the objective depends on the variables only through one node, its range is tabulated once, on a fine grid.
import { type Bounds, hull } from '../../interval/bounds.ts';
import { buildLookup, type Grid, type RangeTable } from '../../kernel/range-table.ts';
import { Recent } from '../../kernel/recent.ts';
import type { Slots } from '../../kernel/slots.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { nodesUnder, soleOperand } from '../../model/traversal.ts';
import { CurveSampler } from './curve-sampler.ts';
import { type Curve, shapeOf } from './curves.ts';

const MAX_CELLS = 4096;
/** For all tables together. They must stay in the processor's cache. */
const TOTAL_CELLS: number = 1 << 15;
const MIN_CELLS = 256;
const MAX_CURVE_NODES = 400;
/** An argument such as 1/r, that much wider than its own operand, would leave all that matters in one cell. */
const MAX_STRETCH = 1000;

/** The ranks of a simulation tabulate the same curves. */
const recentCells: Recent<Bounds[]> = new Recent(64);

/** Tables for those curves whose argument is bounded. Curves that are the same function share one. */
export function tabulate(slots: Slots, curves: readonly Curve[]): Map<Node, RangeTable> {
  const scratch = new Graph();
  const users = new Map<Node, { range: Bounds; curves: Curve[] }>();
  for (const curve of curves.map((curve) => withNarrowArgument(slots, curve))) {
    const { range } = slots.of(curve.argument);
    if (!(range.hi - range.lo < 1e12 && range.hi - range.lo > 1e-9 * Math.max(1e-90, -range.lo, range.hi))) continue;
    if (nodesUnder(slots.graph, [curve.node], (node) => node === curve.argument).length > MAX_CURVE_NODES) continue;
    const shape = shapeOf(slots.graph, curve, scratch);
    const group = users.get(shape) ?? { range, curves: [] };
    group.range = hull(group.range, range);
    group.curves.push(curve);
    users.set(shape, group);
  }
  const tables = new Map<Node, RangeTable>();
  const cells = Math.min(MAX_CELLS, TOTAL_CELLS / users.size);
  if (cells < MIN_CELLS) return tables;
  for (const [shape, group] of users) {
    const grid = gridOver(group.range, cells);
    const key = `${signatureOf(scratch, shape)};${group.range.lo};${group.range.hi};${grid.cellWidth}`;
    const values =
      recentCells.get(key) ?? recentCells.set(key, new CurveSampler(scratch, shape, group.range, slots).cells(grid));
    const lookup = buildLookup(slots.arena, grid, values);
    for (const { node, argument } of group.curves) tables.set(node, { argument, lookup });
  }
  return tables;
}

/** Equal for two formulas only if all that an enclosure can know of them is equal. */
function signatureOf(graph: Graph, root: Node): string {
  const order = nodesUnder(graph, [root]);
  const describe = (node: Node): string => {
    const constant = graph.constants.get(node);
    if (constant)
      return `${constant.bounds.lo}:${constant.bounds.hi}:${constant.exact?.numerator}/${constant.exact?.denominator}`;
    return graph.isOperation(node)
      ? `${graph.kinds[node]} ${order.indexOf(graph.left[node])} ${order.indexOf(graph.right[node])}`
      : 'x';
  };
  return order.map(describe).join();
}

/** A function of 1/r is also one of r, and of r². Takes the nearest of these whose range suits an even grid. */
function withNarrowArgument(slots: Slots, { node, argument }: Curve): Curve {
  const chain = [argument];
  for (let next = soleOperand(slots.graph, argument); next !== undefined; next = soleOperand(slots.graph, next)) {
    chain.push(next);
  }
  const widths = chain.map((link) => slots.of(link).range).map(({ lo, hi }) => hi - lo);
  const narrowest = widths.reduce((least, width) => Math.min(least, width));
  return { node, argument: chain[widths.findIndex((width) => !(width > MAX_STRETCH * narrowest))] };
}

function gridOver({ lo, hi }: Bounds, maxCells: number): Grid {
  let cellWidth = 1;
  while ((hi - lo) / cellWidth > maxCells - 2) cellWidth *= 2;
  while ((hi - lo) / cellWidth <= maxCells / 2 - 1) cellWidth /= 2;
  const first = Math.floor(lo / cellWidth);
  return { cellWidth, first, cells: Math.floor(hi / cellWidth) - first + 1 };
}
