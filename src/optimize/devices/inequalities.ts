// Solving for one side of a box. A lower bound of f(x) − f̃, as a polynomial in t = xᵢ − c, must not be positive at a
// minimizer. Each set of solutions is enclosed by intervals in ascending order, some perhaps empty.
import { add, div, divExtended, mul, neg, sqr, sqrt, sub } from '../../interval/arithmetic.ts';
import { type Bounds, contains, ENTIRE, intersect, isEmpty, point } from '../../interval/bounds.ts';
import { NON_NEGATIVE } from '../../interval/constants.ts';
import type { Gap } from '../../numerics/boxes/gap.ts';

/** Every t at which a + b·t ≤ 0 for some b in the slope. */
export function solveLinear(a: number, slope: Bounds): Bounds[] {
  return Number.isFinite(a) ? divExtended({ lo: -Infinity, hi: -a }, slope) : [ENTIRE];
}

/** Every t at which a + b·t + c·t² ≤ 0 for some b in the slope. Its upper end is least for t < 0, its lower for t > 0. */
export function solveQuadratic(a: number, slope: Bounds, c: number): Bounds[] {
  const ahead = (b: number): Bounds[] => solveParabola(a, b, c).map((piece) => intersect(piece, NON_NEGATIVE));
  return ahead(-slope.hi).map(neg).reverse().concat(ahead(slope.lo));
}

function solveParabola(a: number, b: number, c: number): Bounds[] {
  if (!Number.isFinite(a + b + c)) return [ENTIRE];
  if (c === 0) return solveLinear(a, point(b));
  const discriminant = sub(sqr(point(b)), mul(point(4), mul(point(a), point(c))));
  if (c > 0 && discriminant.hi < 0) return [];
  if (c < 0 && discriminant.lo <= 0) return [ENTIRE];
  // The roots are q/c and a/q. With this sign in q, nothing cancels.
  const root = sqrt(discriminant);
  const q = mul(point(-0.5), b < 0 ? sub(point(b), root) : add(point(b), root));
  if (contains(q, 0)) return [ENTIRE];
  const [first, second] = [div(q, point(c)), div(point(a), q)];
  if (c > 0) return [{ lo: Math.min(first.lo, second.lo), hi: Math.max(first.hi, second.hi) }];
  return [
    { lo: -Infinity, hi: Math.min(first.hi, second.hi) },
    { lo: Math.max(first.lo, second.lo), hi: Infinity },
  ];
}

/** Narrows side i to the hull of the solutions, and notes the gaps between them. False if none lies in it. */
export function keepSolutions(box: Float64Array, i: number, centre: number, solutions: Bounds[], gap: Gap): boolean {
  const side: Bounds = { lo: box[2 * i], hi: box[2 * i + 1] };
  let isFirst = true;
  for (const solution of solutions) {
    const { lo, hi } = intersect(add(solution, point(centre)), side);
    if (isEmpty({ lo, hi })) continue;
    if (isFirst) box[2 * i] = lo;
    else gap.note(i, box[2 * i + 1], lo, (lo - box[2 * i + 1]) / (side.hi - side.lo));
    box[2 * i + 1] = hi;
    isFirst = false;
  }
  return !isFirst;
}
