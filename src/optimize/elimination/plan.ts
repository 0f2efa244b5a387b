// Finds out whether a task is a sparse sum, and in which order to eliminate its variables.
import { costOfNodes } from '../../kernel/cost.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import { throwIfMustStopAt } from '../../model/stopping.ts';
import { nodesUnder, variablesUnder } from '../../model/traversal.ts';
import type { Task } from '../context/task.ts';

/** A table over more variables than this is full before its cells are small enough to rule out any. */
const MAX_BAG_VARIABLES = 6;
/** A table over a larger share of the variables is no cheaper than the boxes of the plain search. */
const MAX_BAG_SHARE: number = 2 / 3;
/** A dearer formula is not worth evaluating on every tuple of a larger table. This is about two sines. */
const MAX_MERGED_COST = 50;

/** The terms of the objective that have the same variables, as one formula; or a constraint's body. */
export interface Factor {
  readonly node: Node;
  /** In ascending order, as all scopes are. */
  readonly scope: readonly number[];
  /** The row of `Constraints`, if it is a constraint. */
  readonly row?: number;
}

/** A step of the elimination: a variable, and the neighbours that it has by then. Together they are a bag. */
export interface Step {
  readonly variable: number;
  readonly separator: readonly number[];
}

interface Group {
  readonly scope: readonly number[];
  readonly terms: Term[];
}

export interface Plan {
  /** In the order of the steps that first eliminate one of their variables, and the smaller first. */
  readonly factors: readonly Factor[];
  readonly steps: readonly Step[];
}

/** Undefined if the task's graph is too wide. Nodes that are to stay whole are not taken apart, though they be sums. */
export function planElimination(task: Task, isWhole?: (node: Node) => boolean): Plan | undefined {
  const maxVariables = Math.min(MAX_BAG_VARIABLES, Math.floor(MAX_BAG_SHARE * task.domain.n));
  const factors = factorsOf(task, maxVariables, isWhole);
  const steps = factors && orderByLeastFill(task.domain.n, factors, maxVariables);
  if (!steps) return undefined;
  const places = new Map(steps.map(({ variable }, place) => [variable, place]));
  const placeOf = ({ scope }: Factor): number => Math.min(steps.length, ...scope.map((i) => places.get(i) as number));
  return { factors: factors.toSorted((a, b) => placeOf(a) - placeOf(b) || a.scope.length - b.scope.length), steps };
}

function factorsOf(task: Task, maxVariables: number, isWhole?: (node: Node) => boolean): Factor[] | undefined {
  const { graph } = task;
  const constraints: Factor[] = [];
  for (const [i, { body }] of task.constraints.entries()) {
    const scope = variablesUnder(graph, [body]);
    if (scope.length > maxVariables) return undefined;
    constraints.push({ node: body, scope, row: i + 1 });
  }
  const groups = new Map<string, Group>();
  for (const term of linearTerms(graph, task.objective, isWhole)) {
    const scope = variablesUnder(graph, [term.node]);
    if (scope.length > maxVariables) return undefined;
    const group = groups.get(scope.join()) ?? { scope, terms: [] };
    group.terms.push(term);
    groups.set(scope.join(), group);
  }
  const summands = merged(graph, [...groups.values()]).map(({ scope, terms }) => ({
    node: sumOfTerms(graph, terms),
    scope,
  }));
  return [...summands, ...constraints];
}

/**
 * A cheap group joins one that has all its variables, since a sum is bounded better than its terms. Terms of one variable stay
 * apart: they are bounded once for each cell, and not for each tuple.
 */
function merged(graph: Graph, groups: readonly Group[]): Group[] {
  const kept: Group[] = [];
  const byPair = new Map<string, Group[]>();
  for (const group of groups.toSorted((a, b) => b.scope.length - a.scope.length)) {
    const { scope, terms } = group;
    const host = byPair.get(`${scope[0]} ${scope[1]}`)?.find((other) => scope.every((i) => other.scope.includes(i)));
    const formulas = terms.map(({ node }) => node);
    if (host && costOfNodes(graph, nodesUnder(graph, formulas)) <= MAX_MERGED_COST) {
      for (const term of terms) host.terms.push(term);
      continue;
    }
    kept.push(group);
    for (const pair of scope.flatMap((a, place) => scope.slice(place + 1).map((b) => `${a} ${b}`)))
      byPair.set(pair, [...(byPair.get(pair) ?? []), group]);
  }
  return kept;
}

/** The min-fill heuristic: next is the variable whose neighbours lack the fewest edges between them. */
function orderByLeastFill(n: number, factors: readonly Factor[], maxVariables: number): Step[] | undefined {
  const neighbours = Array.from({ length: n }, () => new Set<number>());
  const connect = (clique: readonly number[]): void => {
    for (const a of clique) for (const b of clique) if (a !== b) neighbours[a].add(b);
  };
  const costOf = (variable: number): number => {
    const around = neighbours[variable];
    if (around.size >= maxVariables) return Infinity;
    let fill = 0;
    for (const a of around) for (const b of around) if (a < b && !neighbours[a].has(b)) fill++;
    return fill * maxVariables + around.size;
  };
  for (const { scope } of factors) connect(scope);
  const costs = Float64Array.from(neighbours.keys(), costOf);
  const steps: Step[] = [];
  while (steps.length < n) {
    throwIfMustStopAt(steps.length);
    let variable = 0;
    for (let i = 1; i < n; i++) if (costs[i] < costs[variable]) variable = i;
    if (costs[variable] === Infinity) return undefined;
    const separator = [...neighbours[variable]].sort((a, b) => a - b);
    steps.push({ variable, separator });
    costs[variable] = Infinity;
    for (const other of separator) neighbours[other].delete(variable);
    connect(separator);
    // A new edge also lowers the fill of the common neighbours of its ends. Those of a hub are too many to visit.
    const affected = separator.flatMap((other) =>
      neighbours[other].size > 2 * maxVariables ? [other] : [other, ...neighbours[other]],
    );
    for (const other of new Set(affected)) costs[other] = costOf(other);
  }
  return steps;
}
