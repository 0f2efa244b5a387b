// Integer variables. Their bounds are rounded inward here, once and exactly, so that every search starts from integers.
import { encloseTightly } from './enclose.ts';
import type { Graph, Node } from './graph.ts';
import { InputError } from './input-error.ts';
import type { Constraint, Problem, Variable } from './problem.ts';
import { nodesUnder } from './traversal.ts';

/** A binary variable is an integer one within [0, 1]. */
export type Integrality = 'integer' | 'binary';

/** The problem in which the variables at these places take whole values only. */
export function withIntegers(problem: Problem, kinds: ReadonlyMap<number, Integrality>): Problem {
  if (kinds.size === 0) return problem;
  const { graph } = problem;
  const contradictions: Constraint[] = [];
  const variables = problem.variables.map((variable, i): Variable => {
    if (!kinds.has(i)) return variable;
    const { name } = variable;
    let lower = ceilingOf(graph, variable.lower, 1n, name);
    let upper = ceilingOf(graph, variable.upper, -1n, name);
    if (kinds.get(i) === 'binary') {
      if (lower === undefined || lower < 0n) lower = 0n;
      if (upper === undefined || upper > 1n) upper = 1n;
    }
    // A range without an integer makes the problem infeasible, not ill-formed.
    if (lower !== undefined && upper !== undefined && lower > upper) {
      contradictions.push({ body: graph.number(1), relation: 'atMostZero' });
      upper = lower;
    }
    const nodeOf = (end: bigint | undefined): Node | undefined =>
      end === undefined ? undefined : graph.fraction({ numerator: end, denominator: 1n });
    return { name, lower: nodeOf(lower), upper: nodeOf(upper), isInteger: true };
  });
  const restricted = { ...problem, variables, constraints: [...problem.constraints, ...contradictions] };
  refuseMisreadings(restricted);
  return restricted;
}

/** For a method that would otherwise answer the continuous problem. */
export function refuseIntegers({ variables }: Problem, method: string, advice: string): void {
  const integer = variables.find(({ isInteger }) => isInteger);
  if (integer) throw new InputError(`${method} cannot take integer variables, such as ${integer.name}; ${advice}`);
}

/** sign·⌈sign·bound⌉: the ceiling of a lower bound, or the floor of an upper one. */
function ceilingOf(graph: Graph, bound: Node | undefined, sign: bigint, name: string): bigint | undefined {
  const constant = bound === undefined ? undefined : graph.constants.get(bound);
  if (!constant) return undefined;
  if (constant.exact) {
    const [top, bottom] = [sign * constant.exact.numerator, constant.exact.denominator];
    return sign * (top / bottom + (top % bottom > 0n ? 1n : 0n));
  }
  const [one, other] = [constant.bounds.lo, constant.bounds.hi].map((end) => Math.ceil(Number(sign) * end));
  if (one === other && Number.isFinite(one)) return sign * BigInt(one);
  throw new InputError(`cannot tell which integers lie within the bounds of ${name}; write them as whole numbers`);
}

/**
 * A power with a variable exponent is undefined for a negative base, and a strict inequality stands for its closure.
 * Whoever writes (−1)^n, or m < n, of integers means something else.
 */
function refuseMisreadings(problem: Problem): void {
  const { graph, variables, objective, constraints } = problem;
  const roots = [...(objective ? [objective] : []), ...constraints].map(({ body }) => body);
  const box = variables.map(({ lower, upper }) => ({
    lo: (lower === undefined ? undefined : graph.boundsOf(lower)?.lo) ?? -Infinity,
    hi: (upper === undefined ? undefined : graph.boundsOf(upper)?.hi) ?? Infinity,
  }));
  /** For each node that depends on integer variables alone, one of them. */
  const sources = new Map<Node, string>();
  for (const node of nodesUnder(graph, roots)) {
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'variable' && variables[x].isInteger) sources.set(node, variables[x].name);
    if (!graph.isOperation(node)) continue;
    const source = sources.get(x) ?? sources.get(y);
    if (source && [x, y].every((operand) => sources.has(operand) || graph.boundsOf(operand))) sources.set(node, source);
    if (kind !== 'pow' || !sources.has(y) || !(encloseTightly(graph, [x], box).values[0].lo < 0)) continue;
    throw new InputError(
      `the integer variable ${sources.get(y)} is in the exponent of a base that may be negative, where such a power ` +
        'is undefined; bound the base below by 0, or write abs(x)^n, and cos(pi*n) for (-1)^n',
    );
  }
  const strict = problem.strictBodies?.find((body) => sources.has(body));
  if (strict === undefined) return;
  throw new InputError(
    `a strict inequality in integer variables, such as ${sources.get(strict)}, would be read as <= or >=; ` +
      'for m < n write m + 1 <= n',
  );
}
