// What the result of a constrained problem says beside its enclosures.

import { type Bounds, point as pointBounds } from '../../interval/bounds.ts';
import { formatDown, formatUp } from '../../interval/decimal-output.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Problem } from '../../model/problem.ts';
import { unlessStopped } from '../../model/stopping.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import { type FeasibleBox, type Outcome, type Range, rangeInSense } from '../../search/search.ts';
import { type ExactPoint, simplePointNear, valueIfFeasible } from '../constraints/exact-points.ts';
import type { FeasibilityProof } from '../constraints/feasibility-proof.core.ts';
import type { CompiledRows } from '../context/rows.ts';
import type { Task } from '../context/task.ts';
import type { TaskSearch } from '../loop/task-search.ts';
import type { Decomposition } from '../structure/decompose.ts';

const DIGITS = 12;
const RESIDUAL_DIGITS = 2;

/** `search` is that of the problem's one task. */
export function withConstraintReport(
  outcome: Outcome,
  problem: Problem,
  decomposition: Decomposition,
  search: TaskSearch,
): Outcome {
  if (!search.rows) return outcome;
  const report = { ...outcome, ...meaningOfEqualities(outcome, search) };
  const notes = [...report.notes];
  if (outcome.value && !outcome.point) notes.push('No point was proved feasible, so the problem may be infeasible.');
  if (!search.settings.proveFeasible) return { ...report, notes };

  const proof = outcome.point ? unlessStopped(() => proveExactPoint(search)) : undefined;
  if (!proof) {
    if (outcome.point) notes.push('It could not be proved that an exactly feasible point lies near the best one.');
    return { ...report, feasible: null, notes };
  }
  const box = decomposition.faces.map(({ lower, upper }): Range => [lower.lo, upper.hi]);
  for (const [i, variable] of decomposition.parts[0].occurrences[0].entries()) {
    box[variable] = [proof.box[i].lo, proof.box[i].hi];
  }
  const { lo, hi } = proof.value;
  const feasible: FeasibleBox = { box, value: rangeInSense(problem, lo, hi) };
  const value = `[${formatDown(feasible.value[0], DIGITS)}, ${formatUp(feasible.value[1], DIGITS)}]`;
  notes.push(`Proved: a point near the best one meets every constraint exactly. Its value is in ${value}.`);
  return { ...report, feasible, notes };
}

function meaningOfEqualities({ notes, status, solutions }: Outcome, search: TaskSearch): Partial<Outcome> {
  const { task, settings, incumbent } = search;
  const equalities = task.constraints.filter(({ relation }) => relation === 'zero');
  if (equalities.length === 0) return {};
  if (equalities.some(({ isExact }) => !isExact)) {
    const note = `Equality constraints count as met within ${settings.eqTol}; inequalities are met exactly.`;
    return { equalities: 'relaxed', notes: [...notes, note] };
  }
  if (!incumbent.isRelaxed) return { equalities: 'exact' };
  if (status === 'solved' && settings.find === 'all' && solutions.length === 0) {
    const note =
      'The best point meets the equalities only within rounding errors, and no point that meets them exactly is as ' +
      'good. The problem as posed has a worse optimum, or no feasible point. --eq-tol 0 searches for it.';
    return { status: 'imprecise', equalities: 'relaxed', notes: [...notes, note] };
  }
  const residual = formatUp(worstViolation(task, incumbent.point), RESIDUAL_DIGITS);
  const note =
    'The equalities are relaxed: no point near the best one could be proved to meet them exactly, as happens where ' +
    `they are dependent or only touch. The best point meets every constraint within ${residual}, and ` +
    'its value lies in the enclosure. No point that meets them exactly has a value better than the enclosure.';
  return { equalities: 'relaxed', notes: [...notes, note] };
}

/** Inequalities count too: one that was restated as an equality, as √u ≤ 0 is, may be broken by far more than that. */
function worstViolation({ graph, constraints }: Task, point: ArrayLike<number>): number {
  const bodies = constraints.map(({ body }) => body);
  const { values } = encloseTightly(graph, bodies, Array.from(point, pointBounds));
  return values.reduce((most, { lo, hi }, i) => Math.max(most, hi, constraints[i].relation === 'zero' ? -lo : 0), 0);
}

function proveExactPoint(search: TaskSearch): ExactPoint | undefined {
  const { task, incumbent } = search;
  const { exact } = search.rows as CompiledRows;
  const proof: FeasibilityProof = search.feasibilityProof(exact);
  const onBox = (box: Bounds[], isSolved = false): ExactPoint | undefined => {
    const value = valueIfFeasible(task, exact, box, { isSolved: () => isSolved });
    return value && { box, value };
  };
  return (
    onBox(Array.from(incumbent.point, pointBounds)) ??
    (proof.holdsNear(incumbent.point) || proof.holdsAtVertexNear(incumbent.point)
      ? onBox(readSides(proof.box), true)
      : undefined) ??
    simplePointNear(task, exact, incumbent.point)
  );
}
