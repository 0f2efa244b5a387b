// Inclusion forms (Tapamo Kahou 1.4.1). The natural one is always computed; each of these may raise its lower bound.
import { addDown } from '../../interval/rounding.ts';
import type { Context, Device } from '../context/device.ts';
import { isExpandable, leastLinearPart } from './terms.ts';

export function naturalForm(): Device {
  return () => true;
}

/** f(x) ∈ f(c) + F′(X)·(x − c), by the mean value theorem, which needs a derivative on all of the box. */
export function meanValueForm(context: Context): Device {
  const { evaluator } = context;
  return (candidate) => {
    if (!isExpandable(context)) return true;
    const gradient = evaluator.gradient();
    const centre = evaluator.centre();
    candidate.raiseLower(addDown(centre.lo, leastLinearPart(gradient, candidate.box, centre.point)));
    return true;
  };
}
