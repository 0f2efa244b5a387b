// A pole on the edge of the feasible set, as that of 1/(x − 0.1) for x ≥ 0.1. Every box of doubles that covers the edge
// crosses it, and so has values of both signs. But if a divisor is never negative at a feasible point, its magnitude
// may stand for it: that changes no feasible value, and vanishes at the same points.
import type { Bounds } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { sparseGradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { once } from '../../search/linked-pass.ts';
import type { Row } from '../context/task.ts';
import {
  addMultiple,
  type Combination,
  combinationOf,
  formulaOf,
  negated,
  over,
  signOf,
  UNIT,
} from './combinations.ts';
import { factorsOf } from './products.ts';
import type { Ranges } from './ranges.ts';

/** An enclosure that crosses 0 by more than this share of its size does so for another reason than rounding. */
const ROUNDING_SHARE = 1e-6;
/** Each row that shares a term with a divisor costs an enclosure. */
const MAX_ROWS_TRIED = 16;

/** The true bounds of a variable, as constants of the graph. */
export type Ends = readonly [lower: Node | undefined, upper: Node | undefined];

/** 1 says never negative, −1 never positive, and 0 both. Undefined says nothing. */
type Sign = number | undefined;

export class EdgePoles {
  private readonly graph: Graph;
  private readonly rows: () => { readonly sum: Combination; readonly isExact?: boolean }[];

  constructor(
    private readonly ranges: Ranges,
    private readonly endsOf: (variable: number) => Ends,
    rows: readonly Row[],
  ) {
    this.graph = ranges.graph;
    // An equality with a band does not fix a sign. An implied row may rest on one that this rewrites.
    const usable = rows.filter((row) => !row.isImplied && (row.isExact || row.relation === 'atMostZero'));
    this.rows = once(() => usable.map(({ body, isExact }) => ({ sum: combinationOf(this.graph, body), isExact })));
  }

  /** The same operation at every feasible point, with its pole approached from one side only; or undefined. */
  oneSided(node: Node): Node | undefined {
    const { graph } = this;
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    const isOddPole = kind === 'powInt' && (graph.doubleOf(y) ?? 0) % 2 === -1;
    if (kind !== 'div' && kind !== 'tan' && !isOddPole) return undefined;
    const divisor = kind === 'div' ? y : kind === 'tan' ? graph.apply('cos', x) : x;
    const { lo, hi } = this.ranges.of(divisor);
    const sign = lo < 0 && hi > 0 ? this.signIfFeasible(divisor) : undefined;
    if (sign === undefined) return undefined;
    const signed = graph.apply('mul', graph.number(sign), graph.apply('abs', divisor));
    if (isOddPole) return graph.apply('powInt', signed, y);
    return graph.apply('div', kind === 'tan' ? graph.apply('sin', x) : x, signed);
  }

  private signIfFeasible(product: Node): Sign {
    let sign = 1;
    for (const { base, exponent } of factorsOf(this.graph, product)) {
      const own = this.signByRows(base) ?? (exponent % 2 === 0 ? 1 : this.signOnBox(base));
      if (own === undefined) return undefined;
      sign *= own ** Math.abs(exponent);
    }
    return sign + 0;
  }

  /** Writes the node as a multiple of a row, whose sign is known, and a rest. */
  private signByRows(node: Node): Sign {
    const { graph } = this;
    const { lo, hi } = this.ranges.of(node);
    if (this.rows().length === 0 || lo >= 0 || hi <= 0) return undefined;
    const sum = combinationOf(graph, node);
    const shared = (row: Combination): Node | undefined =>
      [...sum.keys()].find((term) => graph.kinds[term] !== 'constant' && row.has(term));
    let found: Sign;
    for (const row of this.rows()
      .filter((other) => shared(other.sum) !== undefined)
      .slice(0, MAX_ROWS_TRIED)) {
      const term = shared(row.sum) as Node;
      const factor = over(sum.get(term) ?? UNIT, row.sum.get(term) ?? UNIT);
      const rest = addMultiple(new Map(sum), negated(factor), row.sum);
      const ofRow = row.isExact ? 0 : -signOf(factor);
      const ofRest = rest.size === 0 ? 0 : this.signOnBox(formulaOf(graph, rest));
      if (ofRest === undefined || ofRow * ofRest < 0) continue;
      const sign = ofRow || ofRest;
      found = found === undefined || found === sign ? sign : 0;
    }
    return found;
  }

  /** On the true box. */
  private signOnBox(node: Node): Sign {
    const { lo, hi } = this.ranges.of(node);
    if (lo >= 0 || hi <= 0) return lo >= 0 ? 1 : -1;
    if (Math.min(-lo, hi) > ROUNDING_SHARE * Math.max(-lo, hi)) return undefined;
    const kind = this.graph.kinds[node];
    if (kind === 'sin' || kind === 'cos') return this.signOfWave(this.graph.left[node], kind === 'sin' ? 0 : -0.5);
    const sign = hi > -lo ? 1 : -1;
    const extreme = this.extremeOf(node, -sign);
    return extreme && (sign > 0 ? extreme.lo >= 0 : extreme.hi <= 0) ? sign : undefined;
  }

  /** Of the wave that is positive for half a turn from `firstZero`·π on. */
  private signOfWave(angle: Node, firstZero: number): Sign {
    const { graph } = this;
    const { lo, hi } = this.ranges.of(angle);
    const halfTurns = Math.floor((0.5 * lo + 0.5 * hi) / Math.PI - firstZero);
    if (!(Math.abs(halfTurns) < 2 ** 40)) return undefined;
    const sideOf = (k: number): Sign =>
      this.signOnBox(graph.apply('sub', angle, graph.apply('mul', graph.number(k + firstZero), graph.pi())));
    if (sideOf(halfTurns) !== 1 || sideOf(halfTurns + 1) !== -1) return undefined;
    return halfTurns % 2 === 0 ? 1 : -1;
  }

  /** A formula that is monotone in each variable is greatest (1) or least (−1) at a corner, where constants fold exactly. */
  private extremeOf(node: Node, direction: number): Bounds | undefined {
    const { graph, ranges } = this;
    if (encloseTightly(graph, [node], ranges.box).regularity !== Regularity.smooth) return undefined;
    const corner = new Map<Node, Node>();
    for (const [variable, slope] of sparseGradient(graph, node)) {
      const { lo, hi } = ranges.of(slope);
      const end = this.endsOf(variable)[lo >= 0 === direction > 0 ? 1 : 0];
      if ((lo < 0 && hi > 0) || end === undefined) return undefined;
      corner.set(graph.variable(variable), end);
    }
    return graph.boundsOf(copyFormulas(graph, [node], graph, (inner) => corner.get(inner))[0]);
  }
}
