// A linear program in the units that the simplex method's tolerances are meant for: each column is measured from its
// point nearest to 0 in units of its width, and each row is divided by its largest entry. Fixed columns are left out.
import { clamped, greater, type Indices, lesser, type Vector } from '../arithmetic/pairs.core.ts';
import { NONE } from './dual-simplex.core.ts';
import type { LinearProgram } from './linear-program.core.ts';

/** A range that is wider than this many times its distance from 0, or than this, says little of the column's unit. */
const WIDEST_UNIT: f64 = 100;
/** Every column ends after so many units, so that no program is unbounded. The proofs know the true ends. */
const FAR: f64 = 1e7;
/** A column is as good as fixed if it is this narrow beside its value, or in itself. */
const FIXED_SHARE: f64 = 1e-13;
const FIXED_WIDTH: f64 = 1e-100;
/** A row's unit is at least this share of its terms, so that their rounding errors stay below the tolerance. */
const LEAST_ROW_UNIT: f64 = 1e-5;
/** A row with a larger term is left out. */
const LARGEST_TERM: f64 = 1e100;

/** Its constraints are numbered: first the bounds of its n columns, and then the rows. */
export class ScaledProgram {
  n: i32 = 0;
  rows: i32 = 0;
  readonly lower: Vector;
  readonly upper: Vector;
  readonly starts: Indices;
  readonly indices: Indices;
  readonly coefficients: Vector;
  /** For each of the program's columns: its number here or `NONE`, and x = origin + unit·z. */
  readonly places: Indices;
  readonly origins: Vector;
  readonly units: Vector;
  /** For each row: a·x = origin + unit·(its value here). */
  readonly rowOrigins: Vector;
  readonly rowUnits: Vector;

  constructor(readonly program: LinearProgram) {
    const columns = program.columns.n;
    const maxRows = program.sides.n;
    this.lower = new StaticArray<f64>(columns + maxRows);
    this.upper = new StaticArray<f64>(columns + maxRows);
    this.starts = new StaticArray<i32>(maxRows + 1);
    this.indices = new StaticArray<i32>(program.indices.length);
    this.coefficients = new StaticArray<f64>(program.indices.length);
    this.places = new StaticArray<i32>(columns);
    this.origins = new StaticArray<f64>(columns);
    this.units = new StaticArray<f64>(columns);
    this.rowOrigins = new StaticArray<f64>(maxRows);
    this.rowUnits = new StaticArray<f64>(maxRows);
  }

  get entries(): i32 {
    return this.starts[this.rows];
  }

  clear(): void {
    this.n = 0;
    this.rows = 0;
  }

  /** Takes the program's columns one by one, before any row. */
  takeColumn(column: i32, isNeeded: boolean): void {
    const lo = this.program.columns.lo(column);
    const hi = this.program.columns.hi(column);
    const origin = clamped(0, lo, hi);
    const size = greater(Math.abs(origin), 1);
    const isFixed = hi - lo <= FIXED_SHARE * Math.abs(origin) + FIXED_WIDTH;
    const unit = isFixed || hi - lo === Infinity ? size : lesser(hi - lo, WIDEST_UNIT * size);
    this.origins[column] = origin;
    this.units[column] = unit;
    this.places[column] = isFixed && !isNeeded ? NONE : this.n;
    if (isFixed && !isNeeded) return;
    this.lower[this.n] = isFixed ? 0 : greater((lo - origin) / unit, -FAR);
    this.upper[this.n] = isFixed ? 0 : lesser((hi - origin) / unit, FAR);
    this.n++;
  }

  /** Takes the program's next row. */
  takeRow(): void {
    const program = this.program;
    const row = this.rows++;
    const first = this.starts[row];
    let end = first;
    let origin: f64 = 0;
    let size: f64 = 0;
    let largest: f64 = FIXED_WIDTH;
    for (let e = program.starts[row], last = program.starts[row + 1]; e < last; e++) {
      const column = program.indices[e];
      const term = program.coefficients[e] * this.origins[column];
      origin += term;
      size += Math.abs(term);
      const coefficient = program.coefficients[e] * this.units[column];
      if (this.places[column] === NONE || coefficient === 0) continue;
      this.indices[end] = this.places[column];
      this.coefficients[end++] = coefficient;
      largest = greater(largest, Math.abs(coefficient));
    }
    const isUsable = size + largest < LARGEST_TERM;
    const unit = greater(largest, LEAST_ROW_UNIT * size);
    const inverse = 1 / unit;
    for (let e = first; e < end; e++) this.coefficients[e] *= inverse;
    this.starts[row + 1] = isUsable ? end : first;
    this.rowOrigins[row] = isUsable ? origin : 0;
    this.rowUnits[row] = isUsable ? unit : Infinity;
    this.takeSides(row);
  }

  takeSides(row: i32): void {
    const sides = this.program.sides;
    const unit = this.rowUnits[row];
    this.lower[this.n + row] = unit < Infinity ? (sides.lo(row) - this.rowOrigins[row]) / unit : -Infinity;
    this.upper[this.n + row] = unit < Infinity ? (sides.hi(row) - this.rowOrigins[row]) / unit : Infinity;
  }

  /** Writes a constraint's coefficients into a vector of n. */
  scatter(constraint: i32, vector: Vector): void {
    vector.fill(0, 0, this.n);
    const row = constraint - this.n;
    if (row < 0) vector[constraint] = 1;
    else for (let e = this.starts[row]; e < this.starts[row + 1]; e++) vector[this.indices[e]] = this.coefficients[e];
  }

  /** From the first n entries of a vector, fills in the values of the rows from `first` on. */
  multiply(vector: Vector, first: i32): void {
    const starts = this.starts;
    const indices = this.indices;
    const coefficients = this.coefficients;
    let e = starts[first];
    for (let row = first, rows = this.rows, n = this.n; row < rows; row++) {
      let sum: f64 = 0;
      for (const end = starts[row + 1]; e < end; e++) sum += coefficients[e] * vector[indices[e]];
      vector[n + row] = sum;
    }
  }
}
