// From an expression graph to the steps of affine arithmetic in steps.core.ts.
import { add, div, mul, neg } from '../../interval/arithmetic.ts';
import { type Bounds, ENTIRE, point } from '../../interval/bounds.ts';
import { ONE, ZERO } from '../../interval/constants.ts';
import type { Core } from '../../kernel/core/core.ts';
import type { RangeLookup, RangeTable } from '../../kernel/range-table.ts';
import type { Slots } from '../../kernel/slots.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { isLinear } from '../../model/linear-terms.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { copyFormulas, nodesUnder, soleOperand } from '../../model/traversal.ts';
import { middle, radius } from '../../numerics/arithmetic/rounding-error.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { AffineForms } from './affine-forms.core.ts';
import { compileCurve } from './chord-pass.ts';
import type { AbsCurve, Curve, ReciprocalCurve, SqrtCurve, SquareCurve } from './chords.core.ts';
import type { Form } from './form.core.ts';
import type { CurveForm, GuardedForm, LinearForm, OpaqueForm, ProductForm, VariableForm } from './steps.core.ts';

/** In units of one interval operation: of a step, of a term of a sum, and of a pair of slopes in either. */
const STEP_EFFORT = 8;
const TERM_EFFORT = 3;
const PAIR_EFFORT = 0.7;

const HALF: Bounds = point(0.5);

export interface Step {
  readonly form: Form;
  /** The same, if the step is a function of one other. */
  readonly curve?: CurveForm;
  readonly support: readonly number[];
}

type Weighted<Item> = readonly [weight: Bounds, item: Item];

/** Chords in closed form. Any other operator's are fitted from its derivatives. */
const CLOSED_FORMS: Partial<Record<OperatorName, (core: Core) => Curve>> = {
  sqr: (core) => core.create<typeof SquareCurve>('SquareCurve'),
  sqrt: (core) => core.create<typeof SqrtCurve>('SqrtCurve'),
  abs: (core) => core.create<typeof AbsCurve>('AbsCurve'),
};

export class Tape {
  readonly forms: AffineForms;
  private readonly core: Core;
  private readonly steps: Map<Node, Step> = new Map();
  private readonly reciprocals: Map<Step, Step> = new Map();
  private readonly curves: Map<string | RangeLookup, Curve> = new Map();
  private readonly supports: Map<string, Int32Array> = new Map();
  /** How many of the nodes that are needed have each as an operand. A root counts as two. */
  private readonly uses: Map<Node, number> = new Map();
  private cost = 0;

  constructor(
    private readonly slots: Slots,
    roots: readonly Node[],
    private readonly n: number,
    private readonly meter: Meter,
  ) {
    const { graph } = slots;
    const { uses } = this;
    this.core = slots.arena.core;
    this.forms = this.core.create<typeof AffineForms>('AffineForms', n, meter);
    const order = nodesUnder(graph, roots);
    for (const root of roots) uses.set(root, 2);
    for (const node of order.toReversed()) {
      if (!uses.has(node) || !graph.isOperation(node)) continue;
      // Only a sum can take in another.
      for (const operand of this.operandsOf(node))
        uses.set(operand, (uses.get(operand) ?? 0) + (this.isSum(node) ? 1 : 2));
    }
    for (const node of order) {
      throwIfMustStop();
      if (uses.has(node) && graph.kinds[node] !== 'constant' && !this.isPartialSum(node)) this.stepOf(node);
    }
    for (const root of roots) this.forms.addRoot(this.stepOf(root).form);
    this.forms.cost = this.cost;
  }

  /** A constant gets a step only where it cannot be part of its user's, as in max(u, 0). */
  stepOf(node: Node): Step {
    let step = this.steps.get(node);
    if (!step) {
      step = this.translate(node);
      step.form.slot = this.slots.of(node).address;
      this.steps.set(node, step);
    }
    return step;
  }

  /** Tells a row's form, and those of the nodes that it is a function of, that propagation pins their ranges. */
  noteConstrained(row: Node): void {
    for (let node: Node | undefined = row; node !== undefined; node = soleOperand(this.slots.graph, node)) {
      const step = this.steps.get(node);
      if (step) step.form.isConstrained = true;
    }
  }

  /** The node's table, if it is a curve that one chord can fit. Across a kink, its operations fit better one by one. */
  private smoothCurveOf(node: Node): RangeTable | undefined {
    const { graph, tables } = this.slots;
    const table = tables.get(node);
    if (!table) return undefined;
    const inner = nodesUnder(graph, [node], (below) => below === table.argument);
    return inner.some((below) => graph.operatorOf(below)?.isSmooth === false) ? undefined : table;
  }

  /** Those whose forms the node's own is made from. */
  private operandsOf(node: Node): Node[] {
    const { graph } = this.slots;
    const argument = this.smoothCurveOf(node)?.argument;
    if (argument !== undefined) return [argument];
    const { arity, equalsFirstUpTo } = OPERATORS[graph.kinds[node] as OperatorName];
    return arity === 1 || equalsFirstUpTo !== undefined ? [graph.left[node]] : [graph.left[node], graph.right[node]];
  }

  private isSum(node: Node): boolean {
    return isLinear(this.slots.graph, node) && !this.smoothCurveOf(node);
  }

  private isPartialSum(node: Node): boolean {
    return this.uses.get(node) === 1 && this.isSum(node);
  }

  private translate(node: Node): Step {
    const { graph } = this.slots;
    const [kind, left, right] = [graph.kinds[node], graph.left[node], graph.right[node]];
    if (kind === 'variable') return this.variable(left);
    if (kind === 'constant') return this.opaque();
    const table = this.smoothCurveOf(node);
    if (table) return this.curved(this.stepOf(table.argument), this.curveOfTable(node, table));
    if (this.isSum(node)) return this.sum(node);
    const [first, second] = [graph.boundsOf(left), graph.boundsOf(right)];
    if (first && second) return this.opaque();
    const x = (): Step => this.stepOf(left);
    const y = (): Step => this.stepOf(right);
    const operator = OPERATORS[kind];
    if (operator.equalsFirstUpTo !== undefined) return this.guarded(x(), right, operator.equalsFirstUpTo);
    if (kind === 'mul') return this.product(x(), y());
    if (kind === 'div')
      return first ? this.linear([[first, this.reciprocal(y())]]) : this.product(x(), this.reciprocal(y()));
    if (kind === 'min' || kind === 'max') {
      // (x + y ∓ |x − y|) / 2
      const distance = this.curved(
        this.linear([
          [ONE, x()],
          [neg(ONE), y()],
        ]),
        this.curveOf('abs'),
      );
      return this.linear([
        [HALF, x()],
        [HALF, y()],
        [kind === 'max' ? HALF : neg(HALF), distance],
      ]);
    }
    if (kind === 'pow' && first && first.lo > 0) {
      // As exp(y·ln c), all the rows of a fit share one compiled chord.
      return this.curved(this.linear([[OPERATORS.ln.enclose(first, first), y()]]), this.curveOf('exp'));
    }
    if (first || second || operator.arity === 1) {
      const argument = first ? y() : x();
      return operator.isContinuous || operator.arity === 2
        ? this.curved(argument, this.curveOf(kind, node))
        : this.opaque(argument);
    }
    if (kind !== 'pow' || !(this.slots.of(left).range.lo > 0)) return this.opaque(x(), y());
    return this.curved(this.product(this.curved(x(), this.curveOf('ln')), y()), this.curveOf('exp'));
  }

  /** With the partial sums under it that nothing else uses. */
  private sum(root: Node): Step {
    const { graph } = this.slots;
    const terms: Weighted<Step>[] = [];
    let shift = ZERO;
    const pending: Weighted<Node>[] = [[ONE, root]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [weight, node] = next;
      const [kind, x, y, constant] = [graph.kinds[node], graph.left[node], graph.right[node], graph.boundsOf(node)];
      if (constant) shift = add(shift, mul(weight, constant));
      else if (node !== root && !this.isPartialSum(node)) terms.push([weight, this.stepOf(node)]);
      else if (kind === 'mul') pending.push([mul(weight, graph.boundsOf(x) as Bounds), y]);
      else if (kind === 'div') pending.push([div(weight, graph.boundsOf(y) as Bounds), x]);
      else if (kind === 'neg') pending.push([neg(weight), x]);
      else pending.push([weight, x], [kind === 'add' ? weight : neg(weight), y]);
    }
    return this.linear(terms, shift);
  }

  private linear(terms: readonly Weighted<Step>[], shift: Bounds = ZERO): Step {
    const support = unionOf(terms.map(([, step]) => step));
    const form = this.core.create<typeof LinearForm>('LinearForm', this.n, this.inCore(support), ...midRad(shift));
    for (const [weight, term] of terms) {
      form.addTerm(term.form, ...midRad(weight));
      this.cost += TERM_EFFORT + PAIR_EFFORT * term.support.length;
    }
    return this.record({ form, support });
  }

  private variable(j: number): Step {
    const support = [j - (j % 2)];
    const { centres, radii } = this.forms;
    return this.record({
      form: this.core.create<typeof VariableForm>('VariableForm', this.inCore(support), j, centres, radii),
      support,
    });
  }

  private product(x: Step, y: Step): Step {
    const support = unionOf([x, y]);
    return this.record({
      form: this.core.create<typeof ProductForm>('ProductForm', this.n, this.inCore(support), x.form, y.form),
      support,
    });
  }

  private curved({ form, support }: Step, shape: Curve): Step {
    const curve = this.core.create<typeof CurveForm>('CurveForm', form, shape);
    return this.record({ form: curve, curve, support });
  }

  /** Only the guard's range matters. */
  private guarded({ form, support }: Step, guard: Node, limit: number): Step {
    const range = this.opaque().form;
    range.slot = this.slots.of(guard).address;
    return this.record({ form: this.core.create<typeof GuardedForm>('GuardedForm', form, range, limit), support });
  }

  private opaque(x?: Step, y?: Step): Step {
    return this.record({
      form: this.core.create<typeof OpaqueForm>('OpaqueForm', this.n, x?.form ?? null, y?.form ?? null),
      support: [],
    });
  }

  private reciprocal(x: Step): Step {
    const create = (): Curve => this.core.create<typeof ReciprocalCurve>('ReciprocalCurve');
    const step = this.reciprocals.get(x) ?? this.curved(x, this.knownCurve('reciprocal', create));
    this.reciprocals.set(x, step);
    return step;
  }

  /** Of an operator whose other operand, if it has two, is the constant one of that node. */
  private curveOf(name: OperatorName, node?: Node): Curve {
    const { graph, arena } = this.slots;
    const operands = node === undefined || OPERATORS[name].arity === 1 ? [] : [graph.left[node], graph.right[node]];
    const constants = operands.map((operand) => (graph.kinds[operand] === 'constant' ? operand : undefined));
    const compile = (): Curve => {
      const own = new Graph();
      const [x, y] = constants.map((constant) => (constant === undefined ? undefined : own.adopt(graph, constant)));
      const apply = (u: Node): Node =>
        name === 'pow' ? own.realPower(x ?? u, y ?? u) : own.apply(name, x ?? u, y ?? u);
      return compileCurve(own, apply, ENTIRE, arena, this.meter);
    };
    return this.knownCurve(`${name} ${constants}`, () => CLOSED_FORMS[name]?.(this.core) ?? compile());
  }

  /** One chord for the whole curve, in which the errors of its terms cancel as the terms do. */
  private curveOfTable(node: Node, { argument, lookup }: RangeTable): Curve {
    const { graph, arena } = this.slots;
    return this.knownCurve(lookup, () => {
      const own = new Graph();
      const build = (x: Node): Node =>
        copyFormulas(graph, [node], own, (inner) => (inner === argument ? x : undefined))[0];
      return compileCurve(own, build, lookup.domain, arena, this.meter);
    });
  }

  private knownCurve(key: string | RangeLookup, create: () => Curve): Curve {
    const curve = this.curves.get(key) ?? create();
    this.curves.set(key, curve);
    return curve;
  }

  private inCore(support: readonly number[]): Int32Array {
    const copy = this.supports.get(support.join()) ?? this.core.integers(support);
    this.supports.set(support.join(), copy);
    return copy;
  }

  private record(step: Step): Step {
    this.forms.addStep(step.form);
    this.cost += STEP_EFFORT + PAIR_EFFORT * step.support.length;
    return step;
  }
}

function unionOf(steps: readonly Step[]): number[] {
  return [...new Set(steps.flatMap(({ support }) => support))].sort((a, b) => a - b);
}

/** A double has no radius, so that it costs no allowance. */
export function midRad({ lo, hi }: Bounds): [mid: number, radius: number] {
  return lo === hi ? [lo, 0] : [middle(lo, hi), radius(lo, hi, middle(lo, hi))];
}
