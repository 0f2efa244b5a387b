/** Bounds of a combination of the residuals, Σⱼ βⱼ·Pⱼ(t) + P(t), for t ∈ [−1, 1]ⁿ and β in a box. */
import type { Bounds } from '../../interval/bounds.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import type { Combination } from './taylor-rows.ts';

/** Each corner costs a bound of a polynomial, so a group's further columns are bounded on their own. */
const MAX_CORNER_COLUMNS = 6;

export class CombinationRange {
  /** Columns that share an unknown, directly or through others. Only within a group can they cancel. */
  private readonly groups: number[][];
  private readonly termsByColumn: number[][];
  /** A polynomial is its constant, the factors of tₖ, those of tₖ², and then those of the mixed products. */
  private readonly monomials: Int32Array;
  private readonly polynomial: Float64Array;
  private error = 0;

  constructor(private readonly model: SeparableModel) {
    const { terms, supports, nonlinearCount: n } = model;
    this.groups = connectedColumns(supports);
    this.termsByColumn = supports.map((_, j) => [...terms.keys()].filter((term) => terms[term].column === j));
    const mixed = [
      ...new Set(
        terms
          .filter(({ first, second }) => second >= 0 && second < first)
          .map(({ first, second }) => first * n + second),
      ),
    ];
    this.monomials = Int32Array.from(terms, ({ first, second }) => {
      if (second < 0) return 1 + first;
      return first === second ? 1 + n + first : 1 + 2 * n + mixed.indexOf(first * n + second);
    });
    this.polynomial = new Float64Array(1 + 2 * n + mixed.length);
  }

  /** The range of one Pⱼ. */
  ofColumn(combination: Combination, column: number): Bounds {
    this.clear();
    this.add(combination, column, 1);
    return this.range();
  }

  /** The range at a point β. */
  at(combination: Combination, beta: Float64Array): Bounds {
    this.clear();
    for (let j = 0; j <= beta.length; j++) this.add(combination, j, j < beta.length ? beta[j] : 1);
    return this.range();
  }

  /** A lower bound on the box. The formula is linear in β, so it is least at a corner. `anchor` is any finite β. */
  least(combination: Combination, box: Float64Array, anchor: Float64Array): number {
    const { nonlinearCount: n, linearCount: offset } = this.model;
    const [lo, hi] = [(j: number): number => box[2 * (n + j)], (j: number): number => box[2 * (n + j) + 1]];
    let total = 0;
    for (const group of this.groups) {
      const cornered = group.filter((j) => j !== offset && hi(j) - lo(j) < Infinity).slice(0, MAX_CORNER_COLUMNS);
      const held = group.filter((j) => !cornered.includes(j));
      const heldAt = held.map((j) => {
        if (j === offset) return 1;
        const at = hi(j) - lo(j) < Infinity ? anchor[j] : ([lo(j), hi(j)].find(Number.isFinite) ?? 0);
        const range = this.ofColumn(combination, j);
        // What βⱼ can gain by moving down from there, or up.
        total += Math.min(
          0,
          range.hi <= 0 ? 0 : (lo(j) - at) * range.hi || 0,
          range.lo >= 0 ? 0 : (hi(j) - at) * range.lo || 0,
        );
        return at;
      });
      let least = Infinity;
      for (let corner = 0; corner < 1 << cornered.length; corner++) {
        this.clear();
        for (let c = 0; c < held.length; c++) this.add(combination, held[c], heldAt[c]);
        for (let c = 0; c < cornered.length; c++)
          this.add(combination, cornered[c], box[2 * (n + cornered[c]) + ((corner >> c) & 1)]);
        least = Math.min(least, this.leastOf(1));
      }
      total += least;
    }
    return total < Infinity ? total : -Infinity;
  }

  private clear(): void {
    this.polynomial.fill(0);
    this.error = 0;
  }

  private add({ coefficients, errors }: Combination, column: number, factor: number): void {
    const terms = this.termsByColumn[column];
    for (let i = 0; i < terms.length; i++) this.polynomial[this.monomials[terms[i]]] += factor * coefficients[terms[i]];
    this.error += Math.abs(factor) * errors[column];
  }

  private range(): Bounds {
    return { lo: this.leastOf(1), hi: -this.leastOf(-1) };
  }

  /** A lower bound of the polynomial times a sign, error included. */
  private leastOf(sign: 1 | -1): number {
    const { polynomial } = this;
    const n = this.model.nonlinearCount;
    let least = sign * polynomial[0] - this.error;
    for (let k = 0; k < n; k++) {
      const slope = Math.abs(polynomial[1 + k]);
      const curvature = sign * polynomial[1 + n + k];
      least += slope < 2 * curvature ? -slope * (slope / curvature / 4) : curvature - slope;
    }
    for (let m = 1 + 2 * n; m < polynomial.length; m++) least -= Math.abs(polynomial[m]);
    // Overflow proves nothing.
    return least < Infinity ? least : -Infinity;
  }
}

function connectedColumns(supports: readonly (readonly number[])[]): number[][] {
  let groups: number[][] = [];
  for (const [column, support] of supports.entries()) {
    const joined = groups.filter((group) => group.some((other) => supports[other].some((k) => support.includes(k))));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), column]];
  }
  return groups;
}
