// The terms of Taylor expansions, each bounded from below.
import { addDown, mulDown, subDown, subUp } from '../../interval/rounding.ts';
import { Regularity } from '../../model/regularity.ts';
import type { Context } from '../context/device.ts';

/** The lower end of [a, b]·[c, d]. */
export function leastProduct(a: number, b: number, c: number, d: number): number {
  const crossed = Math.min(mulDown(a, d), mulDown(b, c));
  return c <= 0 && d >= 0 ? crossed : Math.min(crossed, mulDown(a, c), mulDown(b, d));
}

/** The lower end of Gᵢ·(Xᵢ − cᵢ). */
export function leastLinearTerm(gradient: Float64Array, box: Float64Array, centre: Float64Array, i: number): number {
  const left = subDown(box[2 * i], centre[i]);
  const right = subUp(box[2 * i + 1], centre[i]);
  return leastProduct(gradient[2 * i], gradient[2 * i + 1], left, right);
}

/** The lower end of G·(X − c). */
export function leastLinearPart(gradient: Float64Array, box: Float64Array, centre: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < centre.length; i++) sum = addDown(sum, leastLinearTerm(gradient, box, centre, i));
  return sum;
}

/** Taylor's theorem needs derivatives at every point of the box in focus. Faces and constraints do not matter to it. */
export function isExpandable({ evaluator }: Context): boolean {
  return evaluator.regularity === Regularity.smooth;
}
