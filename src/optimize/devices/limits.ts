// Bounds the objective near a singular point or far out, where interval arithmetic cannot: see limits/expansion.ts.
import { type Bounds, isEmpty } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Node } from '../../model/graph.ts';
import { Regularity } from '../../model/regularity.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { boundsOfBox, isBounded } from '../../numerics/boxes/domain.ts';
import { type Approach, boundAlong, towardsInfinity, towardsRoundPoint } from '../asymptotics/approach.ts';
import { Expander } from '../asymptotics/expander.ts';
import type { Context, Device } from '../context/device.ts';
import type { Task } from '../context/task.ts';
import { findCurves } from '../structure/curves.ts';

/** Expansions use the scalar arithmetic: a node costs this many kernel operations. */
const NODE_COST = 300;
/** They may spend this much, and a share of all other work. */
const OPENING_EFFORT = 2e7;
const SHARE = 0.1;
/** A side counts as closing in on a point once it is this narrow, or at once if the box has no finite bound. */
const NARROW: number = 2 ** -8;
/** Directions are split in all but one of the variables that approach together. */
const MAX_JOINT_VARIABLES = 6;

export function limits(context: Context): Device {
  const { evaluator, domain, task, constraints } = context;
  let formulas: Formulas | undefined;
  let spent = 0;

  const boundBy = (
    expander: Expander,
    box: Bounds[],
    approach: Approach | undefined,
    goal = context.cutoff(),
  ): number => {
    if (!approach || approach.variables.length > MAX_JOINT_VARIABLES) return -Infinity;
    const { bound, evaluations } = boundAlong(expander, box, approach, goal);
    spent += evaluations * expander.order.length * NODE_COST;
    return bound;
  };

  /** A constraint whose violation is proved positive on the whole box leaves no point in it. */
  const isInfeasibleFarOut = (box: Bounds[], { violations }: Formulas): boolean =>
    violations.some(({ expander, row }) => {
      const allowed = constraints?.allowed[row].hi ?? Infinity;
      return boundBy(expander, box, towardsInfinity(box), allowed) > allowed;
    });

  /** Each is a bound on the whole box. */
  function* bounds(formulas: Formulas, sides: Float64Array, isFar: boolean, isSingular: boolean): Generator<number> {
    const isBottomless = evaluator.lo === -Infinity;
    const { plain, byArguments, curveArguments } = formulas;
    const box = boundsOfBox(sides);
    if (isFar) yield boundBy(plain, box, towardsInfinity(box));
    const narrow = isSingular
      ? [...box.keys()].filter((i) => isBottomless || domain.relativeWidth(sides, i) < NARROW)
      : [];
    if (narrow.length === 0) return;
    const extended = [...box, ...encloseTightly(task.graph, curveArguments, box).values];
    for (let i = box.length; i < extended.length && !isEmpty(extended[i]); i++) {
      yield boundBy(byArguments, extended, towardsRoundPoint(extended, [i]));
    }
    for (const i of narrow.slice(0, MAX_JOINT_VARIABLES)) yield boundBy(plain, box, towardsRoundPoint(box, [i]));
    if (narrow.length > 1) yield boundBy(plain, box, towardsRoundPoint(box, narrow));
  }

  return (candidate) => {
    const isFar = !isBounded(candidate.box) || evaluator.lo === -Infinity || !!constraints?.values.includes(-Infinity);
    const isSingular = evaluator.regularity < Regularity.defined;
    const isAffordable = spent + evaluator.passes.value.cost * NODE_COST <= OPENING_EFFORT + SHARE * evaluator.effort;
    if (!(isFar || isSingular) || !isAffordable || context.isWithinTolerance(candidate.lower)) return true;
    formulas ??= formulasOf(task);
    if (isFar && isInfeasibleFarOut(boundsOfBox(candidate.box), formulas)) return false;
    for (const bound of bounds(formulas, candidate.box, isFar, isSingular)) {
      candidate.raiseLower(bound);
      if (context.isWithinTolerance(candidate.lower)) break;
    }
    return true;
  };
}

interface Formulas {
  readonly plain: Expander;
  /** With a further variable in place of each curve's argument: sin r / r is singular at r = 0, whatever r is made of. */
  readonly byArguments: Expander;
  readonly curveArguments: Node[];
  /** Each constraint's body, and an equality's negative too. */
  readonly violations: { expander: Expander; row: number }[];
}

function formulasOf({ graph, objective, domain, constraints }: Task): Formulas {
  const all = new Set(findCurves(graph, objective).map(({ argument }) => argument));
  const curveArguments = [...all].filter((node) => graph.isOperation(node)).slice(0, MAX_JOINT_VARIABLES);
  const [replaced] = copyFormulas(graph, [objective], graph, (node) =>
    curveArguments.includes(node) ? graph.variable(domain.n + curveArguments.indexOf(node)) : undefined,
  );
  const violations = constraints.flatMap(({ body, relation }, i) =>
    (relation === 'zero' ? [body, graph.apply('neg', body)] : [body]).map((side) => ({
      expander: new Expander(graph, side),
      row: i + 1,
    })),
  );
  return {
    violations,
    plain: new Expander(graph, objective),
    byArguments: new Expander(graph, replaced),
    curveArguments,
  };
}
