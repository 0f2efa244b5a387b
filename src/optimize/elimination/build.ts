// Compiles the factors of a sparse sum, and links their tables into a tree in the core.
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import type { RangeTable } from '../../kernel/range-table.ts';
import { memoized } from '../../kernel/recent.ts';
import { gradient } from '../../model/derivatives.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { copyFormulas, nodesUnder } from '../../model/traversal.ts';
import { memoryInCore } from '../../search/backlog.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, linkedPass, once } from '../../search/linked-pass.ts';
import type { Context } from '../context/context.core.ts';
import type { Task } from '../context/task.ts';
import type { Elimination } from './elimination.core.ts';
import { type Factor, type Plan, planElimination } from './plan.ts';
import type { Piece } from './tables/piece.core.ts';
import type { Allowance } from './tables/table.core.ts';

/** Of the ranks' memory, for the tables and the waiting boxes. Below the share at which the search turns depth-first. */
const MEMORY_SHARE = 0.6;

/** The independent parts of a problem draw on one. */
const allowanceIn = memoized(({ core }: Arena) => core.create<typeof Allowance>('Allowance'));

/** Only the root keeps tables, so it may take the memory of so many ranks for them. */
export function poolMemory(arena: Arena, ranks: number): void {
  allowanceIn(arena).rankShare = 1 / ranks;
}

/** What a task's branch and bound has that the tables need. */
export interface Site {
  readonly task: Task;
  readonly context: Context;
  readonly arena: Arena;
  readonly curves: ReadonlyMap<Node, RangeTable>;
  readonly memoryBytes: number;
}

/** Null if the task is no sparse sum. */
export function buildElimination(site: Site): Elimination | null {
  const { task, context, arena, curves } = site;
  const { core } = arena;
  const plan = planElimination(task, (node) => curves.has(node));
  if (!plan) return null;
  const allowance = allowanceIn(arena);
  allowance.maxBytes = MEMORY_SHARE * memoryInCore(core, site.memoryBytes / allowance.rankShare);
  const elimination = core.create<typeof Elimination>('Elimination', context, allowance);
  const { tree } = elimination;
  for (const { variable, separator } of plan.steps) tree.addBag(variable, core.integers(separator));
  const pieceOf = sharedPieces(site, elimination);
  for (const factor of plan.factors) {
    const scope = core.integers(factor.scope);
    if (factor.row === undefined) elimination.addTerm(scope, pieceOf(factor));
    else elimination.addConstraint(scope, pieceOf(factor), factor.row);
  }
  tree.close();
  elimination.signature = signatureOf(plan, curves.keys());
  return elimination;
}

/** FNV-1a. Beside the task itself, a plan depends only on which curves stay whole. */
function signatureOf({ factors }: Plan, curves: Iterable<Node>): number {
  const words = [...curves, ...factors.flatMap(({ scope }) => [-1, ...scope])];
  return words.reduce((hash, word) => Math.imul(hash ^ word, 0x01000193), 0x811c9dc5);
}

/** Factors that are the same function on the same ranges, as the links of a chain often are, are compiled once. */
function sharedPieces(site: Site, elimination: Elimination): (factor: Factor) => Piece {
  const shapes = new Graph();
  const known = new Map<string, Piece>();
  return (factor) => {
    const [shape] = copyRenamed(site.task.graph, [factor.node], factor.scope, shapes);
    const ranges = factor.scope.map((i) => site.task.domain.outer[i]).map(({ lo, hi }) => `${lo}:${hi}`);
    const key = `${shape} ${ranges}`;
    if (!known.has(key)) known.set(key, compile(site, factor, elimination.meter));
    elimination.formulas = known.size;
    return known.get(key) as Piece;
  };
}

function compile({ task, arena, curves }: Site, { node, scope }: Factor, meter: Meter): Piece {
  const { core } = arena;
  const graph = new Graph();
  const tabulated = nodesUnder(task.graph, [node]).filter((inner) => curves.has(inner));
  const ends = tabulated.flatMap((curve) => [curve, (curves.get(curve) as RangeTable).argument]);
  const [root, ...copies] = copyRenamed(task.graph, [node, ...ends], scope, graph);
  const tables = new Map(
    tabulated.map((curve, k) => [copies[2 * k], { ...(curves.get(curve) as RangeTable), argument: copies[2 * k + 1] }]),
  );
  const domain = scope.map((i) => task.domain.outer[i]);
  const kernel = new Kernel(graph, domain, { arena, tables });
  const value = once(() => kernel.forward([root]));
  return core.create<typeof Piece>(
    'Piece',
    asBox(core, kernel.box),
    linkedPass(core, value),
    linkedPass(core, () => kernel.forward(gradient(graph, root, scope.length), value())),
    meter,
  );
}

/** Each variable becomes that of its place in the scope. */
function copyRenamed(source: Graph, roots: readonly Node[], scope: readonly number[], target: Graph): Node[] {
  const renamed = scope.map((_, place) => target.variable(place));
  return copyFormulas(source, roots, target, (node) =>
    source.kinds[node] === 'variable' ? renamed[scope.indexOf(source.left[node])] : undefined,
  );
}
