// Equations often share most of their terms, as when each holds a sum over all the variables. Interval arithmetic cannot
// see that such terms have one value. So Gaussian elimination takes them out of all equations but one, in exact arithmetic.
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms, sumOfTerms } from '../../model/linear-terms.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { variablesUnder } from '../../model/traversal.ts';

/** An equation is replaced by one with at most this share of its terms and variables, or by one in a single variable. */
const MAX_SIZE_SHARE = 0.6;
/** Of comparisons of two terms: some tens of milliseconds. */
const MAX_COMPARISONS = 5e5;

/** The coefficient of each term. A constant is the coefficient of the term 1. */
type Row = Map<Node, Node>;

/**
 * Equations with the same roots. Each is a given one plus a multiple of another, which stays. That other holds every
 * term which cancels, so the system is also defined and smooth at the same points.
 */
export function eliminateSharedTerms(graph: Graph, bodies: readonly Node[]): Node[] {
  const eliminator = new Eliminator(graph, bodies);
  const reduced = new Map<number, Row>();
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (let i = bodies.length - 1; i >= 0 && eliminator.comparisons < MAX_COMPARISONS; i--) {
      throwIfMustStop();
      const row = eliminator.reduce(i);
      if (row) reduced.set(i, row);
      hasChanged ||= row !== undefined;
    }
  }
  const sumOf = (row: Row): Node =>
    sumOfTerms(
      graph,
      Array.from(row, ([node, coefficient]) => ({ node, coefficient })),
    );
  return bodies.map((body, i) => (reduced.has(i) ? sumOf(reduced.get(i) as Row) : body));
}

class Eliminator {
  comparisons = 0;
  private readonly one: Node;
  private readonly rows: Row[];
  /** The rows that have held each term. */
  private readonly users: Map<Node, number[]> = new Map();
  private readonly variables: Map<Node, number[]> = new Map();

  constructor(
    private readonly graph: Graph,
    bodies: readonly Node[],
  ) {
    this.one = graph.number(1);
    this.rows = bodies.map((body) => this.rowOf(body));
    for (const [i, row] of this.rows.entries()) {
      for (const term of row.keys()) {
        if (!this.users.has(term)) this.users.set(term, []);
        if (term !== this.one) this.users.get(term)?.push(i);
      }
    }
  }

  /** Replaces row i by its best combination with another, if one is good enough. */
  reduce(i: number): Row | undefined {
    const row = this.rows[i];
    const others = new Set([...row.keys()].flatMap((term) => this.users.get(term) ?? []));
    others.delete(i);
    this.comparisons += row.size;
    let best: { pivot: Row; term: Node; saving: number } | undefined;
    for (const pivot of Array.from(others, (j) => this.rows[j])) {
      const cancelling = this.mostThatCancel(row, pivot);
      const saving = cancelling.length - [...pivot.keys()].filter((term) => !row.has(term)).length;
      if (cancelling.length > 0 && !(best && best.saving >= saving)) best = { pivot, term: cancelling[0], saving };
    }
    if (!best) return undefined;
    const combined = this.combine(row, best.pivot, best.term);
    const [before, after] = [this.variableCount(row), this.variableCount(combined)];
    const isSmaller = combined.size + after <= MAX_SIZE_SHARE * (row.size + before);
    if (!(isSmaller || (after <= 1 && before > 1))) return undefined;
    for (const term of combined.keys()) if (!row.has(term) && term !== this.one) this.users.get(term)?.push(i);
    this.rows[i] = combined;
    return combined;
  }

  /** The largest set of shared terms whose coefficients seem to be in one ratio. */
  private mostThatCancel(row: Row, pivot: Row): Node[] {
    const byRatio = new Map<number, Node[]>();
    let most: Node[] = [];
    this.comparisons += row.size + pivot.size;
    for (const [term, coefficient] of row) {
      const other = pivot.get(term);
      if (other === undefined || term === this.one) continue;
      const ratio = Math.fround(this.valueOf(coefficient) / this.valueOf(other));
      if (!Number.isFinite(ratio) || ratio === 0) continue;
      const alike = byRatio.get(ratio) ?? [];
      alike.push(term);
      byRatio.set(ratio, alike);
      if (alike.length > most.length) most = alike;
    }
    return most;
  }

  /** The row, less the multiple of the pivot that takes a term out of it. */
  private combine(row: Row, pivot: Row, term: Node): Row {
    const { graph } = this;
    const [own, other] = [row.get(term) as Node, pivot.get(term) as Node];
    const factor = own === other ? this.one : graph.apply('div', own, other);
    const combined = new Map(row);
    for (const [node, coefficient] of pivot) {
      const [held, taken] = [row.get(node) ?? graph.number(0), graph.apply('mul', factor, coefficient)];
      // Two constants are one node only if they are the same real number.
      if (held === taken) combined.delete(node);
      else combined.set(node, graph.apply('sub', held, taken));
    }
    return combined;
  }

  private rowOf(body: Node): Row {
    const row: Row = new Map();
    const terms = linearTerms(this.graph, body);
    const constants = terms.filter(({ node }) => this.graph.kinds[node] === 'constant');
    for (const term of terms) if (!constants.includes(term)) row.set(term.node, term.coefficient);
    return constants.length > 0 ? row.set(this.one, sumOfTerms(this.graph, constants)) : row;
  }

  /** The end nearest to zero, so that nothing is divided by a coefficient that may be 0. */
  private valueOf(coefficient: Node): number {
    const { lo = 0, hi = 0 } = this.graph.boundsOf(coefficient) ?? {};
    return Math.max(lo, Math.min(hi, 0));
  }

  private variableCount(row: Row): number {
    for (const term of row.keys()) {
      if (!this.variables.has(term)) this.variables.set(term, variablesUnder(this.graph, [term]));
    }
    return new Set([...row.keys()].flatMap((term) => this.variables.get(term) ?? [])).size;
  }
}
