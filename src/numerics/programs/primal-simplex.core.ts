// From a feasible vertex, the primal simplex method reaches the optimum of another objective in a few pivots, where the
// dual one would first give up feasibility. It is as approximate as that one.
import type { Vector } from '../arithmetic/pairs.core.ts';
import { DualSimplex, FEASIBILITY_TOLERANCE, MIN_PIVOT, NONE } from './dual-simplex.core.ts';

/** A reduced cost below this gains nothing, with the objective scaled to a largest cost of 1. */
const MIN_REDUCED_COST: f64 = 1e-9;

export class PrimalSimplex extends DualSimplex {
  /** How far the variable in the last ratio test may move. */
  private stepLength: f64 = 0;

  constructor(n: i32, maxRows: i32) {
    super(n, maxRows);
  }

  /**
   * After an `optimal` solve: lowers c·x from that vertex. Returns false as soon as it is at most `enough`. Otherwise the
   * multipliers are those of the last vertex, which is optimal unless the method has cycled.
   */
  descend(c: Vector, enough: f64): boolean {
    const scale = this.price(c);
    let value: f64 = 0;
    for (let j = 0; j < this.n; j++) value += c[j] * this.point[j];
    for (let pivots = this.maxPivots; pivots > 0 && value > enough; pivots--) {
      const column = this.steepest();
      if (column === NONE) break;
      const direction = this.freedoms[column];
      const row = this.leaving(column);
      value -= scale * Math.abs(this.costs[column]) * this.stepLength;
      if (row === NONE) this.flip(column);
      else {
        const k = this.basic[row];
        this.pivot(row, column, direction * this.tableau[row][column] > 0 ? this.upper[k] : this.lower[k]);
      }
    }
    if (value > enough) this.readMultipliers(this.costs, scale);
    return value > enough;
  }

  /** The nonbasic variable that lowers the objective fastest. */
  private steepest(): i32 {
    const costs = this.costs;
    const freedoms = this.freedoms;
    let best = NONE;
    let bestRate = -MIN_REDUCED_COST;
    for (let j = 0, n = this.n; j < n; j++) {
      const rate = costs[j] * freedoms[j];
      if (!(rate < bestRate)) continue;
      best = j;
      bestRate = rate;
    }
    return best;
  }

  /** The row whose variable first meets a bound as a nonbasic one moves; none if that one meets its other bound first. */
  private leaving(column: i32): i32 {
    const direction = this.freedoms[column];
    const point = this.point;
    let length = this.upper[this.nonbasic[column]] - this.lower[this.nonbasic[column]];
    let blocking = NONE;
    for (let i = 0, rows = this.rows; i < rows; i++) {
      const rate = direction * this.tableau[i][column];
      const k = this.basic[i];
      const reached = point[k] + length * rate;
      const isBeyond =
        reached > this.upper[k] + FEASIBILITY_TOLERANCE || reached < this.lower[k] - FEASIBILITY_TOLERANCE;
      if (!isBeyond || !(Math.abs(rate) > MIN_PIVOT)) continue;
      length = Math.max(((rate > 0 ? this.upper[k] : this.lower[k]) - point[k]) / rate, 0);
      blocking = i;
    }
    this.stepLength = length;
    this.effort += this.n + 3 * this.rows;
    return blocking;
  }

  /** Moves a nonbasic variable to its other bound. */
  private flip(column: i32): void {
    const k = this.nonbasic[column];
    const step = this.freedoms[column] * this.stepLength;
    for (let i = 0; i < this.rows; i++) this.point[this.basic[i]] += step * this.tableau[i][column];
    this.hold(column, step > 0 ? this.upper[k] : this.lower[k]);
  }
}
