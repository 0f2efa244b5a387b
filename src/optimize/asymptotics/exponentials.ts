// Beyond e⁷⁰⁹ every value is ∞, and e²ˣ − 3·eˣ is ∞ − ∞. Written as e²ˣ·(1 − 3·e⁻ˣ) it is plainly large. So each node
// is written as exp(exponent)·factor, and a sum takes out the exponent that is largest in the box at hand. Exponents are
// formulas, and their terms cancel exactly.
import { type Bounds, point } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { isLinear, linearTerms, sumOfTerms } from '../../model/linear-terms.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import { Ranges } from '../presolve/ranges.ts';

/** Exponentials of smaller arguments are left alone: a product of several is still a double. */
const LARGE_EXPONENT = 100;

interface Scaled {
  readonly exponent: Node;
  readonly factor: Node;
}

export function isExponential(graph: Graph, node: Node): boolean {
  const kind = graph.kinds[node];
  if (kind === 'pow') return (graph.boundsOf(graph.left[node])?.lo ?? 0) > 0;
  return kind === 'exp' || kind === 'cosh' || kind === 'sinh';
}

/** A formula that equals the given one wherever that is defined, and may be defined elsewhere too. */
export function rescaledOn(graph: Graph, root: Node, box: readonly Bounds[]): Node {
  return new Rescaling(graph, box).of(root);
}

class Rescaling {
  private readonly ranges: Ranges;
  private readonly atCentre: Ranges;
  private readonly scaled: Map<Node, Scaled> = new Map();
  private readonly zero: Node;
  private readonly one: Node;

  constructor(
    private readonly graph: Graph,
    box: readonly Bounds[],
  ) {
    const centre = box.map(({ lo, hi }) => point(between(lo, hi, 0.5)));
    this.ranges = new Ranges(graph, box);
    this.atCentre = new Ranges(graph, centre);
    this.zero = graph.number(0);
    this.one = graph.number(1);
  }

  of(root: Node): Node {
    for (const node of nodesUnder(this.graph, [root])) {
      const scaled = this.graph.isOperation(node) ? this.scale(node) : undefined;
      if (scaled) this.scaled.set(node, scaled);
    }
    return this.scaled.has(root) ? this.collected(this.plain(root)) : root;
  }

  private at(node: Node): Scaled {
    return this.scaled.get(node) ?? { exponent: this.zero, factor: node };
  }

  private plain(node: Node): Node {
    const { exponent, factor } = this.at(node);
    return this.graph.apply('mul', this.graph.apply('exp', exponent), factor);
  }

  /** Undefined for a node with no large exponential in it. */
  private scale(node: Node): Scaled | undefined {
    const { graph, zero, one } = this;
    const [kind, left, right] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'constant' || kind === 'variable') return undefined;
    const exponential = this.exponentialAt(node);
    if (exponential || !(this.scaled.has(left) || this.scaled.has(right))) return exponential;
    const [x, y] = [this.at(left), this.at(right)];
    const times = (factor: Node): Node => this.collected(graph.apply('mul', factor, x.exponent));
    const logarithm = (): Node => graph.apply('add', x.exponent, graph.apply('ln', x.factor));
    if (isLinear(graph, node) && kind !== 'mul' && kind !== 'div') {
      const signed = (term: Scaled): Scaled => ({ ...term, factor: graph.apply('neg', term.factor) });
      return kind === 'neg' ? signed(x) : this.sum(x, kind === 'add' ? y : signed(y));
    }
    if (kind === 'mul' || kind === 'div') {
      const exponent = this.collected(graph.apply(kind === 'mul' ? 'add' : 'sub', x.exponent, y.exponent));
      return { exponent, factor: graph.apply(kind, x.factor, y.factor) };
    }
    if (kind === 'ln') return { exponent: zero, factor: this.collected(logarithm()) };
    if (kind === 'xlnx') return { exponent: x.exponent, factor: graph.apply('mul', x.factor, logarithm()) };
    const power = kind === 'sqr' ? graph.number(2) : kind === 'sqrt' ? graph.number(0.5) : kind === 'abs' ? one : right;
    const isPower = power !== right || ((kind === 'pow' || kind === 'powInt') && graph.kinds[right] === 'constant');
    if (isPower)
      return { exponent: times(power), factor: graph.reapply(kind, x.factor, power === right ? right : x.factor) };
    return { exponent: zero, factor: graph.reapply(kind, this.plain(left), this.plain(right)) };
  }

  private exponentialAt(node: Node): Scaled | undefined {
    const { graph } = this;
    const [kind, left] = [graph.kinds[node], graph.left[node]];
    if (!isExponential(graph, node)) return undefined;
    const exponent = this.collected(
      kind === 'pow' ? graph.apply('mul', graph.apply('ln', left), this.plain(graph.right[node])) : this.plain(left),
    );
    const { lo, hi } = this.ranges.of(exponent);
    if (Math.max(-lo, hi) < LARGE_EXPONENT) return undefined;
    if (kind === 'exp' || kind === 'pow') return { exponent, factor: this.one };
    const falling = { exponent: graph.apply('neg', exponent), factor: graph.number(kind === 'cosh' ? 0.5 : -0.5) };
    return this.sum({ exponent, factor: graph.number(0.5) }, falling);
  }

  private sum(x: Scaled, y: Scaled): Scaled {
    const { graph } = this;
    const lead = this.collected(graph.apply('sub', x.exponent, y.exponent));
    const [large, small, gap] = this.atCentre.of(lead).hi >= 0 ? [x, y, graph.apply('neg', lead)] : [y, x, lead];
    const share = graph.apply('mul', graph.apply('exp', gap), small.factor);
    return { exponent: large.exponent, factor: graph.apply('add', large.factor, share) };
  }

  /** With equal terms gathered, and those that cancel left out. */
  private collected(sum: Node): Node {
    const terms = linearTerms(this.graph, sum).filter(({ coefficient }) => this.graph.doubleOf(coefficient) !== 0);
    return sumOfTerms(this.graph, terms);
  }
}
