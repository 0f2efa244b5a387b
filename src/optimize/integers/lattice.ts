// A polynomial with rational coefficients takes, at integers, only multiples of one fraction.
import { type Rational, reduce } from '../../interval/rational.ts';
import type { Node } from '../../model/graph.ts';
import { nodesUnder } from '../../model/traversal.ts';
import type { Task } from '../context/task.ts';

/** A finer lattice closes no gap that the tolerance would not. Within this, both terms of a fraction are doubles. */
const MAX_TERM: bigint = 1n << 40n;
const MAX_EXPONENT = 40;
const ONE: Rational = { numerator: 1n, denominator: 1n };

/** A positive fraction of which each value of the objective is a whole multiple, if one is found. */
export function spacingOfValues({ graph, objective, domain }: Task): Rational | undefined {
  const spacings = new Map<Node, Rational>();
  const spacingOf = (node: Node): Rational | undefined => {
    const kind = graph.kinds[node];
    if (kind === 'constant') return graph.constants.get(node)?.exact;
    if (kind === 'variable') return domain.faces[graph.left[node]].isInteger ? ONE : undefined;
    const [x, y] = [graph.left[node], graph.right[node]].map((operand) => spacings.get(operand) as Rational);
    const [a, b, c, d] = [x.numerator, x.denominator, y.numerator, y.denominator];
    if (['add', 'sub', 'min', 'max', 'neg', 'abs'].includes(kind)) return reduce(gcd(a * d, c * b), b * d);
    if (kind === 'mul' || kind === 'sqr') return reduce(a * c, b * d);
    if (graph.kinds[graph.right[node]] !== 'constant' || c === 0n) return undefined;
    if (kind === 'div') return reduce(a * d, b * c);
    return kind === 'powInt' && c > 0n && c <= MAX_EXPONENT ? reduce(a ** c, b ** c) : undefined;
  };
  for (const node of domain.hasIntegers ? nodesUnder(graph, [objective]) : []) {
    const spacing = spacingOf(node);
    if (!spacing || magnitude(spacing.numerator) > MAX_TERM || spacing.denominator > MAX_TERM) return undefined;
    spacings.set(node, spacing);
  }
  const { numerator = 0n, denominator = 1n } = spacings.get(objective) ?? {};
  return numerator === 0n ? undefined : { numerator: magnitude(numerator), denominator };
}

function magnitude(x: bigint): bigint {
  return x < 0n ? -x : x;
}

function gcd(x: bigint, y: bigint): bigint {
  return y === 0n ? magnitude(x) : gcd(y, x % y);
}
