// The first-order terms of Taylor expansions, each bounded from below.
import { leastProduct, offsetFrom } from '../../numerics/arithmetic/interval-pairs.core.ts';
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { below } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';

/** The lower end of Gᵢ·(Xᵢ − cᵢ). */
export function leastLinearTerm(gradient: Box, box: Box, centre: Vector, i: i32): f64 {
  return leastProduct(gradient.side(i), offsetFrom(box.side(i), centre[i]));
}

/** The lower end of f(c) + G·(X − c), given that of f(c). */
export function leastMeanValue(atCentre: f64, gradient: Box, box: Box, centre: Vector): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < centre.length; i++) sum = below(sum + leastLinearTerm(gradient, box, centre, i));
  return below(atCentre + sum);
}
