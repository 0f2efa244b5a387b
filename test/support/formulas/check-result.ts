// What a search reports must agree with the oracle at its own best point, at the known minimizers, and at good points
// that a crude search in plain doubles finds.

import type { IntervalSettings } from '../../../src/optimize/context/settings.ts';
import type { Outcome, Range, Solution } from '../../../src/search/search.ts';
import { stepped } from '../oracle/doubles.ts';
import {
  attempt,
  compare,
  fromDecimal,
  fromDouble,
  isZero,
  liesOutside,
  type Real,
  toDouble,
  UNDEFINED,
} from '../oracle/real.ts';
import type { Random } from '../random.ts';
import type { CheckLog } from './check-log.ts';
import { checkUniqueMinimizer, checkZeroInside } from './check-unique.ts';
import { drawMember, numberOf, type Side } from './draw.ts';
import { type Formula, roughly } from './formula.ts';
import type { Condition, RandomProblem } from './problems.ts';
import { valueAt } from './truth.ts';

const SAMPLES = 150;
const DESCENT_STEPS = 250;
const NEARLY_MET = 1e-9;
const FEW_ULPS = 4n;
/** A smaller excess at the reported doubles is rounding, which the upper bound must cover. */
const CLIFF_SHARE = 1e-12;

export function checkResult(
  problem: RandomProblem,
  settings: IntervalSettings,
  outcome: Outcome,
  random: Random,
  checkLog: CheckLog,
): void {
  const { eqTol = 0 } = settings;
  const said = (): string => `${outcome.status} ${JSON.stringify(outcome.value?.map(String))}`;
  const [first, second] = outcome.value ?? (problem.isMirrored ? [-Infinity, -Infinity] : [Infinity, Infinity]);
  const [lo, hi] = problem.isMirrored ? [-second, -first] : [first, second];
  const expectReported = (point: Real[], text: string): void => {
    if (settings.find !== 'all') return;
    checkLog.check(
      'minimizer',
      isReported(point, outcome),
      () => `${said()}, but no box holds the minimizer (${text})`,
    );
  };
  checkLog.count(`status ${outcome.status}${problem.constraints.length > 0 ? ', with constraints' : ''}`);

  for (const point of goodPoints(problem, eqTol, random)) {
    const value = feasibleValue(problem, eqTol, point.map(fromDouble));
    if (typeof value === 'string') continue;
    const holds = !liesOutside(value, { lo, hi: Infinity });
    checkLog.check('lower bound', holds, () => `${said()}, but the value at (${point}) is ${toDouble(value)}`);
    // A point that reaches the lower bound is a minimizer.
    if (attempt(() => compare(value, lo)) === 0) expectReported(point.map(fromDouble), String(point));
  }

  if (outcome.point) {
    // Exact equalities are met only near the point, and so are inequalities that amount to one.
    const isNear = outcome.equalities !== undefined;
    // A point that only stands in for a feasible one is held to the residual that the result states.
    const stated = Number(/meets every constraint within (\S+),/.exec(outcome.notes.join())?.[1] ?? 0);
    const band = stated > 0 ? stated + NEARLY_MET : isNear && settings.eqTol === undefined ? Infinity : eqTol;
    const point = outcome.point.map(fromDouble);
    const value = feasibleValue(problem, band, point, isNear ? stated + NEARLY_MET : 0);
    // A feasible fraction may lie on the edge of a domain, and the double next to it beyond. Under a given band that
    // happens only where an inequality such as √u ≤ 0 amounts to an equality.
    const mayBeUndefined =
      outcome.equalities === 'exact' || (isNear && problem.constraints.some(({ body }) => isZeroAtAnEdge(body, point)));
    const holds =
      value === 'undecided' ||
      (outcome.equalities === 'exact' && isHeldOnCliff(problem.objective, point, hi)) ||
      (value === 'undefined' ? mayBeUndefined : !liesOutside(value, { lo: isNear ? -Infinity : lo, hi }));
    const found = (): string | number => (typeof value === 'string' ? 'not feasible' : toDouble(value));
    checkLog.check('upper bound', holds, () => `${said()}, but its point (${outcome.point}) is ${found()}`);
  } else {
    checkLog.check('upper bound', hi === Infinity, () => `${said()} with no point`);
  }

  if (outcome.feasible) checkZeroInside('exactly feasible point', problem, outcome.feasible.box, checkLog);

  if (outcome.status === 'solved') {
    const allowed = Math.max(settings.tol, settings.relTol * Math.max(-lo, hi));
    checkLog.check('tolerance', lo <= hi && hi - lo <= allowed, said);
  }

  for (const point of problem.minimizers) {
    checkLog.check('known minimum', lo <= 0 && 0 <= hi, () => `${said()}, but the minimum is 0 at (${point})`);
    expectReported(point.map(fromDecimal), String(point));
  }
  if (new Set(problem.minimizers.map(String)).size > 1) {
    const holdsBoth = (box: Range[]) => problem.minimizers.every((point) => isInside(point.map(fromDecimal), box));
    const isTrue = !outcome.solutions.some(({ box, unique }) => unique && holdsBoth(box));
    checkLog.check('uniqueness', isTrue, () => `one "unique" box holds both of ${problem.minimizers.join(' and ')}`);
  }
  if (problem.constraints.length > 0) return;
  for (const { box } of someUnique(outcome)) checkUniqueMinimizer(problem, box, checkLog);
}

/** For a system of equations, whose `minimizers` are roots. */
export function checkRoots(problem: RandomProblem, outcome: Outcome, checkLog: CheckLog): void {
  for (const point of problem.minimizers) {
    checkLog.check('root', isReported(point.map(fromDecimal), outcome), () => `no box holds the root (${point})`);
  }
  for (const { box } of someUnique(outcome)) checkZeroInside('unique root', problem, box, checkLog);
}

function someUnique({ solutions }: Outcome): Solution[] {
  return solutions.filter(({ unique }) => unique).slice(0, 2);
}

function isReported(point: Real[], { solutions, paving }: Outcome): boolean {
  return [solutions.map(({ box }) => box), paving].every((boxes) => boxes.some((box) => isInside(point, box)));
}

function isInside(point: Real[], box: Range[]): boolean {
  // The first test, in doubles, only saves time.
  const isNear = ([lo, hi]: Range, i: number) =>
    stepped(toDouble(point[i]), 2) >= lo && stepped(toDouble(point[i]), -2) <= hi;
  return box.every(isNear) && box.every(([lo, hi], i) => !liesOutside(point[i], { lo, hi }));
}

/** The box of a few ulps around doubles. */
function around(point: Real[]): Real[] {
  return point.map((x) => (isZero(x) ? x : { ...x, radius: FEW_ULPS }));
}

/** The upper bound is about a feasible point near the double. A steep objective may be far higher at the double itself. */
function isHeldOnCliff(objective: Formula, point: Real[], hi: number): boolean {
  const [value, nearby] = [point, around(point)].map((at) => attempt(() => valueAt(objective, at)));
  if (typeof value === 'string' || toDouble(value) <= hi + CLIFF_SHARE * Math.max(1, Math.abs(hi))) return false;
  // A jump, or the edge of a domain, leaves the box undecided.
  return typeof nearby === 'string' ? nearby === 'undecided' : !liesOutside(nearby, { lo: -Infinity, hi });
}

/** Whether the formula's domain may end within a few ulps of the point, where it is small or undefined. */
function isZeroAtAnEdge(body: Formula, point: Real[]): boolean {
  const value = attempt(() => valueAt(body, point));
  const isSmall = typeof value === 'string' || Math.abs(toDouble(value)) < Math.sqrt(NEARLY_MET);
  return isSmall && attempt(() => valueAt(body, around(point))) === 'undecided';
}

/** The objective's value; "undefined" also outside the true box, and where a constraint is broken. */
export function feasibleValue(
  { sides, objective, constraints }: RandomProblem,
  eqTol: number,
  point: Real[],
  excess = 0,
) {
  // A variable that is fixed at a decimal is given as a double next to it.
  const exact = sides.map(([lower, upper], i) => (lower === upper ? fromDecimal(lower) : point[i]));
  const isBeyond = (x: Real, end: string, direction: number): boolean =>
    !end.endsWith('oo') && compare(x, fromDecimal(end)) === direction;
  const isOutside = ([lower, upper]: Side, i: number): boolean =>
    lower !== upper && (isBeyond(point[i], lower, -1) || isBeyond(point[i], upper, 1));
  const isBroken = ({ body, relation }: Condition): boolean =>
    (relation === '=' ? compare(valueAt(['abs', body], exact), eqTol) : compare(valueAt(body, exact), excess)) > 0;
  return attempt(() => {
    if (sides.some(isOutside) || constraints.some(isBroken)) throw UNDEFINED;
    return valueAt(objective, exact);
  });
}

/** The best of some random points, and where a random descent from it ends. */
function goodPoints({ sides, objective, constraints }: RandomProblem, eqTol: number, random: Random): number[][] {
  const box = sides.map((side) => side.map(numberOf));
  const rough = roughly(objective);
  const excesses = constraints.map(({ body, relation }) => {
    const value = roughly(body);
    return (point: number[]) => (relation === '=' ? Math.abs(value(point)) - eqTol : value(point));
  });
  let best = { point: [] as number[], value: Infinity };
  const consider = (point: number[]): boolean => {
    const value = rough(point);
    const isBetter = value < best.value && value > -Infinity && excesses.every((excess) => excess(point) <= 0);
    if (isBetter) best = { point, value };
    return isBetter;
  };
  for (let i = 0; i < SAMPLES; i++) consider(box.map(([lo, hi]) => drawMember(random, lo, hi)));
  const start = best.point;
  if (start.length === 0) return [];
  for (let i = 0, step = 1; i < DESCENT_STEPS; i++) {
    const moved = best.point.map((x) => x + step * random.pick([0, 1, 1]) * random.between(-1, 1));
    step *= consider(moved.map((x, k) => Math.min(Math.max(x, box[k][0]), box[k][1]))) ? 2 : 0.85;
  }
  return [start, best.point];
}
