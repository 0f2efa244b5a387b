// A small dense dual simplex method for  min c·x,  lower ≤ (x, A·x) ≤ upper,  with every bound finite.
// With finite bounds any basis is dual feasible once each variable sits at the bound that its cost prefers,
// so a new objective starts from the last basis. It is approximate: the bounds that rest on it are proved afterwards.

const FEASIBILITY_TOLERANCE = 1e-10;
const MIN_PIVOT = 1e-9;
/** Lets Harris's ratio test prefer a large pivot among nearly equal ratios. */
const RATIO_SLACK = 1e-11;

export type Verdict = 'optimal' | 'infeasible' | 'unfinished';

export class DualSimplex {
  /** Of the n variables, and then of the rows. The caller fills those of the variables. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The last basic solution: the variables, and then the rows' values. */
  readonly point: Float64Array;
  /**
   * y for each row as it was added, such that c − Aᵀy is small where x is free. A positive one holds its row at the lower
   * bound, and a negative one at the upper. After `infeasible`, they combine the rows into a contradiction, with c = 0.
   */
  readonly multipliers: Float64Array;
  rows = 0;
  /** The work so far, in units of one interval operation. */
  effort = 0.0;
  private readonly n: number;
  /** Each basic variable as a combination of the nonbasic ones. */
  private readonly tableau: Float64Array;
  private readonly scales: Float64Array;
  private readonly basic: Int32Array;
  private readonly nonbasic: Int32Array;
  private readonly costs: Float64Array;
  private readonly settings: Float64Array;

  constructor(n: number, maxRows: number) {
    this.n = n;
    this.lower = new Float64Array(n + maxRows);
    this.upper = new Float64Array(n + maxRows);
    this.point = new Float64Array(n + maxRows);
    this.multipliers = new Float64Array(maxRows);
    this.tableau = new Float64Array(n * maxRows);
    this.scales = new Float64Array(maxRows);
    this.basic = new Int32Array(maxRows);
    this.nonbasic = new Int32Array(n);
    this.costs = new Float64Array(n);
    this.settings = new Float64Array(n);
  }

  /** Starts a new problem. Its variables' bounds must lie within [−1, 1]. */
  clear(): void {
    this.rows = 0;
    for (let j = 0; j < this.n; j++) this.nonbasic[j] = j;
  }

  /** Adds lo ≤ a·x ≤ hi, before the first `minimize`. Returns false, and adds nothing, if no x can violate it. */
  addRow(a: Float64Array, offset: number, lo: number, hi: number): boolean {
    const { n, rows, tableau } = this;
    let reach = 0;
    for (let j = 0; j < n; j++) reach += Math.abs(a[offset + j]);
    if (!(reach > 1e-280 && reach < Infinity && (lo > -reach || hi < reach))) return false;
    for (let j = 0; j < n; j++) tableau[rows * n + j] = a[offset + j] / reach;
    this.lower[n + rows] = Math.min(Math.max(lo / reach, -3), 2);
    this.upper[n + rows] = Math.max(Math.min(hi / reach, 3), -2);
    this.scales[rows] = reach;
    this.basic[rows] = n + rows;
    this.rows++;
    return true;
  }

  minimize(c: Float64Array, offset: number): Verdict {
    const scale = this.price(c, offset);
    for (let pivots = 0; ; pivots++) {
      const row = this.mostViolated();
      if (row < 0 || pivots > 20 + 3 * (this.n + this.rows)) {
        this.readMultipliers(this.costs, 0, scale);
        return row < 0 ? 'optimal' : 'unfinished';
      }
      const leaving = this.basic[row];
      const direction = this.point[leaving] < this.lower[leaving] ? 1 : -1;
      const column = this.entering(row, direction);
      if (column < 0) {
        this.readMultipliers(this.tableau, row * this.n, -direction);
        if (leaving >= this.n) this.multipliers[leaving - this.n] = direction / this.scales[leaving - this.n];
        return 'infeasible';
      }
      this.pivot(row, column);
      this.settings[column] = direction > 0 ? this.lower[leaving] : this.upper[leaving];
    }
  }

  /** Writes the objective in the nonbasic variables, and sets each to its better bound. Returns the objective's scale. */
  private price(c: Float64Array, offset: number): number {
    const { n, costs, nonbasic, basic, tableau } = this;
    let scale = 1e-300;
    for (let j = 0; j < n; j++) scale = Math.max(scale, Math.abs(c[offset + j]));
    for (let j = 0; j < n; j++) costs[j] = nonbasic[j] < n ? c[offset + nonbasic[j]] / scale : 0;
    for (let i = 0; i < this.rows; i++) {
      const cost = basic[i] < n ? c[offset + basic[i]] / scale : 0;
      if (cost !== 0) for (let j = 0; j < n; j++) costs[j] += cost * tableau[i * n + j];
    }
    for (let j = 0; j < n; j++) {
      const k = nonbasic[j];
      const prefersUpper = Math.abs(costs[j]) > RATIO_SLACK ? costs[j] < 0 : this.point[k] === this.upper[k];
      this.settings[j] = prefersUpper ? this.upper[k] : this.lower[k];
    }
    return scale;
  }

  /** Computes the basic solution, and returns the row furthest outside its bounds; −1 if there is none. */
  private mostViolated(): number {
    const { n, tableau, settings, point, basic } = this;
    for (let j = 0; j < n; j++) point[this.nonbasic[j]] = settings[j];
    let worst = -1;
    let violation = FEASIBILITY_TOLERANCE;
    for (let i = 0; i < this.rows; i++) {
      let value = 0;
      for (let j = 0; j < n; j++) value += tableau[i * n + j] * settings[j];
      point[basic[i]] = value;
      const excess = Math.max(this.lower[basic[i]] - value, value - this.upper[basic[i]]);
      if (!(excess > violation)) continue;
      worst = i;
      violation = excess;
    }
    this.effort += n * (this.rows + 4);
    return worst;
  }

  /** The nonbasic variable that moves the row's one in that direction at the least cost; −1 if none can. */
  private entering(row: number, direction: number): number {
    const { n, costs } = this;
    let limit = Infinity;
    for (let j = 0; j < n; j++) {
      const rate = this.usefulRate(row, j, direction);
      if (rate > MIN_PIVOT) limit = Math.min(limit, (Math.abs(costs[j]) + RATIO_SLACK) / rate);
    }
    let best = -1;
    let bestRate = MIN_PIVOT;
    for (let j = 0; j < n; j++) {
      const rate = this.usefulRate(row, j, direction);
      if (!(rate > bestRate && Math.abs(costs[j]) <= limit * rate)) continue;
      best = j;
      bestRate = rate;
    }
    return best;
  }

  private usefulRate(row: number, column: number, direction: number): number {
    const k = this.nonbasic[column];
    if (this.lower[k] === this.upper[k]) return 0;
    return this.tableau[row * this.n + column] * (this.settings[column] === this.lower[k] ? direction : -direction);
  }

  private pivot(row: number, column: number): void {
    const { n, tableau, basic, nonbasic } = this;
    const start = row * n;
    const inverse = 1 / tableau[start + column];
    for (let j = 0; j < n; j++) tableau[start + j] *= -inverse;
    tableau[start + column] = inverse;
    for (let i = 0; i < this.rows; i++) if (i !== row) this.substitute(tableau, i * n, start, column);
    this.substitute(this.costs, 0, start, column);
    const leaving = basic[row];
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
  }

  private substitute(target: Float64Array, offset: number, start: number, column: number): void {
    const { n, tableau } = this;
    const factor = target[offset + column];
    if (factor === 0) return;
    target[offset + column] = 0;
    for (let j = 0; j < n; j++) target[offset + j] += factor * tableau[start + j];
  }

  private readMultipliers(source: Float64Array, offset: number, factor: number): void {
    const { n, multipliers, nonbasic } = this;
    for (let i = 0; i < this.rows; i++) multipliers[i] = 0;
    for (let j = 0; j < n; j++) {
      const row = nonbasic[j] - n;
      if (row >= 0) multipliers[row] = (factor * source[offset + j]) / this.scales[row];
    }
  }
}
