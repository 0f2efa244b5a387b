import { type Bounds, ENTIRE, hull, isEmpty, point } from '../../interval/bounds.ts';
import { ONE } from '../../interval/constants.ts';
import { Regularity } from '../../interval/regularity.ts';
import { gradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { isLinear, linearTerms, type Term } from '../../model/linear-terms.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { constant, type Expansion, type Expansions, isZero } from './expansion.ts';

/** The operators that are a power of their argument's magnitude. */
const EXPONENTS: Partial<Record<OperatorName, number>> = { sqr: 2, sqrt: 0.5, abs: 1 };

/** Evaluates one formula in the arithmetic of expansions. Like an enclosure, the result holds where it is defined. */
export class Expander {
  readonly graph: Graph;
  readonly root: Node;
  readonly order: readonly Node[];
  private readonly sums: Map<Node, Term[]> = new Map();
  /** A function of variable 0, and its first two derivatives. */
  private readonly derivatives: Map<Node, Node[]> = new Map();

  constructor(graph: Graph, root: Node) {
    this.graph = graph;
    this.root = root;
    const needed = new Set([root]);
    for (const node of nodesUnder(graph, [root]).reverse()) {
      if (!needed.has(node) || !graph.isOperation(node)) continue;
      if (isLinear(graph, node)) this.sums.set(node, linearTerms(graph, node));
      const operands = this.sums.get(node)?.map((term) => term.node) ?? [graph.left[node], graph.right[node]];
      for (const operand of operands) needed.add(operand);
    }
    this.order = [...needed].sort((a, b) => a - b);
  }

  enclose(arithmetic: Expansions, variables: readonly Expansion[]): Bounds {
    const { graph } = this;
    const values = new Map<Node, Expansion>();
    const at = (node: Node): Expansion => values.get(node) ?? constant(graph.boundsOf(node) as Bounds);
    for (const node of this.order) {
      const [kind, x, y, terms] = [graph.kinds[node], graph.left[node], graph.right[node], this.sums.get(node)];
      if (kind === 'constant') continue;
      if (kind === 'variable') values.set(node, variables[x]);
      else if (terms)
        values.set(node, arithmetic.sum(terms.map((term) => arithmetic.multiply(at(term.coefficient), at(term.node)))));
      else values.set(node, this.operate(arithmetic, kind, at(x), at(y), y));
      // Whether the formula is defined at all is for the kernel to say.
      if (isEmpty(at(node).base) || isEmpty(at(node).factor)) return ENTIRE;
    }
    return arithmetic.range(at(this.root));
  }

  private operate(arithmetic: Expansions, name: OperatorName, x: Expansion, y: Expansion, second: Node): Expansion {
    const { graph } = this;
    switch (name) {
      case 'mul':
        return arithmetic.multiply(x, y);
      case 'div':
        return arithmetic.multiply(x, this.curve(arithmetic, 'powInt', y, graph.number(-1)));
    }
    if (OPERATORS[name].arity === 1) return this.curve(arithmetic, name, x);
    if ((name === 'pow' || name === 'powInt') && graph.boundsOf(second)) return this.curve(arithmetic, name, x, second);
    if (name === 'pow' && isZero(x.factor) && x.base.lo > 0) {
      return this.curve(arithmetic, 'exp', arithmetic.multiply(y, constant(OPERATORS.ln.enclose(x.base, x.base))));
    }
    if (name === 'pow' && isZero(x.base) && x.factor.lo > 0) {
      return this.curve(arithmetic, 'exp', arithmetic.multiply(y, arithmetic.logarithm(x)));
    }
    return constant(OPERATORS[name].enclose(arithmetic.range(x), arithmetic.range(y)));
  }

  /** A function of one argument. A power also has its constant exponent. */
  private curve(arithmetic: Expansions, name: OperatorName, x: Expansion, exponent?: Node): Expansion {
    const { graph } = this;
    const operator = OPERATORS[name];
    const second = exponent === undefined ? ONE : (graph.boundsOf(exponent) as Bounds);
    const range = arithmetic.range(x);
    if (isZero(x.base) && !isZero(x.factor) && x.order !== 0) {
      const power = exponent === undefined ? EXPONENTS[name] : 0;
      if (power !== undefined)
        return arithmetic.power(x, power ? point(power) : second, operator.enclose(x.factor, second));
      if (name === 'ln') return arithmetic.logarithm(x);
      if (name === 'xlnx' && x.factor.lo > 0) return arithmetic.multiply(x, arithmetic.logarithm(x));
      if (name === 'exp' && x.order < 0 && (x.factor.lo > 0 || x.factor.hi < 0)) return arithmetic.exponential(x);
    }
    const between = hull(range, x.base);
    if (x.order <= 0 || isZero(x.factor) || operator.regularity(between, second) !== Regularity.smooth) {
      return constant(operator.enclose(range, second));
    }
    const [value, slope, curvature] = this.derivativesOf(graph.apply(name, graph.variable(0), exponent));
    const [atBase, slopeAtBase] = encloseTightly(graph, [value, slope], [x.base]).values;
    const [curvatures] = encloseTightly(graph, [curvature], [between]).values;
    return arithmetic.taylor(x, atBase, slopeAtBase, isEmpty(curvatures) ? ENTIRE : curvatures);
  }

  private derivativesOf(curve: Node): Node[] {
    let known = this.derivatives.get(curve);
    if (!known) {
      const [slope] = gradient(this.graph, curve, 1);
      known = [curve, slope, ...gradient(this.graph, slope, 1)];
      this.derivatives.set(curve, known);
    }
    return known;
  }
}
