// The simplex method in integers, for small programs with free variables. A bound that is proved from rounded
// multipliers needs every variable to be bounded: a reduced cost of 10⁻¹⁶ on a free variable leaves none.
import type { Bounds } from '../../interval/bounds.ts';
import { encloseRational, type Rational, rationalOfDouble, reduce } from '../../interval/rational.ts';

/** Coefficients by the number of their variable. */
export type LinearForm = ReadonlyMap<number, Rational>;

/** Right-hand sides are rounded outward to multiples of 2⁻⁶⁴, so that a tiny double brings no huge integers. */
const GRID: bigint = 1n << 64n;

export class ExactSimplex {
  /** The entries that pivots have updated. */
  operations = 0;
  /** Each basic variable, times `divisor`, in the nonbasic ones and a constant. Integer pivots keep all entries minors. */
  private readonly rows: bigint[][] = [];
  private divisor = 1n;
  /** Variables below n are the program's own, and free. The others are slacks, and at least 0. */
  private readonly basic: number[] = [];
  private readonly nonbasic: number[];

  /** After `maxOperations` it gives no more bounds. */
  constructor(
    private readonly n: number,
    private readonly maxOperations: number,
  ) {
    this.nonbasic = Array.from({ length: n }, (_, j) => j);
  }

  /** Before `isFeasible`. */
  require(form: LinearForm, { lo, hi }: Bounds): void {
    let scale = 1n;
    for (const { denominator } of form.values()) scale *= reduce(scale, denominator).denominator;
    for (const [sign, end] of [
      [1n, hi],
      [-1n, -lo],
    ] as const) {
      if (!Number.isFinite(end)) continue;
      const row: bigint[] = Array(this.n + 1).fill(0n);
      for (const [j, { numerator, denominator }] of form) row[j] = (-sign * numerator * scale) / denominator;
      const { numerator, denominator } = rationalOfDouble(end);
      const top = numerator * scale * GRID;
      row[this.n] = top / denominator + (top % denominator > 0n ? 1n : 0n);
      this.basic.push(this.n + this.rows.push(row) - 1);
    }
  }

  /** False only if the rows are proved to contradict each other. Called once, before `greatest`. */
  isFeasible(): boolean {
    for (let column = 0; column < this.n && !this.isSpent; column++) {
      const row = this.rows.findIndex((entries, i) => this.basic[i] >= this.n && entries[column] !== 0n);
      if (row >= 0) this.pivot(row, column);
    }
    // The dual method with no objective. Bland's rule, here and below, rules out cycles.
    while (!this.isSpent) {
      const row = firstBy(this.basic, (i) => this.basic[i] >= this.n && this.rows[i][this.n] < 0n);
      if (row === undefined) break;
      const column = firstBy(this.nonbasic, (j) => this.rows[row][j] > 0n);
      if (column === undefined) return false;
      this.pivot(row, column);
    }
    return true;
  }

  /** An upper bound of sign·(variable j) on the feasible set. */
  greatest(j: number, sign: 1n | -1n): number {
    const target = this.rows[this.basic.indexOf(j)];
    // A free variable that is still nonbasic occurs in no slack.
    if (!target || this.nonbasic.some((k, column) => k < this.n && target[column] !== 0n)) return Infinity;
    while (!this.isSpent) {
      const column = firstBy(this.nonbasic, (k) => sign * target[k] > 0n);
      if (column === undefined) return this.valueOf(sign * target[this.n]).hi;
      const row = this.blockingRow(column);
      if (row === undefined) break;
      this.pivot(row, column);
    }
    return Infinity;
  }

  /** About the value of variable j at the last vertex. */
  valueAtVertex(j: number): number {
    return this.valueOf(this.rows[this.basic.indexOf(j)]?.[this.n] ?? 0n).lo;
  }

  private get isSpent(): boolean {
    return this.operations > this.maxOperations;
  }

  private valueOf(numerator: bigint): Bounds {
    return encloseRational({ numerator, denominator: this.divisor * GRID });
  }

  /** The slack that first reaches 0 as a nonbasic one grows. */
  private blockingRow(column: number): number | undefined {
    const { rows, basic, n } = this;
    let best: number | undefined;
    for (const [i, row] of rows.entries()) {
      if (basic[i] < n || row[column] >= 0n) continue;
      const lead = best === undefined ? 1n : row[n] * rows[best][column] - rows[best][n] * row[column];
      if (lead > 0n || (lead === 0n && basic[i] < basic[best as number])) best = i;
    }
    return best;
  }

  /** Every division is exact (Bareiss 1968). */
  private pivot(place: number, column: number): void {
    const own = this.rows[place];
    const sign = own[column] < 0n ? -1n : 1n;
    const pivot = sign * own[column];
    for (const row of this.rows) {
      if (row === own) continue;
      const factor = sign * row[column];
      for (let j = 0; j <= this.n; j++) {
        if (row[j] !== 0n || (factor !== 0n && own[j] !== 0n))
          row[j] = (row[j] * pivot - factor * own[j]) / this.divisor;
      }
      row[column] = factor;
    }
    for (let j = 0; j <= this.n; j++) own[j] *= -sign;
    own[column] = sign * this.divisor;
    this.divisor = pivot;
    [this.basic[place], this.nonbasic[column]] = [this.nonbasic[column], this.basic[place]];
    this.operations += this.rows.length * this.n;
  }
}

/** The place of the variable with the least number, among those whose place passes the test. */
function firstBy(variables: readonly number[], passes: (place: number) => boolean): number | undefined {
  let best: number | undefined;
  for (const [place, variable] of variables.entries()) {
    if ((best === undefined || variable < variables[best]) && passes(place)) best = place;
  }
  return best;
}
