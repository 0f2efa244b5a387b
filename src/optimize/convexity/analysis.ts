// Proves formulas convex or concave on a box, by the rules of composition (Boyd and Vandenberghe 2004, 3.1 and 3.2).
import type { Bounds } from '../../interval/bounds.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { isLinear, linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import type { Convexity, Operator } from '../../model/operators/operator.ts';
import { copyFormulas, nodesUnder, soleOperand } from '../../model/traversal.ts';
import { Ranges } from '../presolve/ranges.ts';
import { Curvature, composed, curvatureIf, isConcave, isConvex, scaled } from './curvature.ts';
import { shapeOfCurve } from './curves.ts';
import { monomialOf, type Power } from './monomials.ts';
import { QuadraticForm } from './quadratic-forms.ts';

/** The rules call each other, and a formula may be deeper than the stack. */
const MAX_DEPTH = 50;
/** A longer formula in one variable is not differentiated, nor a longer one searched for a perspective. */
const MAX_COPIED_NODES = 100;

const DECLARED: Readonly<Record<Convexity, Curvature>> = {
  none: Curvature.unknown,
  convex: Curvature.convex,
  concave: Curvature.concave,
  linear: Curvature.affine,
};

/** What it proves holds on every part of the box. It may add nodes to the graph. */
export class ConvexityAnalysis {
  private readonly ranges: Ranges;
  private readonly known: Map<Node, Curvature> = new Map();

  constructor(
    private readonly graph: Graph,
    box: readonly Bounds[],
    private depth: number = 0,
  ) {
    this.ranges = new Ranges(graph, box);
  }

  of(node: Node): Curvature {
    if (!this.graph.isOperation(node)) return Curvature.affine;
    let curvature = this.known.get(node);
    if (curvature !== undefined || this.depth >= MAX_DEPTH) return curvature ?? Curvature.unknown;
    // A rule may restate the node as a formula that leads back to it.
    this.known.set(node, Curvature.unknown);
    this.depth++;
    curvature = isLinear(this.graph, node) ? this.ofTerms(linearTerms(this.graph, node)) : this.ofOperation(node);
    curvature ||= this.ofCurve(node);
    this.depth--;
    this.known.set(node, curvature);
    return curvature;
  }

  /** Of their sum: term by term, or else with the quadratic ones taken together. */
  ofTerms(terms: readonly Term[]): Curvature {
    const termwise = this.shared(terms);
    if (termwise !== Curvature.unknown) return termwise;
    const form = new QuadraticForm(this.graph);
    const rest = this.shared(terms.filter((term) => !form.add(term)));
    return curvatureIf(isConvex(rest) && form.curves(1), isConcave(rest) && form.curves(-1));
  }

  private shared(terms: readonly Term[]): Curvature {
    let curvature = Curvature.affine;
    for (const { coefficient, node } of terms) {
      if (curvature !== Curvature.unknown) curvature &= scaled(this.graph.boundsOf(coefficient), this.of(node));
    }
    return curvature;
  }

  private ofOperation(node: Node): Curvature {
    const { graph } = this;
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'same') return this.of(x) || this.of(y);
    const curvature = this.asDeclared(node) || this.ofMonomial(node);
    if (curvature !== Curvature.unknown) return curvature;
    if (kind === 'ln') return this.ofLogarithm(x);
    if (kind === 'div') return this.ofLinearFraction(x, y);
    if (kind === 'mul') return this.ofProduct(node) || this.ofPerspective(x, y) || this.ofPerspective(y, x);
    return Curvature.unknown;
  }

  /** By the operator's row. */
  private asDeclared(node: Node): Curvature {
    const { graph } = this;
    const { convexity, monotonicity } = graph.operatorOf(node) as Operator;
    const isEven = graph.kinds[node] === 'abs' || graph.kinds[node] === 'sqr';
    let curvature = DECLARED[convexity];
    for (const [side, trend] of monotonicity.entries()) {
      if (curvature === Curvature.unknown) break;
      const operand = side === 0 ? graph.left[node] : graph.right[node];
      const rises = trend === 'increasing' || (isEven && this.ranges.of(operand).lo >= 0);
      const falls = trend === 'decreasing' || (isEven && this.ranges.of(operand).hi <= 0);
      curvature = composed({ curvature, rises, falls }, this.of(operand));
    }
    return curvature;
  }

  /** By the derivatives of a function of one operand, or of one variable, on its range. */
  private ofCurve(node: Node): Curvature {
    const { graph } = this;
    const through = (argument: Node | undefined): Curvature => {
      const inner = argument === undefined ? Curvature.unknown : this.of(argument);
      if (argument === undefined || inner === Curvature.unknown) return Curvature.unknown;
      return composed(shapeOfCurve(graph, node, argument, this.ranges.of(argument)), inner);
    };
    const variables = fewNodesUnder(graph, node)?.filter((inner) => graph.kinds[inner] === 'variable');
    return through(soleOperand(graph, node)) || through(variables?.length === 1 ? variables[0] : undefined);
  }

  /**
   * For uᵢ ≥ 0, ∏ uᵢ^aᵢ is concave if all aᵢ > 0 and Σ aᵢ ≤ 1. It is convex if all aᵢ < 0, or if just one is positive and
   * Σ aᵢ ≥ 1. That takes in geometric means, norms, and a quadratic over a linear formula.
   */
  private ofMonomial(node: Node): Curvature {
    const { graph } = this;
    const monomial = monomialOf(this.ranges, node);
    if (!monomial) return Curvature.unknown;
    const rising = monomial.powers.filter(({ exponent }) => this.ranges.of(exponent).lo > 0);
    const falling = monomial.powers.filter(({ exponent }) => this.ranges.of(exponent).hi < 0);
    if (rising.length + falling.length < monomial.powers.length) return Curvature.unknown;
    const degreeOf = (powers: readonly Power[]): Bounds => this.ranges.of(graph.sum(powers.map((p) => p.exponent)));
    const areConcave = (powers: readonly Power[]): boolean => powers.every(({ base }) => isConcave(this.of(base)));
    const outweighs = ({ base, exponent }: Power): boolean =>
      degreeOf([{ base, exponent }, ...falling]).lo >= 1 && isConvex(this.of(base));
    const concave = falling.length === 0 && degreeOf(rising).hi <= 1 && areConcave(rising);
    const isNormOutweighing = ({ base, exponent }: Power): boolean => {
      const order = this.orderOfNorm(base);
      return (
        order !== undefined && degreeOf([{ base, exponent: graph.apply('mul', order, exponent) }, ...falling]).lo >= 1
      );
    };
    const convex =
      rising.length <= 1 &&
      areConcave(falling) &&
      rising.every((power) => outweighs(power) || isNormOutweighing(power));
    return scaled({ lo: monomial.sign, hi: monomial.sign }, curvatureIf(convex, concave));
  }

  /** A constant p such that the formula is the p-th power of a norm of convex formulas that are never negative. */
  private orderOfNorm(sum: Node): Node | undefined {
    const { graph, ranges } = this;
    const terms = linearTerms(graph, sum);
    const orderOfTerm = (node: Node): Node | undefined => {
      const { sign, powers = [] } = monomialOf(ranges, node) ?? {};
      const isPower = sign === 1 && powers.length === 1 && ranges.of(powers[0].exponent).lo > 1;
      return isPower && isConvex(this.of(powers[0].base)) ? powers[0].exponent : undefined;
    };
    if (terms.every((term) => this.isNeverNegative(term))) {
      const orders = new Set(
        terms.filter(({ node }) => graph.kinds[node] !== 'constant').map((t) => orderOfTerm(t.node)),
      );
      if (orders.size === 1 && !orders.has(undefined)) return [...orders][0];
    }
    const form = new QuadraticForm(graph);
    return terms.every((term) => form.add(term)) && form.isSumOfSquares() ? graph.number(2) : undefined;
  }

  private isNeverNegative({ coefficient, node }: Term): boolean {
    return this.ranges.of(this.graph.apply('mul', coefficient, node)).lo >= 0;
  }

  /** ln ∏ uᵢ^aᵢ is Σ aᵢ·ln uᵢ, and ln Σ cᵢ·exp uᵢ is convex if all cᵢ ≥ 0 and all uᵢ are convex. */
  private ofLogarithm(operand: Node): Curvature {
    const { graph } = this;
    const isLogConvex = ({ coefficient, node }: Term): boolean =>
      graph.kinds[node] === 'exp'
        ? this.ranges.of(coefficient).lo >= 0 && isConvex(this.of(graph.left[node]))
        : graph.kinds[node] === 'constant' && this.isNeverNegative({ coefficient, node });
    if (linearTerms(graph, operand).every(isLogConvex)) return Curvature.convex;
    const monomial = monomialOf(this.ranges, operand);
    if (monomial?.sign !== 1) return Curvature.unknown;
    return this.shared(
      monomial.powers.map(({ base, exponent }) => ({ coefficient: exponent, node: graph.apply('ln', base) })),
    );
  }

  /** (a·u + b)/(c·u + d) is a/c + (b − d·a/c)/(c·u + d). */
  private ofLinearFraction(numerator: Node, denominator: Node): Curvature {
    const { graph } = this;
    const [top, bottom] = [numerator, denominator].map((node) => {
      const terms = linearTerms(graph, node);
      const varying = terms.filter((term) => graph.kinds[term.node] !== 'constant');
      const constant = sumOfTerms(
        graph,
        terms.filter((term) => graph.kinds[term.node] === 'constant'),
      );
      return varying.length === 1 ? { ...varying[0], constant } : undefined;
    });
    if (!top || top.node !== bottom?.node) return Curvature.unknown;
    const ratio = graph.apply('div', top.coefficient, bottom.coefficient);
    const rest = graph.apply('sub', top.constant, graph.apply('mul', ratio, bottom.constant));
    return scaled(graph.boundsOf(rest), this.of(graph.apply('div', graph.number(1), denominator)));
  }

  /** A product of two affine formulas that are multiples of each other but for a constant, such as x·(1 − x). */
  private ofProduct(node: Node): Curvature {
    const { graph } = this;
    if (graph.kinds[graph.left[node]] === 'variable' && graph.kinds[graph.right[node]] === 'variable')
      return Curvature.unknown;
    const form = new QuadraticForm(graph);
    return form.add({ coefficient: graph.number(1), node })
      ? curvatureIf(form.curves(1), form.curves(-1))
      : Curvature.unknown;
  }

  /** t·φ(u/t) curves as φ does, if t and all u are affine and t > 0. The relative entropy t·ln(t/u) is of this kind. */
  private ofPerspective(scale: Node, body: Node): Curvature {
    const { graph, ranges } = this;
    const quotients = fewNodesUnder(graph, body)?.filter((node) => graph.kinds[node] === 'div') ?? [];
    if (quotients.length === 0 || ranges.of(scale).lo < 0 || this.of(scale) !== Curvature.affine)
      return Curvature.unknown;
    const outer = new Graph();
    const box: Bounds[] = [];
    let isWhole = true;
    const standIn = (u: Node): Node => outer.variable(box.push(ranges.of(graph.apply('div', u, scale))) - 1);
    const [copy] = copyFormulas(graph, [body], outer, (node) => {
      const [x, y] = [graph.left[node], graph.right[node]];
      isWhole &&= graph.kinds[node] !== 'variable';
      if (graph.kinds[node] !== 'div') return undefined;
      if (y === scale && this.of(x) === Curvature.affine) return standIn(x);
      const isInverse = x === scale && ranges.of(scale).lo > 0 && this.of(y) === Curvature.affine;
      return isInverse ? outer.apply('div', outer.number(1), standIn(y)) : undefined;
    });
    return isWhole ? new ConvexityAnalysis(outer, box, this.depth).of(copy) : Curvature.unknown;
  }
}

function fewNodesUnder(graph: Graph, root: Node): Node[] | undefined {
  let count = 0;
  const nodes = nodesUnder(graph, [root], () => ++count > MAX_COPIED_NODES);
  return count > MAX_COPIED_NODES ? undefined : nodes;
}
