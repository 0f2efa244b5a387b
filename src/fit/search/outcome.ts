/** From the boxes that are left to the answer. */
import { subUp } from '../../interval/rounding.ts';
import { mustStop } from '../../model/stopping.ts';
import type { Outcome, Range, Status } from '../../search/search.ts';
import type { Goal } from '../../search/settings.ts';
import type { Trial } from '../local/local-fit.ts';
import type { Mirrors } from '../rows/mirrors.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import type { BestFit } from './best-fit.ts';
import { type BoundedBox, holds, mergeTouching, pointIn } from './boxes.ts';

export interface Remains {
  readonly boxes: readonly BoundedBox[];
  readonly droppedLowerBound: number;
  readonly isAbandoned: boolean;
}

/** Each costs a local search and a proof. */
const MAX_REFINED_HULLS = 200;

export function outcomeOf(
  model: SeparableModel,
  best: BestFit,
  mirrors: Mirrors,
  remains: Remains,
  goal: Goal,
): Outcome {
  const { droppedLowerBound, isAbandoned } = remains;
  const kept = remains.boxes.filter(({ lower }) => lower <= best.value);
  if (kept.length === 0 && droppedLowerBound === Infinity) {
    if (best.value < Infinity) throw new Error('a point is known, yet no box is left to hold a minimizer');
    return { status: 'infeasible', verified: true, value: null, point: null, solutions: [], paving: [], notes: [] };
  }
  const own = mergeTouching(kept);
  const images = imagesOf(own, mirrors);
  const refines = goal.find === 'all' && !isAbandoned;
  const hulls = mergeTouching([...own, ...images])
    .map((hull, i) => refined(hull, best, refines && i < MAX_REFINED_HULLS && !mustStop()))
    .filter(({ lower }) => lower <= best.value);
  const solutions = hulls.filter(({ box }, i) => hulls.findIndex((other) => other.box === box) === i);
  const lower = Math.min(droppedLowerBound, best.value, ...solutions.map((solution) => solution.lower));
  const status = statusOf(lower, best.value, isAbandoned, goal);
  solutions.sort((a, b) => firstDifference(a.box, b.box));
  const { value, point } = polished(
    best,
    (upper) => status === 'solved' && statusOf(lower, upper, isAbandoned, goal) === status,
  );
  const listed = goal.find === 'all' ? solutions : [];
  const paving = goal.find === 'all' ? [...kept, ...images] : [];
  return {
    status,
    verified: true,
    value: [lower, value],
    point: value < Infinity ? model.pointOf(point) : null,
    solutions: listed.map(({ box, isUnique }) => ({ box: rangesOf(model, box), unique: isUnique })),
    paving: paving.map(({ box }) => rangesOf(model, box)),
    notes: status === 'imprecise' ? adviceOn(model, solutions) : [],
  };
}

/** All that exchanges reach from the boxes, and these do not hold. */
function imagesOf(boxes: readonly BoundedBox[], mirrors: Mirrors): BoundedBox[] {
  const all = [...boxes];
  for (const { box, lower } of all) {
    for (const image of mirrors.imagesOf(box)) {
      if (!all.some((known) => holds(known.box, image) && known.lower <= lower)) all.push({ box: image, lower });
    }
  }
  return all.slice(boxes.length);
}

function refined(hull: BoundedBox, best: BestFit, mayExplore: boolean): BoundedBox & { isUnique: boolean } {
  if (mayExplore && !best.basinHolding(hull.box)) best.explore(pointIn(hull.box), true);
  const basin = best.basinHolding(hull.box);
  return basin ? { box: basin.enclosure, lower: basin.lower, isUnique: basin.isUnique } : { ...hull, isUnique: false };
}

/** Values cannot tell the last digits of a minimizer, nor its mirror images apart. The first basin's centre has them. */
function polished(best: BestFit, isAllowed: (upper: number) => boolean): Trial {
  const basins = best.basins.filter(({ lower }) => lower <= best.value);
  for (const { point } of basins.sort((a, b) => firstDifference(a.enclosure, b.enclosure))) {
    const value = best.local.upperBoundAt(point);
    if (value < Infinity && isAllowed(value)) return { point, value };
  }
  return best;
}

function statusOf(lower: number, upper: number, isAbandoned: boolean, { tol, relTol, find }: Goal): Status {
  const isNarrow = upper < Infinity && subUp(upper, lower) <= Math.max(tol, relTol * upper);
  if (isAbandoned && !(isNarrow && find === 'value')) return 'stopped';
  return isNarrow ? 'solved' : 'imprecise';
}

/** In the order of the parameters, the fixed ones included. */
function rangesOf({ regression, indices }: SeparableModel, box: Float64Array): Range[] {
  return regression.parameters.map(({ lower, upper }, index) => {
    const k = indices.indexOf(index);
    return k < 0 ? [lower.lo, upper.hi] : [box[2 * k] + 0, box[2 * k + 1] + 0];
  });
}

/** Orders boxes by the first side in which they are apart. */
function firstDifference(a: Float64Array, b: Float64Array): number {
  for (let i = 0; i < a.length; i += 2) if (a[i + 1] < b[i] || b[i + 1] < a[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

function adviceOn({ unknowns }: SeparableModel, solutions: readonly BoundedBox[]): string[] {
  const open = unknowns.filter((_, k) => solutions.some(({ box }) => box[2 * k + 1] - box[2 * k] === Infinity));
  if (open.length === 0) return [];
  const names = open.map(({ name }) => name).join(', ');
  return [
    `In a part of the box the data set no limit to ${names}, as where a term vanishes or equals others. Give bounds there.`,
  ];
}
