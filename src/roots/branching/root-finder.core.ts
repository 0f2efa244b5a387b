// Branch and prune for a system with a square part, whose roots are as a rule isolated.
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import type { BoxQueue } from '../../numerics/store/box-queue.core.ts';
import type { Contractor } from '../narrowing/contractor.core.ts';
import { FAR } from '../narrowing/far-boxes.core.ts';
import type { Propagator } from '../narrowing/propagator.core.ts';
import type { RootIsolator } from '../proof/isolator.core.ts';
import { RootCount } from '../proof/root-count.ts';
import { leastSize, type Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';
import { HardRegion } from './hard-region.core.ts';
import { Pruner } from './pruner.core.ts';
import type { SmearSplitter } from './splitter.core.ts';

/** A box this small, relative to the starting box, may have met the rounding errors before it meets the tolerance. */
const WORTH_A_PROOF: f64 = 2 ** -26;
/** So many undecided boxes double the width at which one is set aside. Far out it has many more powers of two to go. */
const BOXES_PER_DOUBLING: i32 = 2048;
const FAR_BOXES_PER_DOUBLING: i32 = 128;

export class RootFinder extends Pruner {
  /** Far out no tolerance can be met, and that must not coarsen the rest. */
  private readonly nearRegion: HardRegion;
  private readonly farRegion: HardRegion;

  constructor(
    system: System,
    resolution: Resolution,
    contractor: Contractor,
    private readonly propagator: Propagator,
    private readonly isolator: RootIsolator,
    private readonly splitter: SmearSplitter,
  ) {
    super(system, resolution, contractor);
    const n = system.domain.n;
    this.nearRegion = new HardRegion(n, BOXES_PER_DOUBLING);
    this.farRegion = new HardRegion(n, FAR_BOXES_PER_DOUBLING);
  }

  override arrange(queue: BoxQueue): void {
    queue.isDepthFirst = true;
  }

  protected override decide(box: Box): RootCount {
    const step = this.contractor.contract(box);
    if (step === Step.empty) return RootCount.none;
    if (step === Step.unique) return this.isolator.place(box);
    if (!this.resolution.isSmall(box) && this.system.domain.largestRelativeWidth(box) > WORTH_A_PROOF)
      return RootCount.undecided;
    // No operator works at a pole or a jump, where f changes sign without a root. Propagation may.
    return this.propagator.narrow(box) ? this.isolator.isolate(box) : RootCount.none;
  }

  protected override coarsenessAt(box: Box, _waiting: f64, _room: f64): f64 {
    return this.regionOf(box).coarsenessAt(box);
  }

  protected override noteUndecided(box: Box): void {
    this.resolution.coarseness = 1;
    this.regionOf(box).add(box, this.resolution.isSmall(box));
  }

  protected override direction(box: Box): i32 {
    let jacobian = this.contractor.jacobian;
    if (jacobian === null && box.isBounded() && this.system.focus(box)) jacobian = this.system.jacobian();
    return this.splitter.direction(box, jacobian);
  }

  private regionOf(box: Box): HardRegion {
    for (let i = 0; i < box.n; i++) if (leastSize(box, i) > FAR) return this.farRegion;
    return this.nearRegion;
  }
}
