// Deciding a small box. Its root may lie on its edge, where a cut or a face has put it, and then no operator maps the
// box into its own interior. So the proof is made on a wider box.
import type { Callback } from '../../kernel/core/callback.core.ts';
import { greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import type { Contractor } from '../narrowing/contractor.core.ts';
import { type Conditions, Met } from '../system/conditions.core.ts';
import type { System } from '../system/system.core.ts';
import { RootCount } from './root-count.ts';

/** A side is widened by a share of its width, and by these in turn: relative to its position, and to its variable's unit. */
const WIDTH_SHARE: f64 = 0.25;
const RELATIVE_MARGINS: f64[] = [1e-14, 1e-14, 1e-11, 1e-11, 1e-8];
const ABSOLUTE_MARGINS: f64[] = [1e-250, 1e-14, 1e-250, 1e-11, 1e-8];

export class RootIsolator {
  /** Holds exactly one root, when that is being placed. */
  readonly region: Box;
  private readonly wider: Box;

  /** The callbacks are those of exact-roots.ts. Each is given a box that encloses the region's root. */
  constructor(
    private readonly system: System,
    private readonly conditions: Conditions,
    private readonly contractor: Contractor,
    private readonly pinToFaces: Callback,
    private readonly meetsOthersExactly: Callback,
  ) {
    this.region = new Box(system.domain.n);
    this.wider = new Box(system.domain.n);
  }

  /** Unless it stays undecided, replaces the box by a tiny one around the only root that it can hold. */
  isolate(box: Box): RootCount {
    const wider = this.wider;
    if (!box.isBounded()) return RootCount.undecided;
    for (let k = 0; k < RELATIVE_MARGINS.length; k++) {
      this.surround(box, RELATIVE_MARGINS[k], ABSOLUTE_MARGINS[k]);
      wider.copyFrom(this.region);
      const step = this.contractor.prove(wider);
      if (step === Step.empty) return RootCount.none;
      if (step !== Step.unique) continue;
      this.contractor.polish(wider);
      // The wider box's only root belongs to a neighbour, or lies outside the starting box.
      if (!box.intersect(wider)) return RootCount.none;
      box.copyFrom(wider);
      return this.placeInRegion(box);
    }
    return RootCount.undecided;
  }

  /** For a box that holds exactly one root of the square part. It must yet lie in the domain, and meet the conditions. */
  place(box: Box): RootCount {
    this.region.copyFrom(box);
    return this.placeInRegion(box);
  }

  private placeInRegion(box: Box): RootCount {
    const met = this.conditions.judge(box);
    const count = met === Met.nowhere ? RootCount.none : this.placeInDomain(box);
    if (count === RootCount.none || met === Met.everywhere) return count;
    return count === RootCount.one && this.meetsOthersExactly.callOn<Box>(box) !== 0 ? count : RootCount.unconfirmed;
  }

  private placeInDomain(box: Box): RootCount {
    const domain = this.system.domain;
    let isInside = true;
    for (let i = 0; i < box.n; i++)
      if (box.lo(i) < domain.inner.lo(i) || box.hi(i) > domain.inner.hi(i)) isInside = false;
    if (isInside || this.pinToFaces.callOn<Box>(box) !== 0) return RootCount.one;
    return box.intersect(domain.outer) ? RootCount.atMostOne : RootCount.none;
  }

  private surround(box: Box, relative: f64, absolute: f64): void {
    const reach = this.system.reach;
    for (let i = 0; i < box.n; i++) {
      const scale = this.system.domain.scale(box.lo(i), i);
      const extra =
        WIDTH_SHARE * box.width(i) + relative * box.magnitude(i) + absolute * (scale > 0 ? lesser(1, scale) : 1);
      this.region.set(i, greater(box.lo(i) - extra, reach.lo(i)), lesser(box.hi(i) + extra, reach.hi(i)));
    }
  }
}
