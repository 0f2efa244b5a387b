// From the boxes that survive one task to its solutions: touching boxes merge, and each cluster is refined.
import { point } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { mustStop, unlessStopped } from '../../model/stopping.ts';
import { clusters, hullOf, type PavingBox } from '../../numerics/boxes/clusters.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import type { UniquenessProof } from '../local/uniqueness.core.ts';
import type { TaskSearch } from '../loop/task-search.ts';
import { type BestPoint, bestPoint } from './best-point.ts';
import { ConstrainedUniqueness } from './constrained-uniqueness.ts';
import { isolateIntegerPoint } from './integer-points.ts';

/** Past this many boxes, finding which of them touch would take longer than the search did... */
const MAX_PAVING_BOXES: number = 1 << 15;
/** ...so they become at most 2¹² hulls. */
const COARSE_BITS = 12;
/** Clusters that are not proved to hold one minimizer are split towards each relative width in turn, within a budget. */
const FINAL_RESOLUTIONS: readonly number[] = [2 ** -16, 2 ** -24, 2 ** -36];
const REFINEMENT_BOXES = 1500;
const MAX_NEW_CLUSTERS = 8;

export interface Cluster {
  readonly hull: PavingBox;
  readonly boxes: readonly PavingBox[];
  readonly unique: boolean;
}

export interface Conclusion extends BestPoint {
  /** +∞ if the task has no point. */
  readonly lower: number;
  readonly clusters: readonly Cluster[];
}

export function conclude(search: TaskSearch): Conclusion {
  const { settled, incumbent, settings } = search;
  const proves = settings.find === 'all' && !settled.isAbandoned;
  const proof = proves ? uniquenessProofOf(search) : undefined;
  let found = gather(search, proof);
  for (const resolution of proof ? FINAL_RESOLUTIONS : []) {
    const refined = refine(search, found, resolution) ? gather(search, proof) : undefined;
    // Where rounding errors are all that varies, a cluster crumbles into many that tell nothing more.
    if (!refined || countOpen(refined) > 2 * countOpen(found) + MAX_NEW_CLUSTERS) break;
    found = refined;
  }
  if (incumbent.value < Infinity) unlessStopped(() => incumbent.considerTightly(incumbent.point));
  // Refinement has lowered f̃, which may rule out local minimizers that were within the tolerance.
  const survivors = found.filter(({ hull }) => hull.lower <= incumbent.value);
  if (
    survivors.length === 0 &&
    incumbent.value < Infinity &&
    !incumbent.isRelaxed &&
    settled.droppedLowerBound === Infinity &&
    settings.find === 'all'
  ) {
    throw new Error('a point is known, yet no box is left to hold a minimizer');
  }
  search.settle(survivors.flatMap(({ boxes }) => boxes));
  const lower = survivors.reduce((least, { hull }) => Math.min(least, hull.lower), settled.droppedLowerBound);
  // What was dropped within the tolerance is still no lower than the objective's range on the whole domain.
  const bound = Math.min(
    Math.max(lower, search.context.stopping.provedLower, unlessStopped(() => search.leastValue) ?? -Infinity),
    leastAtIncumbent(search),
  );
  const proved = survivors.filter(({ unique }) => unique).map(({ hull }) => hull);
  return { lower: bound, ...bestPoint(search, proved, bound), clusters: joinCrumbs(survivors) };
}

type Proof = Pick<UniquenessProof, 'isolate'>;

function uniquenessProofOf(search: TaskSearch): Proof {
  const { hasIntegers, faces } = search.task.domain;
  if (hasIntegers && faces.every(({ isInteger }) => isInteger))
    return { isolate: (hull) => isolateIntegerPoint(search, hull) };
  const plain = search.core.create<typeof UniquenessProof>('UniquenessProof', search.context);
  if (!search.rows) return plain;
  const constrained = new ConstrainedUniqueness(search);
  return { isolate: (hull) => plain.isolate(hull) || constrained.isolate(hull) };
}

/** A point that only nearly meets the equalities may be better than all that meet them. Its value is enclosed too. */
function leastAtIncumbent({ incumbent, task }: TaskSearch): number {
  if (!incumbent.isRelaxed) return incumbent.value;
  return encloseTightly(task.graph, [task.objective], Array.from(incumbent.point, point)).values[0].lo;
}

/** Settles a finer cover of the clusters. False, with nothing settled, if that is not worth it or was stopped. */
function refine(search: TaskSearch, found: readonly Cluster[], resolution: number): boolean {
  const { loop, queue, inlet, settled } = search;
  const open = found.filter(({ unique }) => !unique).flatMap(({ boxes }) => boxes);
  if (open.length === 0 || 2 * open.length > REFINEMENT_BOXES || mustStop()) return false;
  for (const box of open) queue.push(inlet.fromPaving(box));
  const isFinished = unlessStopped(() => {
    loop.refine(resolution, REFINEMENT_BOXES);
    return true;
  });
  if (isFinished) search.settle(found.filter(({ unique }) => unique).map(({ hull }) => hull));
  else {
    loop.emptyQueueInto(settled.boxes);
    settled.boxes.rows.clear();
  }
  return isFinished === true;
}

/** Narrowing leaves hairline gaps between neighbours. Unproved clusters nearer than their own size are reported as one. */
function joinCrumbs(found: readonly Cluster[]): Cluster[] {
  const open = found.filter(({ unique }) => !unique).map((cluster) => ({ cluster, sides: widened(cluster) }));
  const joined = clusters(open).map((group): Cluster => {
    const members = group.map(({ cluster }) => cluster);
    return {
      hull: hullOf(members.map(({ hull }) => hull)),
      boxes: members.flatMap(({ boxes }) => boxes),
      unique: false,
    };
  });
  return [...found.filter(({ unique }) => unique), ...joined];
}

/** The cluster's hull, with a margin of its first box's widths. */
function widened({ hull, boxes: [first] }: Cluster): PavingBox['sides'] {
  return hull.sides.map(({ lo, hi }, i) => {
    const width = first.sides[i].hi - first.sides[i].lo;
    return width < Infinity ? { lo: lo - width, hi: hi + width } : { lo, hi };
  });
}

function countOpen(found: readonly Cluster[]): number {
  return found.filter(({ unique }) => !unique).length;
}

function gather(search: TaskSearch, proof: Proof | undefined): Cluster[] {
  const list = search.settled.boxes;
  list.purge(search.incumbent.value);
  if (list.length > (mustStop() ? 1 << COARSE_BITS : MAX_PAVING_BOXES)) list.coarsen(COARSE_BITS);
  const summarize = (group: readonly PavingBox[]): Cluster => {
    const hull = hullOf(group);
    const candidate = search.inlet.fromPaving(hull);
    if (!proof || mustStop() || !unlessStopped(() => proof.isolate(candidate)))
      return { hull, boxes: group, unique: false };
    const isolated = { ...hull, lower: candidate.lower, sides: readSides(candidate.box) };
    return { hull: isolated, boxes: [isolated], unique: true };
  };
  const first = clusters(search.takeSettled()).map(summarize);
  if (!first.some(({ unique }) => unique)) return first;
  // Two clusters that did not touch may have shrunk to the same minimizer.
  const byHull = new Map(first.filter(({ unique }) => unique).map((cluster) => [cluster.hull, cluster]));
  const regrouped = clusters(first.flatMap((cluster) => cluster.boxes));
  return regrouped.map((group) => (group.length === 1 && byHull.get(group[0])) || summarize(group));
}
