// A small dense dual simplex method for  min c·x,  lower ≤ (x, A·x) ≤ upper,  with every bound finite.
// With finite bounds any basis is dual feasible once each variable sits at the bound that its cost prefers,
// so a new objective starts from the last basis. It is approximate: the bounds that rest on it are proved afterwards.
import {
  addPairs,
  clamped,
  dotPairs,
  evenMatrix,
  evenVector,
  greater,
  type Indices,
  lesser,
  scalePairs,
  sizeOfPairs,
  type Vector,
} from '../arithmetic/pairs.core.ts';

/** Rows are scaled so that their values lie in [−1, 1], and these are absolute. */
export const FEASIBILITY_TOLERANCE: f64 = 1e-10;
export const MIN_PIVOT: f64 = 1e-9;
/** Lets Harris's ratio test prefer a large pivot among nearly equal ratios. */
const RATIO_SLACK: f64 = 1e-11;
/** A row or an objective below this size cannot be scaled without overflow. */
const MIN_SCALE: f64 = 1e-280;
/** A row's bound beyond its reach stays beyond it, but finite. */
const BEYOND_REACH: f64 = 2;
/** Solves take about one pivot for each variable. Many more mean that it cycles. */
const MAX_PIVOTS_PER_VARIABLE: i32 = 3;
const SPARE_PIVOTS: i32 = 20;
export const NONE: i32 = -1;

export enum LpStatus {
  optimal = 0,
  infeasible = 1,
  unfinished = 2,
}

export class DualSimplex {
  /** Of the n variables, and then of the rows. The caller fills those of the variables. */
  readonly lower: Vector;
  readonly upper: Vector;
  /** The last basic solution: the variables, and then the rows' values. */
  readonly point: Vector;
  /**
   * y for each row as it was added, such that c − Aᵀy is small where x is free. A positive one holds its row at the lower
   * bound, and a negative one at the upper. After `infeasible`, they combine the rows into a contradiction, with c = 0.
   */
  readonly multipliers: Vector;
  rows: i32 = 0;
  protected readonly n: i32;
  /** Each basic variable as a combination of the nonbasic ones. */
  protected readonly tableau: StaticArray<Vector>;
  private readonly scales: Vector;
  protected readonly basic: Indices;
  protected readonly nonbasic: Indices;
  /** Of the nonbasic variables: their reduced costs, their values, and the way that each can move (1, −1 or 0). */
  protected readonly costs: Vector;
  private readonly settings: Vector;
  protected readonly freedoms: Vector;
  protected effort: f64 = 0;

  constructor(n: i32, maxRows: i32) {
    this.n = n;
    this.lower = new StaticArray<f64>(n + maxRows);
    this.upper = new StaticArray<f64>(n + maxRows);
    this.point = new StaticArray<f64>(n + maxRows);
    this.multipliers = new StaticArray<f64>(maxRows);
    this.tableau = evenMatrix(maxRows, n);
    this.scales = new StaticArray<f64>(maxRows);
    this.basic = new StaticArray<i32>(maxRows);
    this.nonbasic = new StaticArray<i32>(n);
    this.costs = evenVector(n);
    this.settings = evenVector(n);
    this.freedoms = evenVector(n);
  }

  /** The work since this was last asked, in units of one interval operation. */
  takeEffort(): f64 {
    const effort = this.effort;
    this.effort = 0;
    return effort;
  }

  /** Starts a new problem. Its variables' bounds must lie within [−1, 1]. */
  clear(): void {
    this.rows = 0;
    for (let j = 0; j < this.n; j++) this.nonbasic[j] = j;
  }

  /** Adds lo ≤ a·x ≤ hi, for an even vector a, before the first `minimize`. Adds nothing if no x can violate it. */
  addRow(a: Vector, lo: f64, hi: f64): boolean {
    const row = this.rows;
    const reach = sizeOfPairs(a);
    this.chargeRows(2);
    if (!(reach > MIN_SCALE && reach < Infinity && (lo > -reach || hi < reach))) return false;
    scalePairs(this.tableau[row], 1 / reach, a);
    this.lower[this.n + row] = clamped(lo / reach, -BEYOND_REACH - 1, BEYOND_REACH);
    this.upper[this.n + row] = clamped(hi / reach, -BEYOND_REACH, BEYOND_REACH + 1);
    this.scales[row] = reach;
    this.basic[row] = this.n + row;
    this.rows++;
    return true;
  }

  minimize(c: Vector): LpStatus {
    const n = this.n;
    const scale = this.price(c);
    for (let j = 0; j < n; j++) {
      const k = this.nonbasic[j];
      const prefersUpper = Math.abs(this.costs[j]) > RATIO_SLACK ? this.costs[j] < 0 : this.point[k] === this.upper[k];
      this.hold(j, prefersUpper ? this.upper[k] : this.lower[k]);
    }
    for (let i = 0; i < this.rows; i++) this.point[this.basic[i]] = dotPairs(this.tableau[i], this.settings);
    this.chargeRows(this.rows);
    let row = this.mostViolated();
    for (let pivots = this.maxPivots; row !== NONE && pivots > 0; pivots--) {
      const leaving = this.basic[row];
      const direction: f64 = this.point[leaving] < this.lower[leaving] ? 1 : -1;
      const column = this.entering(row, direction);
      if (column === NONE) {
        this.readMultipliers(this.tableau[row], -direction);
        if (leaving >= n) this.multipliers[leaving - n] = direction / this.scales[leaving - n];
        return LpStatus.infeasible;
      }
      this.pivot(row, column, direction > 0 ? this.lower[leaving] : this.upper[leaving]);
      row = this.mostViolated();
    }
    this.readMultipliers(this.costs, scale);
    return row === NONE ? LpStatus.optimal : LpStatus.unfinished;
  }

  protected get maxPivots(): i32 {
    return SPARE_PIVOTS + MAX_PIVOTS_PER_VARIABLE * (this.n + this.rows);
  }

  /** Writes the objective in the nonbasic variables. Returns the objective's scale. */
  protected price(c: Vector): f64 {
    const n = this.n;
    const costs = this.costs;
    let scale = MIN_SCALE;
    for (let j = 0; j < n; j++) scale = greater(scale, Math.abs(c[j]));
    const unit = 1 / scale;
    for (let j = 0; j < n; j++) costs[j] = this.nonbasic[j] < n ? unit * c[this.nonbasic[j]] : 0;
    for (let i = 0; i < this.rows; i++) {
      if (this.basic[i] < n && c[this.basic[i]] !== 0) addPairs(costs, unit * c[this.basic[i]], this.tableau[i]);
    }
    this.effort += 4 * n;
    return scale;
  }

  /** Puts a nonbasic variable at one of its bounds. */
  protected hold(column: i32, bound: f64): void {
    const k = this.nonbasic[column];
    this.settings[column] = bound;
    this.point[k] = bound;
    this.freedoms[column] = f64(i32(bound < this.upper[k]) - i32(bound > this.lower[k]));
  }

  /** The row furthest outside its bounds. */
  private mostViolated(): i32 {
    let worst = NONE;
    let violation = FEASIBILITY_TOLERANCE;
    for (let i = 0; i < this.rows; i++) {
      const k = this.basic[i];
      const excess = greater(this.lower[k] - this.point[k], this.point[k] - this.upper[k]);
      if (!(excess > violation)) continue;
      worst = i;
      violation = excess;
    }
    return worst;
  }

  /** The nonbasic variable that moves the row's one in that direction at the least cost. */
  private entering(row: i32, direction: f64): i32 {
    const entries = this.tableau[row];
    const costs = this.costs;
    const freedoms = this.freedoms;
    let limit = Infinity;
    for (let j = 0; j < this.n; j++) {
      const rate = direction * entries[j] * freedoms[j];
      if (rate > MIN_PIVOT) limit = lesser(limit, (Math.abs(costs[j]) + RATIO_SLACK) / rate);
    }
    let best = NONE;
    let bestRate = MIN_PIVOT;
    for (let j = 0; j < this.n; j++) {
      const rate = direction * entries[j] * freedoms[j];
      if (!(rate > bestRate && Math.abs(costs[j]) <= limit * rate)) continue;
      best = j;
      bestRate = rate;
    }
    this.effort += 3 * this.n + 2 * this.rows;
    return best;
  }

  /** Exchanges a basic and a nonbasic variable. The one that leaves the basis goes to `bound`. */
  protected pivot(row: i32, column: i32, bound: f64): void {
    const pivotRow = this.tableau[row];
    const leaving = this.basic[row];
    const inverse = 1 / pivotRow[column];
    const step = (bound - this.point[leaving]) * inverse;
    scalePairs(pivotRow, -inverse, pivotRow);
    pivotRow[column] = 0;
    let updated = 2;
    for (let i = 0, rows = this.rows; i < rows; i++) {
      const target = this.tableau[i];
      if (target[column] === 0) continue;
      this.point[this.basic[i]] += target[column] * step;
      substitute(target, column, pivotRow, inverse);
      updated++;
    }
    substitute(this.costs, column, pivotRow, inverse);
    pivotRow[column] = inverse;
    this.point[this.nonbasic[column]] += step;
    this.basic[row] = this.nonbasic[column];
    this.nonbasic[column] = leaving;
    this.hold(column, bound);
    this.chargeRows(updated);
  }

  protected readMultipliers(source: Vector, factor: f64): void {
    for (let i = 0; i < this.rows; i++) this.multipliers[i] = 0;
    for (let j = 0; j < this.n; j++) {
      const row = this.nonbasic[j] - this.n;
      if (row >= 0) this.multipliers[row] = (factor * source[j]) / this.scales[row];
    }
  }

  /** Three entries of a row take about as long as one interval operation. */
  private chargeRows(count: i32): void {
    this.effort += count * (3 + 0.33 * this.n);
  }
}

/** Writes a row in terms of the variable that leaves the basis, in place of the one that enters. */
function substitute(target: Vector, column: i32, pivotRow: Vector, inverse: f64): void {
  const factor = target[column];
  addPairs(target, factor, pivotRow);
  target[column] = factor * inverse;
}
