import type { Bounds } from '../../interval/bounds.ts';

/**
 * What is proved of a formula on a box. `convex` says that, at the points of the box where the formula is defined, it
 * equals a function that is convex on a convex set. So it lies above its tangent plane at each point of the box where it
 * is smooth. The values are sets of two bits, so `&` gives what two formulas share.
 */
export enum Curvature {
  unknown = 0,
  convex = 1,
  concave = 2,
  affine = 3,
}

export const isConvex = (curvature: Curvature): boolean => (curvature & Curvature.convex) !== 0;
export const isConcave = (curvature: Curvature): boolean => (curvature & Curvature.concave) !== 0;

export function curvatureIf(convex: boolean, concave: boolean): Curvature {
  return (convex ? Curvature.convex : 0) | (concave ? Curvature.concave : 0);
}

/** That of the negated formula. */
export function flipped(curvature: Curvature): Curvature {
  return curvatureIf(isConcave(curvature), isConvex(curvature));
}

/** That of a multiple by a number in `factor`. */
export function scaled(factor: Bounds | undefined, curvature: Curvature): Curvature {
  if (!factor) return Curvature.unknown;
  if (factor.lo === 0 && factor.hi === 0) return Curvature.affine;
  if (factor.lo >= 0) return curvature;
  return factor.hi <= 0 ? flipped(curvature) : curvature & flipped(curvature);
}

/** Of a function of one argument, on an interval. */
export interface Shape {
  readonly curvature: Curvature;
  readonly rises: boolean;
  readonly falls: boolean;
}

/** φ(u) is convex if φ is, and u is affine, or convex where φ rises, or concave where φ falls. Likewise for concave. */
export function composed({ curvature, rises, falls }: Shape, inner: Curvature): Curvature {
  if (inner === Curvature.affine) return curvature;
  return curvature & ((rises ? inner : 0) | (falls ? flipped(inner) : 0));
}
