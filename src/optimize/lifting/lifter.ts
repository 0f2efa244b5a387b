// Writes formulas as linear combinations of columns (Smith and Pantelides 1999). Each equals its formula wherever that
// is defined, which is all that a relaxation needs: no other point is feasible.
import { div, mul, neg, sub } from '../../interval/arithmetic.ts';
import { type Bounds, contains, point } from '../../interval/bounds.ts';
import { ONE, ZERO } from '../../interval/constants.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { isLinear, linearTerms } from '../../model/linear-terms.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import type { Ranges } from '../presolve/ranges.ts';
import { type Columns, difference, isPositive } from './columns.ts';
import type { Squares } from './cones.ts';
import { alone, type Column, combined, factorsOf, type Sum, varyingTerms } from './sums.ts';

/** What is nested more deeply is known by its range alone, and the stack is spared. */
const MAX_DEPTH = 150;
/** Likewise a product of more factors. Each is listed, and powers of powers have exponentially many. */
const MAX_FACTORS = 64;
/** A product of two sums is multiplied out if that gives no more terms than this... */
const MAX_EXPANDED_TERMS = 12;
/** ...and that of a column and a sum likewise. */
const MAX_DISTRIBUTED_TERMS = 64;
const MAX_EXPANDED_POWER = 8;
/** To multiply out (x + c)² loses twice the digits of c. */
const MAX_EXPANDED_SHIFT = 100;
const HALF = point(0.5);

/** A column and another way to write it. Where the problem has the terms of both, each tightens the other. */
export interface Identity {
  readonly column: Column;
  readonly sum: Sum;
}

export class Lifter {
  readonly identities: Identity[] = [];
  /** For each quotient, a sum that is 0 and ties it to its operands. */
  readonly ties: Map<Column, Sum> = new Map();
  /** The squares under each root that is a norm. */
  readonly norms: Map<Column, Squares> = new Map();
  private readonly graph: Graph;
  private readonly sums: Map<Node, Sum> = new Map();
  private readonly wholes: Map<Node, Column> = new Map();
  private depth = 0;

  constructor(
    private readonly columns: Columns,
    private readonly ranges: Ranges,
  ) {
    this.graph = ranges.graph;
  }

  sumOf(node: Node): Sum {
    const known = this.sums.get(node);
    if (known) return known;
    throwIfMustStop();
    this.depth++;
    const own = this.depth > MAX_DEPTH ? undefined : this.translate(node);
    this.depth--;
    const sum = own && [...own.keys()].every((term) => factorsOf(term).length <= MAX_FACTORS) ? own : this.opaque(node);
    const [[column, factor] = []] = sum;
    if (sum.size === 1 && column && factor && !contains(factor, 0)) column.multiple ??= { node, factor };
    this.sums.set(node, sum);
    return sum;
  }

  /** The node as one column. */
  private columnOf(node: Node): Column {
    const column = this.wholes.get(node) ?? this.columns.sum(this.sumOf(node));
    column.multiple ??= { node, factor: ONE };
    this.wholes.set(node, column);
    return column;
  }

  private translate(node: Node): Sum {
    const { graph, columns } = this;
    const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'variable') return alone(columns.variables[x]);
    if (kind === 'constant') return combined([graph.boundsOf(node) as Bounds, alone(columns.one)]);
    if (isLinear(graph, node)) {
      const terms = linearTerms(graph, node).map((term) => [graph.boundsOf(term.coefficient), term.node] as const);
      if (terms.some(([factor]) => !factor)) return this.opaque(node);
      return combined(...terms.map(([factor, term]) => [factor as Bounds, this.sumOf(term)] as const));
    }
    if (graph.enclosureOf(node)) return this.opaque(node);
    const { equalsFirstUpTo } = OPERATORS[kind];
    if (equalsFirstUpTo !== undefined && this.ranges.of(y).hi <= equalsFirstUpTo) return this.sumOf(x);
    if (kind === 'mul') return this.product(x, y);
    if (kind === 'div') return this.noteSquareOver(this.quotient(node, x, y), x, y);
    if (kind === 'sqrt') return this.noteNorm(this.curve(node, kind), x);
    if (kind === 'ln' && graph.kinds[x] === 'div') return this.logarithmOfQuotient(x) ?? this.curve(node, kind);
    if (kind === 'sqr') return this.square(x);
    if (kind === 'min' || kind === 'max') return this.extreme(kind, this.sumOf(x), this.sumOf(y));
    return this.power(node) ?? this.curve(node, kind);
  }

  private product(x: Node, y: Node): Sum {
    const { columns } = this;
    const [first, second] = [this.sumOf(x), this.sumOf(y)];
    const [m, n] = [varyingTerms(first).length, varyingTerms(second).length];
    if (m <= 1 && n <= 1) return columns.expandedProduct(first, second);
    // A factor of one term stays as it is, so that its constant multiple does not hide it from other products.
    const [left, right] = [m > 1 ? alone(this.columnOf(x)) : first, n > 1 ? alone(this.columnOf(y)) : second];
    const factored = columns.expandedProduct(left, right);
    if (m * n > (Math.min(m, n) <= 1 ? MAX_DISTRIBUTED_TERMS : MAX_EXPANDED_TERMS)) return factored;
    for (const [u] of varyingTerms(left))
      for (const [v] of varyingTerms(right))
        this.noteExpansion(u, m > 1 ? first : alone(u), v, n > 1 ? second : alone(v));
    return columns.expandedProduct(first, second);
  }

  private noteExpansion(u: Column, first: Sum, v: Column, second: Sum): void {
    this.identities.push({ column: this.columns.product(u, v), sum: this.columns.expandedProduct(first, second) });
  }

  private square(x: Node): Sum {
    const { columns } = this;
    const base = this.sumOf(x);
    const terms = varyingTerms(base);
    const shift = Math.abs(base.get(columns.one)?.lo ?? 0);
    if (terms.length === 1 && shift <= MAX_EXPANDED_SHIFT * Math.abs(terms[0][1].lo))
      return columns.expandedProduct(base, base);
    const whole = this.columnOf(x);
    if (terms.length ** 2 <= MAX_EXPANDED_TERMS) this.noteExpansion(whole, base, whole, base);
    return alone(columns.product(whole, whole));
  }

  /** A small whole power of one term, which then joins the other factors of a product. */
  private power(node: Node): Sum | undefined {
    const { graph } = this;
    const exponent = graph.kinds[node] === 'powInt' ? graph.doubleOf(graph.right[node]) : undefined;
    if (exponent === undefined || !(exponent >= 1 && exponent <= MAX_EXPANDED_POWER)) return undefined;
    const own = this.sumOf(graph.left[node]);
    const base = own.size === 1 ? own : alone(this.columnOf(graph.left[node]));
    let power = base;
    for (let k = 1; k < exponent; k++) power = this.columns.expandedProduct(power, base);
    return power;
  }

  private quotient(node: Node, x: Node, y: Node): Sum {
    const { columns } = this;
    const [top, bottom] = [this.sumOf(x), this.sumOf(y)];
    const [above, below] = [varyingTerms(top), varyingTerms(bottom)];
    const [[column, factor] = []] = below;
    if (column && factor && below.length === 1 && !contains(factor, 0)) {
      const isMonomial = bottom.size === 1;
      const reciprocal = (): Sum =>
        isMonomial
          ? combined([div(ONE, factor), alone(columns.reciprocal(column))])
          : alone(columns.reciprocal(this.columnOf(y)));
      if (above.every(([other]) => other === column)) {
        // (a·u + b) / (c·u + d) = a/c + (b − d·a/c) / (c·u + d)
        const limit = div(top.get(column) ?? ZERO, factor);
        const rest = sub(top.get(columns.one) ?? ZERO, mul(limit, bottom.get(columns.one) ?? ZERO));
        return combined([limit, alone(columns.one)], [rest, reciprocal()]);
      }
      if (isMonomial && top.size === 1 && [above[0][0], column].flatMap(factorsOf).every(isPositive))
        return columns.expandedProduct(top, reciprocal());
    }
    if (above.length === 0) return columns.expandedProduct(top, alone(columns.reciprocal(this.columnOf(y))));
    const divisor = this.columnOf(y);
    const quotient = columns.opaque(this.ranges.of(node), this.columnOf(x), divisor);
    this.ties.set(quotient, difference(alone(columns.product(quotient, divisor)), top));
    return alone(quotient);
  }

  private noteSquareOver(quotient: Sum, x: Node, y: Node): Sum {
    const { columns } = this;
    const [[square, weight] = [], ...others] = this.sumOf(x);
    const [base, twin, ...more] = square ? factorsOf(square) : [];
    if (!weight || !base || twin !== base || others.length + more.length > 0 || contains(weight, 0)) return quotient;
    // The quotient is defined, so its divisor is not 0.
    const divisor = this.columnOf(y);
    if (divisor.range.lo >= 0)
      this.identities.push({ column: columns.squareOver(base, divisor), sum: combined([div(ONE, weight), quotient]) });
    return quotient;
  }

  private noteNorm(root: Sum, radicand: Node): Sum {
    const { graph } = this;
    const squares: [Column, Bounds][] = [];
    for (const { coefficient, node } of linearTerms(graph, radicand)) {
      const [factor, constant] = [graph.boundsOf(coefficient), graph.boundsOf(node)];
      const weight = factor && mul(factor, constant ?? ONE);
      if (!(weight && weight.lo > 0 && (constant || graph.kinds[node] === 'sqr'))) return root;
      squares.push([constant ? this.columns.one : this.columnOf(graph.left[node]), weight]);
    }
    for (const column of root.keys()) if (column.kind === 'curve') this.norms.set(column, squares);
    return root;
  }

  /** Two curves hold it better than one of a quotient, and they may be shared. */
  private logarithmOfQuotient(node: Node): Sum | undefined {
    const operands = [this.graph.left[node], this.graph.right[node]].map((operand) => this.columnOf(operand));
    const [top, bottom] = operands.map((operand) => alone(this.columns.curve({ name: 'ln' }, operand)));
    return operands.every(isPositive) ? difference(top, bottom) : undefined;
  }

  /** (x + y ∓ |x − y|) / 2 */
  private extreme(kind: 'min' | 'max', x: Sum, y: Sum): Sum {
    const distance = this.columns.curve({ name: 'abs' }, this.columns.sum(difference(x, y)));
    return combined([HALF, x], [HALF, y], [kind === 'max' ? HALF : neg(HALF), alone(distance)]);
  }

  private curve(node: Node, name: OperatorName): Sum {
    const { graph, columns } = this;
    const [x, y] = [graph.left[node], graph.right[node]];
    const { arity, isContinuous } = OPERATORS[name];
    if (isContinuous && arity === 1) return alone(columns.curve({ name }, this.columnOf(x)));
    if (isContinuous && graph.boundsOf(y)) return alone(columns.curve({ name, second: y }, this.columnOf(x)));
    if (isContinuous && graph.boundsOf(x)) return alone(columns.curve({ name, first: x }, this.columnOf(y)));
    const [base, exponent] = [this.columnOf(x), this.columnOf(y)];
    if (name !== 'pow' || !isPositive(base)) return this.opaque(node, base, exponent);
    const logarithm = columns.product(exponent, columns.curve({ name: 'ln' }, base));
    return alone(columns.curve({ name: 'exp' }, logarithm));
  }

  private opaque(node: Node, ...operands: Column[]): Sum {
    return alone(this.columns.opaque(this.ranges.of(node), ...operands));
  }
}
