// A box that is called unique is only a few ulps wide, so the least slip in an interval Newton step misplaces it.
// Newton's method in high precision finds the true solution nearby, which must lie inside.
import type { Range } from '../../../src/search/search.ts';
import {
  attempt,
  div,
  fromDecimal,
  fromDouble,
  liesOutside,
  mul,
  order,
  type Real,
  sub,
  toDouble,
  UNDECIDED,
} from '../oracle/real.ts';
import type { CheckLog } from './check-log.ts';
import { numberOf } from './draw.ts';
import type { RandomProblem } from './problems.ts';
import { jetAt } from './truth.ts';

const MAX_STEPS = 6;
/** Steps of 2⁻¹⁰⁰ count as convergence, and the solution is then known to within 2⁻⁹⁶. */
const LAST_STEP_ORDER = -100;

/** One equation for each unknown: its derivatives by the unknowns, and then its value. */
type Linearisation = (point: Real[]) => Real[][];

export function checkUniqueMinimizer({ sides, objective }: RandomProblem, box: Range[], checkLog: CheckLog): void {
  const faces = sides.map((side, i) => side.find((end) => box[i][0] <= numberOf(end) && numberOf(end) <= box[i][1]));
  const unknowns = [...faces.keys()].filter((i) => faces[i] === undefined);
  const start = faces.map((face, i) => (face === undefined ? middleOf(box[i]) : fromDecimal(face)));
  const stationarity: Linearisation = (point) => {
    const { gradient, hessian } = jetAt(objective, point);
    return unknowns.map((i) => [...unknowns.map((j) => hessian[i][j]), gradient[i]]);
  };
  expectSolutionInside('unique minimizer', box, () => newton(stationarity, start, unknowns), checkLog);
}

/** The box is said to hold a solution of the equations, in those variables whose sides are not points. */
export function checkZeroInside(
  kind: string,
  { sides, constraints }: RandomProblem,
  box: Range[],
  checkLog: CheckLog,
): void {
  const bodies = constraints.filter(({ relation }) => relation === '=').map(({ body }) => body);
  const isFixed = (i: number): boolean => sides[i][0] === sides[i][1];
  const unknowns =
    box.length === bodies.length
      ? [...box.keys()]
      : [...box.keys()].filter((i) => box[i][0] < box[i][1] && !isFixed(i));
  if (unknowns.length !== bodies.length) return;
  const start = box.map((side, i) => (isFixed(i) ? fromDecimal(sides[i][0]) : middleOf(side)));
  const equations: Linearisation = (point) =>
    bodies.map((body) => jetAt(body, point)).map(({ gradient, value }) => [...unknowns.map((i) => gradient[i]), value]);
  if (bodies.length > 0) expectSolutionInside(kind, box, () => newton(equations, start, unknowns), checkLog);
}

function expectSolutionInside(kind: string, box: Range[], solve: () => Real[], checkLog: CheckLog): void {
  const solution = attempt(solve);
  if (typeof solution === 'string') return;
  const isInside = box.every(([lo, hi], i) => !liesOutside(solution[i], { lo, hi }));
  checkLog.check(kind, isInside, () => `${JSON.stringify(box)} misses (${solution.map(toDouble)})`);
}

function middleOf([lo, hi]: Range): Real {
  return fromDouble(lo / 2 + hi / 2);
}

function newton(linearise: Linearisation, start: Real[], unknowns: number[]): Real[] {
  const point = [...start];
  const doubt: Real = { mid: 0n, radius: 16n, exponent: LAST_STEP_ORDER };
  for (let round = 0; round < MAX_STEPS; round++) {
    const steps = eliminate(linearise(point));
    for (const [k, i] of unknowns.entries()) point[i] = { ...sub(point[i], steps[k]), radius: 0n };
    if (steps.every((step) => order(step) < LAST_STEP_ORDER)) return point.map((x) => sub(x, doubt));
  }
  throw UNDECIDED;
}

/** Gauss–Jordan elimination with row exchanges, on rows that end in their right-hand side. */
function eliminate(system: Real[][]): Real[] {
  let rows = system;
  for (const k of system.keys()) {
    const [pivot, ...rest] = rows.slice(k).sort((a, b) => Math.abs(toDouble(b[k])) - Math.abs(toDouble(a[k])));
    const unit = pivot.map((entry) => div(entry, pivot[k]));
    const cleared = (row: Real[]): Real[] => row.map((entry, j) => sub(entry, mul(row[k], unit[j])));
    rows = [...rows.slice(0, k).map(cleared), unit, ...rest.map(cleared)];
  }
  return rows.map((row) => row[system.length]);
}
