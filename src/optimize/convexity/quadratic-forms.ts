// Sums of products of affine formulas, multiplied out. The coefficients are constant nodes, so fractions stay exact.
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms, type Term } from '../../model/linear-terms.ts';
import { DisjointSets } from '../../numerics/arithmetic/disjoint-sets.ts';
import { isSemidefinite } from '../../numerics/linear-algebra/semidefinite.ts';

/** Each product of two coefficients takes some microseconds. */
const MAX_PRODUCTS = 30_000;
/** Stands for the number 1 among the indices of the variables. */
export const ONE = -1;

/** The coefficient of each variable, and of `ONE`. */
type AffineForm = Map<number, Node>;

/** Σ qᵢⱼ·xᵢ·xⱼ over i ≥ j, where x at `ONE` is 1. */
export class QuadraticForm {
  readonly coefficients: Map<number, Map<number, Node>> = new Map();
  private products = 0;

  constructor(private readonly graph: Graph) {}

  /** False, and nothing is added, unless the term is a polynomial of degree at most 2 that is short enough. */
  add({ coefficient, node }: Term): boolean {
    const { graph } = this;
    const isProduct = graph.kinds[node] === 'mul' || graph.kinds[node] === 'sqr';
    const first = affineFormOf(graph, isProduct ? graph.left[node] : node);
    const second = first && affineFormOf(graph, isProduct ? graph.right[node] : graph.number(1));
    if (!first || !second || this.products + first.size * second.size > MAX_PRODUCTS) return false;
    this.products += first.size * second.size;
    for (const [i, a] of first) {
      const weight = graph.apply('mul', coefficient, a);
      for (const [j, b] of second) {
        const row = this.coefficients.get(Math.max(i, j)) ?? new Map<number, Node>();
        this.coefficients.set(Math.max(i, j), row);
        addTo(graph, row, Math.min(i, j), graph.apply('mul', weight, b));
      }
    }
    return true;
  }

  /** Whether its terms of degree 2, times the sign, are proved never to be negative. */
  curves(sign: 1 | -1): boolean {
    return this.blocks(0).every((block) => this.isSemidefiniteOn(block, sign));
  }

  /** Whether all of it is proved never to be negative. It is then a sum of squares of affine formulas. */
  isSumOfSquares(): boolean {
    return this.blocks(ONE).every((block) => this.isSemidefiniteOn(block, 1));
  }

  /** The sets of indices, from `least` up, that products join. */
  private blocks(least: number): number[][] {
    const pairs = [...this.coefficients].flatMap(([i, row]) =>
      [...row.keys()].filter((j) => j >= least).map((j) => [i, j]),
    );
    const indices = [...new Set(pairs.flat())].sort((i, j) => i - j);
    const places = new Map(indices.map((index, place) => [index, place]));
    const sets = new DisjointSets(indices.length);
    for (const [i, j] of pairs) sets.unite(places.get(i) as number, places.get(j) as number);
    const blocks = indices.map((): number[] => []);
    for (const [place, index] of indices.entries()) blocks[sets.find(place)].push(index);
    return blocks.filter((block) => block.length > 0);
  }

  /** The matrix is twice that of the form. */
  private isSemidefiniteOn(block: readonly number[], sign: 1 | -1): boolean {
    const { graph } = this;
    return isSemidefinite(block.length, (i, j) => {
      const coefficient = this.coefficients.get(block[i])?.get(block[j]) ?? graph.number(0);
      return graph.constants.get(graph.apply('mul', graph.number(i === j ? 2 * sign : sign), coefficient));
    });
  }
}

function affineFormOf(graph: Graph, root: Node): AffineForm | undefined {
  const form: AffineForm = new Map();
  if (graph.kinds[root] === 'variable') return form.set(graph.left[root], graph.number(1));
  for (const { coefficient, node } of linearTerms(graph, root)) {
    if (graph.kinds[node] === 'variable') addTo(graph, form, graph.left[node], coefficient);
    else if (graph.kinds[node] === 'constant') addTo(graph, form, ONE, graph.apply('mul', coefficient, node));
    else return undefined;
  }
  return form;
}

function addTo(graph: Graph, form: AffineForm, index: number, addend: Node): void {
  const earlier = form.get(index);
  form.set(index, earlier === undefined ? addend : graph.apply('add', earlier, addend));
}
