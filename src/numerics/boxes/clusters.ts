import { type Bounds, hull } from '../../interval/bounds.ts';
import { DisjointSets } from '../arithmetic/disjoint-sets.ts';

/** A box that a search has finished with, as a plain value. The fields are those of the core's `Candidate`. */
export interface PavingBox {
  readonly lower: number;
  readonly upper: number;
  readonly memo: number;
  readonly sides: readonly Bounds[];
}

export function hullOf(boxes: readonly PavingBox[]): PavingBox {
  return boxes.reduce((whole, { lower, upper, sides }) => ({
    lower: Math.min(whole.lower, lower),
    upper: Math.max(whole.upper, upper),
    memo: whole.memo,
    sides: whole.sides.map((side, i) => hull(side, sides[i])),
  }));
}

export function touch(a: readonly Bounds[], b: readonly Bounds[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i].lo > b[i].hi || b[i].lo > a[i].hi) return false;
  return true;
}

/** No end is −0. */
export function rangesOf(sides: readonly Bounds[]): [lo: number, hi: number][] {
  return sides.map(({ lo, hi }) => [lo + 0, hi + 0]);
}

/** The connected groups of touching boxes, in order along the variable that tells most of them apart. */
export function clusters<Member extends Pick<PavingBox, 'sides'>>(boxes: readonly Member[]): Member[][] {
  if (boxes.length <= 1 || boxes[0].sides.length === 0) return boxes.length > 0 ? [[...boxes]] : [];
  const varieties = boxes[0].sides.map((_, i) => new Set(boxes.map(({ sides }) => sides[i].lo)).size);
  const axis = varieties.indexOf(varieties.reduce((a, b) => Math.max(a, b)));
  const sorted = boxes.toSorted(byStart(axis));
  const connected = new DisjointSets(sorted.length);
  // A sweep along one variable would compare most pairs of the boxes that cover a surface.
  const link = (a: Bundle, b: Bundle): void => {
    if (!touch(a.sides, b.sides)) return;
    if (a.halves && (!b.halves || a.count >= b.count)) for (const half of a.halves) link(half, b);
    else if (b.halves) for (const half of b.halves) link(a, half);
    else connected.unite(a.place, b.place);
  };
  const axes = [...varieties.keys()].filter((i) => varieties[i] > 1);
  const bundle = (members: Bundle[], depth: number): Bundle => {
    if (members.length === 1) return members[0];
    members.sort(byStart(axes[depth % axes.length] ?? axis));
    const [first, second] = [members.splice(members.length >> 1), members].map((half) => bundle(half, depth + 1));
    link(first, second);
    const sides = first.sides.map((side, i) => hull(side, second.sides[i]));
    return { sides, place: first.place, count: first.count + second.count, halves: [first, second] };
  };
  bundle(
    sorted.map(({ sides }, place) => ({ sides, place, count: 1 })),
    0,
  );
  const groups: Member[][] = sorted.map(() => []);
  for (const [i, box] of sorted.entries()) groups[connected.find(i)].push(box);
  return groups.filter((group) => group.length > 0);
}

/** One box, by its place in a list; or the hull of two bundles. */
interface Bundle {
  readonly sides: readonly Bounds[];
  readonly place: number;
  readonly count: number;
  readonly halves?: readonly Bundle[];
}

function byStart(axis: number): (a: Pick<PavingBox, 'sides'>, b: Pick<PavingBox, 'sides'>) => number {
  return (a, b) => Number(a.sides[axis].lo > b.sides[axis].lo) - Number(a.sides[axis].lo < b.sides[axis].lo);
}
