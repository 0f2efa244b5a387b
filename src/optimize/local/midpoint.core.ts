// The midpoint test (Tapamo Kahou 2.4, Algorithm 1, line 11): the value at the centre may lower f̃.
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';

class Midpoint extends Device {
  override apply(_: Candidate): boolean {
    this.context.incumbent.consider(this.context.evaluator.centre(false));
    return true;
  }
}

export const MIDPOINT: DeviceKind = new DeviceKind(
  'midpoint',
  Pacing.always,
  (context: Context) => new Midpoint(context),
).findingUpperBounds();
