// What to tell the user of a search that has not solved its problem: the cause, the place, and what would help.
import type { Bounds } from '../../interval/bounds.ts';
import { formatUp } from '../../interval/decimal-output.ts';
import { Regularity } from '../../interval/regularity.ts';
import type { Node } from '../../model/graph.ts';
import { nodesUnder } from '../../model/traversal.ts';
import type { PavingBox } from '../../numerics/boxes/clusters.ts';
import type { Outcome, Status } from '../../search/search.ts';
import { nodesOfRows } from '../context/task.ts';
import type { TaskSearch } from '../loop/task-search.ts';
import { Ranges } from '../presolve/ranges.ts';
import type { Conclusion } from './conclude.ts';

const MAX_NAMED_VARIABLES = 8;
const DIGITS = 8;
/** Beyond this a number stands for infinity, and below its reciprocal for 0. */
const HUGE = 1e150;
/** A side that is this narrow beside its position is shown as a point. */
const POINT_WIDTH = 1e-7;
/** A gap below this share of the value is taken for rounding errors. */
const ROUNDING_SHARE = 1e-9;
/** The scalar arithmetic would delay the end of a run on a longer formula. */
const MAX_INSPECTED_NODES = 20_000;
/** Values are ever lower if they fall at these distances from a place, each time by nearly as much as before, or more. */
const DISTANCES: readonly number[] = [1e-3, 1e-6, 1e-9, 1e-12];
const STEADY_SHARE = 0.9;

/** The part of a problem that is furthest from solved. */
export interface Laggard {
  readonly search: TaskSearch;
  readonly conclusion: Conclusion;
  /** Of the part's variables. */
  readonly names: readonly string[];
}

/** `lower` and `upper` enclose the minimum of the whole objective. */
export function adviceOn(
  status: Status,
  laggard: Laggard,
  lower: number,
  upper: number,
): Pick<Outcome, 'notes' | 'diverges'> {
  const box = worstBox(laggard.conclusion);
  if (status === 'stopped') return { notes: [whyStopped(laggard, box, lower, upper)] };
  if (status === 'imprecise') return { notes: [whyImprecise(laggard, box, lower, upper)] };
  const { point } = laggard.conclusion;
  const atPoint = point.map((x) => ({ lo: x, hi: x }));
  const place = upper < -HUGE ? atPoint : [box, atPoint].find((near) => near && fallsTowards(laggard.search, near));
  if (!place)
    return {
      notes: [
        `The objective is possibly unbounded${where(laggard, box)}${cause(laggard, box)}. ${remedy(laggard, box)}`,
      ],
    };
  const note = `Feasible points with ever better values were found${where(laggard, place)}${cause(laggard, place)}.`;
  return { notes: [`${note} ${remedy(laggard, place)}`], diverges: true };
}

function whyStopped(laggard: Laggard, box: Sides, lower: number, upper: number): string {
  if (laggard.search.allows(lower, upper)) {
    return 'The value is within the tolerance, and only the optimizers were still being enclosed. --find value skips that.';
  }
  const start = `The bound is weakest${where(laggard, box) || ' on the whole box'}`;
  if (upper === Infinity) return `${start}. A feasible point as --start would give the search a cut-off.`;
  if (lower === -Infinity) return `${start}${cause(laggard, box)}. ${remedy(laggard, box)}`;
  return `${start}. ${looserTolerance(lower, upper)} Narrower bounds or more --workers shorten the search.`;
}

function whyImprecise(laggard: Laggard, box: Sides, lower: number, upper: number): string {
  const place = where(laggard, box);
  if (upper === Infinity) {
    const hasEqualities = laggard.search.task.constraints.some(({ relation }) => relation === 'zero');
    const help = hasEqualities
      ? 'Give the equalities room with --eq-tol.'
      : 'Give the constraints or the bounds some room.';
    return `Doubles cannot decide whether a point is feasible${place}${cause(laggard, box)}. ${help}`;
  }
  const size = Math.max(-lower, upper);
  const obstacle = upper - lower <= ROUNDING_SHARE * size ? '' : cause(laggard, box);
  if (obstacle)
    return `The enclosure stays wide${place}${obstacle}. ${remedy(laggard, box)} ${looserTolerance(lower, upper)}`;
  return `Rounding errors${place} are larger than the tolerance. ${looserTolerance(lower, upper)}`;
}

function looserTolerance(lower: number, upper: number): string {
  // The search keeps a little of the tolerance in hand.
  const gap = 1.1 * (upper - lower);
  const share = gap / Math.max(Math.abs(lower), Math.abs(upper));
  const relative = share < 0.1 ? `--rel-tol ${formatUp(share, 1)} or ` : '';
  return `This result would pass ${relative}--tol ${formatUp(gap, 1)}.`;
}

type Sides = readonly Bounds[] | undefined;

/** Of the boxes with the least bound, the one that the search has narrowed most. */
function worstBox({ clusters }: Conclusion): Sides {
  const extent = ({ sides }: PavingBox): number => sides.reduce((sum, side) => sum + relativeWidth(side), 0);
  const isWorse = (a: PavingBox, b: PavingBox): boolean =>
    a.lower < b.lower || (a.lower === b.lower && extent(a) < extent(b));
  const boxes = clusters.flatMap((cluster) => cluster.boxes);
  return boxes.length > 0 ? boxes.reduce((worst, box) => (isWorse(box, worst) ? box : worst)).sides : undefined;
}

function relativeWidth({ lo, hi }: Bounds): number {
  return lo > HUGE || hi < -HUGE ? 0 : Math.min((hi - lo) / Math.max(1, Math.min(Math.abs(lo), Math.abs(hi))), HUGE);
}

function where({ names }: Laggard, box: Sides): string {
  if (!box || box.length === 0) return '';
  const shown = (x: number): number =>
    Math.abs(x) > HUGE ? x * Infinity : Math.abs(x) < 1 / HUGE ? 0 : Number(x.toPrecision(DIGITS));
  const sides = box.slice(0, MAX_NAMED_VARIABLES).map(({ lo, hi }, i) => {
    if (lo > HUGE || hi < -HUGE) return `${names[i]} → ${lo > 0 ? '+' : '-'}Infinity`;
    if (relativeWidth({ lo, hi }) > POINT_WIDTH) return `${names[i]} in [${shown(lo)}, ${shown(hi)}]`;
    return `${names[i]} = ${lo <= 0 && hi >= 0 ? 0 : shown(lo)}`;
  });
  return ` near ${sides.join(', ')}${box.length > MAX_NAMED_VARIABLES ? ', …' : ''}`;
}

/** The first operation that misbehaves on the box. */
function cause({ search: { task } }: Laggard, box: Sides): string {
  const { graph } = task;
  if (!box || graph.size > MAX_INSPECTED_NODES || farSides(box).length > 0) return '';
  const ranges = new Ranges(graph, box);
  const faultOf = (node: Node): string | undefined => {
    const operator = graph.operatorOf(node);
    if (!operator) return undefined;
    const [x, y, z] = [graph.left[node], graph.right[node], node].map((inner) => ranges.of(inner));
    const name = OPERATION_NAMES[graph.kinds[node]] ?? graph.kinds[node];
    const regularity = operator.regularity(x, y);
    if (regularity < Regularity.defined) return `${name} is not defined throughout`;
    if (regularity < Regularity.smooth && !operator.isContinuous) return `${name} jumps`;
    return z.hi - z.lo < Infinity ? undefined : `${name} overflows`;
  };
  for (const node of nodesUnder(graph, nodesOfRows(task))) {
    const fault = faultOf(node);
    if (fault) return `, where ${fault}`;
  }
  return '';
}

/** For the operators whose name in the graph is none that users type. */
const OPERATION_NAMES: Readonly<Record<string, string>> = {
  add: 'a sum',
  sub: 'a difference',
  mul: 'a product',
  div: 'a quotient',
  sqr: 'a square',
  pow: 'a power',
  powInt: 'a power',
  xlnx: 'ln',
  comparison: 'if',
  same: 'if',
};

function farSides(box: readonly Bounds[]): number[] {
  return [...box.keys()].filter((i) => Math.max(-box[i].lo, box[i].hi) > HUGE);
}

function remedy({ names, search }: Laggard, box: Sides): string {
  const { outer } = search.task.domain;
  const [far] = farSides(box ?? outer);
  if (far === undefined) return 'A bound or a constraint that keeps clear of that place would help.';
  return `Give ${names[far]} ${(box ?? outer)[far].hi > HUGE ? 'an upper' : 'a lower'} bound.`;
}

/** Whether points that are proved feasible have ever lower values as one variable nears the place, or runs off to it. */
function fallsTowards(search: TaskSearch, box: readonly Bounds[]): boolean {
  const place = box.map(({ lo, hi }, i) => search.task.domain.clamp(Math.abs(lo) < Math.abs(hi) ? lo : hi, i));
  const falls = (i: number, way: number): boolean => {
    const x = place[i];
    const values = DISTANCES.map((distance) => {
      const moved =
        Math.abs(x) > HUGE
          ? Math.sign(x) * distance ** -10
          : x + way * (x === 0 ? distance ** 10 : distance * Math.max(1, Math.abs(x)));
      return search.proveValueAt(place.with(i, moved))?.hi ?? NaN;
    });
    const drops = values.slice(1).map((value, k) => values[k] - value);
    return drops.every((drop, k) => drop > STEADY_SHARE * (drops[k - 1] ?? 0));
  };
  return place.slice(0, MAX_NAMED_VARIABLES).some((_, i) => falls(i, 1) || falls(i, -1));
}
