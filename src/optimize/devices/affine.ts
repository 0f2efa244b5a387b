// Bounds and narrows a box by the affine forms of the objective's terms. They need no smoothness.
import { type Bounds, isEmpty } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import type { OperatorName } from '../../model/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { soleOperand } from '../../model/traversal.ts';
import { isBounded } from '../../numerics/boxes/domain.ts';
import type { Context, Device } from '../context/device.ts';
import { Sample } from '../context/evaluator.ts';
import type { Passes } from '../context/passes.ts';
import { AffineForms } from '../relaxation/affine-forms.ts';
import { HI, LO } from '../relaxation/form-layout.ts';
import { SumBound } from '../relaxation/sum-bound.ts';
import { summandsOf } from '../relaxation/summand.ts';

/** The forms hold a slope for every node and variable. */
const MAX_SLOPES = 2e7;
const MAX_VARIABLES = 200;

export function affine(context: Context): Device {
  const { evaluator, domain } = context;
  let relaxation: Relaxation | undefined;
  return (candidate) => {
    const isTooLarge = domain.n > MAX_VARIABLES || domain.n * evaluator.passes.value.nodes.size > MAX_SLOPES;
    if (isTooLarge || !isBounded(candidate.box)) return true;
    evaluator.encloseNodes();
    if (relaxation?.passes !== evaluator.passes) relaxation = new Relaxation(context);
    const bound = relaxation.narrow(candidate.box);
    if (bound === Infinity || bound > context.cutoff()) return false;
    candidate.raiseLower(bound);
    relaxation.advise();
    return true;
  };
}

class Relaxation {
  readonly passes: Passes;
  private readonly context: Context;
  private readonly forms: AffineForms;
  private readonly sum: SumBound;
  private readonly objectiveForm: number;
  private readonly sumForm: number;
  /** The operations between the sum and the objective, as in the logarithm of a sum of squares. Innermost first. */
  private readonly wrappers: Node[];
  private readonly probe: Sample;

  constructor(context: Context) {
    const { graph, objective, domain } = context.task;
    const { sum, wrappers } = unwrap(graph, objective);
    this.context = context;
    this.passes = context.evaluator.passes;
    const { slots } = this.passes.kernel;
    const summands = summandsOf(graph, sum, (node) => slots.tables.has(node));
    this.forms = new AffineForms(slots, [objective, sum, ...summands.map(({ node }) => node)], domain.n);
    this.sum = new SumBound(this.forms, summands);
    this.objectiveForm = this.forms.formOf(objective);
    this.sumForm = this.forms.formOf(sum);
    this.wrappers = wrappers;
    this.probe = new Sample(domain.n);
  }

  /** Returns a lower bound of the objective on what is left of the box; +∞ if nothing is. */
  narrow(box: Float64Array): number {
    const { forms, sum, context } = this;
    const cutoff = context.cutoff();
    context.counters.contractions++;
    context.evaluator.effort += forms.cost;
    if (!forms.compute(box)) return Infinity;
    const plain = forms.data[this.objectiveForm + LO];
    if (plain > cutoff) return plain;
    // Under wrappers, the sum's limit is what propagating the cut-off has left of its range.
    const limit = this.wrappers.length === 0 ? cutoff : forms.data[this.sumForm + HI];
    const effortBefore = sum.effort;
    const bound = sum.apply(box, limit);
    context.evaluator.effort += sum.effort - effortBefore;
    if (bound > limit || bound === Infinity) return Infinity;
    return Math.max(plain, this.wrappers.length === 0 ? bound : this.wrap({ lo: bound, hi: limit }));
  }

  /** Says where to split, and tries the point at which the relaxation is least: in a fit, the Gauss–Newton step. */
  advise(): void {
    const { forms, sum, probe } = this;
    const { evaluator, domain, incumbent } = this.context;
    sum.weighErrors();
    forms.blame(evaluator.adviseSplit());
    for (let j = 0; j < domain.n; j++) {
      probe.point[j] = domain.clamp(forms.centres[j] + forms.radii[j] * sum.lowestPoint[j], j);
    }
    if (incumbent.isWorthTrying() && domain.holds(probe.point)) incumbent.consider(evaluator.sample(probe, false));
  }

  private wrap(sum: Bounds): number {
    const { graph } = this.context.task;
    let range = sum;
    for (const node of this.wrappers) {
      if (isEmpty(range)) break;
      const [x, y] = [graph.boundsOf(graph.left[node]) ?? range, graph.boundsOf(graph.right[node]) ?? range];
      range = OPERATORS[graph.kinds[node] as OperatorName].enclose(x, y);
    }
    return range.lo;
  }
}

/** The sum of several squares of which the objective is a function, if there is one; otherwise the objective. */
function unwrap(graph: Graph, objective: Node): { sum: Node; wrappers: Node[] } {
  const wrappers: Node[] = [];
  let node = objective;
  for (let operand = soleOperand(graph, node); operand !== undefined; operand = soleOperand(graph, node)) {
    wrappers.unshift(node);
    node = operand;
  }
  const squaresIn = (sum: Node): number => summandsOf(graph, sum).filter(({ isSquare }) => isSquare).length;
  const isHidden = wrappers.length > 0 && squaresIn(objective) < 2 && squaresIn(node) >= 2;
  return isHidden ? { sum: node, wrappers } : { sum: objective, wrappers: [] };
}
