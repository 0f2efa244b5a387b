// From the boxes that all ranks have settled to the roots, each reported once.
import type { Candidate } from '../numerics/boxes/candidate.ts';
import { clusters, coarsen, hullOf } from '../numerics/boxes/clusters.ts';
import { isBounded } from '../numerics/boxes/domain.ts';
import type { Outcome, Range, Solution } from '../search/search.ts';
import type { Goal } from '../search/settings.ts';
import { Verdict } from './isolate.ts';
import type { Pruner } from './pruner.ts';

/** An undecided cluster may hold roots that are close together, or none. It is searched again at these resolutions. */
const FINAL_COARSENESSES: readonly number[] = [1, 2 ** -10, 2 ** -20, 2 ** -40, 2 ** -120];
const BOXES_PER_REFINEMENT = 1000;
const REFINEMENT_BOXES = 20_000;
/** Past this many undecided boxes, finding which of them touch would take longer than the search did. */
const MAX_UNDECIDED_BOXES: number = 1 << 13;

type Cluster = readonly Candidate[];

const isUndecided = ({ memo }: Candidate): boolean => memo === Verdict.undecided;
const verdictOf = (cluster: Cluster): number => (cluster.length === 1 ? cluster[0].memo : Verdict.undecided);

export function conclude(pruner: Pruner, settled: readonly Candidate[], goal: Goal, isAbandoned: boolean): Outcome {
  const undecided = settled.filter(isUndecided);
  const isTooMany = undecided.length > MAX_UNDECIDED_BOXES;
  const cover = isTooMany ? coarsen((visit) => undecided.forEach(visit), pruner.system.domain.n, 4096) : undecided;
  let found = merge(pruner, clusters(settled.filter((box) => !isUndecided(box)).concat(cover)), isAbandoned);
  const budget = { boxes: isAbandoned ? 0 : REFINEMENT_BOXES };
  for (const coarseness of FINAL_COARSENESSES) {
    if (budget.boxes <= 0 || found.every((cluster) => verdictOf(cluster) !== Verdict.undecided)) break;
    pruner.resolution.coarseness = coarseness;
    const smallestFirst = found.toSorted((a, b) => a.length - b.length);
    const refined = smallestFirst.map((cluster) => refine(pruner, cluster, budget));
    if (refined.every((cluster, k) => cluster === smallestFirst[k])) break;
    found = merge(pruner, clusters(refined.flat()), false);
  }
  return outcomeOf(found, goal, isAbandoned);
}

/** Boxes that touch may hold the same root, or two. Only a proof for their hull shows that it is one. */
function merge(pruner: Pruner, found: readonly Cluster[], isHurried: boolean): readonly Cluster[] {
  const merged = found.flatMap((cluster) => {
    if (cluster.length === 1 || (isHurried && cluster.some(isUndecided))) return cluster;
    const hull = hullOf(cluster);
    hull.memo = pruner.isolate(hull.box);
    if (hull.memo === Verdict.empty) return [];
    return hull.memo === Verdict.undecided ? cluster : [hull];
  });
  // A box that has shrunk to its root may now touch another with the same root.
  return merged.length === found.flat().length ? found : clusters(merged);
}

/** The cluster stays as it is if its search does not end within the budget. */
function refine(pruner: Pruner, cluster: Cluster, budget: { boxes: number }): Cluster {
  const waiting = cluster.filter(isUndecided).map((box) => box.clone());
  if (waiting.length === 0) return cluster;
  const settled = cluster.filter((box) => !isUndecided(box));
  const sink = {
    wait: (box: Candidate): number => waiting.push(box.clone()),
    settle: (box: Candidate): number => settled.push(box),
  };
  for (let left = BOXES_PER_REFINEMENT; waiting.length > 0; left--, budget.boxes--) {
    if (waiting.length > Math.min(left, budget.boxes)) return cluster;
    pruner.process(waiting.pop() as Candidate, sink);
  }
  return settled;
}

function outcomeOf(found: readonly Cluster[], { tol, relTol }: Goal, isAbandoned: boolean): Outcome {
  const solutions = found
    .map((cluster): Solution => ({ box: rangesOf(hullOf(cluster)), unique: verdictOf(cluster) === Verdict.root }))
    .sort(byPosition);
  const isNarrow = ([lo, hi]: Range): boolean => hi - lo <= Math.max(tol, relTol * Math.max(lo, -hi));
  const isPrecise = solutions.every(({ box, unique }) => unique || box.every(isNarrow));
  const verdicts = new Set(found.map(verdictOf));
  const notes = [];
  if (verdicts.has(Verdict.undecided) && !isAbandoned) {
    notes.push(
      'A box without a proof may hold one root, several or none: the Jacobian is singular there or nearly so, or the ' +
        'system is not smooth there.',
    );
  }
  if (!isAbandoned && found.flat().some(({ box }) => !isBounded(box))) {
    notes.push('Roots beyond the range of doubles cannot be ruled out. Give every variable finite bounds.');
  }
  if (verdicts.has(Verdict.nearFace)) {
    notes.push('A root lies within rounding errors of a bound, perhaps just beyond it. Widen the box to prove it.');
  }
  const status = isAbandoned ? 'stopped' : isPrecise ? 'solved' : 'imprecise';
  return { status, verified: true, solutions, paving: found.flat().map(rangesOf), notes };
}

function rangesOf({ box }: Candidate): Range[] {
  return Array.from({ length: box.length / 2 }, (_, i) => [box[2 * i] + 0, box[2 * i + 1] + 0]);
}

/** By the first variable that tells the boxes apart. */
function byPosition(a: Solution, b: Solution): number {
  const i = a.box.findIndex(([lo, hi], k) => hi < b.box[k][0] || lo > b.box[k][1]);
  return i < 0 ? 0 : a.box[i][0] - b.box[i][0];
}
