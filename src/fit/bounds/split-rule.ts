/** Which nonlinear unknown to split, and where. */
import type { SeparableModel, TermTable } from '../rows/separable-model.ts';
import type { TaylorRows } from './taylor-rows.ts';

/** So many rows, evenly spread, tell as much as all. */
const SAMPLED_ROWS = 48;
/** What a function varies by counts this much beside its error, so that all sides shrink once the errors are nothing. */
const VARIATION_SHARE = 0.05;
/** A linear unknown counts as its best guess, and this share of its range. */
const WIDTH_SHARE = 0.2;
/** A side of one sign whose ends differ by more than this factor is cut at its geometric mean. */
const WIDE_RATIO = 3;
/** Not a half, since the middle of a side is often a special value such as 0. */
const CUT_SHARE = 0.4921875;

/** The unknown that is most to blame for the errors of the Taylor models. */
export function chooseSplit(
  model: SeparableModel,
  rows: TaylorRows,
  box: Float64Array,
  beta: Float64Array,
  isAllowed: (k: number) => boolean,
): number {
  const allowed = [...rows.radii.keys()].filter(isAllowed);
  if (allowed.length <= 1) return allowed[0] ?? -1;
  const blame = blameOf(model, rows, box, beta);
  const relativeWidth = (k: number): number => rows.radii[k] / (Math.abs(rows.centre[k]) + rows.radii[k]) || 1;
  const score = allowed.some((k) => blame[k] > 0) ? (k: number): number => blame[k] : relativeWidth;
  return allowed.reduce((best, k) => (score(k) > score(best) ? k : best));
}

function blameOf(model: SeparableModel, rows: TaylorRows, box: Float64Array, beta: Float64Array): Float64Array {
  const { terms, supports, rowCount, linearCount, nonlinearCount: n } = model;
  const { onBox, atCentre, radii } = rows;
  const blame = new Float64Array(n);
  const shares = new Float64Array(n);
  const stepOfRows = Math.max(1, rowCount / SAMPLED_ROWS);
  const cap =
    Math.max(
      ...Array.from(
        { length: Math.min(rowCount, SAMPLED_ROWS) },
        (_, s) => sizeAt(atCentre, Math.floor(s * stepOfRows), linearCount) || 0,
      ),
    ) || Infinity;
  let firstSlope = linearCount + 1;
  for (const [column, support] of supports.entries()) {
    const width = column < linearCount ? box[2 * (n + column) + 1] - box[2 * (n + column)] : 0;
    const factor =
      column < linearCount ? Math.abs(beta[column]) + (width < Infinity ? WIDTH_SHARE * width : 0) || 1 : 1;
    const shareOut = (table: TermTable, row: number): number => {
      let total = 0;
      for (let s = 0; s < support.length; s++) {
        shares[s] = sizeAt(table, row, firstSlope + s) * radii[terms[firstSlope + s].first];
        total += shares[s];
      }
      return total;
    };
    for (let place = 0; support.length > 0 && place < rowCount; place += stepOfRows) {
      const row = Math.floor(place);
      // Beside a pole all slopes on the box are infinite, but those at the centre still compare.
      let total = shareOut(onBox, row);
      if (!(total < Infinity)) total = shareOut(atCentre, row);
      if (!(total > 0 && total < Infinity)) continue;
      const error = Math.min(
        factor * (Math.min(rows.errors[column][row] || Infinity, total) + VARIATION_SHARE * total),
        cap,
        Number.MAX_VALUE,
      );
      for (let s = 0; s < support.length; s++) blame[support[s]] += (error * shares[s]) / total;
    }
    firstSlope += support.length;
  }
  for (let k = 0; k < n; k++) if (radii[k] === Infinity) blame[k] = Infinity;
  return blame;
}

function sizeAt({ ends, stride }: TermTable, row: number, term: number): number {
  return Math.max(-ends[row * stride + 2 * term], ends[row * stride + 2 * term + 1]);
}

/** A point strictly within a side, unless doubles have none. */
export function cutOf(lo: number, hi: number): number {
  if (hi === Infinity) return lo === -Infinity ? 0 : lo < 0 ? 0 : Math.min(lo * Math.max(lo, 4) || 1, Number.MAX_VALUE);
  if (lo === -Infinity || hi < 0) return -cutOf(-hi, -lo);
  if (lo > 0 && hi > WIDE_RATIO * lo) return Math.sqrt(lo) * Math.sqrt(hi);
  return lo * (1 - CUT_SHARE) + hi * CUT_SHARE;
}
