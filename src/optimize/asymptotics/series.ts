// A removable singularity, removed. Each node is written as a Laurent polynomial in t = argument − anchor whose
// coefficients are formulas. Fractions fold exactly, so the leading terms of x − sin x vanish, and x³ divides the rest.
// Nothing is dropped: the last coefficient takes in the tail, and Lagrange's remainder with a new variable θ in [0, 1].
import { type Bounds, ENTIRE, isEmpty } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { gradient } from '../../model/derivatives.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Graph, type Node } from '../../model/graph.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { copyFormulas, nodesUnder } from '../../model/traversal.ts';
import { combinationOf } from '../presolve/combinations.ts';

/** A singularity of up to about half this order is removed with terms to spare. */
const TERMS = 9;
/** Some operators' derivatives double in size with each order. Their series end where one grows past this. */
const MAX_DERIVATIVE_NODES = 150;
/** Formulas in other variables multiply. Past this size the series would cost more than they could save. */
const MAX_NODES = 20_000;
const UNIT_RANGE: Bounds = { lo: 0, hi: 1 };

/** t^order · Σ coefficients[i]·tⁱ, with a first coefficient that is not known to be 0; none if all are. */
interface Laurent {
  readonly order: number;
  readonly coefficients: readonly Node[];
}

/** One formula about one value of one of its variables. */
export class Series {
  /** The nodes that `enclose` evaluates; 0 if the formula has no removable singularity there. */
  readonly size: number = 0;
  private readonly graph: Graph = new Graph();
  private readonly zero: Node = this.graph.number(0);
  private readonly t: Node;
  /** Operations that must be smooth on a box, for the series to hold there. */
  private readonly conditions: Node[] = [];
  private readonly formula: Node | undefined;
  private variables: number;
  private hasRemovedPole = false;

  /** The formula's variables are numbered below n. */
  constructor(source: Graph, root: Node, n: number, variable: number, anchor: number) {
    const { graph } = this;
    const [copy] = copyFormulas(source, [root], graph);
    const argument = graph.variable(variable);
    this.variables = n;
    this.t = graph.apply('sub', argument, graph.number(anchor));
    const known = new Map([[argument, this.laurent(0, [graph.number(anchor), graph.number(1)])]]);
    const at = (node: Node): Laurent => known.get(node) ?? this.laurent(0, [node]);
    for (const node of nodesUnder(graph, [copy])) {
      const [kind, x, y] = [graph.kinds[node], graph.left[node], graph.right[node]];
      if (kind === 'constant' || kind === 'variable' || !(known.has(x) || known.has(y))) continue;
      if (graph.size > MAX_NODES) return;
      known.set(node, this.operate(kind, at(x), at(y), known.has(x) ? x : y, node, known.has(x) && known.has(y)));
    }
    if (!this.hasRemovedPole || at(copy).order < 0) return;
    this.formula = this.valueOf(at(copy));
    this.size = nodesUnder(graph, [this.formula, ...this.conditions]).length;
  }

  /** Holds the formula's values at those points of the box at which it is defined. */
  enclose(box: readonly Bounds[]): Bounds {
    if (this.formula === undefined) return ENTIRE;
    const extended = Array.from({ length: this.variables }, (_, i) => box[i] ?? UNIT_RANGE);
    if (encloseTightly(this.graph, this.conditions, extended).regularity !== Regularity.smooth) return ENTIRE;
    const [value] = encloseTightly(this.graph, [this.formula], extended).values;
    return isEmpty(value) ? ENTIRE : value;
  }

  /** `varying` is an operand that depends on t, and `areBoth` says whether the other does too. */
  private operate(name: OperatorName, x: Laurent, y: Laurent, varying: Node, node: Node, areBoth: boolean): Laurent {
    const { graph } = this;
    const negative = (z: Laurent): Laurent => ({
      ...z,
      coefficients: z.coefficients.map((c) => graph.apply('neg', c)),
    });
    if (name === 'neg') return negative(x);
    if (name === 'add' || name === 'sub') return this.sum(x, name === 'add' ? y : negative(y));
    if (name === 'mul' || name === 'sqr') return this.product(x, y);
    if (name === 'div' && y.coefficients.length > 0) return this.quotient(x, y);
    const exponent = name === 'powInt' ? graph.doubleOf(graph.right[node]) : undefined;
    if (exponent && Math.abs(exponent) <= 2 * TERMS && x.coefficients.length > 0) {
      const power = Array<Laurent>(Math.abs(exponent))
        .fill(x)
        .reduce((a, b) => this.product(a, b));
      return exponent > 0 ? power : this.quotient(this.laurent(0, [graph.number(1)]), power);
    }
    const isCurve = OPERATORS[name].isSmooth && (OPERATORS[name].arity === 1 || !areBoth);
    const composed = isCurve ? this.compose(node, varying, varying === graph.left[node] ? x : y) : undefined;
    return composed ?? this.laurent(0, [graph.reapply(name, this.valueOf(x), this.valueOf(y))]);
  }

  private sum(x: Laurent, y: Laurent): Laurent {
    const order = Math.min(x.order, y.order);
    const length = Math.max(x.order + x.coefficients.length, y.order + y.coefficients.length) - order;
    const at = (z: Laurent, i: number): Node => z.coefficients[i + order - z.order] ?? this.zero;
    return this.laurent(
      order,
      Array.from({ length }, (_, i) => this.graph.apply('add', at(x, i), at(y, i))),
    );
  }

  private product(x: Laurent, y: Laurent): Laurent {
    return this.laurent(x.order + y.order, this.convolution(x.coefficients, y.coefficients));
  }

  /** Long division. What is left over is divided as it stands. */
  private quotient(x: Laurent, y: Laurent): Laurent {
    const { graph } = this;
    const divisor = y.coefficients;
    const rest = [...x.coefficients];
    const quotient: Node[] = [];
    if (y.order > 0) this.hasRemovedPole = true;
    this.conditions.push(graph.apply('div', graph.number(1), divisor[0]));
    // Formulas in the divisor would make each coefficient twice as long as the last, and enclose worse.
    const terms = graph.kinds[divisor[0]] === 'constant' ? TERMS - 1 : 1;
    for (let i = 0; i < terms; i++) {
      quotient.push(this.over(rest[i] ?? this.zero, divisor[0]));
      for (let j = 1; j < divisor.length; j++) {
        rest[i + j] = graph.apply('sub', rest[i + j] ?? this.zero, this.times(quotient[i], divisor[j]));
      }
    }
    return this.laurent(x.order - y.order, [
      ...quotient,
      this.over(this.horner(rest.slice(terms)), this.horner(divisor)),
    ]);
  }

  /** φ(u₀ + δ) = Σ φ⁽ⁱ⁾(u₀)·δⁱ/i!, with the last derivative taken at u₀ + θ·δ. Undefined unless φ may be smooth at u₀. */
  private compose(node: Node, operand: Node, u: Laurent): Laurent | undefined {
    const { graph } = this;
    if (u.order < 0) return undefined;
    const base = u.order === 0 ? (u.coefficients[0] ?? this.zero) : this.zero;
    const delta = u.order === 0 ? this.laurent(1, u.coefficients.slice(1)) : u;
    // The variable θ stands for the operand until the derivatives are taken.
    const index = this.variables++;
    const theta = graph.variable(index);
    const at = (formula: Node, place: Node, old: Node = theta): Node =>
      copyFormulas(graph, [formula], graph, (inner) => (inner === old ? place : undefined))[0];
    const derivatives = [at(node, theta, operand)];
    const atBase = graph.boundsOf(base);
    const others = Array.from({ length: index }, () => ENTIRE);
    const isAlone = nodesUnder(graph, derivatives).every(
      (inner) => inner === theta || graph.kinds[inner] !== 'variable',
    );
    if (atBase && isAlone && encloseTightly(graph, derivatives, [...others, atBase]).regularity !== Regularity.smooth)
      return undefined;
    while (derivatives.length * delta.order < TERMS || derivatives.length < 2) {
      derivatives.push(gradient(graph, derivatives[derivatives.length - 1], index + 1)[index]);
      if (nodesUnder(graph, derivatives.slice(-1)).length > MAX_DERIVATIVE_NODES || delta.order === 0) break;
    }
    const between = graph.apply('add', base, this.times(theta, this.valueOf(delta)));
    this.conditions.push(at(derivatives[0], between));
    return derivatives.reduceRight(
      (tail, derivative, i) => {
        const value = at(derivative, i === derivatives.length - 1 ? between : base);
        const step = this.product(
          this.product(tail, delta),
          this.laurent(0, [this.over(graph.number(1), graph.number(i + 1))]),
        );
        return this.sum(this.laurent(0, [value]), step);
      },
      this.laurent(0, []),
    );
  }

  private laurent(order: number, coefficients: readonly Node[]): Laurent {
    const first = coefficients.findIndex((c) => c !== this.zero && combinationOf(this.graph, c).size > 0);
    if (first < 0) return { order: 0, coefficients: [] };
    const kept = coefficients.slice(first);
    const tail = kept.length > TERMS ? [this.horner(kept.splice(TERMS - 1))] : [];
    return { order: order + first, coefficients: [...kept, ...tail] };
  }

  private convolution(x: readonly Node[], y: readonly Node[]): Node[] {
    const sums: Node[] = Array(Math.max(x.length + y.length - 1, 0)).fill(this.zero);
    for (const [i, a] of x.entries()) {
      for (const [j, b] of y.entries()) sums[i + j] = this.graph.apply('add', sums[i + j], this.times(a, b));
    }
    return sums;
  }

  private valueOf({ order, coefficients }: Laurent): Node {
    return this.times(this.horner(coefficients), this.powerOfT(order));
  }

  /** Skips the zeros, so that an even series is one in t², which is never negative. */
  private horner(coefficients: readonly Node[]): Node {
    let [value, degree] = [this.zero, coefficients.length];
    for (let i = coefficients.length - 1; i >= 0; i--) {
      if (i > 0 && coefficients[i] === this.zero) continue;
      value = this.graph.apply('add', coefficients[i], this.times(value, this.powerOfT(degree - i)));
      degree = i;
    }
    return value;
  }

  private powerOfT(order: number): Node {
    return order === 0 ? this.graph.number(1) : this.graph.apply('powInt', this.t, this.graph.number(order));
  }

  /** The graph keeps 0·u for its domain, which does not matter here. */
  private times(a: Node, b: Node): Node {
    return a === this.zero || b === this.zero ? this.zero : this.graph.apply('mul', a, b);
  }

  private over(a: Node, b: Node): Node {
    return a === this.zero ? a : this.graph.apply('div', a, b);
  }
}
