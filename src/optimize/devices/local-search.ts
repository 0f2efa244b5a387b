// Finding a lower function value (Tapamo Kahou 2.5.2): descend from each point that has improved f̃.
import type { Context, Device } from '../context/device.ts';
import { QuasiNewton } from '../local/quasi-newton.ts';

export function localSearch(context: Context): Device {
  const { incumbent, evaluator, counters } = context;
  const descent = new QuasiNewton(context);
  let polished = Infinity;
  let spent = 0;
  return () => {
    const improved = incumbent.consider(evaluator.centre()) || polished === Infinity;
    // Near a kink the centres improve f̃ a little at every step. Descents may take a quarter of all the work.
    if (!improved || incumbent.value === Infinity || 4 * spent > counters.f + 4000) return true;
    const before = counters.f;
    descent.run(incumbent.point);
    polished = incumbent.value;
    spent += counters.f - before;
    return true;
  };
}
