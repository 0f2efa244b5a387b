import { type Bounds, isEmpty } from '../interval/bounds.ts';
import { PI } from '../interval/constants.ts';
import { encloseRational, parseDecimal, type Rational, rationalOfDouble } from '../interval/rational.ts';
import { Regularity } from '../interval/regularity.ts';
import { type Exactly, foldExactly, foldTimesPi, ratioOfMultiplesOfPi } from './exact-folding.ts';
import { InputError } from './input-error.ts';
import { NodeTable } from './node-table.ts';
import type { Node, NodeKind, Operator, OperatorName } from './operators/operator.ts';
import { OPERATORS } from './operators.ts';
import { simplify } from './simplify.ts';
import { throwIfMustStopAt } from './stopping.ts';

export type { Node, NodeKind };

export const MAX_NODES = 4_000_000;

/** A real number: its enclosure, and its exact value where that is a fraction of modest size. */
export interface Constant extends Exactly {
  readonly bounds: Bounds;
}

/**
 * Formulas as a graph in which equal subexpressions are one node. Two constants share a node only if they are the same
 * real number: an equal enclosure is not enough, since `u·u` becomes a square, and a square is never negative.
 */
export class Graph {
  readonly kinds: NodeKind[] = [];
  /** The first operand, or a variable's index. */
  readonly left: Node[] = [];
  /** The second operand. A unary operator repeats its first. */
  readonly right: Node[] = [];
  readonly constants: Map<Node, Constant> = new Map();
  private readonly fractions: Map<string, Node> = new Map();
  private readonly doubles: Map<number, Node> = new Map();
  private readonly shared: NodeTable = new NodeTable();
  private readonly adopted: Map<Constant, Node> = new Map();
  /** Operations on constants that could not be folded, with their values if they are defined. */
  private readonly unfolded: Map<Node, Bounds> = new Map();
  private piNode: Node | undefined;

  get size(): number {
    return this.kinds.length;
  }

  variable(index: number): Node {
    return (
      this.shared.get('variable', index, index) ??
      this.shared.set('variable', index, index, this.append('variable', index, index))
    );
  }

  /** A finite double, exactly. */
  number(x: number): Node {
    return memo(this.doubles, x, () => this.fraction(rationalOfDouble(x)));
  }

  /** The real number that an unsigned decimal such as `0.1` or `1.e-8` spells. */
  decimal(text: string): Node {
    const { bounds, exact } = parseDecimal(text);
    return exact ? this.exactConstant(exact, bounds) : this.enclosed(bounds);
  }

  fraction(exact: Rational): Node {
    return this.exactConstant(exact, encloseRational(exact));
  }

  pi(): Node {
    this.piNode ??= this.appendConstant({ bounds: PI, timesPi: { numerator: 1n, denominator: 1n } });
    return this.piNode;
  }

  /** A number of which only an enclosure is known. It equals no other. */
  enclosed(bounds: Bounds): Node {
    return bounds.lo === bounds.hi ? this.number(bounds.lo) : this.appendConstant({ bounds });
  }

  /** A constant of another graph. */
  adopt(source: Graph, node: Node): Node {
    const constant = source.constants.get(node) as Constant;
    if (constant.exact) return this.exactConstant(constant.exact, constant.bounds);
    return memo(this.adopted, constant, () =>
      constant.timesPi ? this.appendConstant(constant) : this.enclosed(constant.bounds),
    );
  }

  /** Applies an operator. `pow` with an exponent that may be an integer becomes `powInt`. */
  apply(name: OperatorName, x: Node, y: Node = x): Node {
    const known = this.shared.get(name, x, y);
    if (known !== undefined) return known;
    const node = this.fold(name, x, y) ?? simplify(this, name, x, y) ?? this.appendOperation(name, x, y);
    return this.shared.set(name, x, y, node);
  }

  /** `pow` that stays undefined for x < 0 whatever y is: replacing a variable by its value must not enlarge a domain. */
  realPower(x: Node, y: Node): Node {
    if (!this.mayBeInteger(y)) return this.apply('pow', x, y);
    return this.shared.get('pow', x, ~y) ?? this.shared.set('pow', x, ~y, this.append('pow', x, y));
  }

  /** An operation of a graph again, on other operands. */
  reapply(name: OperatorName, x: Node, y: Node): Node {
    return name === 'pow' ? this.realPower(x, y) : this.apply(name, x, y);
  }

  /** A balanced sum: it rounds less than a chain, and its additions do not wait for each other. */
  sum(terms: readonly Node[], from = 0, to: number = terms.length): Node {
    if (to - from <= 1) return to > from ? terms[from] : this.number(0);
    const middle = (from + to) >> 1;
    return this.apply('add', this.sum(terms, from, middle), this.sum(terms, middle, to));
  }

  /** The enclosure of a constant node; undefined for any other, and for a constant formula not proved defined. */
  boundsOf(node: Node): Bounds | undefined {
    return this.kinds[node] === 'constant' ? this.constants.get(node)?.bounds : undefined;
  }

  /** The value of a constant node that is exactly a double. */
  doubleOf(node: Node): number | undefined {
    const bounds = this.boundsOf(node);
    return bounds && bounds.lo === bounds.hi ? bounds.lo : undefined;
  }

  /** The enclosure of a formula without variables, even of one not proved defined, such as √(sin π). */
  enclosureOf(node: Node): Bounds | undefined {
    return this.boundsOf(node) ?? this.unfolded.get(node);
  }

  /** Whether a formula without variables is an integer, or is not known to be none, such as ln 8 / ln 2. */
  mayBeInteger(node: Node): boolean {
    const exact = this.constants.get(node)?.exact;
    if (exact) return exact.denominator === 1n;
    const bounds = this.enclosureOf(node);
    return bounds !== undefined && Math.ceil(bounds.lo) <= bounds.hi;
  }

  isOperation(node: Node): boolean {
    return this.kinds[node] !== 'constant' && this.kinds[node] !== 'variable';
  }

  /** The row of an operation; undefined for a constant or a variable. */
  operatorOf(node: Node): Operator | undefined {
    const kind = this.kinds[node];
    return kind === 'constant' || kind === 'variable' ? undefined : OPERATORS[kind];
  }

  private fold(name: OperatorName, x: Node, y: Node): Node | undefined {
    if (this.kinds[x] !== 'constant' || this.kinds[y] !== 'constant') return undefined;
    const [first, second] = [this.constants.get(x) as Constant, this.constants.get(y) as Constant];
    const exact =
      first.exact && second.exact
        ? foldExactly(name, first.exact, second.exact)
        : ratioOfMultiplesOfPi(name, first, second);
    if (exact) return this.fraction(exact);
    // Settle first whether a power is an integer one: that decides its domain.
    if (name === 'pow' && this.mayBeInteger(y)) return undefined;
    const operator = OPERATORS[name];
    // What may be undefined stays an operation, so that the search learns of it.
    if (operator.regularity(first.bounds, second.bounds) < Regularity.defined) return undefined;
    // One node is one real number.
    if (x === y && (name === 'sub' || name === 'div')) return this.number(name === 'sub' ? 0 : 1);
    const timesPi = foldTimesPi(name, first, second);
    if (timesPi?.numerator === 0n) return this.number(0);
    const bounds = operator.enclose(first.bounds, second.bounds);
    return timesPi ? this.appendConstant({ bounds, timesPi }) : this.enclosed(bounds);
  }

  private exactConstant(exact: Rational, bounds: Bounds): Node {
    const key = `${exact.numerator}/${exact.denominator}`;
    return memo(this.fractions, key, () => this.appendConstant({ bounds, exact }));
  }

  private appendConstant(constant: Constant): Node {
    const node = this.append('constant', 0, 0);
    this.constants.set(node, constant);
    return node;
  }

  private appendOperation(name: OperatorName, x: Node, y: Node): Node {
    const node = this.append(name, x, y);
    const first = this.enclosureOf(x);
    const second = first && this.enclosureOf(y);
    const values = first && second && OPERATORS[name].enclose(first, second);
    if (values && !isEmpty(values)) this.unfolded.set(node, values);
    return node;
  }

  private append(kind: NodeKind, x: Node, y: Node): Node {
    if (this.size >= MAX_NODES) throw new InputError(`the problem needs more than ${MAX_NODES} operations`);
    throwIfMustStopAt(this.size);
    this.left.push(x);
    this.right.push(y);
    return this.kinds.push(kind) - 1;
  }
}

function memo<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}
