import type { Bounds } from '../../../interval/bounds.ts';
import type { Graph, Node } from '../../../model/graph.ts';
import type { InputError } from '../../../model/input-error.ts';
import type { OperatorName } from '../../../model/operators/operator.ts';
import { throwIfMustStop } from '../../../model/stopping.ts';
import { grouped, MAX_MATRIX_ENTRIES, MAX_STEPS, STEPS_BETWEEN_LOOKS, TOO_MANY_STEPS } from '../../common/limits.ts';
import type { SourceText } from '../../text/source-text.ts';
import { DECIMAL_COMMA } from '../../text/suggest.ts';
import { describeShape, isMatrix, type Range, type Scalar, type Shape, type Value } from './values.ts';

/** What every part of the evaluation shares: the graph, the text that messages point into, and the budget. */
export class Context {
  readonly graph: Graph;
  source: SourceText;
  steps = 0;
  /** The last comma between two digits in the present statement. */
  decimalCommaAt: number | undefined;
  private readonly members: Map<Range, Node> = new Map();
  /** Constants computed from an interval constant. */
  private readonly uncertain: Set<Node> = new Set();

  constructor(graph: Graph, source: SourceText) {
    this.graph = graph;
    this.source = source;
  }

  error(at: number, message: string): InputError {
    return this.source.error(at, message);
  }

  /** `(x - 0,5)` parses as a row, and shows itself only when the shapes do not fit. */
  shapeError(at: number, message: string): InputError {
    return this.error(this.decimalCommaAt ?? at, this.decimalCommaAt ? `${message}; ${DECIMAL_COMMA}` : message);
  }

  spend(steps: number, at: number): void {
    if ((this.steps % STEPS_BETWEEN_LOOKS) + steps >= STEPS_BETWEEN_LOOKS) throwIfMustStop();
    this.steps += steps;
    this.foresee(0, at);
  }

  /** Refuses now what would pass the limit later. */
  foresee(steps: number, at: number): void {
    if (this.steps + steps > MAX_STEPS) throw this.error(at, TOO_MANY_STEPS);
  }

  apply(name: OperatorName, x: Node, y: Node = x): Node {
    const node = this.graph.apply(name, x, y);
    if (this.uncertain.size > 0 && (this.uncertain.has(x) || this.uncertain.has(y))) this.uncertain.add(node);
    return node;
  }

  sum(terms: readonly Node[]): Node {
    return this.derived(this.graph.sum(terms), terms);
  }

  /** Notes that a node is computed from some others. */
  derived(node: Node, operands: readonly Node[]): Node {
    if (this.uncertain.size > 0 && operands.some((operand) => this.uncertain.has(operand))) this.uncertain.add(node);
    return node;
  }

  isUncertain(node: Node): boolean {
    return this.uncertain.has(node) && !this.graph.constants.get(node)?.exact;
  }

  tabulate({ rows, columns }: Shape, at: number, entry: (row: number, column: number) => Scalar): Value {
    if (rows * columns > MAX_MATRIX_ENTRIES)
      throw this.error(at, `a matrix may have at most ${grouped(MAX_MATRIX_ENTRIES)} entries`);
    if (rows * columns === 1) return entry(0, 0);
    this.spend(rows * columns, at);
    const entries: Scalar[] = [];
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) entries.push(entry(row, column));
    return { kind: 'matrix', rows, columns, entries };
  }

  /** A value as an operand. A range stands for one of its members, of which nothing more is known. */
  node(value: Value, at: number): Node {
    if (typeof value === 'number') return value;
    if (isMatrix(value)) throw this.shapeError(at, `expected a number, but this is ${describeShape(value)}`);
    if (value.kind === 'infinite' || value.lower === undefined || value.upper === undefined)
      throw this.error(at, 'infinity can be a bound, but not a part of a formula');
    if (value.lower === value.upper) return value.lower;
    let member = this.members.get(value);
    if (member === undefined) {
      member = this.graph.enclosed({ lo: this.enclosure(value.lower, at).lo, hi: this.enclosure(value.upper, at).hi });
      this.members.set(value, member);
      this.uncertain.add(member);
    }
    return member;
  }

  enclosure(node: Node, at: number): Bounds {
    const bounds = this.graph.boundsOf(node);
    if (!bounds) throw this.error(at, 'expected a constant, but this depends on a variable or may be undefined');
    return bounds;
  }

  integer(value: Value, at: number): number {
    const { lo, hi } = this.enclosure(this.node(value, at), at);
    if (lo !== hi || !Number.isSafeInteger(lo)) throw this.error(at, 'expected a whole number');
    return lo;
  }
}
