/**
 * A feature is a largest part of the model that depends on the columns and on no parameter, such as `ln(y)` or `x^2`.
 * It is enclosed once for each row, and then stands in the model as a variable.
 */
import type { Bounds } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { nodesUnder, variablesUnder } from '../../model/traversal.ts';
import type { Observation } from '../model/observation.ts';

/** A graph whose variables are the parameters, and after them the columns. */
export interface Template {
  readonly graph: Graph;
  readonly parameterCount: number;
  /** Of both kinds of variable. */
  readonly domain: readonly Bounds[];
  /** By column: lo, hi, lo, hi, ... */
  readonly cells: readonly Float64Array[];
  readonly arena: Arena;
}

/** Beside a jump, rounding makes an enclosure far wider than this, relative to its size. */
const ROUNDING_WIDTH = 1e-9;

export class Features {
  readonly nodes: Node[];
  /** At the row that was last enclosed: lo, hi, lo, hi, ... */
  readonly values: Float64Array;
  private readonly kernel: Kernel;
  private readonly run: () => Regularity;
  /** Whether an enclosure of the feature does not settle what the model means. */
  private readonly isDelicate: ((lo: number, hi: number) => boolean)[];
  private readonly weightAt: number;

  constructor(
    private readonly template: Template,
    { left, right, weight }: Observation,
  ) {
    const { graph, domain, arena } = template;
    this.nodes = featuresUnder(template, [weight, left, right]);
    this.weightAt = this.nodes.indexOf(weight);
    this.kernel = new Kernel(graph, domain, { arena });
    this.kernel.load(Float64Array.from(domain.flatMap(({ lo, hi }) => [lo, hi])));
    ({ run: this.run, results: this.values } = this.kernel.forward(this.nodes));
    const { atZero, atIntegers } = delicateNodes(template, [left, right], this.nodes);
    this.isDelicate = this.nodes.map((node) => {
      if (node === weight) return (lo, hi) => lo <= 0 || (atIntegers.has(node) && Math.ceil(lo) <= hi);
      if (atIntegers.has(node)) return (lo, hi) => Math.ceil(lo) <= hi;
      return atZero.has(node) ? (lo, hi) => lo <= 0 && hi >= 0 : () => false;
    });
  }

  /**
   * Fills `values`. Returns the columns whose cells must instead enter the model as exact constants, if there are any:
   * an enclosure cannot show that `sqrt(x - 0.1)` is defined at 0.1, nor that `x^b` is 0 for every b.
   */
  encloseRow(row: number): 'enclosed' | 'weightless' | number[] {
    const { cells, parameterCount } = this.template;
    const { box } = this.kernel;
    const { values, isDelicate } = this;
    for (let k = 0; k < cells.length; k++) {
      box[2 * (parameterCount + k)] = cells[k][2 * row];
      box[2 * (parameterCount + k) + 1] = cells[k][2 * row + 1];
    }
    let isPlain = this.run() === Regularity.smooth;
    for (let f = 0; isPlain && f < isDelicate.length; f++) isPlain = !isDelicate[f](values[2 * f], values[2 * f + 1]);
    return isPlain ? 'enclosed' : this.encloseWithCare();
  }

  private encloseWithCare(): 'enclosed' | 'weightless' | number[] {
    const { graph, parameterCount, domain } = this.template;
    const { box } = this.kernel;
    const sides = domain.map((_, i) => ({ lo: box[2 * i], hi: box[2 * i + 1] }));
    const doubtful: Node[] = [];
    for (const [f, node] of this.nodes.entries()) {
      const { values, regularity } = encloseTightly(graph, [node], sides);
      const [{ lo, hi }] = values;
      if (f === this.weightAt && regularity >= Regularity.defined && lo === 0 && hi === 0) return 'weightless';
      this.values.set([lo, hi], 2 * f);
      const isSharp = regularity === Regularity.smooth || hi - lo <= ROUNDING_WIDTH * Math.max(-lo, hi);
      if (regularity < Regularity.defined || !isSharp || this.isDelicate[f](lo, hi)) doubtful.push(node);
    }
    return doubtful.length === 0 ? 'enclosed' : variablesUnder(graph, doubtful).map((i) => i - parameterCount);
  }
}

function featuresUnder({ graph, parameterCount }: Template, roots: readonly Node[]): Node[] {
  const [onParameters, onColumns] = [new Set<Node>(), new Set<Node>()];
  const exposed = new Set(roots);
  for (const node of nodesUnder(graph, roots)) {
    if (graph.kinds[node] === 'variable') (graph.left[node] < parameterCount ? onParameters : onColumns).add(node);
    if (!graph.isOperation(node)) continue;
    const operands = [graph.left[node], graph.right[node]];
    for (const set of [onParameters, onColumns]) if (operands.some((operand) => set.has(operand))) set.add(node);
    if (onParameters.has(node)) for (const operand of operands) exposed.add(operand);
  }
  return [...exposed].filter((node) => onColumns.has(node) && !onParameters.has(node));
}

/**
 * A zero under a root, a power or `abs` may leave the model smooth, though its operations are not. And a negative base
 * has a power only if the exponent is a constant integer.
 */
function delicateNodes(
  { graph, domain }: Template,
  roots: readonly Node[],
  features: readonly Node[],
): { atZero: Set<Node>; atIntegers: Set<Node> } {
  const above = nodesUnder(graph, roots, (node) => features.includes(node));
  const kinked = above.filter((node) => ['pow', 'sqrt', 'abs'].includes(graph.kinds[node]));
  const signedPowers = kinked.filter(
    (node) => graph.kinds[node] === 'pow' && !(encloseTightly(graph, [graph.left[node]], domain).values[0].lo >= 0),
  );
  return {
    atZero: new Set(nodesUnder(graph, kinked)),
    atIntegers: new Set(signedPowers.map((node) => graph.right[node])),
  };
}
