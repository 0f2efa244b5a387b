// A root on a face of the starting box. Its enclosure reaches across the face, so an operator cannot tell on which side
// it lies. But such a root is mostly there by design, and the scalar arithmetic keeps an exact zero exact.
import type { Bounds } from '../interval/bounds.ts';
import { encloseTightly } from '../model/enclose.ts';
import { Regularity } from '../model/regularity.ts';
import { boundsOfBox } from '../numerics/boxes/domain.ts';
import { Step } from '../numerics/newton/gauss-seidel.ts';
import { luKrawczyk } from './operators.ts';
import type { System } from './system.ts';

/**
 * `region` holds exactly one root, and `box` encloses it. If that root is proved to lie on the faces that the box
 * meets, reduces the box to them and returns true.
 */
export function pinToFaces(system: System, region: Float64Array, box: Float64Array): boolean {
  const { domain } = system;
  const [face, guess] = [region.slice(), box.slice()];
  const free: number[] = [];
  for (let i = 0; i < domain.n; i++) {
    if (domain.touchesFace(box, i)) {
      const bound = domain.inner[domain.touchesLower(box, i) ? 2 * i : 2 * i + 1];
      const isUsable = bound >= box[2 * i] && bound <= box[2 * i + 1] && domain.inner[2 * i] <= domain.inner[2 * i + 1];
      if (!isUsable) return false;
      for (const target of [face, guess]) target.fill(bound, 2 * i, 2 * i + 2);
    } else {
      guess.fill(roundestIn(box[2 * i], box[2 * i + 1]), 2 * i, 2 * i + 2);
      free.push(i);
    }
  }
  const isExact = openEquations(system, guess).length === 0;
  if (!isExact && !hasRootOnFace(system, face, free)) return false;
  for (let i = 0; i < box.length; i++) if (isExact || !free.includes(i >> 1)) box[i] = guess[i];
  return true;
}

/** The equations that are not proved to hold at every point of the box. */
function openEquations({ graph, equations }: System, box: Float64Array): number[] {
  const { values, regularity } = encloseTightly(graph, equations, boundsOfBox(box));
  const holds = ({ lo, hi }: Bounds): boolean => regularity >= Regularity.defined && lo === 0 && hi === 0;
  return [...values.keys()].filter((row) => !holds(values[row]));
}

/** As in x·g(x, y) = 0 at x = 0, some equations hold on all of the face. The rest may be a square system on it. */
function hasRootOnFace(system: System, face: Float64Array, free: readonly number[]): boolean {
  const open = openEquations(system, face);
  const jacobian = open.length === free.length && system.focus(face) && system.jacobian();
  if (!jacobian) return false;
  const { rows, columns } = system.pattern;
  const entries = [...rows.keys()].filter((k) => open.includes(rows[k]) && free.includes(columns[k]));
  const operator = luKrawczyk({
    n: free.length,
    rows: Int32Array.from(entries, (k) => open.indexOf(rows[k])),
    columns: Int32Array.from(entries, (k) => free.indexOf(columns[k])),
  });
  if (!operator.prepare(pick(jacobian, entries))) return false;
  const centre = new Float64Array(system.domain.n);
  system.domain.centre(face, centre);
  const residual = system.residual(centre);
  const onFace = Float64Array.from(free, (i) => centre[i]);
  return residual !== undefined && operator.step(onFace, pick(residual, open), pick(face, free)) === Step.unique;
}

function pick(intervals: Float64Array, indices: readonly number[]): Float64Array {
  return Float64Array.from(indices.flatMap((k) => [intervals[2 * k], intervals[2 * k + 1]]));
}

function roundestIn(lo: number, hi: number): number {
  if (lo <= 0 && hi >= 0) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number((0.5 * lo + 0.5 * hi).toPrecision(digits));
    if (lo <= rounded && rounded <= hi) return rounded;
  }
  return lo;
}
