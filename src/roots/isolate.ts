// Deciding a small box. Its root may lie on its edge, where a cut or a face has put it, and then no operator maps the
// box into its own interior. So the proof is made on a wider box.

import { touch } from '../numerics/boxes/clusters.ts';
import { isBounded } from '../numerics/boxes/domain.ts';
import { Step } from '../numerics/newton/gauss-seidel.ts';
import { intersectBoxes } from '../optimize/context/evaluator.ts';
import type { Contractor } from './contractor.ts';
import { pinToFaces } from './faces.ts';
import type { System } from './system.ts';

/** What is proved of a box. Stored in its `memo`, and so in checkpoints. */
export const Verdict = {
  undecided: 0,
  /** It holds exactly one root, which lies in the starting box. */
  root: 1,
  /** It holds at most one: there is a root within rounding errors of a face, on one side or the other. */
  nearFace: 2,
  empty: 3,
} as const;
export type Verdict = (typeof Verdict)[keyof typeof Verdict];

/** Tried in turn: by how much a side is widened, relative to its position, and relative to its variable's unit. */
const MARGINS: readonly (readonly [number, number])[] = [
  [1e-14, 1e-250],
  [1e-14, 1e-14],
  [1e-11, 1e-250],
  [1e-11, 1e-11],
  [1e-8, 1e-8],
];

/** Unless the verdict is `undecided`, replaces the box by a tiny one around the only root that it can hold. */
export function isolate(system: System, contractor: Contractor, box: Float64Array): Verdict {
  if (!isBounded(box)) return Verdict.undecided;
  for (const [relative, absolute] of MARGINS) {
    const region = widen(system, box, relative, absolute);
    const wider = region.slice();
    const step = contractor.prove(wider);
    if (step === Step.empty) return Verdict.empty;
    if (step !== Step.unique) continue;
    contractor.contract(wider);
    // The wider box's only root belongs to a neighbour, or lies outside the starting box.
    if (!touch(wider, box)) return Verdict.empty;
    box.set(wider);
    return placeRoot(system, region, box);
  }
  return Verdict.undecided;
}

/** `region` holds exactly one root, and `box` encloses it. It remains to say whether that is in the starting box. */
export function placeRoot(system: System, region: Float64Array, box: Float64Array): Verdict {
  const { inner, outer } = system.domain;
  const isInside = box.every((end, i) => (i % 2 === 0 ? end >= inner[i] : end <= inner[i]));
  if (isInside || pinToFaces(system, region, box)) return Verdict.root;
  return intersectBoxes(box, outer) ? Verdict.nearFace : Verdict.empty;
}

function widen({ domain, reach }: System, box: Float64Array, relative: number, absolute: number): Float64Array {
  return box.map((end, k) => {
    const i = k >> 1;
    const unit = Math.min(1, domain.scale(end, i)) || 1;
    const extra = 0.25 * (box[2 * i + 1] - box[2 * i]) + relative * Math.abs(end) + absolute * unit;
    return k % 2 === 0 ? Math.max(end - extra, reach[k]) : Math.min(end + extra, reach[k]);
  });
}
