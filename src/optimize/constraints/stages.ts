// What a box of a constrained problem goes through, beside the preset's devices.
import type { Candidate } from '../../numerics/boxes/candidate.ts';
import type { Context, Device } from '../context/device.ts';
import type { Constraints } from './constraints.ts';
import { FeasibleSearch } from './feasible-search.ts';
import { Polytope } from './polytope.ts';
import { constraintPropagation, shaving } from './propagation.ts';

/** The linear programs are dense. Past this many coefficients, or nodes times variables, only propagation is left. */
const MAX_COEFFICIENTS = 2e5;
const MAX_SLOPES = 2e7;
/** The share of the work for the search of feasible points, before one is known and after. */
const FIRST_POINT_SHARE = 0.5;
const BETTER_POINT_SHARE = 0.15;
/** Every loose row counts a little in the choice of a split, so that none of its variables is passed over for ever. */
const UNBROKEN_ROW_WEIGHT = 0.02;

export interface ConstraintStages {
  /** Before the objective is enclosed. */
  readonly first: Readonly<Record<string, Device>>;
  readonly last: Readonly<Record<string, Device>>;
}

export function constraintStages(context: Context, constraints: Constraints): ConstraintStages {
  const { domain, task } = context;
  const first = { constraints: constraintPropagation(context, constraints), shaving: shaving(context, constraints) };
  const isSmall = domain.n * constraints.rows.length <= MAX_COEFFICIENTS && domain.n * task.graph.size <= MAX_SLOPES;
  if (!isSmall) return { first, last: { 'relative-width': () => adviseByWidth(context) } };

  const polytope = new Polytope(constraints, domain.n);
  const unlessInactive =
    (device: Device): Device =>
    (candidate) => {
      const survives = context.conditionsHold() || device(candidate);
      context.evaluator.effort += polytope.takeEffort();
      return survives;
    };
  const last = {
    'linear-relaxation': unlessInactive((candidate) => {
      const cutoff = context.cutoff();
      const bound = constraints.propagate(candidate.box, cutoff) ? polytope.bound(candidate.box, cutoff) : Infinity;
      if (bound === Infinity) return false;
      candidate.raiseLower(bound);
      return true;
    }),
    'polytope-hull': unlessInactive(({ box }) => polytope.narrowToHull(box)),
    'feasible-point': unlessInactive(feasiblePoint(context, constraints, polytope)),
  };
  return { first, last };
}

/** Starts from the relaxation's minimizer, which on a small box is nearly feasible and nearly optimal. */
function feasiblePoint(context: Context, constraints: Constraints, polytope: Polytope): Device {
  const { evaluator, incumbent, domain } = context;
  const search = new FeasibleSearch(context, constraints);
  const start = new Float64Array(domain.n);
  let spent = 0;
  return (candidate) => {
    for (let j = 0; j < domain.n; j++) start[j] = domain.clamp(polytope.lowestPoint[j], j);
    advise(context, constraints, polytope, candidate, start);
    const { effort } = evaluator;
    if (spent > effort * (incumbent.value === Infinity ? FIRST_POINT_SHARE : BETTER_POINT_SHARE)) return true;
    search.run(start);
    spent += evaluator.effort - effort;
    return true;
  };
}

/** Splits where the relaxation is most at fault: in the rows that hold its minimizer, and in those that it breaks. */
function advise(
  context: Context,
  constraints: Constraints,
  polytope: Polytope,
  candidate: Candidate,
  point: Float64Array,
): void {
  const { values, allowed } = constraints;
  const weightOf = (row: number): number => (row === 0 ? 1 : Math.abs(polytope.multipliers[row]));
  let gap = Number.MIN_VALUE;
  for (let row = 0; row < allowed.length; row++) if (weightOf(row) > 0) gap += weightOf(row) * polytope.errorOf(row);
  constraints.encloseAt(point);
  for (let row = 0; row < allowed.length; row++) {
    const error = polytope.errorOf(row);
    const violation = Math.max(allowed[row].lo - values[2 * row + 1], values[2 * row] - allowed[row].hi, 0);
    const broken = Math.min(violation / error, 1) + UNBROKEN_ROW_WEIGHT;
    polytope.weigh(row, weightOf(row) / gap + (broken * polytope.looseness(row)) / error);
  }
  const merits = context.evaluator.adviseSplit().fill(0);
  polytope.forms.blame(merits);
  // The hull has narrowed the box since the forms were computed.
  const { box } = candidate;
  for (let j = 0; j < merits.length; j++) merits[j] *= (box[2 * j + 1] - box[2 * j]) / polytope.forms.radii[j];
}

/** The objective's gradient says nothing of which variable a constraint needs split. Zeros leave it to the widths. */
function adviseByWidth(context: Context): boolean {
  if (!context.conditionsHold()) context.evaluator.adviseSplit().fill(0);
  return true;
}
