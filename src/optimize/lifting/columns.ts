// Makes the columns of a lifted problem. Equal products and equal curves are one column, however they were written.
import { mul, neg } from '../../interval/arithmetic.ts';
import { type Bounds, ENTIRE, isEmpty, point } from '../../interval/bounds.ts';
import { NON_NEGATIVE, ONE } from '../../interval/constants.ts';
import type { Graph } from '../../model/graph.ts';
import { OPERATORS } from '../../model/operators.ts';
import {
  addTerm,
  alone,
  type Column,
  type Curve,
  combined,
  type Definition,
  factorsOf,
  isBinary,
  isExactly,
  rangeOf,
  type Sum,
} from './sums.ts';

export class Columns {
  readonly variables: readonly Column[];
  readonly one: Column;
  private readonly known: Map<string, Column> = new Map();
  private count = 0;

  constructor(
    private readonly graph: Graph,
    box: readonly Bounds[],
    isInteger: (variable: number) => boolean,
  ) {
    this.variables = box.map((side, index) => this.create({ kind: 'variable', index }, side, isInteger(index)));
    this.one = this.create({ kind: 'product', factors: [], operands: [] }, ONE, true);
  }

  get size(): number {
    return this.count;
  }

  opaque(range: Bounds, ...operands: Column[]): Column {
    return this.create({ kind: 'opaque', operands }, range, false);
  }

  /** Sums are never merged: equal enclosures need not be of equal coefficients. */
  sum(sum: Sum): Column {
    const [[column, coefficient] = []] = sum;
    if (sum.size === 1 && isExactly(coefficient as Bounds, 1)) return column as Column;
    const isIntegral = [...sum].every(
      ([{ isIntegral }, { lo, hi }]) => isIntegral && lo === hi && Number.isInteger(lo),
    );
    return this.create({ kind: 'sum', sum }, rangeOf(sum), isIntegral);
  }

  curve(curve: Curve, argument: Column): Column {
    const { name, first, second } = curve;
    return this.shared(`${name} ${first} ${second} ${argument.id}`, () => {
      const [x, y] = [first, second].map((node) => (node === undefined ? argument.range : this.graph.boundsOf(node)));
      return this.create({ kind: 'curve', curve, argument }, OPERATORS[name].enclose(x as Bounds, y as Bounds), false);
    });
  }

  reciprocal(column: Column): Column {
    return this.curve({ name: 'powInt', second: this.graph.number(-1) }, column);
  }

  squareOver(x: Column, y: Column): Column {
    return this.shared(`${x.id}²/${y.id}`, () =>
      this.create({ kind: 'squareOver', operands: [x, y] }, NON_NEGATIVE, false),
    );
  }

  /** Undefined unless it has been made. */
  knownProduct(x: Column, y: Column): Column | undefined {
    const factors = factorsOfProduct(x, y);
    return factors.length <= 1 ? (factors[0] ?? this.one) : this.known.get(keyOf(factors));
  }

  product(x: Column, y: Column): Column {
    const known = this.knownProduct(x, y);
    if (known) return known;
    const factors = factorsOfProduct(x, y);
    const [base, second] = factors;
    if (factors.length === 2 && second.kind === 'curve' && second.curve.name === 'ln' && second.argument === base)
      return this.curve({ name: 'xlnx' }, base);
    const isPower = factors.every((factor) => factor === base);
    const range = isPower ? OPERATORS.powInt.enclose(base.range, point(factors.length)) : mul(x.range, y.range);
    const definition = { kind: 'product', factors, operands: isPower ? [base] : [x, y] } as const;
    return this.shared(keyOf(factors), () => this.create(definition, range, x.isIntegral && y.isIntegral));
  }

  expandedProduct(x: Sum, y: Sum): Sum {
    const sum = new Map<Column, Bounds>();
    for (const [u, a] of x) for (const [v, b] of y) addTerm(sum, this.product(u, v), mul(a, b));
    return sum;
  }

  /** Of a positive column: its logarithm as a sum, as far as its factors are positive too. */
  logarithm(column: Column): Sum {
    if (column.kind === 'product' && column.factors.every(isPositive))
      return combined(...column.factors.map((factor) => [ONE, this.logarithm(factor)] as const));
    if (column.kind === 'curve' && column.curve.name === 'exp') return alone(column.argument);
    const exponent = this.exponentOf(column);
    if (exponent && column.kind === 'curve' && isPositive(column.argument))
      return combined([exponent, this.logarithm(column.argument)]);
    return alone(this.curve({ name: 'ln' }, column));
  }

  /** If the column is a constant power of another. */
  exponentOf(column: Column): Bounds | undefined {
    if (column.kind !== 'curve') return undefined;
    const { name, second } = column.curve;
    if (name === 'sqrt') return point(0.5);
    return (name === 'pow' || name === 'powInt') && second !== undefined ? this.graph.boundsOf(second) : undefined;
  }

  private shared(key: string, create: () => Column): Column {
    const column = this.known.get(key) ?? create();
    this.known.set(key, column);
    return column;
  }

  private create(definition: Definition, range: Bounds, isIntegral: boolean): Column {
    return { ...definition, id: this.count++, range: isEmpty(range) ? ENTIRE : range, isIntegral };
  }
}

export const isPositive = ({ range }: Column): boolean => range.lo > 0;

export const difference = (x: Sum, y: Sum): Sum => combined([ONE, x], [neg(ONE), y]);

const keyOf = (factors: readonly Column[]): string => factors.map(({ id }) => id).join();

/** The square of 0 or 1 is itself. */
function factorsOfProduct(x: Column, y: Column): Column[] {
  const factors = [...factorsOf(x), ...factorsOf(y)].sort((a, b) => a.id - b.id);
  return factors.filter((factor, k) => !(factor === factors[k - 1] && isBinary(factor)));
}
