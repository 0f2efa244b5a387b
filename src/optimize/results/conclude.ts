// From the boxes that survive one task to its solutions: touching boxes merge, and each cluster is refined.

import { Candidate } from '../../numerics/boxes/candidate.ts';
import { clusters, coarsen, hullOf } from '../../numerics/boxes/clusters.ts';
import { meanValueForm } from '../bounds/mean-value.ts';
import type { BranchAndBound } from '../loop/branch-and-bound.ts';
import { type BestPoint, bestPoint } from './best-point.ts';
import { isolateMinimizer } from './uniqueness.ts';

/** Past this many boxes, finding which of them touch would take longer than the search did. */
const MAX_PAVING_BOXES: number = 1 << 15;
/** Clusters that are not proved to hold one minimizer are split towards each relative width in turn, within a budget. */
const FINAL_RESOLUTIONS: readonly number[] = [2 ** -16, 2 ** -24, 2 ** -36];
const REFINEMENT_BOXES = 1500;
const MAX_NEW_CLUSTERS = 8;

export interface Cluster {
  readonly hull: Candidate;
  readonly boxes: readonly Candidate[];
  readonly unique: boolean;
}

export interface Conclusion extends BestPoint {
  /** +∞ if the task has no point. */
  readonly lower: number;
  readonly clusters: readonly Cluster[];
}

export function conclude(search: BranchAndBound): Conclusion {
  const { settled, incumbent, settings } = search;
  const proves = settings.find === 'all' && !settled.isAbandoned;
  let found = gather(search, proves);
  for (const resolution of proves ? FINAL_RESOLUTIONS : []) {
    const open = found.filter(({ unique }) => !unique).flatMap(({ boxes }) => boxes);
    if (open.length === 0 || 2 * open.length > REFINEMENT_BOXES) break;
    for (const box of open) search.queue.push(new Candidate(search.domain.n).inherit(box));
    search.refine(resolution, REFINEMENT_BOXES);
    for (const { hull, unique } of found) if (unique) settled.add(hull);
    const refined = gather(search, true);
    // Where rounding errors are all that varies, a cluster crumbles into many that tell nothing more.
    if (countOpen(refined) > 2 * countOpen(found) + MAX_NEW_CLUSTERS) break;
    found = refined;
  }
  if (incumbent.value < Infinity) incumbent.considerTightly(incumbent.point);
  // Refinement has lowered f̃, which may rule out local minimizers that were within the tolerance.
  const survivors = found.filter(({ hull }) => hull.lower <= incumbent.value);
  if (
    survivors.length === 0 &&
    incumbent.value < Infinity &&
    settled.droppedLowerBound === Infinity &&
    settings.find === 'all'
  ) {
    throw new Error('a point is known, yet no box is left to hold a minimizer');
  }
  for (const { boxes } of survivors) for (const box of boxes) settled.add(box);
  const lower = survivors.reduce((least, { hull }) => Math.min(least, hull.lower), settled.droppedLowerBound);
  // What was dropped within the tolerance is still no lower than the objective's range on the whole domain.
  const { range } = search.evaluator.passes.kernel.slots.of(search.task.objective);
  const bound = Math.min(Math.max(lower, range.lo), incumbent.value);
  const proved = survivors.filter(({ unique }) => unique).map(({ hull }) => hull);
  return { lower: bound, ...bestPoint(search, proved, bound), clusters: joinCrumbs(survivors) };
}

/** Narrowing leaves hairline gaps between neighbours. Unproved clusters nearer than their own size are reported as one. */
function joinCrumbs(found: readonly Cluster[]): Cluster[] {
  const open = new Map(found.filter(({ unique }) => !unique).map((cluster) => [widened(cluster), cluster]));
  const joined = clusters([...open.keys()]).map((group): Cluster => {
    const members = group.map((key) => open.get(key) as Cluster);
    return {
      hull: hullOf(members.map(({ hull }) => hull)),
      boxes: members.flatMap(({ boxes }) => boxes),
      unique: false,
    };
  });
  return [...found.filter(({ unique }) => unique), ...joined];
}

/** The cluster's hull, with a margin of its first box's widths. */
function widened({ hull, boxes: [{ box: first }] }: Cluster): Candidate {
  const wider = hull.clone();
  for (let i = 0; i < first.length; i += 2) {
    const margin = first[i + 1] - first[i] < Infinity ? first[i + 1] - first[i] : 0;
    wider.box[i] -= margin;
    wider.box[i + 1] += margin;
  }
  return wider;
}

function countOpen(found: readonly Cluster[]): number {
  return found.filter(({ unique }) => !unique).length;
}

function gather(search: BranchAndBound, proves: boolean): Cluster[] {
  const all = search.settled.takeAll(search.incumbent.value);
  const boxes = all.length > MAX_PAVING_BOXES ? coarsen((visit) => all.forEach(visit), search.domain.n, 4096) : all;
  const summarize = (group: readonly Candidate[]): Cluster => {
    const hull = hullOf(group);
    const isolated = proves && isolateMinimizer(search, hull.box);
    if (!isolated) return { hull, boxes: group, unique: false };
    hull.box.set(isolated);
    raiseToMeanValue(search, hull);
    return { hull, boxes: [hull], unique: true };
  };
  const first = clusters(boxes).map(summarize);
  if (!first.some(({ unique }) => unique)) return first;
  // Two clusters that did not touch may have shrunk to the same minimizer.
  const byHull = new Map(first.filter(({ unique }) => unique).map((cluster) => [cluster.hull, cluster]));
  const regrouped = clusters(first.flatMap((cluster) => cluster.boxes));
  return regrouped.map((group) => (group.length === 1 && byHull.get(group[0])) || summarize(group));
}

function raiseToMeanValue(search: BranchAndBound, hull: Candidate): void {
  search.evaluator.focus(hull.box);
  hull.raiseLower(search.evaluator.lo);
  meanValueForm(search)(hull);
}
