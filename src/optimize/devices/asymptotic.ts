// JavaScript's half of asymptotic.core.ts: which ways of approach to try on a box.
import { type Bounds, ENTIRE, isEmpty, point } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Node } from '../../model/graph.ts';
import { copyFormulas, nodesUnder } from '../../model/traversal.ts';
import { between, OFF_CENTRE } from '../../numerics/boxes/cuts.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import { type Approach, boundAlong, roundestIn, towardsInfinity, towardsRoundPoint } from '../asymptotics/approach.ts';
import { Expander } from '../asymptotics/expander.ts';
import { isExponential, rescaledOn } from '../asymptotics/exponentials.ts';
import { Removable } from '../asymptotics/removable.ts';
import type { Context } from '../context/context.core.ts';
import { nodesOfRows, type Task } from '../context/task.ts';
import { Ranges } from '../presolve/ranges.ts';
import { type Curve, findCurves, shapeOf } from '../structure/curves.ts';
import type { AsymptoticDevice } from './asymptotic.core.ts';

/** A side counts as closing in on a point once it is this narrow, or at once if the box has no finite bound. */
const NARROW: number = 2 ** -8;
/** Directions are split in all but one of the variables that approach together. */
const MAX_JOINT_VARIABLES = 6;
/** An infimum is often the limit itself, so a point this share of the way from the singularity to the centre is tried. */
const BESIDE_SHARE: number = 2 ** -30;
const MAX_REMOVABLE_CURVES = 16;
/** Rescaling writes the formula anew for each box, which costs about as much as so many evaluations. */
const RESCALING_PASSES = 6;
const MAX_RESCALED_NODES = 2000;

export class AsymptoticBounds {
  private readonly plain: Expander;
  /** With a further variable in place of each curve's argument: sin r / r is singular at r = 0, whatever r is made of. */
  private readonly byArguments: Expander;
  private readonly curveArguments: Node[];
  /** Each constraint's body, and an equality's negative too. */
  private readonly violations: { readonly expander: Expander; readonly row: number }[];
  /** Each curve as a function of its argument, and the whole objective as one of each variable. */
  private readonly removableCurves: (Curve & { readonly removable: Removable })[];
  private readonly removableVariables: Map<number, Removable> = new Map();
  private readonly hasExponentials: boolean;
  private readonly rescaled: Map<Node, Expander> = new Map();
  private nodes = 0;

  constructor(
    private readonly task: Task,
    private readonly context: Context,
    /** Takes a point, and an upper bound of its value in case it is feasible. */
    private readonly offer: (point: readonly number[], upper: number) => void,
  ) {
    const { graph, objective, domain, constraints } = task;
    const curves = findCurves(graph, objective);
    const all = new Set(curves.map(({ argument }) => argument));
    const curveArguments = [...all].filter((node) => graph.isOperation(node)).slice(0, MAX_JOINT_VARIABLES);
    const [replaced] = copyFormulas(graph, [objective], graph, (node) =>
      curveArguments.includes(node) ? graph.variable(domain.n + curveArguments.indexOf(node)) : undefined,
    );
    this.violations = constraints.flatMap(({ body, relation }, i) =>
      (relation === 'zero' ? [body, graph.apply('neg', body)] : [body]).map((side) => ({
        expander: new Expander(graph, side),
        row: i + 1,
      })),
    );
    this.plain = new Expander(graph, objective);
    this.byArguments = new Expander(graph, replaced);
    this.curveArguments = curveArguments;
    this.removableCurves = curves
      .slice(0, MAX_REMOVABLE_CURVES)
      .map((curve) => ({ ...curve, removable: this.removableIn(shapeOf(graph, curve, graph), 0) }))
      .filter(({ removable }) => removable.hasDivisors);
    const nodes = nodesUnder(graph, nodesOfRows(task));
    this.hasExponentials = nodes.length <= MAX_RESCALED_NODES && nodes.some((node) => isExponential(graph, node));
  }

  /** Returns the number of nodes that it evaluated. */
  raise(asked: AsymptoticDevice): number {
    const { candidate } = asked;
    this.nodes = 0;
    for (const bound of this.bounds(asked, readSides(candidate.box))) {
      candidate.raiseLower(bound);
      if (this.context.isWithinTolerance(candidate.lower)) break;
    }
    return this.nodes;
  }

  /** Each is a bound on the whole box. */
  private *bounds({ candidate, isFar, isSingular }: AsymptoticDevice, box: Bounds[]): Generator<number> {
    const { plain, context } = this;
    if (isFar) yield this.isInfeasibleFarOut(box) ? Infinity : this.boundFarOut(plain, box, context.cutoff());
    if (isSingular) yield this.withSeries(box, (part) => this.encloseByCurves(part));
    const isClosingIn = (i: number): boolean =>
      context.evaluator.lo === -Infinity || context.domain.relativeWidth(candidate.box, i) < NARROW;
    const narrow = isSingular ? [...box.keys()].filter(isClosingIn) : [];
    if (narrow.length === 0) return;
    const extended = [...box, ...encloseTightly(this.task.graph, this.curveArguments, box).values];
    for (let i = box.length; i < extended.length && !isEmpty(extended[i]); i++) {
      yield this.boundBy(this.byArguments, extended, towardsRoundPoint(extended, [i]));
    }
    for (const i of narrow.slice(0, MAX_JOINT_VARIABLES)) {
      yield this.boundBy(plain, box, towardsRoundPoint(box, [i]));
      if (!this.removableVariables.has(i)) this.removableVariables.set(i, this.removableIn(plain.root, i));
      yield this.withSeries(box, (part) => (this.removableVariables.get(i) as Removable).enclose(part));
    }
    if (narrow.length > 1) yield this.boundBy(plain, box, towardsRoundPoint(box, narrow));
  }

  /** A constraint whose violation is proved positive on the whole box leaves no point in it. */
  private isInfeasibleFarOut(box: Bounds[]): boolean {
    return this.violations.some(({ expander, row }) => {
      const allowed = this.context.constraints?.allowed.hi(row) ?? Infinity;
      return this.boundFarOut(expander, box, allowed) > allowed;
    });
  }

  /** By powers of the distance; and if that falls short of the goal, with the largest exponentials taken out. */
  private boundFarOut(expander: Expander, box: Bounds[], goal: number): number {
    const { graph } = this.task;
    const bound = this.boundBy(expander, box, towardsInfinity(box), goal);
    if (bound > goal || !this.hasExponentials) return bound;
    const root = rescaledOn(graph, expander.root, box);
    this.nodes += RESCALING_PASSES * expander.order.length;
    if (root === expander.root) return bound;
    const rescaled = this.rescaled.get(root) ?? new Expander(graph, root);
    this.rescaled.set(root, rescaled);
    const natural = Math.max(bound, new Ranges(graph, box).of(root).lo);
    return natural > goal ? natural : Math.max(natural, this.boundBy(rescaled, box, towardsInfinity(box), goal));
  }

  /** So near a singularity, rounding errors swamp the values of points. The series gives those too. */
  private withSeries(box: Bounds[], enclose: (part: Bounds[]) => Bounds): number {
    const { lo } = enclose(box);
    if (lo === -Infinity || lo > this.context.cutoff()) return lo;
    const centre = box.map((side, i) => this.task.domain.clamp(between(side.lo, side.hi, OFF_CENTRE), i));
    const anchors = box.map(roundestIn);
    const beside = centre.map((x, i) => this.task.domain.clamp(anchors[i] + BESIDE_SHARE * (x - anchors[i]), i));
    for (const place of [centre, beside].filter((own) => own.every(Number.isFinite))) {
      this.offer(place, enclose(place.map(point)).hi);
    }
    return lo;
  }

  /** The natural enclosure, with the curves' own from their series. */
  private encloseByCurves(box: Bounds[]): Bounds {
    const ranges = new Ranges(this.task.graph, box);
    // Narrowing a curve changes the ranges above it, so those of the arguments are taken apart from them.
    const plain = new Ranges(this.task.graph, box);
    const values = this.removableCurves.map(({ argument, removable }) => removable.enclose([plain.of(argument)]));
    if (values.every((value) => value === ENTIRE)) return ENTIRE;
    for (const [k, { node }] of this.removableCurves.entries()) ranges.narrow(node, values[k]);
    this.nodes += this.plain.order.length;
    return ranges.of(this.task.objective);
  }

  private removableIn(root: Node, variable: number): Removable {
    return new Removable(this.task.graph, root, variable, (nodes) => {
      this.nodes += nodes;
    });
  }

  private boundBy(
    expander: Expander,
    box: Bounds[],
    approach: Approach | undefined,
    goal: number = this.context.cutoff(),
  ): number {
    if (!approach || approach.variables.length > MAX_JOINT_VARIABLES) return -Infinity;
    const { bound, evaluations } = boundAlong(expander, box, approach, goal);
    this.nodes += evaluations * expander.order.length;
    return bound;
  }
}
