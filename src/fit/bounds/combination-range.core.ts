// Bounds of the last combination of the residuals, Σⱼ βⱼ·Pⱼ(t) + P(t), for t ∈ [−1, 1]ⁿ and β in a box.
import type { Indices, Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { TaylorRows } from './taylor-rows.core.ts';

/** Each corner costs a bound of a polynomial, so a group's further columns are bounded on their own. */
const MAX_CORNER_COLUMNS: i32 = 6;

export class CombinationRange {
  /** The range that was last asked for. */
  lo: f64 = 0;
  hi: f64 = 0;
  /** By column, the least column with which it shares an unknown, directly or through others. Only these can cancel. */
  private readonly groups: Indices;
  /** By term, its place in a polynomial: the constant, the factors of tₖ, those of tₖ², then the mixed products. */
  private readonly monomials: Indices;
  private readonly polynomial: Vector;
  /** By column: its factor in the polynomial. */
  private readonly factors: Vector;
  private readonly cornered: Indices = new StaticArray<i32>(MAX_CORNER_COLUMNS);
  private error: f64 = 0;

  constructor(private readonly rows: TaylorRows) {
    const layout = rows.layout;
    const n = layout.nonlinearCount;
    const monomials = new StaticArray<i32>(layout.columns.length);
    let count = 1 + 2 * n;
    for (let term = 0; term < monomials.length; term++) {
      const k = layout.firsts[term];
      const l = layout.seconds[term];
      let same = 0;
      while (layout.firsts[same] !== k || layout.seconds[same] !== l) same++;
      monomials[term] = l < 0 ? 1 + k : k === l ? 1 + n + k : same < term ? monomials[same] : count++;
    }
    this.monomials = monomials;
    this.polynomial = new StaticArray<f64>(count);
    this.factors = new StaticArray<f64>(layout.linearCount + 1);
    this.groups = connectedColumns(rows);
  }

  /** The range of one Pⱼ. */
  encloseColumn(column: i32): void {
    this.factors.fill(0)[column] = 1;
    this.enclose();
  }

  /** The range at a point β. */
  encloseAt(beta: Vector): void {
    for (let j = 0; j < this.factors.length; j++) this.factors[j] = j < beta.length ? beta[j] : 1;
    this.enclose();
  }

  /** A lower bound on the box. The formula is linear in β, so it is least at a corner. `anchor` is any finite β. */
  least(box: Vector, anchor: Vector): f64 {
    let total: f64 = 0;
    for (let group = 0; group < this.groups.length; group++) {
      if (this.groups[group] === group) total += this.leastOfGroup(group, box, anchor);
    }
    return Math.abs(total) < Infinity ? total : -Infinity;
  }

  private leastOfGroup(group: i32, box: Vector, anchor: Vector): f64 {
    const n = this.rows.layout.nonlinearCount;
    let corners = 0;
    let loss: f64 = 0;
    for (let j = group; j < anchor.length; j++) {
      if (this.groups[j] !== group) continue;
      const lo = box[2 * (n + j)];
      const hi = box[2 * (n + j) + 1];
      if (hi - lo < Infinity && corners < MAX_CORNER_COLUMNS) this.cornered[corners++] = j;
      else loss += this.lossByMoving(j, lo, hi, heldValue(lo, hi, anchor[j]));
    }
    for (let j = 0; j <= anchor.length; j++) {
      const held: f64 = j < anchor.length ? heldValue(box[2 * (n + j)], box[2 * (n + j) + 1], anchor[j]) : 1;
      this.factors[j] = this.groups[j] === group ? held : 0;
    }
    let least: f64 = Infinity;
    for (let corner = 0; corner < 1 << corners; corner++) {
      for (let c = 0; c < corners; c++)
        this.factors[this.cornered[c]] = box[2 * (n + this.cornered[c]) + ((corner >> c) & 1)];
      this.collect();
      least = Math.min(least, this.leastTimes(1));
    }
    return least + loss;
  }

  /** The most by which the formula falls as βⱼ moves within its side from where it is held. */
  private lossByMoving(column: i32, lo: f64, hi: f64, held: f64): f64 {
    this.encloseColumn(column);
    const down: f64 = this.hi <= 0 || lo >= held ? 0 : (lo - held) * this.hi;
    const up: f64 = this.lo >= 0 || hi <= held ? 0 : (hi - held) * this.lo;
    return Math.min(down, up);
  }

  private enclose(): void {
    this.collect();
    this.lo = this.leastTimes(1);
    this.hi = -this.leastTimes(-1);
  }

  private collect(): void {
    const rows = this.rows;
    this.polynomial.fill(0);
    for (let term = 0; term < this.monomials.length; term++) {
      this.polynomial[this.monomials[term]] += this.factors[rows.layout.columns[term]] * rows.combined[term];
    }
    this.error = 0;
    for (let j = 0; j < this.factors.length; j++) this.error += Math.abs(this.factors[j]) * rows.combinedErrors[j];
  }

  /** A lower bound of the polynomial times a sign, error included. */
  private leastTimes(sign: f64): f64 {
    const polynomial = this.polynomial;
    const n = this.rows.layout.nonlinearCount;
    let least = sign * polynomial[0] - this.error;
    for (let k = 0; k < n; k++) {
      const slope = Math.abs(polynomial[1 + k]);
      const curvature = sign * polynomial[1 + n + k];
      least += slope < 2 * curvature ? -slope * (slope / curvature / 4) : curvature - slope;
    }
    for (let m = 1 + 2 * n; m < polynomial.length; m++) least -= Math.abs(polynomial[m]);
    // Overflow proves nothing.
    return Math.abs(least) < Infinity ? least : -Infinity;
  }
}

/** With one end infinite, only the other can be free of loss. */
function heldValue(lo: f64, hi: f64, anchor: f64): f64 {
  if (hi - lo < Infinity) return anchor;
  return lo > -Infinity ? lo : hi < Infinity ? hi : 0;
}

function connectedColumns(rows: TaylorRows): Indices {
  const layout = rows.layout;
  const groups = new StaticArray<i32>(layout.linearCount + 1);
  for (let j = 0; j < groups.length; j++) groups[j] = j;
  for (let term = groups.length; term < layout.columns.length && layout.seconds[term] < 0; term++) {
    for (let other = groups.length; other < term; other++) {
      if (layout.firsts[other] !== layout.firsts[term]) continue;
      const kept = min(groups[layout.columns[term]], groups[layout.columns[other]]);
      const dropped = max(groups[layout.columns[term]], groups[layout.columns[other]]);
      for (let j = 0; j < groups.length; j++) if (groups[j] === dropped) groups[j] = kept;
    }
  }
  return groups;
}
