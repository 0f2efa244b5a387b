// What the result of a constrained problem says beside its enclosures.

import { formatDown, formatUp } from '../../interval/decimal-output.ts';
import type { Problem } from '../../model/problem.ts';
import { unlessStopped } from '../../model/stopping.ts';
import { type FeasibleBox, type Outcome, type Range, rangeInSense } from '../../search/search.ts';
import type { TaskSearch } from '../loop/task-search.ts';
import type { Decomposition } from '../structure/decompose.ts';
import { proveExactPoint } from './exact-point.ts';

const DIGITS = 12;

/** `search` is that of the problem's one task. */
export function withConstraintReport(
  outcome: Outcome,
  problem: Problem,
  decomposition: Decomposition,
  search: TaskSearch,
): Outcome {
  if (!search.rows) return outcome;
  const { eqTol, proveFeasible } = search.settings;
  const notes = [...outcome.notes];
  if (eqTol > 0 && problem.constraints.some(({ relation }) => relation === 'zero')) {
    notes.push(`Equality constraints count as met within ${eqTol}; inequalities are met exactly.`);
  }
  if (outcome.value && !outcome.point) notes.push('No point was proved feasible, so the problem may be infeasible.');
  if (!proveFeasible) return { ...outcome, notes };

  const proof = outcome.point ? unlessStopped(() => proveExactPoint(search)) : undefined;
  if (!proof) {
    if (outcome.point) notes.push('It could not be proved that an exactly feasible point lies near the best one.');
    return { ...outcome, feasible: null, notes };
  }
  const box = decomposition.faces.map(({ lower, upper }): Range => [lower.lo, upper.hi]);
  for (const [i, variable] of decomposition.parts[0].occurrences[0].entries()) {
    box[variable] = [proof.box[i].lo, proof.box[i].hi];
  }
  const { lo, hi } = proof.value;
  const feasible: FeasibleBox = { box, value: rangeInSense(problem, lo, hi) };
  const value = `[${formatDown(feasible.value[0], DIGITS)}, ${formatUp(feasible.value[1], DIGITS)}]`;
  notes.push(`Proved: a point near the best one meets every constraint exactly. Its value is in ${value}.`);
  return { ...outcome, feasible, notes };
}
