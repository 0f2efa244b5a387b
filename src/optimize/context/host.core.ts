import type { Callback } from '../../kernel/core/callback.core.ts';

/** The rare work on a task that JavaScript does for the core. loop/task-search.ts supplies it. */
export class Host {
  constructor(
    /** From f̃ to the least lower bound that is within the tolerance of it. */
    readonly wantedLower: Callback,
    /** An upper bound at a point by the scalar arithmetic; +∞ unless that proves it feasible and in the domain. */
    readonly provedUpper: Callback,
    /** Offers the incumbent a point, and returns a lower bound there; +∞ if it is proved infeasible. */
    readonly judgePoint: Callback,
    /** Gives the objective's curves tables of their range, if it has any. */
    readonly tabulate: Callback,
    /** Builds the objective's `ObjectiveRelaxation`; null if it is too large. */
    readonly relaxObjective: Callback,
    /** Builds the `Polytope` of the objective and the constraints; null if it is too large. */
    readonly polytope: Callback,
    /** Raises the bound that an `AsymptoticDevice` asks about, and returns the number of nodes that they evaluated. */
    readonly boundAsymptotically: Callback,
    /** Builds the `FeasibilityProof` of the constraints. */
    readonly feasibilityProof: Callback,
    /** Offers the incumbent a point of simple fractions near the one given, if that is exactly feasible. */
    readonly trySimplePoint: Callback,
    /** Builds the `Elimination` of the task; null if it is no sparse sum. */
    readonly elimination: Callback,
    /** A lower bound of the minimum from the same problem in fewer variables; −∞ if there is none. */
    readonly boundByQuantities: Callback,
    /** Bounds an unbounded `Candidate` by exact linear programs, and returns their effort. */
    readonly boundFarOut: Callback,
    /** Builds the `InteriorPoint` method for the task; null if it is too large. */
    readonly interiorPoint: Callback,
    /** Builds the `Envelopes` of the lifted task; null if it is too large. */
    readonly envelopes: Callback,
    /** Writes the ranges of a `LagrangianDevice`, and returns whether the task has a convex relaxation. */
    readonly convexRanges: Callback,
  ) {}
}
