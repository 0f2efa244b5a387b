// Formulas as polynomials with fractions for coefficients. An atom is a node that is not multiplied out: a variable, or
// any other formula. Nothing here is rounded.
import { type Rational, reduce } from '../../interval/rational.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { throwIfMustStopAt } from '../../model/stopping.ts';
import { combinationOf, UNIT } from '../presolve/combinations.ts';

/** The atoms of a product in order, each followed by a comma. That of the constant is empty. */
export type Monomial = string;
/** No coefficient is zero. */
export type Polynomial = Map<Monomial, Rational>;

/** Beyond these a product stays an atom. */
const MAX_TERMS = 200;
const MAX_DEPTH = 8;
const MAX_POWER = 4;
/** Reasoning stops after so many operations on small fractions, some hundredths of a second. */
const MAX_OPERATIONS = 60_000;

export const atomsOf = (monomial: Monomial): Node[] => monomial.split(',').slice(0, -1).map(Number);
export const monomialOf = (atoms: readonly Node[]): Monomial =>
  [...atoms]
    .sort((a, b) => a - b)
    .map((atom) => `${atom},`)
    .join('');
export const degreeOf = (monomial: Monomial): number => monomial.split(',').length - 1;
const single = (...atoms: Node[]): Polynomial => new Map([[monomialOf(atoms), UNIT]]);

/** Euclid's algorithm takes a step for every few bits, and each step grows with them too. */
function weightOf(denominator: bigint): number {
  const words = denominator.toString(16).length / 16;
  return Math.ceil(words * (4 + words / 4));
}

/** The highest power of an atom in a polynomial, and what that is multiplied by. */
export function leadIn(polynomial: Polynomial, atom: Node): { power: number; initial: Polynomial } {
  const name = `,${atom},`;
  const lead = { power: 0, initial: new Map() as Polynomial };
  for (const [monomial, factor] of polynomial) {
    if (!`,${monomial}`.includes(name)) continue;
    const others = atomsOf(monomial).filter((other) => other !== atom);
    const power = degreeOf(monomial) - others.length;
    if (power > lead.power) Object.assign(lead, { power, initial: new Map() });
    if (power === lead.power) lead.initial.set(monomialOf(others), factor);
  }
  return lead;
}

export class PolynomialRing {
  operations = 0;

  constructor(private readonly graph: Graph) {}

  get isExhausted(): boolean {
    return this.operations > MAX_OPERATIONS;
  }

  /** It equals the formula wherever that is defined. */
  expand(root: Node, depth = 0): Polynomial {
    const sum: Polynomial = new Map();
    for (const [term, factor] of combinationOf(this.graph, root)) this.add(sum, factor, this.expandTerm(term, depth));
    return sum;
  }

  formulaOf(polynomial: Polynomial): Node {
    const { graph } = this;
    const terms = [...polynomial].map(([monomial, factor]) =>
      atomsOf(monomial).reduce((product, atom) => graph.apply('mul', product, atom), graph.fraction(factor)),
    );
    return graph.sum(terms);
  }

  /** sum += factor·by·other */
  add(sum: Polynomial, factor: Rational, other: Polynomial, by: Monomial = ''): Polynomial {
    for (const [own, coefficient] of other) {
      const monomial = by && own ? monomialOf(atomsOf(own + by)) : own + by;
      const { numerator: a, denominator: b } = sum.get(monomial) ?? { numerator: 0n, denominator: 1n };
      const [c, d] = [factor.numerator * coefficient.numerator, factor.denominator * coefficient.denominator];
      throwIfMustStopAt(this.operations);
      this.operations += weightOf(b * d);
      if (a * d + c * b === 0n) sum.delete(monomial);
      else sum.set(monomial, reduce(a * d + c * b, b * d));
    }
    return sum;
  }

  multiply(x: Polynomial, y: Polynomial): Polynomial {
    const product: Polynomial = new Map();
    for (const [monomial, factor] of x) this.add(product, factor, y, monomial);
    return product;
  }

  private expandTerm(term: Node, depth: number): Polynomial {
    const { graph } = this;
    const [kind, x, y] = [graph.kinds[term], graph.left[term], graph.right[term]];
    if (graph.doubleOf(term) === 1) return single();
    const power = kind === 'sqr' ? 2 : kind === 'powInt' ? (graph.doubleOf(y) ?? 0) : 0;
    const factors = kind === 'mul' ? [x, y] : power > 1 && power <= MAX_POWER ? new Array<Node>(power).fill(x) : [];
    if (depth >= MAX_DEPTH || this.isExhausted) return single(term);
    if (kind === 'div') return this.multiply(this.expand(x, depth + 1), single(graph.apply('div', graph.number(1), y)));
    const expanded = factors.map((factor) => this.expand(factor, depth + 1));
    if (factors.length === 0 || expanded.reduce((count, { size }) => count * size, 1) > MAX_TERMS) return single(term);
    return expanded.reduce((product, factor) => this.multiply(product, factor));
  }
}
