import type { Bounds } from '../../interval/bounds.ts';
import type { Rational } from '../../interval/rational.ts';
import type { Core } from '../../kernel/core/core.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { InputError } from '../../model/input-error.ts';
import type { Variable } from '../../model/problem.ts';
import type { Box } from './box.core.ts';
import { between } from './cuts.ts';
import type { Domain } from './domain.core.ts';

/** The enclosures of a variable's two bounds. A missing bound is the infinity on its side. */
export interface Faces {
  readonly lower: Bounds;
  readonly upper: Bounds;
  /** The two bounds themselves, where they are fractions. */
  readonly fractions?: readonly (Rational | undefined)[];
  readonly isInteger?: boolean;
}

export function facesOf(graph: Graph, { name, lower, upper, isInteger }: Variable): Faces {
  const faces = {
    lower: (lower === undefined ? undefined : graph.boundsOf(lower)) ?? { lo: -Infinity, hi: -Infinity },
    upper: (upper === undefined ? undefined : graph.boundsOf(upper)) ?? { lo: Infinity, hi: Infinity },
    fractions: [lower, upper].map((end) => (end === undefined ? undefined : graph.constants.get(end)?.exact)),
    isInteger,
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

/** A bound such as 0.1 lies between two doubles, so the user's box lies between two boxes of doubles. */
export class StartingBox {
  readonly n: number;
  /** A search covers this one... */
  readonly outer: readonly Bounds[];
  /** ...and takes upper bounds only from this one. A side is inverted if no double lies between its bounds. */
  readonly inner: readonly Bounds[];
  readonly hasIntegers: boolean;

  constructor(readonly faces: readonly Faces[]) {
    this.n = faces.length;
    this.hasIntegers = faces.some(({ isInteger }) => isInteger);
    this.outer = faces.map(({ lower, upper }) => ({ lo: lower.lo, hi: upper.hi }));
    this.inner = faces.map(({ lower, upper }) => ({ lo: lower.hi, hi: upper.lo }));
  }

  /** A finite point, near the middle. */
  centre(): Float64Array {
    return Float64Array.from(this.outer, ({ lo, hi }, i) => this.clamp(between(lo, hi, 0.5), i));
  }

  clamp(x: number, i: number): number {
    return Math.min(Math.max(this.faces[i].isInteger ? Math.round(x) : x, this.inner[i].lo), this.inner[i].hi);
  }

  /** As the core has it. */
  domainIn(core: Core): Domain {
    const domain = core.create<typeof Domain>('Domain', this.n);
    writeSides(domain.outer, this.outer);
    writeSides(domain.inner, this.inner);
    for (const [i, { isInteger }] of this.faces.entries()) if (isInteger) domain.makeInteger(i);
    return domain;
  }
}

/** From lo, hi, lo, hi, ... */
export function sidesOfEnds(ends: ArrayLike<number>, start = 0, n: number = ends.length / 2): Bounds[] {
  return Array.from({ length: n }, (_, i) => ({ lo: ends[start + 2 * i], hi: ends[start + 2 * i + 1] }));
}

export function readSides(box: Box): Bounds[] {
  return sidesOfEnds(box.ends);
}

/** The core frees nothing, so this is for rare work. */
export function boxIn(core: Core, sides: readonly Bounds[]): Box {
  return writeSides(core.create<typeof Box>('Box', sides.length), sides);
}

export function writeSides(box: Box, sides: readonly Bounds[]): Box {
  const { ends } = box;
  for (const [i, { lo, hi }] of sides.entries()) {
    ends[2 * i] = lo;
    ends[2 * i + 1] = hi;
  }
  return box;
}
