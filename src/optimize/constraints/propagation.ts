// Propagation over all constraints and the objective's cut-off. Only points that break one of them are removed.

import { Shaver } from '../../numerics/boxes/shaver.ts';
import { halvingsBetween } from '../../search/pacing.ts';
import type { Context, Device } from '../context/device.ts';
import type { Constraints } from './constraints.ts';

/** Sweeps go on while one is worth this share of a bisection. */
const MIN_HALVINGS = 0.15;
const MAX_SWEEPS = 30;
const SLICES = 4;
/** The sides take turns, from one box to the next. */
const SIDES_PER_BOX = 4;

function sweeper(context: Context, constraints: Constraints): (box: Float64Array) => boolean {
  const before = new Float64Array(2 * context.domain.n);
  return (box) => {
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      before.set(box);
      if (!constraints.propagate(box, context.cutoff())) return false;
      if (halvingsBetween(context.domain, before, box) < MIN_HALVINGS) break;
    }
    return true;
  };
}

export function constraintPropagation(context: Context, constraints: Constraints): Device {
  const sweep = sweeper(context, constraints);
  return ({ box }) => sweep(box);
}

export function shaving(context: Context, constraints: Constraints): Device {
  const { n } = context.domain;
  const shaver = new Shaver(n, SLICES, sweeper(context, constraints));
  let next = 0;
  return ({ box }) => {
    for (let turn = 0; turn < Math.min(n, SIDES_PER_BOX); turn++) {
      next = (next + 1) % n;
      if (box[2 * next] < box[2 * next + 1] && !shaver.shave(box, next)) return false;
    }
    return true;
  };
}
