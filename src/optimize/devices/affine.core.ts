// Bounds and narrows a box by the affine forms of the objective's terms. They need no smoothness.
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import { Sample } from '../context/evaluator.core.ts';
import type { ObjectiveRelaxation } from '../relaxation/objective-relaxation.core.ts';

/** Recording the forms takes about as long as this many boxes of a small problem. */
const FIRST_BOX: i32 = 12;
const NO_KERNEL: i32 = -1;

class Affine extends Device {
  private readonly probe: Sample;
  private relaxation: ObjectiveRelaxation | null = null;
  private kernelVersion: i32 = NO_KERNEL;

  constructor(context: Context) {
    super(context);
    this.probe = new Sample(context.domain.n);
  }

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const evaluator = context.evaluator;
    if (!candidate.box.isBounded()) return true;
    if (this.kernelVersion !== evaluator.passes.version) {
      this.relaxation = context.host.relaxObjective.build<ObjectiveRelaxation | null>();
      this.kernelVersion = evaluator.passes.version;
    }
    const relaxation = this.relaxation;
    if (relaxation === null) return true;
    evaluator.encloseNodes();
    context.meter.ledger.contractions++;
    const bound = relaxation.narrow(candidate.box, context.cutoff());
    if (bound === Infinity || bound > context.cutoff()) return false;
    candidate.raiseLower(bound);
    relaxation.sum.weighErrors();
    relaxation.forms.traceErrors(context.advise());
    if (context.incumbent.isWorthTrying()) this.tryLowestPoint(relaxation);
    return true;
  }

  /** In a fit, this is the Gauss–Newton step. */
  private tryLowestPoint(relaxation: ObjectiveRelaxation): void {
    const domain = this.context.domain;
    const point = this.probe.point;
    for (let j = 0; j < domain.n; j++)
      point[j] = domain.clamp(relaxation.forms.place(j, relaxation.sum.lowestPoint[j]), j);
    if (domain.holds(point)) this.context.incumbent.consider(this.context.evaluator.sample(this.probe, false));
  }
}

export const AFFINE: DeviceKind = new DeviceKind(
  'affine',
  Pacing.bySavings,
  (context: Context) => new Affine(context),
).startingAfter(FIRST_BOX);
