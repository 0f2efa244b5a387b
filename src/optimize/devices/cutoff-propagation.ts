// Forward–backward propagation of f(x) ≤ f̃.
import type { Context, Device } from '../context/device.ts';

/** No minimizer has a value above the cut-off, nor lies where the objective is undefined. That needs no smoothness. */
export function cutoffPropagation(context: Context): Device {
  return ({ box }) => context.evaluator.propagateCutoff(context.cutoff(), box);
}
