// An expression graph as a list of the few kinds of step that affine arithmetic needs.
import { type Bounds, ENTIRE } from '../../interval/bounds.ts';
import type { RangeLookup, RangeTable } from '../../kernel/range-table.ts';
import type { Slots } from '../../kernel/slots.ts';
import { Graph, type Node } from '../../model/graph.ts';
import type { OperatorName } from '../../model/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { copyFormulas, nodesUnder } from '../../model/traversal.ts';
import { middle, radius } from '../../numerics/rounding-error.ts';
import { compileFit, type Fit, fitAbs, fitReciprocal, fitSqrt, fitSquare } from './chords.ts';

export const StepKind = {
  variable: 0,
  /** scale·x + shift, where those are constants. */
  scaled: 1,
  /** scale·(x + sign·y), where the scale is exact. */
  sum: 2,
  product: 3,
  /** A function of x that has a `fit`. */
  curved: 4,
  /** Known only by its range. */
  opaque: 5,
} as const;

export class TapeStep {
  kind: number = StepKind.opaque;
  /** Earlier steps; for a variable, its index. −1 if there is none. */
  x = -1;
  y = -1;
  /** Where the kernel's memory holds its enclosure, in doubles; −1 for a helper step, which is no node. */
  slot = -1;
  scale = 1.0;
  scaleRadius = 0.0;
  shift = 0.0;
  shiftRadius = 0.0;
  sign = 1;
  fit: Fit = fitSquare;
  /** Where its fit leaves a Taylor expansion, if someone wants that. */
  taylor: Float64Array | undefined = undefined;
}

const OWN_FITS: Partial<Record<OperatorName, Fit>> = { sqr: fitSquare, sqrt: fitSqrt, abs: fitAbs };
const STEPPED: readonly OperatorName[] = ['sign', 'floor', 'ceil'];
const ONE: Bounds = { lo: 1, hi: 1 };
const ZERO: Bounds = { lo: 0, hi: 0 };

const KINKED: readonly string[] = [...STEPPED, 'abs', 'min', 'max'];

/** The node's table, if it is a curve that one chord can fit. Across a kink, its operations fit better one by one. */
function smoothCurveOf({ graph, tables }: Slots, node: Node): RangeTable | undefined {
  const table = tables.get(node);
  if (!table) return undefined;
  const inner = nodesUnder(graph, [node], (below) => below === table.argument);
  return inner.some((below) => KINKED.includes(graph.kinds[below])) ? undefined : table;
}

export class Tape {
  readonly steps: TapeStep[] = [];
  private readonly indices: Map<Node, number> = new Map();
  private readonly reciprocals: Map<number, number> = new Map();
  private readonly fits: Map<string | RangeLookup, Fit> = new Map();
  private readonly slots: Slots;

  constructor(slots: Slots, roots: readonly Node[]) {
    this.slots = slots;
    const { graph } = slots;
    const needed = new Set(roots);
    const order = nodesUnder(graph, roots);
    for (const node of order.toReversed()) {
      if (!needed.has(node) || !graph.isOperation(node)) continue;
      const argument = smoothCurveOf(slots, node)?.argument;
      needed.add(argument ?? graph.left[node]).add(argument ?? graph.right[node]);
    }
    for (const node of order) if (needed.has(node) && graph.kinds[node] !== 'constant') this.record(node);
    for (const root of roots) this.stepOf(root);
  }

  /** The step that computes a root, or an operand of a step. */
  indexOf(node: Node): number {
    return this.indices.get(node) as number;
  }

  /** A constant gets a step only where it cannot be part of its user's, as in max(u, 0). */
  private stepOf(node: Node): number {
    if (!this.indices.has(node)) this.record(node);
    return this.indexOf(node);
  }

  private record(node: Node): void {
    const index = this.translate(node);
    this.steps[index].slot = this.slots.of(node).address / 8;
    this.indices.set(node, index);
  }

  private translate(node: Node): number {
    const { graph } = this.slots;
    const [kind, left, right] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'variable') return this.add({ kind: StepKind.variable, x: left });
    if (kind === 'constant') return this.add({});
    const curve = smoothCurveOf(this.slots, node);
    if (curve)
      return this.add({ kind: StepKind.curved, x: this.indexOf(curve.argument), fit: this.fitOfCurve(node, curve) });
    const [first, second] = [graph.boundsOf(left), graph.boundsOf(right)];
    if (first && second) return this.add({});
    const x = (): number => this.stepOf(left);
    const y = (): number => this.stepOf(right);
    const minus = (c: Bounds): Bounds => OPERATORS.neg.enclose(c, c);
    switch (kind) {
      case 'neg':
        return this.scaled(x(), minus(ONE), ZERO);
      case 'add':
        if (first || second) return this.scaled(first ? y() : x(), ONE, (first ?? second) as Bounds);
        return this.add({ kind: StepKind.sum, x: x(), y: y() });
      case 'sub':
        if (first) return this.scaled(y(), minus(ONE), first);
        return second
          ? this.scaled(x(), ONE, minus(second))
          : this.add({ kind: StepKind.sum, x: x(), y: y(), sign: -1 });
      case 'mul':
        return first ? this.scaled(y(), first, ZERO) : this.add({ kind: StepKind.product, x: x(), y: y() });
      case 'div':
        if (second) return this.scaled(x(), OPERATORS.div.enclose(ONE, second), ZERO);
        if (first) return this.scaled(this.reciprocal(y()), first, ZERO);
        return this.add({ kind: StepKind.product, x: x(), y: this.reciprocal(y()) });
      case 'min':
      case 'max': {
        // (x + y ∓ |x − y|) / 2
        const gap = this.add({ kind: StepKind.sum, x: x(), y: y(), sign: -1 });
        const distance = this.add({ kind: StepKind.curved, x: gap, fit: fitAbs });
        const total = this.add({ kind: StepKind.sum, x: x(), y: y() });
        return this.add({ kind: StepKind.sum, x: total, y: distance, sign: kind === 'max' ? 1 : -1, scale: 0.5 });
      }
    }
    if (kind === 'pow' && first && first.lo > 0) {
      // As exp(y·ln c), all the rows of a fit share one compiled chord.
      const exponent = this.scaled(y(), OPERATORS.ln.enclose(first, first), ZERO);
      return this.add({ kind: StepKind.curved, x: exponent, fit: this.fitOf('exp') });
    }
    if (STEPPED.includes(kind)) return this.add({ x: x() });
    if (first || second || OPERATORS[kind].arity === 1) {
      return this.add({ kind: StepKind.curved, x: first ? y() : x(), fit: OWN_FITS[kind] ?? this.fitOf(kind, node) });
    }
    if (kind !== 'pow' || !(this.slots.of(left).range.lo > 0)) return this.add({ x: x(), y: y() });
    const logarithm = this.add({ kind: StepKind.curved, x: x(), fit: this.fitOf('ln') });
    const exponent = this.add({ kind: StepKind.product, x: logarithm, y: y() });
    return this.add({ kind: StepKind.curved, x: exponent, fit: this.fitOf('exp') });
  }

  private scaled(x: number, factor: Bounds, offset: Bounds): number {
    const [scale, shift] = [middle(factor.lo, factor.hi), middle(offset.lo, offset.hi)];
    const [scaleRadius, shiftRadius] = [radius(factor.lo, factor.hi, scale), radius(offset.lo, offset.hi, shift)];
    return this.add({ kind: StepKind.scaled, x, scale, scaleRadius, shift, shiftRadius });
  }

  private reciprocal(x: number): number {
    const index = this.reciprocals.get(x) ?? this.add({ kind: StepKind.curved, x, fit: fitReciprocal });
    this.reciprocals.set(x, index);
    return index;
  }

  /** Of an operator whose other operand, if it has two, is the constant one of that node. */
  private fitOf(name: OperatorName, node?: Node): Fit {
    const { graph, arena } = this.slots;
    const operands = node === undefined || OPERATORS[name].arity === 1 ? [] : [graph.left[node], graph.right[node]];
    const constants = operands.map((operand) => (graph.kinds[operand] === 'constant' ? operand : undefined));
    const key = `${name} ${constants}`;
    let fit = this.fits.get(key);
    if (!fit) {
      const own = new Graph();
      const [x, y] = constants.map((constant) => (constant === undefined ? undefined : own.adopt(graph, constant)));
      fit = compileFit(own, (argument) => own.apply(name, x ?? argument, y ?? argument), ENTIRE, arena);
      this.fits.set(key, fit);
    }
    return fit;
  }

  /** One chord for the whole curve, in which the errors of its terms cancel as the terms do. */
  private fitOfCurve(node: Node, { argument, lookup }: RangeTable): Fit {
    const { graph, arena } = this.slots;
    const own = new Graph();
    const build = (x: Node): Node =>
      copyFormulas(graph, [node], own, (inner) => (inner === argument ? x : undefined))[0];
    const fit = this.fits.get(lookup) ?? compileFit(own, build, lookup.domain, arena);
    this.fits.set(lookup, fit);
    return fit;
  }

  private add(fields: Partial<TapeStep>): number {
    return this.steps.push(Object.assign(new TapeStep(), fields)) - 1;
  }
}
