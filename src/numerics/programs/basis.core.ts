// The n constraints that hold a vertex, and the inverse of their matrix. Rows that are not among them do not enter it, so
// a cut is added at no cost. Inversion first peels off the triangular parts, which are most of a sparse basis.
import { greater, type Indices, type Vector } from '../arithmetic/pairs.core.ts';
import { NONE } from './dual-simplex.core.ts';
import { EtaFile } from './eta-file.core.ts';
import type { ScaledProgram } from './scaled-program.core.ts';

/** After so many exchanges a fresh inverse is shorter, and more accurate. */
const MAX_EXCHANGES: i32 = 48;
/** A row with no larger pivot depends on the others, and leaves the basis. */
const SINGULAR: f64 = 1e-9;
/** A pivot may be this share of the largest, if that keeps the inverse sparse. */
const PIVOT_SHARE: f64 = 0.1;

/** The side at which a constraint is held. Its sign is the way in which the constraint's value can move. */
export enum Held {
  atUpper = -1,
  no = 0,
  atLower = 1,
}

export class Basis {
  /** For each constraint. */
  readonly held: Indices;
  /** The constraint behind each coordinate. */
  readonly constraints: Indices;
  readonly inverse: EtaFile;
  /** The entries that the last inversion went through. */
  work: f64 = 0;
  private exchanges: i32 = 0;
  /** For each column and each row that awaits its pivot: how many of the other kind it meets. Otherwise `NONE`. */
  private readonly counts: Indices;
  /** The waiting rows of each waiting column, as linked lists of entries. */
  private readonly firstEntries: Indices;
  private readonly nextEntries: Indices;
  private readonly rowsOfEntries: Indices;
  private readonly singletons: Indices;
  private singletonCount: i32 = 0;
  /** Rows that are pivoted last, as pairs of a row and its column. */
  private readonly postponed: Indices;
  private readonly bump: Indices;
  private readonly scratch: Vector;

  constructor(private readonly scaled: ScaledProgram) {
    const columns = scaled.places.length;
    const constraints = scaled.lower.length;
    this.held = new StaticArray<i32>(constraints);
    this.constraints = new StaticArray<i32>(columns);
    this.inverse = new EtaFile(columns + MAX_EXCHANGES + 1);
    this.counts = new StaticArray<i32>(constraints);
    this.firstEntries = new StaticArray<i32>(columns);
    this.nextEntries = new StaticArray<i32>(scaled.indices.length);
    this.rowsOfEntries = new StaticArray<i32>(scaled.indices.length);
    this.singletons = new StaticArray<i32>(constraints);
    this.postponed = new StaticArray<i32>(2 * columns);
    this.bump = new StaticArray<i32>(constraints);
    this.scratch = new StaticArray<f64>(columns);
  }

  get isStale(): boolean {
    return this.exchanges >= MAX_EXCHANGES;
  }

  /** `combination` is the new constraint in the present coordinates. */
  exchange(place: i32, constraint: i32, side: Held, combination: Vector): void {
    this.held[this.constraints[place]] = Held.no;
    this.held[constraint] = side;
    this.constraints[place] = constraint;
    this.inverse.append(place, combination, this.scaled.n);
    this.exchanges++;
  }

  /** Makes a basis of whatever `held` says: rows that are too many are released, and columns that are left are held. */
  invert(): void {
    const scaled = this.scaled;
    const n = scaled.n;
    this.exchanges = 0;
    this.inverse.length = 0;
    this.link();
    const postponed = this.peel();
    this.pivotBump();
    for (let k = postponed - 2; k >= 0; k -= 2) this.pivotAsItIs(this.postponed[k], this.postponed[k + 1]);
    for (let j = 0; j < n; j++) {
      if (this.constraints[j] === j && this.held[j] === Held.no)
        this.held[j] = -scaled.lower[j] <= scaled.upper[j] ? Held.atLower : Held.atUpper;
    }
    this.work += 4 * (n + scaled.rows + this.inverse.entries);
  }

  private link(): void {
    const scaled = this.scaled;
    const n = scaled.n;
    const counts = this.counts;
    this.work = 0;
    for (let j = 0; j < n; j++) {
      this.constraints[j] = j;
      this.firstEntries[j] = NONE;
      counts[j] = this.held[j] === Held.no ? 0 : NONE;
    }
    for (let row = 0; row < scaled.rows; row++) {
      counts[n + row] = this.held[n + row] === Held.no ? NONE : 0;
      if (this.held[n + row] === Held.no) continue;
      for (let e = scaled.starts[row]; e < scaled.starts[row + 1]; e++) {
        const j = scaled.indices[e];
        if (counts[j] === NONE) continue;
        counts[j]++;
        counts[n + row]++;
        this.rowsOfEntries[e] = row;
        this.nextEntries[e] = this.firstEntries[j];
        this.firstEntries[j] = e;
      }
    }
    this.singletonCount = 0;
    for (let k = 0; k < n + scaled.rows; k++) if (counts[k] === 1) this.singletons[this.singletonCount++] = k;
  }

  /**
   * A column that only one row holds is pivoted first, and a row that holds only one column last. Neither causes fill.
   * Returns the length of `postponed`.
   */
  private peel(): i32 {
    const scaled = this.scaled;
    const n = scaled.n;
    let postponed = 0;
    for (let next = 0; next < this.singletonCount; next++) {
      const k = this.singletons[next];
      if (this.counts[k] !== 1) continue;
      let e = k < n ? this.firstEntries[k] : scaled.starts[k - n];
      if (k < n) while (this.counts[n + this.rowsOfEntries[e]] === NONE) e = this.nextEntries[e];
      else while (this.counts[scaled.indices[e]] === NONE) e++;
      if (!(Math.abs(scaled.coefficients[e]) > SINGULAR)) continue;
      const row = this.rowsOfEntries[e];
      const column = scaled.indices[e];
      this.strike(row, column);
      if (k < n) this.pivotAsItIs(row, column);
      else {
        this.postponed[postponed++] = row;
        this.postponed[postponed++] = column;
      }
    }
    return postponed;
  }

  private strike(row: i32, column: i32): void {
    const scaled = this.scaled;
    this.counts[scaled.n + row] = NONE;
    this.counts[column] = NONE;
    for (let e = scaled.starts[row]; e < scaled.starts[row + 1]; e++) this.countDown(scaled.indices[e]);
    for (let e = this.firstEntries[column]; e !== NONE; e = this.nextEntries[e])
      this.countDown(scaled.n + this.rowsOfEntries[e]);
  }

  private countDown(k: i32): void {
    if (this.counts[k] > 0 && --this.counts[k] === 1) this.singletons[this.singletonCount++] = k;
  }

  /** For a row that holds no column which has been pivoted. */
  private pivotAsItIs(row: i32, column: i32): void {
    const scaled = this.scaled;
    this.inverse.appendSparse(column, scaled.indices, scaled.coefficients, scaled.starts[row], scaled.starts[row + 1]);
    this.constraints[column] = scaled.n + row;
  }

  /** The rows that peeling has left, shortest first. */
  private pivotBump(): void {
    const scaled = this.scaled;
    const n = scaled.n;
    const counts = this.counts;
    const bump = this.bump;
    let size = 0;
    for (let k = n; k < n + scaled.rows; k++) {
      if (counts[k] === NONE) continue;
      let at = size++;
      for (; at > 0 && counts[bump[at - 1]] > counts[k]; at--) bump[at] = bump[at - 1];
      bump[at] = k;
    }
    const first = this.inverse.length;
    const entriesBefore = this.inverse.entries;
    for (let next = 0; next < size; next++) {
      const k = bump[next];
      scaled.scatter(k, this.scratch);
      this.inverse.express(this.scratch, first);
      const column = this.sparsePivot();
      if (column === NONE) this.held[k] = Held.no;
      else {
        this.inverse.append(column, this.scratch, n);
        this.constraints[column] = k;
        counts[column] = NONE;
      }
      for (let e = scaled.starts[k - n]; e < scaled.starts[k - n + 1]; e++)
        if (counts[scaled.indices[e]] > 0) counts[scaled.indices[e]]--;
    }
    this.work += f64(size) * (3 * n + 0.1 * (this.inverse.entries - entriesBefore));
  }

  /** Of the waiting columns with a large enough entry in `scratch`, the one in the fewest waiting rows. */
  private sparsePivot(): i32 {
    const counts = this.counts;
    const entries = this.scratch;
    const n = this.scaled.n;
    let largest: f64 = 0;
    for (let j = 0; j < n; j++) largest = greater(largest, counts[j] === NONE ? 0 : Math.abs(entries[j]));
    const least = greater(PIVOT_SHARE * largest, SINGULAR);
    let best = NONE;
    for (let j = 0; j < n; j++) {
      if (Math.abs(entries[j]) > least && counts[j] !== NONE && (best === NONE || counts[j] < counts[best])) best = j;
    }
    return best;
  }
}
