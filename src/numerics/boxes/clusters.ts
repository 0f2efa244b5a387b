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

/** The connected groups of touching boxes, by a sweep along the variable that tells most of them apart. */
export function clusters<Member extends Pick<PavingBox, 'sides'>>(boxes: readonly Member[]): Member[][] {
  if (boxes.length <= 1 || boxes[0].sides.length === 0) return boxes.length > 0 ? [[...boxes]] : [];
  const varieties = boxes[0].sides.map((_, i) => new Set(boxes.map(({ sides }) => sides[i].lo)).size);
  const axis = varieties.indexOf(varieties.reduce((a, b) => Math.max(a, b)));
  const start = ({ sides }: Member): number => sides[axis].lo;
  const sorted = boxes.toSorted((a, b) => Number(start(a) > start(b)) - Number(start(a) < start(b)));
  const connected = new DisjointSets(sorted.length);
  for (const [i, { sides }] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && start(sorted[j]) <= sides[axis].hi; j++) {
      if (touch(sides, sorted[j].sides)) connected.unite(i, j);
    }
  }
  const groups: Member[][] = sorted.map(() => []);
  for (const [i, box] of sorted.entries()) groups[connected.find(i)].push(box);
  return groups.filter((group) => group.length > 0);
}
