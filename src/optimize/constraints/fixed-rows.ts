// Some rows hold with no room, and rounding hides that. Integers meet 0.1·m + 0.2·n ≤ 0.3 exactly. At a degenerate
// vertex, or where a model states a balance twice, a row follows from those that Newton's method has solved. Fractions
// see both.
import type { Bounds } from '../../interval/bounds.ts';
import { ZERO } from '../../interval/constants.ts';
import { type Rational, rationalOfDouble } from '../../interval/rational.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Graph, type Node } from '../../model/graph.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { nodesOfRows, type Task } from '../context/task.ts';
import { Consequences } from './consequences.ts';
import { PolynomialRing } from './exact-polynomials.ts';

/** An operation on fractions, or the copying of a node, in units of one interval operation. */
const OPERATION_EFFORT = 600;
/** The sine at 0, π/2, π and 3π/2. */
const QUARTER_SINES: readonly number[] = [0, 1, 0, -1];

const isNonzero = ({ lo, hi }: Bounds): boolean => lo <= hi && (lo > 0 || hi < 0);

/**
 * The rows of a task on a box, with the sides that are points put in exactly. A side that reaches beyond the inner box
 * stands for the bound that it encloses.
 */
export class FixedRows {
  private readonly graph: Graph = new Graph();
  private readonly ring: PolynomialRing = new PolynomialRing(this.graph);
  private readonly copies: Map<Node, Node> = new Map();
  private readonly rows: readonly Node[];
  private consequences: Consequences | undefined;

  /** The rows must be defined on the box. The enclosures hold at its points at which those in `vanishing` are 0. */
  constructor(
    private readonly task: Task,
    private readonly box: readonly Bounds[],
    private readonly vanishing: readonly number[] = [],
  ) {
    this.rows = nodesOfRows(task);
  }

  get effort(): number {
    return OPERATION_EFFORT * (this.ring.operations + this.graph.size);
  }

  enclose(row: number): Bounds {
    const { graph, ring, vanishing } = this;
    const node = this.copyOf(row);
    if (graph.boundsOf(node)) return this.rangeOf(node);
    this.consequences ??= new Consequences(
      ring,
      vanishing.map((zero) => ring.expand(this.copyOf(zero))),
      (polynomial) => isNonzero(this.rangeOf(ring.formulaOf(polynomial))),
    );
    const rest = this.consequences.simplify(ring.expand(node));
    const range = this.rangeOf(ring.formulaOf(rest));
    return !isNonzero(range) && rest.size > 0 && this.consequences.imply(rest) ? ZERO : range;
  }

  private rangeOf(node: Node): Bounds {
    return encloseTightly(this.graph, [node], this.box).values[0];
  }

  private copyOf(row: number): Node {
    const { graph, copies } = this;
    const source = this.task.graph;
    for (const node of nodesUnder(source, [this.rows[row]], (known) => copies.has(known))) {
      const [kind, x, y] = [source.kinds[node], source.left[node], source.right[node]];
      if (kind === 'constant') copies.set(node, graph.adopt(source, node));
      else if (kind !== 'variable') copies.set(node, this.apply(kind, copies.get(x) as Node, copies.get(y) as Node));
      else {
        const value = this.valueOf(x);
        copies.set(node, value ? graph.fraction(value) : graph.variable(x));
      }
    }
    return copies.get(this.rows[row]) as Node;
  }

  private valueOf(j: number): Rational | undefined {
    const { inner, faces } = this.task.domain;
    const { lo, hi } = this.box[j];
    if (lo === hi) return rationalOfDouble(lo);
    if (lo < inner[j].lo) return faces[j].fractions?.[0];
    return hi > inner[j].hi ? faces[j].fractions?.[1] : undefined;
  }

  /** The graph itself keeps 0·u for the sake of u's domain, which is settled here. */
  private apply(name: OperatorName, x: Node, y: Node): Node {
    const { graph } = this;
    if ((name === 'mul' || name === 'div') && graph.doubleOf(x) === 0) return x;
    if (name === 'mul' && graph.doubleOf(y) === 0) return y;
    const turns = name === 'sin' || name === 'cos' ? graph.constants.get(x)?.timesPi : undefined;
    if (!turns || turns.denominator > 2n) return graph.reapply(name, x, y);
    const quarters = (2n * turns.numerator) / turns.denominator + (name === 'cos' ? 1n : 0n);
    return graph.number(QUARTER_SINES[Number(BigInt.asUintN(2, quarters))]);
  }
}
