// From the boxes that all ranks have settled to the roots, each reported once.
import { mustStop, unlessStopped } from '../model/stopping.ts';
import { clusters, hullOf, type PavingBox, rangesOf } from '../numerics/boxes/clusters.ts';
import { readSides } from '../numerics/boxes/starting-box.ts';
import type { BoxList } from '../numerics/store/box-list.core.ts';
import type { BoxQueue } from '../numerics/store/box-queue.core.ts';
import { pavingOf } from '../numerics/store/rows.ts';
import type { Outcome, Range, Solution } from '../search/search.ts';
import type { Goal } from '../search/settings.ts';
import { RootCount } from './root-count.ts';
import type { RootSolver } from './solver.ts';

/** An undecided cluster may hold roots that are close together, or none. It is searched again at these resolutions. */
const FINAL_COARSENESSES: readonly number[] = [1, 2 ** -10, 2 ** -20, 2 ** -40, 2 ** -120];
const BOXES_PER_REFINEMENT = 1000;
const REFINEMENT_BOXES = 20_000;
/** Past this many undecided boxes, finding which of them touch would take longer than the search did. */
const MAX_UNDECIDED_BOXES: number = 1 << 13;

/** They then become at most 2¹² hulls. */
const COARSE_BITS = 12;

type Cluster = readonly PavingBox[];

const isUndecided = ({ memo }: PavingBox): boolean => memo === RootCount.undecided;
const countOf = (cluster: Cluster): number => (cluster.length === 1 ? cluster[0].memo : RootCount.undecided);

export function conclude(solver: RootSolver, settled: readonly PavingBox[], goal: Goal, isAbandoned: boolean): Outcome {
  const refiner = new Refiner(solver);
  const cover = refiner.coarsened(settled.filter(isUndecided));
  let found = merge(solver, clusters(settled.filter((box) => !isUndecided(box)).concat(cover)), isAbandoned);
  for (const coarseness of isAbandoned ? [] : FINAL_COARSENESSES) {
    if (refiner.isSpent || found.every((cluster) => countOf(cluster) !== RootCount.undecided)) break;
    solver.resolution.coarseness = coarseness;
    const smallestFirst = found.toSorted((a, b) => a.length - b.length);
    const refined = smallestFirst.map((cluster) => refiner.refined(cluster));
    if (refined.every((cluster, k) => cluster === smallestFirst[k])) break;
    found = merge(solver, clusters(refined.flat()), false);
  }
  return outcomeOf(found, goal, isAbandoned);
}

/** Boxes that touch may hold the same root, or two. Only a proof for their hull shows that it is one. */
function merge({ inlet, isolator }: RootSolver, found: readonly Cluster[], isHurried: boolean): readonly Cluster[] {
  const merged = found.flatMap((cluster) => {
    if (cluster.length === 1 || (isHurried && cluster.some(isUndecided)) || mustStop()) return cluster;
    const hull = hullOf(cluster);
    const { box } = inlet.fromPaving(hull);
    const memo = unlessStopped(() => isolator.isolate(box)) ?? RootCount.undecided;
    if (memo === RootCount.none) return [];
    return memo === RootCount.undecided ? cluster : [{ ...hull, memo, sides: readSides(box) }];
  });
  // A box that has shrunk to its root may now touch another with the same root.
  return merged.length === found.flat().length ? found : clusters(merged);
}

/** Searches clusters again, each apart, within one budget. */
class Refiner {
  private readonly queue: BoxQueue;
  private readonly list: BoxList;
  private boxesLeft: number = REFINEMENT_BOXES;

  constructor(private readonly solver: RootSolver) {
    const { core, domain } = solver.equations;
    this.queue = core.create<typeof BoxQueue>('BoxQueue', domain.n);
    this.queue.isDepthFirst = true;
    this.list = core.create<typeof BoxList>('BoxList', domain.n);
  }

  get isSpent(): boolean {
    return this.boxesLeft <= 0 || mustStop();
  }

  coarsened(boxes: PavingBox[]): PavingBox[] {
    if (boxes.length <= MAX_UNDECIDED_BOXES) return boxes;
    for (const box of boxes) this.list.add(this.solver.inlet.fromPaving(box));
    this.list.coarsen(COARSE_BITS);
    return this.takeList();
  }

  /** The cluster stays as it is if its search does not end within the budget. */
  refined(cluster: Cluster): Cluster {
    const { queue, list, solver } = this;
    if (!cluster.some(isUndecided) || this.isSpent) return cluster;
    for (const box of cluster.filter(isUndecided)) queue.push(solver.inlet.fromPaving(box));
    const isFinished = unlessStopped(() => {
      for (let left = BOXES_PER_REFINEMENT; queue.length > 0; left--, this.boxesLeft--) {
        if (queue.length > Math.min(left, this.boxesLeft)) return false;
        solver.pruner.step(queue, list);
      }
      return true;
    });
    queue.clear();
    const settled = this.takeList();
    return isFinished ? cluster.filter((box) => !isUndecided(box)).concat(settled) : cluster;
  }

  private takeList(): PavingBox[] {
    const boxes = pavingOf(this.solver.equations.core, this.list.rows);
    this.list.rows.clear();
    return boxes;
  }
}

function outcomeOf(found: readonly Cluster[], { tol, relTol }: Goal, isAbandoned: boolean): Outcome {
  const solutions = found
    .map((cluster): Solution => ({ box: rangesOf(hullOf(cluster).sides), unique: countOf(cluster) === RootCount.one }))
    .sort(byPosition);
  const isNarrow = ([lo, hi]: Range): boolean => hi - lo <= Math.max(tol, relTol * Math.max(lo, -hi));
  const isPrecise = solutions.every(({ box, unique }) => unique || box.every(isNarrow));
  const counts = new Set(found.map(countOf));
  const notes = [];
  if (counts.has(RootCount.undecided) && !isAbandoned) {
    notes.push(
      'A box without a proof may hold one root, several or none: the Jacobian is singular there or nearly so, or the ' +
        'system is not smooth there.',
    );
  }
  if (
    !isAbandoned &&
    found.flat().some(({ sides }) => sides.some(({ lo, hi }) => lo === -Infinity || hi === Infinity))
  ) {
    notes.push('Roots beyond the range of doubles cannot be ruled out. Give every variable finite bounds.');
  }
  if (counts.has(RootCount.atMostOne)) {
    notes.push('A root lies within rounding errors of a bound, perhaps just beyond it. Widen the box to prove it.');
  }
  const status = isAbandoned ? 'stopped' : isPrecise ? 'solved' : 'imprecise';
  return { status, verified: true, solutions, paving: found.flat().map(({ sides }) => rangesOf(sides)), notes };
}

/** By the first variable that tells the boxes apart. */
function byPosition(a: Solution, b: Solution): number {
  const i = a.box.findIndex(([lo, hi], k) => hi < b.box[k][0] || lo > b.box[k][1]);
  return i < 0 ? 0 : a.box[i][0] - b.box[i][0];
}
