// What follows, exactly, at a point where some polynomials vanish.
import type { Rational } from '../../interval/rational.ts';
import type { Node } from '../../model/graph.ts';
import { negated, over, UNIT } from '../presolve/combinations.ts';
import {
  atomsOf,
  degreeOf,
  leadIn,
  type Monomial,
  monomialOf,
  type Polynomial,
  type PolynomialRing,
} from './exact-polynomials.ts';

/** A step of pseudo-division that would take more products than this is not taken. */
const MAX_PRODUCTS = 5000;

/** A vanishing row, as initial·atom^power + lower powers. The initial is not 0 at the point. */
interface Divisor {
  readonly row: Polynomial;
  readonly atom: Node;
  readonly power: number;
  readonly initial: Polynomial;
}

export class Consequences {
  /** Linear rows, whose initials are 1. */
  private readonly linear: Divisor[] = [];
  private pivots: [lead: Monomial, row: Polynomial][] = [];
  private chain: Divisor[] | undefined;

  /** Gaussian elimination removes products first. A row that is left linear removes an atom, and so more products. */
  constructor(
    private readonly ring: PolynomialRing,
    vanishing: readonly Polynomial[],
    private readonly isNonzero: (polynomial: Polynomial) => boolean,
  ) {
    let rows = vanishing;
    for (let count = -1; count < this.linear.length; rows = this.pivots.map(([, row]) => row)) {
      count = this.linear.length;
      this.pivots = [];
      // Short rows first: they cost least to put in, and often fix an atom outright.
      for (const row of [...rows].sort((a, b) => a.size - b.size)) this.learn(row);
    }
  }

  /** A polynomial with the same value at the point, and often fewer terms. */
  simplify(polynomial: Polynomial): Polynomial {
    const { ring } = this;
    const rest = this.linear.reduce((dividend, divisor) => this.remainder(dividend, divisor), new Map(polynomial));
    for (const [lead, row] of this.pivots) {
      const factor = rest.get(lead);
      if (factor && !ring.isExhausted) ring.add(rest, negated(over(factor, row.get(lead) as Rational)), row);
    }
    return rest;
  }

  /** Whether a simplified polynomial is proved to vanish too, by Wu's method: no remainder is left by a triangular set. */
  imply(polynomial: Polynomial): boolean {
    this.chain ??= this.triangulate();
    return this.chain.reduce((dividend, divisor) => this.remainder(dividend, divisor), polynomial).size === 0;
  }

  private learn(vanishing: Polynomial): void {
    const row = this.withoutCommonFactor(this.simplify(vanishing));
    const lead = [...row.keys()].reduce((best, other) => (degreeOf(other) >= degreeOf(best) ? other : best), '');
    if (degreeOf(lead) > 1) this.pivots.push([lead, row]);
    if (degreeOf(lead) !== 1 || this.ring.isExhausted) return;
    const monic = this.ring.add(new Map(), over(UNIT, row.get(lead) as Rational), row);
    this.linear.push({ row: monic, atom: atomsOf(lead)[0], power: 1, initial: new Map([['', UNIT]]) });
  }

  private triangulate(): Divisor[] {
    const chain: Divisor[] = [];
    const weight = ({ row, power, initial }: Divisor): number => row.size * initial.size * MAX_PRODUCTS ** power;
    let rows = this.pivots.map(([, row]) => row);
    while (!this.ring.isExhausted) {
      const choices = rows.flatMap((row) => {
        const atoms = new Set([...row.keys()].flatMap(atomsOf));
        this.ring.operations += row.size * atoms.size;
        return [...atoms].map((atom) => ({ row, atom, ...leadIn(row, atom) }));
      });
      // Where an initial is 0, pseudo-division multiplies by 0, and everything would seem to vanish.
      const divisor = choices.sort((a, b) => weight(a) - weight(b)).find(({ initial }) => this.isNonzero(initial));
      if (!divisor) break;
      chain.push(divisor);
      rows = rows
        .filter((row) => row !== divisor.row)
        .map((row) => this.withoutCommonFactor(this.remainder(row, divisor)));
    }
    return chain;
  }

  /** At the point it is the dividend times a power of the initial. */
  private remainder(dividend: Polynomial, { row, atom, power, initial }: Divisor): Polynomial {
    const { ring } = this;
    const isMonic = initial.size === 1 && initial.get('') === UNIT;
    let rest = dividend;
    for (let lead = leadIn(rest, atom); lead.power >= power && !ring.isExhausted; lead = leadIn(rest, atom)) {
      if (rest.size * initial.size + lead.initial.size * row.size > MAX_PRODUCTS) break;
      const raised = monomialOf(new Array<Node>(lead.power - power).fill(atom));
      rest = isMonic ? new Map(rest) : ring.multiply(initial, rest);
      for (const [monomial, factor] of lead.initial)
        ring.add(rest, negated(factor), row, monomialOf(atomsOf(monomial + raised)));
    }
    return rest;
  }

  private withoutCommonFactor(row: Polynomial): Polynomial {
    const products = [...row.keys()].map(atomsOf);
    const common = products[0]?.find(
      (atom) =>
        products.every((atoms) => atoms.includes(atom)) && this.isNonzero(new Map([[monomialOf([atom]), UNIT]])),
    );
    if (common === undefined) return row;
    const lowered = products.map((atoms) => monomialOf(atoms.filter((_, k) => k !== atoms.indexOf(common))));
    return this.withoutCommonFactor(new Map([...row.values()].map((factor, k) => [lowered[k], factor])));
  }
}
