// A linear program whose variables are the terms of some formulas. It needs no bound on any of them.
import { mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, ENTIRE, intersect, point } from '../../interval/bounds.ts';
import { NON_NEGATIVE, ZERO } from '../../interval/constants.ts';
import { rationalOfDouble } from '../../interval/rational.ts';
import { Regularity } from '../../interval/regularity.ts';
import { gradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { copyFormulas, soleOperand } from '../../model/traversal.ts';
import { ExactSimplex } from '../../numerics/programs/exact-simplex.ts';
import { addMultiple, type Combination, combinationOf, negated, UNIT } from '../presolve/combinations.ts';
import type { Ranges } from '../presolve/ranges.ts';

/** The program is dense, and its integers grow with its size. */
const MAX_TERMS = 160;
const MAX_OPERATIONS = 3e6;
/** Tangents touch on both sides of 0 at these distances, or as near as the argument's range allows. */
const TOUCHING_POINTS: readonly number[] = [-65536, -4, 4, 65536];
/** A tangent's slope is taken between those at two points this far apart, so that it is known where it touches. */
const SPREAD: number = 2 ** -8;

/** Rows over nodes. Each node is a variable of the program, and stands for nothing but a number. */
export class NodeProgram {
  private readonly rows: [Combination, Bounds][] = [];
  private readonly places: Map<Node, number> = new Map();
  private simplex: ExactSimplex | undefined;

  get nodes(): Node[] {
    return [...this.places.keys()];
  }

  get operations(): number {
    return this.simplex?.operations ?? 0;
  }

  require(sum: Combination, range: Bounds): void {
    for (const node of sum.keys()) if (!this.places.has(node)) this.places.set(node, this.places.size);
    this.rows.push([sum, range]);
  }

  /** False only if the rows are proved to contradict each other. No more may be added. */
  isFeasible(): boolean {
    if (this.places.size > MAX_TERMS) return true;
    this.simplex = new ExactSimplex(this.places.size, MAX_OPERATIONS);
    for (const [sum, range] of this.rows) {
      this.simplex.require(new Map([...sum].map(([node, factor]) => [this.places.get(node) as number, factor])), range);
    }
    return this.simplex.isFeasible();
  }

  /** An upper bound of sign·node. */
  greatest(node: Node, sign: 1n | -1n): number {
    const place = this.places.get(node);
    return place === undefined ? Infinity : (this.simplex?.greatest(place, sign) ?? Infinity);
  }

  /** Gives a side the ends that it lacks. */
  close(node: Node, { lo, hi }: Bounds): Bounds {
    return { lo: lo > -Infinity ? lo : -this.greatest(node, -1n), hi: hi < Infinity ? hi : this.greatest(node, 1n) };
  }

  valueAtVertex(node: Node): number {
    const place = this.places.get(node);
    return place === undefined ? 0 : (this.simplex?.valueAtVertex(place) ?? 0);
  }
}

/** Stands for the first formula as a whole. */
export const OBJECTIVE: Node = -1;

/** Holds at each point of the ranges' box at which all formulas are defined, and lie where they are allowed. */
export function relaxTerms(ranges: Ranges, formulas: readonly Node[], allowed: readonly Bounds[]): NodeProgram {
  const { graph } = ranges;
  const program = new NodeProgram();
  const terms = new Set<Node>();
  const require = (sum: Combination, range: Bounds): void => {
    program.require(sum, range);
    for (const term of sum.keys()) if (term !== OBJECTIVE && terms.size <= MAX_TERMS) terms.add(term);
  };
  require(combinationOf(graph, formulas[0]).set(OBJECTIVE, negated(UNIT)), ZERO);
  for (const [row, formula] of formulas.entries()) require(combinationOf(graph, formula), allowed[row]);
  for (const term of terms) {
    require(new Map([[term, UNIT]]), ranges.of(term));
    for (const { operand, slope, range } of cutsOf(ranges, term)) {
      require(addMultiple(new Map([[term, UNIT]]), rationalOfDouble(-slope), combinationOf(graph, operand)), range);
    }
  }
  return program;
}

/** Says that term − slope·operand lies in the range. */
interface Cut {
  readonly operand: Node;
  readonly slope: number;
  readonly range: Bounds;
}

function cutsOf(ranges: Ranges, term: Node): Cut[] {
  const { graph } = ranges;
  const kind = graph.kinds[term];
  if (kind === 'max' || kind === 'min') {
    const range = kind === 'max' ? NON_NEGATIVE : { lo: -Infinity, hi: 0 };
    return [graph.left[term], graph.right[term]].map((operand) => ({ operand, slope: 1, range }));
  }
  const operand = soleOperand(graph, term);
  if (operand === undefined) return [];
  const side = ranges.of(operand);
  const [curve] = copyFormulas(graph, [term], graph, (node) => (node === operand ? graph.variable(0) : undefined));
  const [slope] = gradient(graph, curve, 1);
  const factor = graph.boundsOf(slope);
  if (factor && (kind === 'mul' || kind === 'div')) return cutsOfMultiple(operand, factor, side);
  const bend = bendOf(graph, curve, slope, side);
  const places = new Set(bend === 0 ? [] : TOUCHING_POINTS.map((x) => Math.min(Math.max(x, side.lo), side.hi)));
  return [...places].flatMap((x) => {
    const around = intersect({ lo: x - SPREAD * Math.abs(x), hi: x + SPREAD * Math.abs(x) }, side);
    const [left, right] = [around.lo, around.hi].map((end) => encloseTightly(graph, [slope], [point(end)]).values[0]);
    const [least, greatest] = bend > 0 ? [left.hi, right.lo] : [right.hi, left.lo];
    const chosen = Math.fround(0.5 * least + 0.5 * greatest);
    const { values, regularity } = encloseTightly(graph, [curve], [around]);
    if (regularity !== Regularity.smooth || !(least <= chosen && chosen <= greatest && Number.isFinite(chosen)))
      return [];
    // A convex curve, less a line of that slope, is least between the two points.
    const { lo, hi } = sub(values[0], mul(point(chosen), around));
    return [{ operand, slope: chosen, range: bend > 0 ? { lo, hi: Infinity } : { lo: -Infinity, hi } }];
  });
}

/** Of c·u, for a c that is no fraction. They say something once u has one sign. */
function cutsOfMultiple(operand: Node, factor: Bounds, side: Bounds): Cut[] {
  const slopes = [factor.lo, factor.hi].filter(Number.isFinite);
  return slopes.map((slope) => ({ operand, slope, range: mul(sub(factor, point(slope)), side) }));
}

/** 1 if the curve is convex on the side, −1 if it is concave, and 0 if neither is proved. */
function bendOf(graph: Graph, curve: Node, slope: Node, side: Bounds): number {
  const operator = graph.operatorOf(curve);
  if (operator?.convexity === 'convex' || operator?.convexity === 'concave')
    return operator.convexity === 'convex' ? 1 : -1;
  if (!operator?.isSmooth || encloseTightly(graph, [curve], [side]).regularity < Regularity.defined) return 0;
  const { values, regularity } = encloseTightly(graph, gradient(graph, slope, 1), [side]);
  const { lo, hi } = regularity === Regularity.nowhereDefined ? ENTIRE : values[0];
  return lo >= 0 ? 1 : hi <= 0 ? -1 : 0;
}
