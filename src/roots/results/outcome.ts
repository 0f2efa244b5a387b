import { unlessStopped } from '../../model/stopping.ts';
import { hullOf, type PavingBox, rangesOf } from '../../numerics/boxes/clusters.ts';
import type { Outcome, Range, Solution } from '../../search/search.ts';
import type { Goal } from '../../search/settings.ts';
import { RootCount } from '../proof/root-count.ts';
import { type Cluster, countOf } from './clusters.ts';
import type { Finisher } from './finisher.ts';

/** So many undecided boxes are looked at for poles. */
const MAX_POLES = 50;

const NOTES: Readonly<Record<number, string>> = {
  [RootCount.atMostOne]:
    'A root lies within rounding errors of a bound, perhaps just beyond it. Widen the box to prove it.',
  [RootCount.unconfirmed]:
    'A box without a proof holds at most one root, but rounding hides whether it meets every constraint: there are ' +
    'more equations than unknowns, or it lies on the edge of an inequality.',
};

export function outcomeOfRoots(solver: Finisher, found: readonly Cluster[], goal: Goal, isAbandoned: boolean): Outcome {
  const listed = found.map((cluster) => ({ ...solutionOf(cluster), cluster })).sort(byPosition);
  const open = [...listed.keys()].filter((k) => countOf(listed[k].cluster) === RootCount.undecided);
  const isPole = (k: number): boolean =>
    unlessStopped(() => solver.limits().mayHavePole(hullOf(listed[k].cluster).sides)) === true;
  const poles = isAbandoned ? [] : open.slice(0, MAX_POLES).filter(isPole);
  const notes: string[] = [];
  if (open.length > poles.length && !isAbandoned) {
    notes.push(
      'A box without a proof may hold one root, several or none: the Jacobian is singular there or nearly so, or the ' +
        'system is not smooth there.',
    );
  }
  if (poles.length > 0) {
    notes.push(
      `${poles.length === 1 ? 'Box' : 'Boxes'} ${poles.map((k) => k + 1).join(', ')} may hold no root, but only a pole ` +
        'or another point at which a formula is undefined.',
    );
  }
  if (!isAbandoned && found.flat().some(isUnbounded))
    notes.push('Roots beyond the range of doubles cannot be ruled out. Give every variable finite bounds.');
  notes.push(...new Set(found.flatMap((cluster) => NOTES[countOf(cluster)] ?? [])));
  const isPrecise = listed.every(({ box, unique }) => unique || isWithin(goal, box));
  return {
    status: isAbandoned ? 'stopped' : isPrecise ? 'solved' : 'imprecise',
    verified: true,
    solutions: listed.map(({ box, unique }) => ({ box, unique })),
    paving: found.flat().map(({ sides }) => rangesOf(sides)),
    notes,
  };
}

export function solutionOf(cluster: Cluster): Solution {
  return { box: rangesOf(hullOf(cluster).sides), unique: countOf(cluster) === RootCount.one };
}

export function isWithin({ tol, relTol }: Goal, box: readonly Range[]): boolean {
  return box.every(([lo, hi]) => hi - lo <= Math.max(tol, relTol * Math.max(lo, -hi)));
}

export function isUnbounded({ sides }: PavingBox): boolean {
  return sides.some(({ lo, hi }) => lo === -Infinity || hi === Infinity);
}

/** By the first variable that tells the boxes apart. */
export function byPosition(a: Solution, b: Solution): number {
  const i = a.box.findIndex(([lo, hi], k) => hi < b.box[k][0] || lo > b.box[k][1]);
  return i < 0 ? 0 : a.box[i][0] - b.box[i][0];
}
