// The revised simplex method for a sparse program that gains rows between solves, and starts from a given basis. The
// dual method reaches a feasible vertex, under costs that are shifted to suit the basis; the primal one then takes the
// shifts back. It is approximate: the bounds that rest on it are proved afterwards.
import { greater, type Indices, lesser } from '../arithmetic/pairs.core.ts';
import { Held } from './basis.core.ts';
import { LpStatus, NONE } from './dual-simplex.core.ts';
import type { LinearProgram } from './linear-program.core.ts';
import { Vertex } from './vertex.core.ts';

/** All in the units of `ScaledProgram`. */
const PRIMAL_TOLERANCE: f64 = 1e-9;
const DUAL_TOLERANCE: f64 = 1e-10;
const MIN_PIVOT: f64 = 1e-9;
/** Reduced costs start at about this at least, each at another value, since ties make the dual method stall. */
const PERTURBATION: f64 = 1e-8;
const GOLDEN_RATIO: f64 = 0.6180339887498949;
/** A constraint with a wrong reduced cost goes to its other side, if that is no further than this. */
const LONGEST_FLIP: f64 = 1.001;
/** Further than any column can move. */
const LONGEST_STEP: f64 = 1e30;
/** After so many pivots a solve is `unfinished`, and the caller decides whether it is worth going on. */
const MAX_PIVOTS: i32 = 200;

export class SparseSimplex extends Vertex {
  /** The candidates of a ratio test. */
  private readonly near: Indices;

  constructor(program: LinearProgram) {
    super(program);
    this.near = new StaticArray<i32>(program.columns.n + program.sides.n);
  }

  /** Minimizes the objective, with the rows that the program has gained. It is `unfinished` once row 0 exceeds `limit`. */
  minimize(limit: f64): LpStatus {
    this.takeRows();
    this.price();
    this.shiftCosts();
    this.place();
    let status = this.runDual((limit - this.scaled.rowOrigins[0]) / this.scaled.rowUnits[0]);
    this.price();
    if (status === LpStatus.optimal) status = this.runPrimal();
    this.readMultipliers();
    this.readPoint();
    return status;
  }

  /** After an `optimal` solve and a new aim: lowers the objective from that vertex. */
  descend(): void {
    this.price();
    this.runPrimal();
    this.readMultipliers();
    this.readPoint();
  }

  private shiftCosts(): void {
    const scaled = this.scaled;
    for (let place = 0; place < scaled.n; place++) {
      const k = this.basis.constraints[place];
      const isWrong = this.duals[place] * this.freedoms[place] < -PERTURBATION;
      if (isWrong && k < scaled.n && scaled.upper[k] - scaled.lower[k] < LONGEST_FLIP) this.turn(place);
      const freedom = this.freedoms[place];
      const least = PERTURBATION * (1 + k * GOLDEN_RATIO - Math.floor(k * GOLDEN_RATIO));
      if (freedom !== 0) this.duals[place] = freedom * greater(freedom * this.duals[place], least);
    }
    this.entries += 4 * scaled.n;
  }

  private runDual(limit: f64): LpStatus {
    const scaled = this.scaled;
    for (let left = MAX_PIVOTS; left > 0; left--) {
      const k = this.mostViolated();
      if (k === NONE) return LpStatus.optimal;
      if (this.values[scaled.n] > limit) break;
      const side = this.values[k] < scaled.lower[k] ? Held.atLower : Held.atUpper;
      this.express(k);
      const place = this.cheapestRelease(f64(side));
      if (place === NONE) {
        this.aimAtConflict(k, f64(side));
        return LpStatus.infeasible;
      }
      this.findEdge(place);
      this.move((this.sideOf(k, side) - this.values[k]) / this.shares[place]);
      this.reweigh(k, place);
      if (!this.exchange(place, k, side)) continue;
      this.shiftCosts();
      this.place();
    }
    return LpStatus.unfinished;
  }

  private runPrimal(): LpStatus {
    for (let left = MAX_PIVOTS; left > 0; left--) {
      const place = this.steepest();
      if (place === NONE) return LpStatus.optimal;
      const way = this.freedoms[place];
      this.findEdge(place);
      const k = this.firstMet(way, this.basis.constraints[place]);
      if (k === NONE) break;
      const side = way * this.rates[k] > 0 ? Held.atUpper : Held.atLower;
      this.move((this.sideOf(k, side) - this.values[k]) / this.rates[k]);
      if (k === this.basis.constraints[place]) this.turn(place);
      else {
        this.express(k);
        if (!(Math.abs(this.shares[place]) > 0.5 * MIN_PIVOT)) break;
        if (this.exchange(place, k, side)) this.place();
      }
    }
    return LpStatus.unfinished;
  }

  private mostViolated(): i32 {
    const lower = this.scaled.lower;
    const upper = this.scaled.upper;
    const values = this.values;
    let worst = NONE;
    let worstScore: f64 = 0;
    for (let k = 0, count = this.scaled.n + this.scaled.rows; k < count; k++) {
      const excess = greater(lower[k] - values[k], values[k] - upper[k]);
      if (!(excess > PRIMAL_TOLERANCE && excess * excess > worstScore * this.weights[k])) continue;
      if (this.basis.held[k] !== Held.no) continue;
      worst = k;
      worstScore = (excess * excess) / this.weights[k];
    }
    return worst;
  }

  /** Harris's ratio test: the coordinate that moves the entering constraint that way at the least cost, or nearly. */
  private cheapestRelease(way: f64): i32 {
    const shares = this.shares;
    const freedoms = this.freedoms;
    const duals = this.duals;
    const n = this.scaled.n;
    const near = this.near;
    let count = 0;
    for (let j = 0; j < n; j++) {
      near[count] = j;
      count += i32(way * shares[j] * freedoms[j] > MIN_PIVOT);
    }
    let limit = Infinity;
    for (let next = 0; next < count; next++) {
      const j = near[next];
      limit = lesser(limit, (greater(duals[j] * freedoms[j], 0) + DUAL_TOLERANCE) / Math.abs(shares[j]));
    }
    let best = NONE;
    let bestRate: f64 = 0;
    for (let next = 0; next < count; next++) {
      const j = near[next];
      const rate = Math.abs(shares[j]);
      if (!(duals[j] * freedoms[j] <= limit * rate && rate > bestRate)) continue;
      best = j;
      bestRate = rate;
    }
    if (best !== NONE && duals[best] * freedoms[best] < 0) duals[best] = 0;
    return best;
  }

  /** The coordinate that lowers the objective fastest. */
  private steepest(): i32 {
    let best = NONE;
    let bestRate = -DUAL_TOLERANCE;
    for (let j = 0, n = this.scaled.n; j < n; j++) {
      const rate = this.duals[j] * this.freedoms[j];
      if (!(rate < bestRate)) continue;
      best = j;
      bestRate = rate;
    }
    return best;
  }

  /** The same test along an edge: the constraint that meets a side first, or nearly. It may be the released one. */
  private firstMet(way: f64, released: i32): i32 {
    const lower = this.scaled.lower;
    const upper = this.scaled.upper;
    const values = this.values;
    const rates = this.rates;
    const near = this.near;
    let count = 0;
    let limit = LONGEST_STEP;
    for (let k = 0, end = this.scaled.n + this.scaled.rows; k < end; k++) {
      const reached = values[k] + limit * way * rates[k];
      if (!(greater(lower[k] - reached, reached - upper[k]) >= 0) || !(Math.abs(rates[k]) > MIN_PIVOT)) continue;
      if (this.basis.held[k] !== Held.no && k !== released) continue;
      limit = lesser(limit, (this.roomOf(k, way) + PRIMAL_TOLERANCE) / Math.abs(rates[k]));
      near[count++] = k;
    }
    let best = NONE;
    let bestRate: f64 = 0;
    for (let next = 0; next < count; next++) {
      const rate = Math.abs(rates[near[next]]);
      if (!(rate > bestRate && this.roomOf(near[next], way) <= limit * rate)) continue;
      best = near[next];
      bestRate = rate;
    }
    this.entries += 2 * (this.scaled.n + this.scaled.rows);
    return best;
  }

  private roomOf(k: i32, way: f64): f64 {
    const value = this.values[k];
    return greater(way * this.rates[k] > 0 ? this.scaled.upper[k] - value : value - this.scaled.lower[k], 0);
  }

  private reweigh(entering: i32, place: i32): void {
    const weights = this.weights;
    const rates = this.rates;
    const unit = weights[entering] / (this.shares[place] * this.shares[place]);
    for (let k = 0, count = this.scaled.n + this.scaled.rows; k < count; k++)
      weights[k] = greater(weights[k], unit * rates[k] * rates[k]);
    weights[this.basis.constraints[place]] = greater(unit, 1);
  }
}
