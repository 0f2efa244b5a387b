// JavaScript's share in proving points feasible: the scalar arithmetic, in which an exact 0 stays 0, and fractions.
import { type Bounds, contains, intersect, isEmpty } from '../../interval/bounds.ts';
import { encloseRational, type Rational, rationalOfDouble } from '../../interval/rational.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Graph } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { nodesOfRows, type Task } from '../context/task.ts';
import { FixedRows } from './fixed-rows.ts';

/** How far a coordinate may move to a simple fraction: past rounding errors, and past their root, as at a double zero. */
const REACHES: readonly number[] = [1e-12, 1e-6];

/** A point that is proved feasible, to the nearest doubles, with its value. */
export interface ExactPoint {
  readonly box: Bounds[];
  readonly value: Bounds;
}

/** What a proof of feasibility knows of the rows, beside their enclosures. */
export interface RowFacts {
  /** Whether the box holds a point at which this row, and all others of its kind, lie in their ranges. */
  isSolved(row: number): boolean;
  /** If given, open rows may be derived from the solved ones. It is told the work that this has taken. */
  readonly chargeReasoning?: (effort: number) => void;
}

/** The objective on a box, if all rows are defined there, and those that are not solved lie in their ranges. */
export function valueIfFeasible(
  task: Task,
  ranges: readonly Bounds[],
  box: readonly Bounds[],
  { isSolved, chargeReasoning }: RowFacts = { isSolved: () => false },
): Bounds | undefined {
  const { values, regularity } = encloseTightly(task.graph, nodesOfRows(task), box);
  if (regularity < Regularity.defined) return undefined;
  const open = [...ranges.keys()].filter((row) => !isSolved(row) && !liesIn(values[row], ranges[row]));
  if (open.length === 0) return values[0];
  if (open.some((row) => isEmpty(intersect(values[row], ranges[row])))) return undefined;
  // A row with a band is solved for an end of that, and any other for 0.
  const vanishing = [...ranges.keys()].filter((row) => isSolved(row) && ranges[row].hi === 0);
  const fixed = new FixedRows(task, box, chargeReasoning ? vanishing : []);
  const isFeasible = open.every((row) => liesIn(fixed.enclose(row), ranges[row]));
  chargeReasoning?.(fixed.effort);
  return isFeasible ? values[0] : undefined;
}

/** Where Newton's method proves nothing, as at a degenerate vertex, people's problems often have simple solutions. */
export function simplePointNear(
  task: Task,
  ranges: readonly Bounds[],
  point: ArrayLike<number>,
): ExactPoint | undefined {
  for (const reach of REACHES) {
    const coordinates = Array.from(point, (x, j) => fractionNear(task, j, x, reach * Math.max(1, Math.abs(x))));
    const graph = new Graph();
    // The graph folds fractions exactly, and leaves an operation that may be undefined as no constant.
    const values = copyFormulas(task.graph, nodesOfRows(task), graph, (node) =>
      task.graph.kinds[node] === 'variable' ? graph.fraction(coordinates[task.graph.left[node]]) : undefined,
    ).map((node) => graph.boundsOf(node));
    const isFeasible = values.every((value, row) => value && liesIn(value, ranges[row]));
    if (isFeasible) return { box: coordinates.map(encloseRational), value: values[0] as Bounds };
  }
  return undefined;
}

export function liesIn(x: Bounds, range: Bounds): boolean {
  return x.lo >= range.lo && x.hi <= range.hi && !isEmpty(x);
}

/** A member of the variable's true range: a bound, or the first convergent of x's continued fraction that is near. */
function fractionNear({ domain }: Task, j: number, x: number, reach: number): Rational {
  const near = { lo: x - reach, hi: x + reach };
  const bound = domain.faces[j].fractions?.find((end) => end && contains(near, encloseRational(end).lo));
  if (bound) return bound;
  const exact = rationalOfDouble(x);
  let [top, bottom] = [exact.numerator, exact.denominator];
  let [last, before]: Rational[] = [
    { numerator: 1n, denominator: 0n },
    { numerator: 0n, denominator: 1n },
  ];
  while (bottom !== 0n) {
    const digit = (top - (((top % bottom) + bottom) % bottom)) / bottom;
    [top, bottom] = [bottom, top - digit * bottom];
    const numerator = digit * last.numerator + before.numerator;
    [last, before] = [{ numerator, denominator: digit * last.denominator + before.denominator }, last];
    const enclosure = encloseRational(last);
    if (liesIn(enclosure, near) && liesIn(enclosure, domain.inner[j])) return last;
  }
  return exact;
}
