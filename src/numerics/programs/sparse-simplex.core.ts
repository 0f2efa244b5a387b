// The revised simplex method for a sparse program that gains rows between solves, and starts from a given basis. The
// dual method reaches a feasible vertex, under costs that are shifted to suit the basis; the primal one then takes the
// shifts back. It is approximate: the bounds that rest on it are proved afterwards.
import { greater, type Indices, lesser, type Vector } from '../arithmetic/pairs.core.ts';
import { Basis, Held } from './basis.core.ts';
import { LpStatus, NONE } from './dual-simplex.core.ts';
import type { LinearProgram } from './linear-program.core.ts';
import { ScaledProgram } from './scaled-program.core.ts';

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
/** Of one entry of a sparse vector, in units of one interval operation. */
const ENTRY_EFFORT: f64 = 0.6;

export class SparseSimplex {
  readonly scaled: ScaledProgram;
  readonly basis: Basis;
  /** The last vertex, in the program's own columns. */
  readonly point: Vector;
  /** For each row, as `SafeBound` takes them. After `infeasible` they combine the rows into a contradiction. */
  readonly multipliers: Vector;
  pivots: f64 = 0;
  /** The objective, as a row of scaled columns, and what a unit of it is worth. */
  private readonly costs: Vector;
  private costUnit: f64 = 1;
  /** After `infeasible`: the row that the others keep from its side, unless negative, and the way that it would have to move. */
  private conflict: i32 = NONE;
  private conflictWay: f64 = 0;
  /** For each constraint: its value, its rate of change along an edge, and its Devex weight (Harris 1973). */
  private readonly values: Vector;
  private readonly rates: Vector;
  private readonly weights: Vector;
  /** For each coordinate: its reduced cost, and its share in the constraint that enters the basis. */
  private readonly duals: Vector;
  private readonly shares: Vector;
  /** The way in which each can move: 1, −1, or 0 for an equality. */
  private readonly freedoms: Vector;
  /** The candidates of a ratio test. */
  private readonly near: Indices;
  private entries: f64 = 0;

  constructor(readonly program: LinearProgram) {
    const columns = program.columns.n;
    const scaled = new ScaledProgram(program);
    this.scaled = scaled;
    this.basis = new Basis(scaled);
    this.point = new StaticArray<f64>(columns);
    this.multipliers = new StaticArray<f64>(program.sides.n);
    this.costs = new StaticArray<f64>(columns);
    this.values = new StaticArray<f64>(scaled.lower.length);
    this.rates = new StaticArray<f64>(scaled.lower.length);
    this.weights = new StaticArray<f64>(scaled.lower.length);
    this.near = new StaticArray<i32>(scaled.lower.length);
    this.duals = new StaticArray<f64>(columns);
    this.shares = new StaticArray<f64>(columns);
    this.freedoms = new StaticArray<f64>(columns);
  }

  /** The work since this was last asked, in units of one interval operation. */
  takeEffort(): f64 {
    const effort = ENTRY_EFFORT * this.entries;
    this.entries = 0;
    return effort;
  }

  /** Takes the program afresh. `guess` has a `Held` for each of its columns, and then for each row. It need be no basis. */
  start(guess: Indices): void {
    const scaled = this.scaled;
    const columns = this.program.columns.n;
    const held = this.basis.held;
    scaled.clear();
    for (let j = 0; j < columns; j++) {
      // A column that has been fixed leaves the basis by a pivot, which keeps the reduced costs right.
      scaled.takeColumn(j, guess[j] === Held.no);
      if (scaled.places[j] !== NONE) held[scaled.places[j]] = guess[j];
    }
    this.takeRows();
    for (let row = 0; row < scaled.rows; row++) {
      const k = scaled.n + row;
      const side = guess[columns + row];
      if (Number.isFinite(side === Held.atLower ? scaled.lower[k] : scaled.upper[k])) held[k] = side;
    }
    this.weights.fill(1, 0, scaled.n);
    this.entries += 8 * columns;
    this.invert();
  }

  heldColumn(column: i32): Held {
    const place = this.scaled.places[column];
    return place === NONE ? Held.atLower : this.basis.held[place];
  }

  heldRow(row: i32): Held {
    return row < this.scaled.rows ? this.basis.held[this.scaled.n + row] : Held.no;
  }

  aimAtRow(row: i32): void {
    this.scaled.scatter(this.scaled.n + row, this.costs);
    this.costUnit = this.scaled.rowUnits[row];
    this.conflict = NONE;
  }

  /** For a column that is not fixed. */
  aimAtColumn(column: i32, sign: f64): void {
    this.costs.fill(0);
    this.costs[this.scaled.places[column]] = sign;
    this.costUnit = this.scaled.units[column];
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

  /** Lowers a column's cost by a number of scaled units. `reprice` then gives the multipliers of the same basis. */
  tilt(column: i32, amount: f64): void {
    if (this.scaled.places[column] !== NONE) this.costs[this.scaled.places[column]] -= amount;
  }

  reprice(): void {
    this.price();
    this.readMultipliers();
  }

  /** No edge moves this constraint towards its side, so the vertex is optimal for that aim, and yet short of the side. */
  private aimAtConflict(k: i32, way: f64): void {
    this.scaled.scatter(k, this.costs);
    for (let j = 0; j < this.scaled.n; j++) this.costs[j] *= -way;
    this.costUnit = 1;
    this.conflict = k - this.scaled.n;
    this.conflictWay = way;
  }

  private takeRows(): void {
    const scaled = this.scaled;
    const entries = scaled.entries;
    while (scaled.rows < this.program.rows) {
      this.basis.held[scaled.n + scaled.rows] = Held.no;
      this.weights[scaled.n + scaled.rows] = 1;
      scaled.takeRow();
    }
    this.entries += 6 * (scaled.entries - entries);
  }

  private invert(): void {
    this.basis.invert();
    for (let place = 0; place < this.scaled.n; place++) this.noteFreedom(place);
    this.entries += this.basis.work;
  }

  private noteFreedom(place: i32): void {
    const k = this.basis.constraints[place];
    this.freedoms[place] = this.scaled.lower[k] < this.scaled.upper[k] ? f64(this.basis.held[k]) : 0;
  }

  private sideOf(k: i32, held: Held): f64 {
    return held === Held.atLower ? this.scaled.lower[k] : this.scaled.upper[k];
  }

  /** Computes the reduced costs afresh. */
  private price(): void {
    for (let j = 0; j < this.scaled.n; j++) this.duals[j] = this.costs[j];
    this.basis.inverse.express(this.duals, 0);
    this.entries += 2 * this.scaled.n + this.basis.inverse.entries;
  }

  /** Computes the vertex afresh. */
  private place(): void {
    const basis = this.basis;
    for (let j = 0; j < this.scaled.n; j++)
      this.values[j] = this.sideOf(basis.constraints[j], basis.held[basis.constraints[j]]);
    this.spread(this.values);
  }

  /** From coordinates to the values of all constraints. */
  private spread(vector: Vector): void {
    const scaled = this.scaled;
    this.basis.inverse.locate(vector);
    scaled.multiply(vector, 0);
    this.entries += 3 * (scaled.rows + this.basis.inverse.length) + scaled.entries + this.basis.inverse.entries;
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

  /** Holds a constraint at its other side. */
  private turn(place: i32): void {
    const k = this.basis.constraints[place];
    this.basis.held[k] = -this.basis.held[k];
    this.freedoms[place] = -this.freedoms[place];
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

  private express(k: i32): void {
    this.scaled.scatter(k, this.shares);
    this.basis.inverse.express(this.shares, 0);
    this.entries += 6 * this.scaled.n + 0.5 * this.basis.inverse.entries;
  }

  /** The rates at which all constraints change as one coordinate rises. */
  private findEdge(place: i32): void {
    this.rates.fill(0, 0, this.scaled.n);
    this.rates[place] = 1;
    this.spread(this.rates);
  }

  private move(step: f64): void {
    const values = this.values;
    const rates = this.rates;
    const count = this.scaled.n + this.scaled.rows;
    for (let k = 0; k < count; k++) values[k] += step * rates[k];
    this.entries += 3 * count;
  }

  private reweigh(entering: i32, place: i32): void {
    const weights = this.weights;
    const rates = this.rates;
    const unit = weights[entering] / (this.shares[place] * this.shares[place]);
    for (let k = 0, count = this.scaled.n + this.scaled.rows; k < count; k++)
      weights[k] = greater(weights[k], unit * rates[k] * rates[k]);
    weights[this.basis.constraints[place]] = greater(unit, 1);
  }

  /** Returns whether it has inverted the basis afresh. The vertex must then be placed again. */
  private exchange(place: i32, k: i32, side: Held): boolean {
    const duals = this.duals;
    const shares = this.shares;
    const factor = duals[place] / shares[place];
    for (let j = 0, n = this.scaled.n; j < n; j++) duals[j] -= factor * shares[j];
    duals[place] = factor;
    this.basis.exchange(place, k, side, shares);
    this.noteFreedom(place);
    this.pivots++;
    if (!this.basis.isStale) return false;
    this.invert();
    this.price();
    return true;
  }

  private readMultipliers(): void {
    const scaled = this.scaled;
    this.multipliers.fill(0, 0, scaled.rows);
    for (let place = 0; place < scaled.n; place++) {
      const row = this.basis.constraints[place] - scaled.n;
      if (row >= 0) this.multipliers[row] = (this.costUnit * this.duals[place]) / scaled.rowUnits[row];
    }
    if (this.conflict >= 0) this.multipliers[this.conflict] = this.conflictWay / scaled.rowUnits[this.conflict];
  }

  private readPoint(): void {
    const scaled = this.scaled;
    for (let j = 0; j < this.point.length; j++) {
      const place = scaled.places[j];
      this.point[j] = scaled.origins[j] + (place === NONE ? 0 : scaled.units[j] * this.values[place]);
    }
    this.entries += 4 * this.point.length;
  }
}
