// The answer for a system whose solutions are a set: boxes inside it, boxes on its boundary, and its volume.
import { type Bounds, intersect, isEmpty } from '../../interval/bounds.ts';
import { addDown, addUp, mulDown, mulUp, subDown, subUp } from '../../interval/rounding.ts';
import { clusters, type PavingBox, rangesOf } from '../../numerics/boxes/clusters.ts';
import type { Outcome } from '../../search/search.ts';
import type { Goal } from '../../search/settings.ts';
import { RootCount } from '../proof/root-count.ts';
import { coarsened } from './clusters.ts';
import type { Finisher } from './finisher.ts';
import { byPosition, isUnbounded, isWithin, solutionOf } from './outcome.ts';

type Sides = readonly Bounds[];

export function concludePaving(
  solver: Finisher,
  settled: readonly PavingBox[],
  goal: Goal,
  isAbandoned: boolean,
): Outcome {
  const { inner } = solver.equations.domain;
  const inside = settled.filter(({ memo }) => memo === RootCount.all);
  const boundary = settled.filter(({ memo }) => memo !== RootCount.all);
  const paving = [...inside, ...boundary].map(({ sides }) => rangesOf(sides));
  // Boxes share no more than faces. One that reaches a bound such as 0.1 juts out beyond it by a rounding error.
  const least = inside.reduce((sum, { sides }) => addDown(sum, volumeBelow(within(sides, inner))), 0);
  const greatest = settled.reduce((sum, { sides }) => addUp(sum, volumeAbove(sides)), 0);
  const isPrecise = paving.slice(inside.length).every((box) => isWithin(goal, box));
  return {
    status: isAbandoned ? 'stopped' : isPrecise ? 'solved' : 'imprecise',
    verified: true,
    solutions: clusters(coarsened(solver, settled)).map(solutionOf).sort(byPosition),
    volume: [least + 0, greatest + 0],
    paving,
    insideCount: inside.length,
    notes: isAbandoned || isPrecise ? [] : [whyImprecise(boundary)],
  };
}

function whyImprecise(boundary: readonly PavingBox[]): string {
  if (boundary.some(isUnbounded)) return 'The boundary of the set may be unbounded. Give every variable finite bounds.';
  const widest = boundary.reduce((most, { sides }) => Math.max(most, ...sides.map(({ lo, hi }) => hi - lo)), 0);
  return (
    `The boxes on the boundary are up to ${widest.toPrecision(2)} wide: to reach the tolerance would take too many. ` +
    'Set a tolerance near that width, or narrow the box.'
  );
}

function within(sides: Sides, limits: Sides): Sides {
  return sides.map((side, i) => intersect(side, limits[i]));
}

const isFlat = (side: Bounds): boolean => isEmpty(side) || side.lo >= side.hi;

function volumeBelow(sides: Sides): number {
  return sides.some(isFlat)
    ? 0
    : sides.reduce((product, { lo, hi }) => Math.max(0, mulDown(product, subDown(hi, lo))), 1);
}

function volumeAbove(sides: Sides): number {
  return sides.some(isFlat) ? 0 : sides.reduce((product, { lo, hi }) => mulUp(product, subUp(hi, lo)), 1);
}
