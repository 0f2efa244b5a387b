// A vertex of a sparse program, its reduced costs, and the steps along its edges of which both simplex methods are made.
import type { Indices, Vector } from '../arithmetic/pairs.core.ts';
import { Basis, Held } from './basis.core.ts';
import { NONE } from './dual-simplex.core.ts';
import type { LinearProgram } from './linear-program.core.ts';
import { ScaledProgram } from './scaled-program.core.ts';

/** Of one entry of a sparse vector, in units of one interval operation. */
const ENTRY_EFFORT: f64 = 0.6;

export class Vertex {
  readonly scaled: ScaledProgram;
  readonly basis: Basis;
  /** The last vertex, in the program's own columns. */
  readonly point: Vector;
  /** For each row, as `SafeBound` takes them. After `infeasible` they combine the rows into a contradiction. */
  readonly multipliers: Vector;
  /** The objective, as a row of scaled columns, and what a unit of it is worth. */
  private readonly costs: Vector;
  private costUnit: f64 = 1;
  /** After `infeasible`: the row that the others keep from its side, unless negative, and the way that it would have to move. */
  private conflict: i32 = NONE;
  private conflictWay: f64 = 0;
  /** For each constraint: its value, its rate of change along an edge, and its Devex weight (Harris 1973). */
  protected readonly values: Vector;
  protected readonly rates: Vector;
  protected readonly weights: Vector;
  /** For each coordinate: its reduced cost, and its share in the constraint that enters the basis. */
  protected readonly duals: Vector;
  protected readonly shares: Vector;
  /** The way in which each can move: 1, −1, or 0 for an equality. */
  protected readonly freedoms: Vector;
  protected entries: f64 = 0;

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

  /** Lowers a column's cost by a number of scaled units. `reprice` then gives the multipliers of the same basis. */
  tilt(column: i32, amount: f64): void {
    if (this.scaled.places[column] !== NONE) this.costs[this.scaled.places[column]] -= amount;
  }

  reprice(): void {
    this.price();
    this.readMultipliers();
  }

  /** No edge moves this constraint towards its side, so the vertex is optimal for that aim, and yet short of the side. */
  protected aimAtConflict(k: i32, way: f64): void {
    this.scaled.scatter(k, this.costs);
    for (let j = 0; j < this.scaled.n; j++) this.costs[j] *= -way;
    this.costUnit = 1;
    this.conflict = k - this.scaled.n;
    this.conflictWay = way;
  }

  protected takeRows(): void {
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

  protected sideOf(k: i32, held: Held): f64 {
    return held === Held.atLower ? this.scaled.lower[k] : this.scaled.upper[k];
  }

  /** Computes the reduced costs afresh. */
  protected price(): void {
    for (let j = 0; j < this.scaled.n; j++) this.duals[j] = this.costs[j];
    this.basis.inverse.express(this.duals, 0);
    this.entries += 2 * this.scaled.n + this.basis.inverse.entries;
  }

  /** Computes the vertex afresh. */
  protected place(): void {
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

  /** Holds a constraint at its other side. */
  protected turn(place: i32): void {
    const k = this.basis.constraints[place];
    this.basis.held[k] = -this.basis.held[k];
    this.freedoms[place] = -this.freedoms[place];
  }

  protected express(k: i32): void {
    this.scaled.scatter(k, this.shares);
    this.basis.inverse.express(this.shares, 0);
    this.entries += 6 * this.scaled.n + 0.5 * this.basis.inverse.entries;
  }

  /** The rates at which all constraints change as one coordinate rises. */
  protected findEdge(place: i32): void {
    this.rates.fill(0, 0, this.scaled.n);
    this.rates[place] = 1;
    this.spread(this.rates);
  }

  protected move(step: f64): void {
    const values = this.values;
    const rates = this.rates;
    const count = this.scaled.n + this.scaled.rows;
    for (let k = 0; k < count; k++) values[k] += step * rates[k];
    this.entries += 3 * count;
  }

  /** Returns whether it has inverted the basis afresh. The vertex must then be placed again. */
  protected exchange(place: i32, k: i32, side: Held): boolean {
    const duals = this.duals;
    const shares = this.shares;
    const factor = duals[place] / shares[place];
    for (let j = 0, n = this.scaled.n; j < n; j++) duals[j] -= factor * shares[j];
    duals[place] = factor;
    this.basis.exchange(place, k, side, shares);
    this.noteFreedom(place);
    if (!this.basis.isStale) return false;
    this.invert();
    this.price();
    return true;
  }

  protected readMultipliers(): void {
    const scaled = this.scaled;
    this.multipliers.fill(0, 0, scaled.rows);
    for (let place = 0; place < scaled.n; place++) {
      const row = this.basis.constraints[place] - scaled.n;
      if (row >= 0) this.multipliers[row] = (this.costUnit * this.duals[place]) / scaled.rowUnits[row];
    }
    if (this.conflict >= 0) this.multipliers[this.conflict] = this.conflictWay / scaled.rowUnits[this.conflict];
  }

  protected readPoint(): void {
    const scaled = this.scaled;
    for (let j = 0; j < this.point.length; j++) {
      const place = scaled.places[j];
      this.point[j] = scaled.origins[j] + (place === NONE ? 0 : scaled.units[j] * this.values[place]);
    }
    this.entries += 4 * this.point.length;
  }
}
