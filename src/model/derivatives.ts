// Derivatives as more nodes of the same graph. They are right wherever the formula is smooth, and mean nothing elsewhere.
import type { Graph, Node } from './graph.ts';
import type { OperatorName } from './operators/operator.ts';
import { OPERATORS } from './operators.ts';
import { copyFormulas, nodesUnder } from './traversal.ts';

/** Derivatives by the index of the variable. Those that are missing are zero. */
export type SparseGradient = Map<number, Node>;

/** One entry of the lower triangle: `column ≤ row`. */
export interface HessianEntry {
  readonly row: number;
  readonly column: number;
  readonly node: Node;
}

type Curvature = [u: number, v: number, secondDerivative: Node];

/** The operands of a node that can vary, each with the node's partial derivative by it. */
export function partials(graph: Graph, node: Node): [operand: Node, partial: Node][] {
  if (!graph.isOperation(node)) return [];
  const operator = OPERATORS[graph.kinds[node] as OperatorName];
  const operands = [graph.left[node], graph.right[node]];
  const result: [Node, Node][] = [];
  for (const side of [0, 1] as const) {
    if (side >= operator.arity || graph.kinds[operands[side]] === 'constant') continue;
    const partial = operator.derivative(graph, side, operands[0], operands[1], node);
    if (graph.doubleOf(partial) !== 0) result.push([operands[side], partial]);
  }
  return result;
}

/** Reverse mode: the derivative of the root by each node below it. */
export function adjoints(graph: Graph, root: Node): Map<Node, Node> {
  const terms = new Map<Node, Node[]>([[root, [graph.number(1)]]]);
  const result = new Map<Node, Node>();
  for (const node of nodesUnder(graph, [root]).reverse()) {
    const own = terms.get(node);
    if (!own) continue;
    const adjoint = graph.sum(own);
    result.set(node, adjoint);
    for (const [operand, partial] of partials(graph, node))
      append(terms, operand, graph.apply('mul', adjoint, partial));
  }
  return result;
}

export function sparseGradient(graph: Graph, root: Node): SparseGradient {
  const result: SparseGradient = new Map();
  for (const [node, adjoint] of adjoints(graph, root)) {
    if (graph.kinds[node] === 'variable') result.set(graph.left[node], adjoint);
  }
  return result;
}

export function gradient(graph: Graph, root: Node, variableCount: number): Node[] {
  const sparse = sparseGradient(graph, root);
  return Array.from({ length: variableCount }, (_, i) => sparse.get(i) ?? graph.number(0));
}

/**
 * The entries of the Hessian that are not always zero, or undefined if they take more than `maxTerms` products.
 * Each operation z = φ(u, v) adds (∂f/∂z)·(∂²φ/∂u∂v)·∇u·∇vᵀ. Written so, the diagonal gets squares, which enclose
 * more tightly than the products that differentiating the gradient again would give.
 */
export function hessian(graph: Graph, root: Node, maxTerms: number): HessianEntry[] | undefined {
  const tangents = new Tangents(graph, maxTerms);
  const known = new Map<Node, Curvature[]>();
  const rows = new Map<number, Map<number, Node[]>>();
  for (const [node, adjoint] of adjoints(graph, root)) {
    for (const [u, v, curvature] of secondPartials(graph, node, known)) {
      const [uGradient, vGradient] = [tangents.of(u), tangents.of(v)];
      if (!tangents.spend(uGradient.size * vGradient.size)) return undefined;
      const weight = graph.apply('mul', adjoint, curvature);
      for (const [row, du] of uGradient) {
        const terms = rows.get(row) ?? new Map<number, Node[]>();
        rows.set(row, terms);
        for (const [column, dv] of vGradient) {
          if (column <= row) append(terms, column, graph.apply('mul', weight, graph.apply('mul', du, dv)));
        }
      }
    }
  }
  return [...rows].flatMap(([row, terms]) =>
    [...terms].map(([column, sum]) => ({ row, column, node: graph.sum(sum) })),
  );
}

/**
 * The second derivatives of one operation by each ordered pair of its operands. They are taken of the operation on two
 * stand-in variables: in a formula of the real operands, simplification can hide where those occur.
 */
function secondPartials(graph: Graph, node: Node, known: Map<Node, Curvature[]>): Curvature[] {
  const kind = graph.kinds[node];
  if (kind === 'constant' || kind === 'variable' || kind === 'add' || kind === 'sub' || kind === 'neg') return [];
  if (kind === 'mul' && graph.kinds[graph.left[node]] === 'constant') return [];
  const operands = [graph.left[node], graph.right[node]].slice(0, OPERATORS[kind].arity);
  const [x, y] = operands.map((operand, side) =>
    graph.kinds[operand] === 'constant' ? operand : graph.variable(~side),
  );
  const standIn = graph.apply(kind, x, y);
  const curvatures =
    known.get(standIn) ??
    [...sparseGradient(graph, standIn)].flatMap(([u, partial]) =>
      [...sparseGradient(graph, partial)].map(([v, curvature]): Curvature => [u, v, curvature]),
    );
  known.set(standIn, curvatures);
  const original = (inner: Node): Node | undefined => {
    if (inner === standIn) return node;
    return graph.kinds[inner] === 'variable' ? operands[~graph.left[inner]] : undefined;
  };
  return curvatures.map(([u, v, curvature]) => [
    operands[~u],
    operands[~v],
    copyFormulas(graph, [curvature], graph, original)[0],
  ]);
}

/** Forward mode: the gradients of inner nodes, on demand and within a budget of products. */
class Tangents {
  private readonly graph: Graph;
  private readonly known: Map<Node, SparseGradient> = new Map();
  private budget: number;

  constructor(graph: Graph, budget: number) {
    this.graph = graph;
    this.budget = budget;
  }

  spend(products: number): boolean {
    this.budget -= products;
    return this.budget >= 0;
  }

  /** Incomplete once the budget is spent. */
  of(root: Node): SparseGradient {
    const { graph, known } = this;
    for (const node of nodesUnder(graph, [root], (inner) => known.has(inner))) {
      const own: SparseGradient = new Map();
      known.set(node, own);
      if (graph.kinds[node] === 'variable') own.set(graph.left[node], graph.number(1));
      for (const [operand, partial] of partials(graph, node)) {
        const inner = known.get(operand) as SparseGradient;
        if (!this.spend(inner.size)) break;
        for (const [variable, derivative] of inner) {
          const [term, earlier] = [graph.apply('mul', partial, derivative), own.get(variable)];
          own.set(variable, earlier === undefined ? term : graph.apply('add', earlier, term));
        }
      }
    }
    return known.get(root) as SparseGradient;
  }
}

function append<Key>(lists: Map<Key, Node[]>, key: Key, node: Node): void {
  const list = lists.get(key);
  if (list) list.push(node);
  else lists.set(key, [node]);
}
