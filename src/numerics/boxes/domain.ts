import type { Bounds } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { InputError } from '../../model/input-error.ts';
import type { Variable } from '../../model/problem.ts';

/** The enclosures of a variable's two bounds. A missing bound is the infinity on its side. */
export interface Faces {
  readonly lower: Bounds;
  readonly upper: Bounds;
}

export function facesOf(graph: Graph, { name, lower, upper }: Variable): Faces {
  const faces = {
    lower: (lower === undefined ? undefined : graph.boundsOf(lower)) ?? { lo: -Infinity, hi: -Infinity },
    upper: (upper === undefined ? undefined : graph.boundsOf(upper)) ?? { lo: Infinity, hi: Infinity },
  };
  // Readers refuse reversed fractions. Other bounds whose enclosures overlap may leave no point, which no result could say.
  const isExact = (end: Node | undefined): boolean => end === undefined || !!graph.constants.get(end)?.exact;
  if (faces.lower.hi > faces.upper.lo && lower !== upper && !(isExact(lower) && isExact(upper))) {
    throw new InputError(
      `the bounds of ${name} are too close to tell which is lower; for a fixed value, write both alike`,
    );
  }
  return faces;
}

/**
 * The starting box. A bound such as 0.1 lies between two doubles, so there are two boxes: the search covers the outer
 * one, and takes upper bounds only from the inner one. Boxes are arrays of lo, hi, lo, hi, ...
 */
export class Domain {
  readonly n: number;
  readonly bounds: readonly Bounds[];
  readonly outer: Float64Array;
  readonly inner: Float64Array;

  constructor(faces: readonly Faces[]) {
    this.n = faces.length;
    this.bounds = faces.map(({ lower, upper }) => ({ lo: lower.lo, hi: upper.hi }));
    this.outer = Float64Array.from(faces.flatMap(({ lower, upper }) => [lower.lo, upper.hi]));
    this.inner = Float64Array.from(faces.flatMap(({ lower, upper }) => [lower.hi, upper.lo]));
  }

  /** Whether the box may hold points at which variable i equals its lower bound. */
  touchesLower(box: Float64Array, i: number): boolean {
    return box[2 * i] <= this.inner[2 * i];
  }

  touchesUpper(box: Float64Array, i: number): boolean {
    return box[2 * i + 1] >= this.inner[2 * i + 1];
  }

  touchesFace(box: Float64Array, i: number): boolean {
    return this.touchesLower(box, i) || this.touchesUpper(box, i);
  }

  reduceToLower(box: Float64Array, i: number): void {
    box[2 * i + 1] = Math.min(box[2 * i + 1], this.inner[2 * i]);
  }

  reduceToUpper(box: Float64Array, i: number): void {
    box[2 * i] = Math.max(box[2 * i], this.inner[2 * i + 1]);
  }

  holds(point: ArrayLike<number>): boolean {
    for (let i = 0; i < this.n; i++) {
      if (!(point[i] >= this.inner[2 * i] && point[i] <= this.inner[2 * i + 1] && Number.isFinite(point[i])))
        return false;
    }
    return true;
  }

  /** The nearest number to x that variable i can take. */
  clamp(x: number, i: number): number {
    return Math.min(Math.max(x, this.inner[2 * i], -Number.MAX_VALUE), this.inner[2 * i + 1], Number.MAX_VALUE);
  }

  /** A finite point of the box: its middle, moved into the inner box if the two meet. */
  centre(box: Float64Array, point: Float64Array): void {
    for (let i = 0; i < this.n; i++) {
      const lo = box[2 * i];
      const hi = box[2 * i + 1];
      point[i] = Math.min(Math.max(this.clamp(between(lo, hi, 0.5), i), lo), hi);
    }
  }

  /** The length against which variable i counts as small or large near x. */
  scale(x: number, i: number): number {
    return Math.min(this.outer[2 * i + 1] - this.outer[2 * i], Math.max(WIDE, Math.abs(x)));
  }

  /** A side's width, free of its variable's unit. That of an unbounded side is huge, and less the further out it starts. */
  relativeWidth(box: Float64Array, i: number): number {
    const lo = box[2 * i];
    const hi = box[2 * i + 1];
    const nearest = Math.max(lo, -hi, 0);
    if (hi - lo === Infinity) return 1e300 / (1 + Math.log1p(nearest));
    return hi > lo ? (hi - lo) / this.scale(nearest, i) : 0;
  }

  largestRelativeWidth(box: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < this.n; i++) largest = Math.max(largest, this.relativeWidth(box, i));
    return largest;
  }
}

/** A range much wider than this says "no bound known" rather than what the variable's unit is. */
const WIDE = 1024;

/** Solutions tend to lie at round numbers. A cut through one leaves it in two boxes, and n cuts in 2ⁿ. */
export const OFF_CENTRE = 0.4873;

/**
 * The number that lies a share of the way from lo to hi. A side that is unbounded, or spans many powers of ten, is cut
 * by magnitude instead, so that a few cuts reach any double.
 */
export function between(lo: number, hi: number, share: number): number {
  if (hi - lo === Infinity || hi - lo > WIDE * WIDE * Math.max(1, lo, -hi)) {
    if (lo < 0 && hi > 0) return 0;
    const [near, far] = hi > 0 ? [Math.max(lo, 1), hi] : [Math.max(-hi, 1), -lo];
    const cut = far === Infinity ? 16 * near * near : Math.sqrt(near) * Math.sqrt(far);
    return Math.min(cut, Number.MAX_VALUE) * (hi > 0 ? 1 : -1);
  }
  const cut = lo * (1 - share) + hi * share;
  return Math.min(Math.max(cut, lo, -Number.MAX_VALUE), hi, Number.MAX_VALUE);
}

export function isBounded(box: Float64Array): boolean {
  for (let i = 0; i < box.length; i++) if (Math.abs(box[i]) === Infinity) return false;
  return true;
}

export function boundsOfBox(box: Float64Array): Bounds[] {
  return Array.from({ length: box.length / 2 }, (_, i) => ({ lo: box[2 * i], hi: box[2 * i + 1] }));
}
