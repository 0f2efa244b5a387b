// The conclusions of the parts, put together in the problem's own sense and variables.

import type { Bounds } from '../../interval/bounds.ts';
import { addDown, addUp, mulDown, mulUp, subUp } from '../../interval/rounding.ts';
import type { Problem } from '../../model/problem.ts';
import { hullOf } from '../../numerics/boxes/clusters.ts';
import { StartingBox } from '../../numerics/boxes/starting-box.ts';
import { type Outcome, type Range, rangeInSense, type Solution, type Status } from '../../search/search.ts';
import type { IntervalSettings } from '../context/settings.ts';
import type { TaskSearch } from '../loop/task-search.ts';
import type { Decomposition } from '../structure/decompose.ts';
import { adviceOn, type Laggard } from './advice.ts';
import { type Conclusion, conclude } from './conclude.ts';

/** The minimizers of independent parts combine in every way. Past this many sides in all, some are reported as one. */
const MAX_REPORTED_SIDES = 400_000;
const MAX_COMBINATIONS = 10_000;

interface Piece {
  readonly sides: readonly Bounds[];
  readonly unique: boolean;
}

/** The sum over all occurrences of the parts, rounded down, of one bound for each part. */
export function lowerTotal({ parts }: Decomposition, bounds: readonly number[]): number {
  if (bounds.includes(Infinity)) return Infinity;
  return bounds.reduce((sum, bound, k) => addDown(sum, mulDown(bound, parts[k].occurrences.length)), 0);
}

export function upperTotal({ parts }: Decomposition, bounds: readonly number[]): number {
  return bounds.reduce((sum, bound, k) => addUp(sum, mulUp(bound, parts[k].occurrences.length)), 0);
}

export function outcomeOf(
  problem: Problem,
  settings: IntervalSettings,
  decomposition: Decomposition,
  searches: readonly TaskSearch[],
): Outcome {
  const conclusions = searches.map(conclude);
  const lower = lowerTotal(
    decomposition,
    conclusions.map((conclusion) => conclusion.lower),
  );
  if (lower === Infinity) {
    return { status: 'infeasible', verified: true, value: null, point: null, solutions: [], paving: [], notes: [] };
  }
  const upper = upperTotal(
    decomposition,
    conclusions.map((conclusion) => conclusion.upper),
  );
  const isAbandoned = searches.some(({ settled }) => settled.isAbandoned);
  const status = statusOf(lower, upper, isAbandoned, settings);
  const domain = new StartingBox(decomposition.faces);
  const combined = (piecesOf: (conclusion: Conclusion) => Piece[]): Solution[] =>
    settings.find === 'all' ? combine(problem, decomposition, domain, conclusions, piecesOf) : [];
  const solutions = combined(({ clusters }) => clusters.map(({ hull, unique }) => ({ sides: hull.sides, unique })));
  const paving = combined(({ clusters }) =>
    clusters.flatMap(({ boxes }) => boxes.map(({ sides }) => ({ sides, unique: false }))),
  );
  return {
    status,
    verified: true,
    value: rangeInSense(problem, lower, upper),
    point: conclusions.every((conclusion) => conclusion.upper < Infinity)
      ? wholePoint(decomposition, domain, conclusions)
      : null,
    solutions,
    paving: paving.map(({ box }) => box),
    ...(status === 'solved'
      ? { notes: [] }
      : adviceOn(status, laggardOf(problem, decomposition, searches, conclusions), lower, upper)),
  };
}

function statusOf(lower: number, upper: number, isAbandoned: boolean, { tol, relTol, find }: IntervalSettings): Status {
  const allowed = Math.max(tol, relTol * Math.max(Math.abs(lower), Math.abs(upper)));
  const isNarrow = upper - lower < Infinity && subUp(upper, lower) <= allowed;
  if (isAbandoned && !(isNarrow && find === 'value')) return 'stopped';
  if (isNarrow) return 'solved';
  return lower === -Infinity ? 'unbounded' : 'imprecise';
}

function wholePoint({ parts }: Decomposition, domain: StartingBox, conclusions: readonly Conclusion[]): number[] {
  const point = domain.centre();
  for (const [k, { occurrences }] of parts.entries()) {
    for (const variables of occurrences) {
      for (const [i, variable] of variables.entries()) point[variable] = conclusions[k].point[i];
    }
  }
  return Array.from(point, (x) => x + 0);
}

function combine(
  problem: Problem,
  { parts }: Decomposition,
  domain: StartingBox,
  conclusions: readonly Conclusion[],
  piecesOf: (conclusion: Conclusion) => Piece[],
): Solution[] {
  const used = new Set(parts.flatMap(({ occurrences }) => occurrences.flat()));
  const isPinned = problem.variables.every(
    ({ lower, upper }, i) => used.has(i) || (lower !== undefined && lower === upper),
  );
  const limit = Math.min(MAX_COMBINATIONS, MAX_REPORTED_SIDES / Math.max(1, domain.n));
  let solutions: Solution[] = [{ box: domain.outer.map(({ lo, hi }): Range => [lo, hi]), unique: isPinned }];
  for (const [k, { occurrences }] of parts.entries()) {
    const pieces = piecesOf(conclusions[k]);
    for (const variables of occurrences) {
      const fits = solutions.length === 1 || solutions.length * pieces.length <= Math.max(limit, solutions.length);
      const choices = fits
        ? pieces
        : [{ sides: hullOf(conclusions[k].clusters.map(({ hull }) => hull)).sides, unique: false }];
      solutions = solutions.flatMap((solution) =>
        choices.map((piece) => {
          const box = choices.length === 1 ? solution.box : solution.box.slice();
          for (const [i, variable] of variables.entries())
            box[variable] = [piece.sides[i].lo + 0, piece.sides[i].hi + 0];
          return { box, unique: solution.unique && piece.unique };
        }),
      );
    }
  }
  return solutions.sort(byPosition);
}

function byPosition(a: Solution, b: Solution): number {
  for (const [i, [lo, hi]] of a.box.entries()) {
    if (hi < b.box[i][0]) return -1;
    if (b.box[i][1] < lo) return 1;
  }
  return 0;
}

function laggardOf(
  problem: Problem,
  { parts }: Decomposition,
  searches: readonly TaskSearch[],
  conclusions: readonly Conclusion[],
): Laggard {
  const gaps = conclusions.map(({ lower, upper }) =>
    lower === -Infinity ? Infinity : Math.min(upper - lower, Number.MAX_VALUE),
  );
  const k = gaps.reduce((widest, gap, other) => (gap > gaps[widest] ? other : widest), 0);
  const names = parts[k].occurrences[0].map((variable) => problem.variables[variable].name);
  return { search: searches[k], conclusion: conclusions[k], names };
}
