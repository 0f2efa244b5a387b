// JavaScript's half of asymptotic.core.ts: which ways of approach to try on a box.
import { type Bounds, isEmpty } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Node } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import { type Approach, boundAlong, towardsInfinity, towardsRoundPoint } from '../asymptotics/approach.ts';
import { Expander } from '../asymptotics/expander.ts';
import type { Context } from '../context/context.core.ts';
import type { Task } from '../context/task.ts';
import { findCurves } from '../structure/curves.ts';
import type { AsymptoticDevice } from './asymptotic.core.ts';

/** A side counts as closing in on a point once it is this narrow, or at once if the box has no finite bound. */
const NARROW: number = 2 ** -8;
/** Directions are split in all but one of the variables that approach together. */
const MAX_JOINT_VARIABLES = 6;

export class AsymptoticBounds {
  private readonly plain: Expander;
  /** With a further variable in place of each curve's argument: sin r / r is singular at r = 0, whatever r is made of. */
  private readonly byArguments: Expander;
  private readonly curveArguments: Node[];
  /** Each constraint's body, and an equality's negative too. */
  private readonly violations: { readonly expander: Expander; readonly row: number }[];
  private nodes = 0;

  constructor(
    private readonly task: Task,
    private readonly context: Context,
  ) {
    const { graph, objective, domain, constraints } = task;
    const all = new Set(findCurves(graph, objective).map(({ argument }) => argument));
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
    if (isFar) yield this.isInfeasibleFarOut(box) ? Infinity : this.boundBy(plain, box, towardsInfinity(box));
    const isClosingIn = (i: number): boolean =>
      context.evaluator.lo === -Infinity || context.domain.relativeWidth(candidate.box, i) < NARROW;
    const narrow = isSingular ? [...box.keys()].filter(isClosingIn) : [];
    if (narrow.length === 0) return;
    const extended = [...box, ...encloseTightly(this.task.graph, this.curveArguments, box).values];
    for (let i = box.length; i < extended.length && !isEmpty(extended[i]); i++) {
      yield this.boundBy(this.byArguments, extended, towardsRoundPoint(extended, [i]));
    }
    for (const i of narrow.slice(0, MAX_JOINT_VARIABLES)) yield this.boundBy(plain, box, towardsRoundPoint(box, [i]));
    if (narrow.length > 1) yield this.boundBy(plain, box, towardsRoundPoint(box, narrow));
  }

  /** A constraint whose violation is proved positive on the whole box leaves no point in it. */
  private isInfeasibleFarOut(box: Bounds[]): boolean {
    return this.violations.some(({ expander, row }) => {
      const allowed = this.context.constraints?.allowed.hi(row) ?? Infinity;
      return this.boundBy(expander, box, towardsInfinity(box), allowed) > allowed;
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
