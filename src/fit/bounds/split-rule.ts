/** Which nonlinear unknown to split, and where. */
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';
import type { Expansion } from './expansion.ts';

/** So many rows, evenly spread, tell as much as all. */
const SAMPLED_ROWS = 48;
/** A function's range counts this much beside its error, so that all sides shrink once the errors are nothing. */
const RANGE_SHARE = 0.3;
/** Of an unknown's whole range. Without it, a side that ends at 0 would always seem the widest. */
const LEAST_MAGNITUDE = 0.02;
const SMALL_WIDTH = 1 / 256;
/** A side of one sign whose ends differ by more than this factor is cut at its geometric mean. */
const WIDE_RATIO = 3;
/** Not a half, since the middle of a side is often a special value such as 0. */
const CUT_SHARE = 0.4921875;

/** The unknown that is most to blame for the errors of the Taylor models. */
export function chooseSplit(
  model: SeparableModel,
  expansion: Expansion,
  beta: Float64Array,
  isAllowed: (k: number) => boolean,
): number {
  const allowed = [...expansion.radii.keys()].filter(isAllowed);
  if (allowed.length <= 1) return allowed[0] ?? -1;
  const blame = blameOf(model, expansion, beta);
  if (!allowed.some((k) => blame[k] > 0)) return widestSide(expansion, isAllowed);
  return allowed.reduce((best, k) => (blame[k] > blame[best] ? k : best));
}

/** Relative to its magnitude; −1 if none is allowed. */
export function widestSide(expansion: Expansion, isAllowed: (k: number) => boolean): number {
  const allowed = [...expansion.radii.keys()].filter(isAllowed);
  return allowed.reduce(
    (best, k) => (relativeWidth(expansion, k) > relativeWidth(expansion, best) ? k : best),
    allowed[0] ?? -1,
  );
}

/** A column's errors are shared out among its unknowns by how much it varies with each. */
function blameOf(
  { supports, rowCount, linearCount }: SeparableModel,
  expansion: Expansion,
  beta: Float64Array,
): number[] {
  const { onBox, atCentre, radii, errors } = expansion;
  const stride = Math.ceil(rowCount / SAMPLED_ROWS);
  const meanSize = ({ ends }: TermTable, term: number): number => {
    const values = ends[term];
    let sum = 0;
    for (let row = 0; row < rowCount; row += stride) sum += Math.abs(values[2 * row]) + Math.abs(values[2 * row + 1]);
    return sum / (2 * Math.ceil(rowCount / stride));
  };
  // An error beyond the size of the data does no more harm.
  const cap = Math.min(meanSize(atCentre, linearCount) || Infinity, Number.MAX_VALUE / rowCount);
  const blame = Array.from(radii, (radius) => (radius === Infinity ? Infinity : 0));
  let firstSlope = linearCount + 1;
  for (const [column, support] of supports.entries()) {
    if (support.length === 0) continue;
    const [factor, ends, error] = [Math.abs(beta[column]) || 1, onBox.ends[column], errors[column]];
    let harm = 0;
    for (let row = 0; row < rowCount; row += stride) {
      harm += Math.min(factor * (error[row] + RANGE_SHARE * (ends[2 * row + 1] - ends[2 * row])), cap) || 0;
    }
    // Slopes at the centre are not inflated by the arithmetic, nor by poles. But they vanish far from a peak.
    const sharesIn = (table: TermTable): number[] | undefined => {
      const shares = support.map((k, s) => radii[k] * meanSize(table, firstSlope + s));
      return shares.every(Number.isFinite) && shares.some((share) => share > 0) ? shares : undefined;
    };
    const shares = sharesIn(atCentre) ?? sharesIn(onBox) ?? support.map((k) => relativeWidth(expansion, k));
    const total = shares.reduce((sum, share) => sum + share);
    for (const [s, k] of support.entries()) blame[k] += harm * (shares[s] / total);
    firstSlope += support.length;
  }
  return blame;
}

export function isSmall(expansion: Expansion): boolean {
  return expansion.radii.every((_, k) => relativeWidth(expansion, k) < SMALL_WIDTH);
}

function relativeWidth({ centre, radii, spans }: Expansion, k: number): number {
  return radii[k] / (Math.abs(centre[2 * k]) + radii[k] + LEAST_MAGNITUDE * spans[k]) || 1;
}

/** A point strictly within a side, unless doubles have none. */
export function cutOf(lo: number, hi: number): number {
  if (hi === Infinity) return lo < 0 ? 0 : Math.min(lo * Math.max(lo, 4) || 1, Number.MAX_VALUE);
  if (lo === -Infinity || hi < 0) return 0 - cutOf(-hi, -lo);
  if (lo > 0 && hi > WIDE_RATIO * lo) return Math.sqrt(lo) * Math.sqrt(hi);
  return lo * (1 - CUT_SHARE) + hi * CUT_SHARE;
}
