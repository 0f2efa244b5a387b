// A root on a face of the starting box, or on the edge of another constraint. Its enclosure reaches across, so an operator
// cannot tell on which side it lies. But such a root is mostly there by design, and the scalar arithmetic keeps an exact
// zero exact.
import { type Bounds, contains, point } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { boxIn, readSides, writeSides } from '../../numerics/boxes/starting-box.ts';
import { patternIn, reverseCuthillMcKee } from '../../numerics/linear-algebra/pattern.ts';
import { Step } from '../../numerics/newton/step.ts';
import type { LuKrawczyk } from '../narrowing/operators.core.ts';
import { allowedBy, type Equations } from '../system/equations.ts';

/**
 * `region` holds exactly one root, and `box` encloses it. If that root is proved to lie on the faces that the box
 * meets, reduces the box to them and returns true.
 */
export function pinToFaces(equations: Equations, region: Box, box: Box): boolean {
  const sides = readSides(box);
  const [face, guess] = [readSides(region), [...sides]];
  const free: number[] = [];
  for (const [i, side] of sides.entries()) {
    const inner = equations.domain.inner[i];
    if (side.lo <= inner.lo || side.hi >= inner.hi) {
      const bound = side.lo <= inner.lo ? inner.lo : inner.hi;
      if (!contains(side, bound) || inner.lo > inner.hi) return false;
      face[i] = guess[i] = point(bound);
    } else {
      guess[i] = point(roundestIn(side));
      free.push(i);
    }
  }
  const isExact = openEquations(equations, guess).length === 0;
  if (!isExact && !hasRootOnFace(equations, face, free)) return false;
  writeSides(box, isExact ? guess : guess.map((side, i) => (free.includes(i) ? sides[i] : side)));
  return true;
}

/** The box holds exactly one root of the square part. If that is proved to meet the other constraints, returns true. */
export function meetsOthersExactly(equations: Equations, box: Box): boolean {
  const { graph, others } = equations;
  const sides = readSides(box);
  const guess = sides.map((side) => point(roundestIn(side)));
  const root = openEquations(equations, guess).length === 0 ? guess : sides;
  const bodies = others.map(({ body }) => body);
  const { values, regularity } = encloseTightly(graph, bodies, root);
  const areMet = others.map(allowedBy).every(({ lo, hi }, k) => values[k].lo >= lo && values[k].hi <= hi);
  if (regularity < Regularity.defined || !areMet) return false;
  writeSides(box, root);
  return true;
}

/** The equations that are not proved to hold at every point of the box. */
function openEquations({ graph, bodies }: Equations, box: readonly Bounds[]): number[] {
  const { values, regularity } = encloseTightly(graph, bodies, box);
  const holds = ({ lo, hi }: Bounds): boolean => regularity >= Regularity.defined && lo === 0 && hi === 0;
  return [...values.keys()].filter((row) => !holds(values[row]));
}

/** As in x·g(x, y) = 0 at x = 0, some equations hold on all of the face. The rest may be a square system on it. */
function hasRootOnFace(equations: Equations, sides: readonly Bounds[], free: readonly number[]): boolean {
  const { core, system } = equations;
  const open = openEquations(equations, sides);
  if (open.length !== free.length) return false;
  const face = boxIn(core, sides);
  const jacobian = system.focus(face) && system.jacobian();
  if (!jacobian) return false;
  const pick = (intervals: Box, indices: readonly number[]): Box => {
    const all = readSides(intervals);
    return boxIn(
      core,
      indices.map((k) => all[k]),
    );
  };
  const { rows, columns } = equations.pattern;
  const entries = [...rows.keys()].filter((k) => open.includes(rows[k]) && free.includes(columns[k]));
  const pattern = {
    n: free.length,
    rows: Int32Array.from(entries, (k) => open.indexOf(rows[k])),
    columns: Int32Array.from(entries, (k) => free.indexOf(columns[k])),
  };
  const operator = core.create<typeof LuKrawczyk>(
    'LuKrawczyk',
    patternIn(core, pattern),
    core.integers(reverseCuthillMcKee(pattern)),
  );
  if (!operator.prepare(pick(jacobian, entries))) return false;
  const centre = core.doubles(sides.map(() => 0));
  system.domain.centre(face, centre);
  const residual = system.residual(centre);
  const onFace = core.doubles(free.map((i) => centre[i]));
  return residual !== null && operator.step(onFace, pick(residual, open), pick(face, free)) === Step.unique;
}

function roundestIn({ lo, hi }: Bounds): number {
  if (lo <= 0 && hi >= 0) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number((0.5 * lo + 0.5 * hi).toPrecision(digits));
    if (lo <= rounded && rounded <= hi) return rounded;
  }
  return lo;
}
