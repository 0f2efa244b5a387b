import { DisjointSets } from '../disjoint-sets.ts';
import { Candidate } from './candidate.ts';
import { widenToHold } from './sides.ts';

/** Widens the first to hold the second. */
function absorb(hull: Candidate, other: Candidate): Candidate {
  hull.lower = Math.min(hull.lower, other.lower);
  hull.upper = Math.max(hull.upper, other.upper);
  widenToHold(hull.box, other.box);
  return hull;
}

export function hullOf(boxes: readonly Candidate[]): Candidate {
  return boxes.reduce(absorb, new Candidate(boxes[0].box.length / 2).inherit(boxes[0]));
}

export function touch(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i += 2) if (a[i] > b[i + 1] || b[i] > a[i + 1]) return false;
  return true;
}

/** The connected groups of touching boxes, by a sweep along the variable that tells most of them apart. */
export function clusters(boxes: readonly Candidate[]): Candidate[][] {
  if (boxes.length <= 1 || boxes[0].box.length === 0) return boxes.length > 0 ? [[...boxes]] : [];
  const variety = (i: number): number => new Set(boxes.map(({ box }) => box[2 * i])).size;
  const varieties = Array.from({ length: boxes[0].box.length / 2 }, (_, i) => variety(i));
  const lo = 2 * varieties.indexOf(varieties.reduce((a, b) => Math.max(a, b)));
  const sorted = boxes.toSorted((a, b) => Number(a.box[lo] > b.box[lo]) - Number(a.box[lo] < b.box[lo]));
  const connected = new DisjointSets(sorted.length);
  for (const [i, { box }] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && sorted[j].box[lo] <= box[lo + 1]; j++) {
      if (touch(box, sorted[j].box)) connected.unite(i, j);
    }
  }
  const groups: Candidate[][] = sorted.map(() => []);
  for (const [i, box] of sorted.entries()) groups[connected.find(i)].push(box);
  return groups.filter((group) => group.length > 0);
}

/**
 * At most `maxBoxes` hulls that cover all the boxes: those whose corners share a cell of a grid become one. It needs no
 * copy of the boxes, which may fill the memory. `forEach` must show the same boxes each time that it is called.
 */
export function coarsen(forEach: (visit: (box: Candidate) => void) => void, n: number, maxBoxes: number): Candidate[] {
  const extent = new Float64Array(2 * n).map((_, i) => (i % 2 === 0 ? Infinity : -Infinity));
  const position = ({ box }: Candidate, i: number): number => Math.min(Math.max(box[2 * i], -1e300), 1e300);
  forEach((box) => {
    for (let i = 0; i < n; i++) {
      extent[2 * i] = Math.min(extent[2 * i], position(box, i));
      extent[2 * i + 1] = Math.max(extent[2 * i + 1], position(box, i));
    }
  });
  const spread = Array.from({ length: n }, (_, i) => i).filter((i) => extent[2 * i + 1] > extent[2 * i]);
  const bits = Math.floor(Math.log2(maxBoxes));
  const axes = spread.slice(0, bits);
  const cellsPerAxis = 2 ** Math.floor(bits / Math.max(1, axes.length));
  const hulls = new Map<number, Candidate>();
  forEach((box) => {
    let cell = 0;
    for (const i of axes) {
      const share = (position(box, i) - extent[2 * i]) / (extent[2 * i + 1] - extent[2 * i]);
      cell = cell * cellsPerAxis + Math.min(Math.floor(share * cellsPerAxis), cellsPerAxis - 1);
    }
    const hull = hulls.get(cell);
    if (hull) absorb(hull, box);
    else hulls.set(cell, hullOf([box]));
  });
  return [...hulls.values()];
}
