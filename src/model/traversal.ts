import type { Graph, Node } from './graph.ts';
import type { Variable } from './problem.ts';

/** Cleared marks from earlier walks. Many walks cover a few nodes of a large graph, and cannot afford new ones. */
const spareMarks: Uint8Array[] = [];

/** The roots and all that they depend on, operands before their users. It does not enter the nodes that it skips. */
export function nodesUnder(graph: Graph, roots: readonly Node[], skip?: (node: Node) => boolean): Node[] {
  const spare = spareMarks.pop();
  const seen = spare && spare.length >= graph.size ? spare : new Uint8Array(2 * graph.size);
  const found = markUnder(graph, [...roots], seen, skip);
  // Before the loop, for the reason given at `markUnder`.
  spareMarks.push(seen);
  const sorted = new Int32Array(found).sort();
  for (let i = 0; i < sorted.length; i++) {
    found[i] = sorted[i];
    seen[sorted[i]] = 0;
  }
  return found;
}

/** A function of its own: if V8 compiles this loop in mid-run, code after it that has not yet run deoptimizes at every call. */
function markUnder(graph: Graph, pending: Node[], seen: Uint8Array, skip?: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (seen[node] || skip?.(node)) continue;
    seen[node] = 1;
    found.push(node);
    if (graph.isOperation(node)) pending.push(graph.left[node], graph.right[node]);
  }
  return found;
}

/** The indices of the variables that the roots depend on, in order. */
export function variablesUnder(graph: Graph, roots: readonly Node[]): number[] {
  const variables = nodesUnder(graph, roots).filter((node) => graph.kinds[node] === 'variable');
  return variables.map((node) => graph.left[node]).sort((a, b) => a - b);
}

/**
 * Writes formulas again in another graph, or in the same one. Where `replace` gives a node of the target, that stands
 * for the source's node, and nothing below it is copied.
 */
export function copyFormulas(
  source: Graph,
  roots: readonly Node[],
  target: Graph,
  replace: (node: Node) => Node | undefined = () => undefined,
): Node[] {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) as Node;
  const isReplaced = (node: Node): boolean => {
    const replacement = replace(node);
    if (replacement !== undefined) copies.set(node, replacement);
    return replacement !== undefined;
  };
  for (const node of nodesUnder(source, roots, isReplaced)) {
    const kind = source.kinds[node];
    if (kind === 'variable') copies.set(node, target.variable(source.left[node]));
    else if (kind === 'constant') copies.set(node, target === source ? node : target.adopt(source, node));
    else copies.set(node, target.reapply(kind, copyOf(source.left[node]), copyOf(source.right[node])));
  }
  return roots.map(copyOf);
}

/** The variable with its ends in another graph. */
export function copyVariable(source: Graph, variable: Variable, target: Graph): Variable {
  const copy = (end?: Node): Node | undefined => (end === undefined ? undefined : target.adopt(source, end));
  return { ...variable, lower: copy(variable.lower), upper: copy(variable.upper) };
}

/** The one operand through which an operation depends on the variables, if it has only one. */
export function soleOperand(graph: Graph, node: Node): Node | undefined {
  if (!graph.isOperation(node)) return undefined;
  const varying = [...new Set([graph.left[node], graph.right[node]])].filter((operand) => !graph.boundsOf(operand));
  return varying.length === 1 ? varying[0] : undefined;
}
