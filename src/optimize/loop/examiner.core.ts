import { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { gainBetween } from '../../numerics/boxes/progress.core.ts';
import type { DeviceRecord } from '../../search/ledger.core.ts';
import { Pacer, sizeOf } from '../../search/pacing.core.ts';
import type { Context } from '../context/context.core.ts';
import { type Device, type DeviceKind, Pacing } from '../context/device.core.ts';
import { postponementOf } from '../context/memo.ts';

/** The work on a box beside its devices, in units of one interval operation: for itself, and for each variable. */
const BOX_EFFORT: f64 = 60;
const VARIABLE_EFFORT: f64 = 10;
/** The same for a call of a device. */
const CALL_EFFORT: f64 = 10;
/** The Hessian is worth compiling after this many boxes, and n² more. To enclose the minimizers it is needed anyway. */
const BOXES_BEFORE_HESSIAN: i32 = 400;
const BOXES_BEFORE_NEEDED_HESSIAN: i32 = 100;

/** A device, with what the examiner keeps for it. */
class Stage {
  readonly device: Device;
  readonly record: DeviceRecord;
  /** Null if it runs on every box. */
  readonly pacer: Pacer | null;
  readonly firstBox: f64;
  readonly isPostponable: boolean;

  constructor(context: Context, kind: DeviceKind) {
    const policy = context.policy;
    const n = f64(context.domain.n);
    const forHessian = f64(policy.findsAll ? BOXES_BEFORE_NEEDED_HESSIAN : BOXES_BEFORE_HESSIAN) + n * n;
    this.device = kind.build(context);
    this.record = context.meter.ledger.recordOf(kind.name);
    this.pacer = policy.pacesDevices && kind.pacing === Pacing.bySavings ? new Pacer() : null;
    this.firstBox = kind.needsHessian ? forHessian : f64(kind.firstBox);
    this.isPostponable = kind.needsHessian && policy.postpone > 0;
  }
}

/** Puts a new box through the devices in turn, and keeps count of what each costs and does. */
export class Examiner {
  private readonly stages: Stage[] = [];
  /** The box as the running device found it. */
  private readonly before: Box;
  private boxes: f64 = 0;

  constructor(private readonly context: Context) {
    this.before = new Box(context.domain.n);
  }

  addDevice(kind: DeviceKind): void {
    this.stages.push(new Stage(this.context, kind));
  }

  /** Returns whether the box survives. It is then the evaluator's box in focus, or a part of that. */
  examine(candidate: Candidate): boolean {
    const context = this.context;
    const meter = context.meter;
    const size = context.policy.pacesDevices ? sizeOf(context.domain, candidate.box) : 0;
    meter.charge(BOX_EFFORT + VARIABLE_EFFORT * context.domain.n);
    const boxesPerEffort = ++this.boxes / meter.effort;
    if (!context.domain.roundInward(candidate.box)) return false;
    candidate.ownLower = -Infinity;
    this.before.copyFrom(candidate.box);
    for (let k = 0; k < this.stages.length; k++) {
      const stage = this.stages[k];
      const pacer = stage.pacer;
      if (pacer !== null && (this.boxes < stage.firstBox || !pacer.allows(size))) continue;
      const effortBefore = meter.effort;
      const lowerBefore = candidate.lower;
      const survives = this.apply(stage, candidate);
      const isNarrowed = survives && !candidate.box.equals(this.before);
      if (pacer !== null) {
        const gain =
          !survives || this.hasClosed(candidate, lowerBefore)
            ? Infinity
            : isNarrowed
              ? gainBetween(context.domain, this.before, candidate.box)
              : 1;
        pacer.settle(size, (meter.effort - effortBefore) * boxesPerEffort, gain);
      }
      if (!survives) return false;
      if (isNarrowed) this.noteNarrowing(stage.record, candidate.box);
    }
    return true;
  }

  private apply(stage: Stage, candidate: Candidate): boolean {
    const context = this.context;
    const ledger = context.meter.ledger;
    const record = stage.record;
    const evaluationsBefore = ledger.evaluations;
    const isPostponed = stage.isPostponable && postponementOf(candidate.memo) > 0;
    // Above the cut-off, every value in the box is above one that is attained, or too near to it to matter.
    const survives =
      (isPostponed || stage.device.apply(candidate)) &&
      context.domain.roundInward(candidate.box) &&
      !(candidate.lower > context.cutoff());
    context.meter.charge(CALL_EFFORT);
    record.calls++;
    record.evaluations += ledger.evaluations - evaluationsBefore;
    if (survives) return true;
    record.discarded++;
    const feed = context.feed;
    if (feed !== null) feed.discarded(this.before, record.name);
    return false;
  }

  /** To bring a box within the tolerance is as good as to discard it. */
  private hasClosed(candidate: Candidate, lowerBefore: f64): boolean {
    const context = this.context;
    return (
      candidate.lower > lowerBefore &&
      context.isWithinTolerance(candidate.lower) &&
      !context.isWithinTolerance(lowerBefore)
    );
  }

  private noteNarrowing(record: DeviceRecord, box: Box): void {
    const feed = this.context.feed;
    record.narrowed++;
    if (feed !== null) feed.narrowed(this.before, box, record.name);
    this.before.copyFrom(box);
  }
}
