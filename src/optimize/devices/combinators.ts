// Devices made of others. Skipping or repeating a sound device is sound.
import { Candidate } from '../../numerics/boxes/candidate.ts';
import { Progress, progressOf } from '../../numerics/boxes/sides.ts';
import type { Device, Factory } from '../context/device.ts';
import { postponementOf } from '../context/memo.ts';

/** A fixed point is reached only in the limit. Sweeps end when no side loses a hundredth, or after this many. */
const MAX_SWEEPS = 100;
const SETTLED_SHARE = 0.99;

/** A test that needs the Hessian waits while the box's counter runs (Ibraev 2.5.3). */
export function postponable(factory: Factory<Device>): Factory<Device> {
  return (context) => {
    const device = factory(context);
    return context.preset.postpone ? (candidate) => postponementOf(candidate) > 0 || device(candidate) : device;
  };
}

/** Runs only if the devices before it have not reduced the box (Kjøller et al. 2.3). */
export function asFallback(factory: Factory<Device>): Factory<Device> {
  return (context) => {
    const device = factory(context);
    const { domain, evaluator } = context;
    return (candidate) => progressOf(domain, evaluator.box, candidate.box) !== Progress.none || device(candidate);
  };
}

/** Runs again on what it leaves, until that stops shrinking (Kjøller et al., Algorithm CP). */
export function toFixedPoint(factory: Factory<Device>): Factory<Device> {
  return (context) => {
    const device = factory(context);
    const { domain, evaluator } = context;
    const before = new Float64Array(2 * domain.n);
    return (candidate) => {
      for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
        before.set(candidate.box);
        if (!device(candidate)) return false;
        if (progressOf(domain, before, candidate.box, SETTLED_SHARE) === Progress.none) break;
        evaluator.focus(candidate.box);
      }
      return true;
    };
  };
}

/** Where extended division has left a gap, the box goes on as two (Tapamo Kahou, Algorithm 4). */
export function splittingAtGap(factory: Factory<Device>): Factory<Device> {
  return (context) => {
    const device = factory(context);
    const upper = new Candidate(context.domain.n);
    return (candidate) => {
      if (!device(candidate)) return false;
      if (!context.isDone(candidate) && context.gap.cut(candidate, upper)) context.spawn(upper);
      return true;
    };
  };
}
