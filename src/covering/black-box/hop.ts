// Our addition to the paper's method: a local search from a good minimizer with some variables changed at random.
//
// Where the local minima are countless, a round never ends, and a box that was discarded by mistake never comes back.
// But there a good minimizer tends to be wrong in only a few variables, and global ones tend to differ in only a few.

import { norm } from '../../numerics/arithmetic/vectors.ts';
import type { Explorer, Steps } from './explorer.ts';
import type { Spot } from './landscape.ts';

/** The search starts from the best of some probes. Their number is random: few give variety, and many a low start. */
const MAX_PROBES_PER_AXIS = 4;
/** The first step stays in the probe's own valley. */
const RADIUS_SHARE = 0.03;

interface Move {
  /** How many neighbouring variables change. */
  readonly axes: number;
  /** A probe goes to a random place. Every second one is drawn in, to as little as this share of the way. */
  readonly nearest: number;
}

export function* hop(explorer: Explorer, random: () => number): Steps {
  const { landscape, descent, minimizers } = explorer;
  const { n } = landscape;
  const origin = drawOrigin(explorer, random);
  if (!origin || n === 0) return;

  const move = drawMove(n, random);
  let start: Spot = { point: origin, value: Infinity };
  for (let probes = Math.ceil(random() * MAX_PROBES_PER_AXIS * n); probes > 0; probes--) {
    const point = drawProbe(origin, move, random);
    const value = landscape.value(point);
    if (value < start.value) start = { point, value };
    yield;
  }
  if (start.value === Infinity || minimizers.attract(start)) return;
  const distance = norm(start.point.map((u, k) => u - origin[k]));
  descent.begin(start, landscape.gradient(start.point, start.value, new Float64Array(n)), RADIUS_SHARE * distance);
  yield* explorer.finish();
}

/** Half of the time a best minimizer. Otherwise any, the better the likelier. */
function drawOrigin(explorer: Explorer, random: () => number): Float64Array | undefined {
  const [best, { all }] = [explorer.best(), explorer.minimizers];
  if (best.length > 0 && random() < 0.5) return best[Math.floor(random() * best.length)].point;
  return all[Math.floor(all.length ** random()) - 1]?.point;
}

function drawMove(n: number, random: () => number): Move {
  const lot = random();
  // One variable, for terms that are nearly independent.
  if (lot < 0.45) return { axes: 1, nearest: 0.03 };
  // A few, such as the coordinates of one atom.
  if (lot < 0.8) return { axes: Math.min(n, 1 + Math.ceil((n / 2) ** random())), nearest: 0.3 };
  // A fresh start, for when the best so far leads nowhere.
  return { axes: n, nearest: 1 };
}

function drawProbe(origin: Float64Array, { axes, nearest }: Move, random: () => number): Float64Array {
  const point = origin.slice();
  const share = random() < 0.5 ? 1 : nearest ** random();
  const first = Math.floor(random() * point.length);
  for (let i = 0; i < axes; i++) {
    const axis = (first + i) % point.length;
    point[axis] += share * (random() - point[axis]);
  }
  return point;
}
