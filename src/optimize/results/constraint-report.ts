// What the result of a constrained problem says beside its enclosures.

import { formatDown, formatUp } from '../../interval/decimal-output.ts';
import type { Problem } from '../../model/problem.ts';
import { type FeasibleBox, type Outcome, type Range, rangeInSense } from '../../search/search.ts';
import { proveExactPoint } from '../constraints/exact-point.ts';
import type { Context } from '../context/device.ts';
import type { Decomposition } from '../structure/decompose.ts';

const DIGITS = 12;

/** `context` is that of the problem's one task. */
export function withConstraintReport(
  outcome: Outcome,
  problem: Problem,
  decomposition: Decomposition,
  context: Context,
): Outcome {
  if (!context.constraints) return outcome;
  const { eqTol, proveFeasible } = context.settings;
  const notes = [...outcome.notes];
  if (eqTol > 0 && problem.constraints.some(({ relation }) => relation === 'zero')) {
    notes.push(`Equality constraints count as met within ${eqTol}; inequalities are met exactly.`);
  }
  if (outcome.value && !outcome.point) notes.push('No point was proved feasible, so the problem may be infeasible.');
  if (!proveFeasible) return { ...outcome, notes };

  const proof = outcome.point ? proveExactPoint(context, context.constraints) : undefined;
  if (!proof) {
    if (outcome.point) notes.push('It could not be proved that an exactly feasible point lies near the best one.');
    return { ...outcome, feasible: null, notes };
  }
  const box = decomposition.faces.map(({ lower, upper }): Range => [lower.lo, upper.hi]);
  for (const [i, variable] of decomposition.parts[0].occurrences[0].entries()) {
    box[variable] = [proof.box[2 * i], proof.box[2 * i + 1]];
  }
  const { lo, hi } = proof.value;
  const feasible: FeasibleBox = { box, value: rangeInSense(problem, lo, hi) };
  const value = `[${formatDown(feasible.value[0], DIGITS)}, ${formatUp(feasible.value[1], DIGITS)}]`;
  notes.push(`Proved: a point near the best one meets every constraint exactly. Its value is in ${value}.`);
  return { ...outcome, feasible, notes };
}
