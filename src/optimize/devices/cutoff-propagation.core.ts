// Forward–backward propagation of f(x) ≤ f̃.
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

/** No minimizer has a value above the cut-off, nor lies where the objective is undefined. That needs no smoothness. */
class CutoffPropagation extends Device {
  override apply(candidate: Candidate): boolean {
    return this.context.evaluator.propagateCutoff(this.context.cutoff(), candidate.box);
  }
}

export const CUTOFF_PROPAGATION: DeviceKind = new DeviceKind(
  'cutoff-propagation',
  Pacing.bySavings,
  (context: Context) => new CutoffPropagation(context),
);
