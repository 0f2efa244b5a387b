// The midpoint test (Tapamo Kahou 2.4, Algorithm 1, line 11): the value at the centre may lower f̃.
import type { Context, Device } from '../context/device.ts';

export function midpoint({ evaluator, incumbent }: Context): Device {
  return () => {
    incumbent.consider(evaluator.centre());
    return true;
  };
}
