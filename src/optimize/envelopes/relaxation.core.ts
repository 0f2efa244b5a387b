// The linear relaxation of a lifted problem on a box, by rounds of cuts (Tawarmalani and Sahinidis 2005). Its first columns
// are the variables, the next is the number 1, and the rest are terms. Row 0 is the objective.
import { clamped, greater, type Indices, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Held } from '../../numerics/programs/basis.core.ts';
import { LpStatus, NONE } from '../../numerics/programs/dual-simplex.core.ts';
import type { LinearProgram } from '../../numerics/programs/linear-program.core.ts';
import { SafeBound } from '../../numerics/programs/safe-bound.core.ts';
import { SparseSimplex } from '../../numerics/programs/sparse-simplex.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import { Cuts, type Separator } from './cuts.core.ts';
import type { Term } from './terms.core.ts';
import type { WarmStart } from './warm-starts.core.ts';

/** A round has stalled if it closes less than this share of the gap to the cut-off... */
const STALLED_SHARE: f64 = 0.02;
/** ...which counts as no more than this share of the bound. */
const WIDEST_GAP: f64 = 0.5;
/** While the gap is wide, shallow cuts only cost pivots. Beside the objective's unit, this share of it is the least depth, up to the next. */
const DEPTH_SHARE: f64 = 0.01;
const MAX_DEPTH: f64 = 0.003;
/** The costs of unbounded columns are tilted by this much, in the simplex method's units, and this often. */
const TILT: f64 = 1e-11;
const MAX_TILTS: i32 = 3;
/** In units of one interval operation: for a family of cuts in one pass over them, and for an entry in a proof. */
const SEPARATOR_EFFORT: f64 = 10;
const ENTRY_EFFORT: f64 = 1.5;

export class LiftedRelaxation {
  readonly simplex: SparseSimplex;
  readonly proof: SafeBound;
  readonly terms: Term[] = [];
  /** The rows that hold on every box. The cuts follow them. */
  readonly fixedRows: i32;
  /** Whether the last `bound` has ended at a vertex of the polytope. */
  isFeasible: boolean = false;
  private readonly separators: Separator[] = [];
  readonly cuts: Cuts;
  private readonly guess: Indices;

  /** `program` has its fixed rows, and room for cuts. */
  constructor(
    readonly n: i32,
    readonly program: LinearProgram,
    readonly meter: Meter,
  ) {
    const simplex = new SparseSimplex(program);
    this.simplex = simplex;
    this.proof = new SafeBound(program);
    this.fixedRows = program.rows;
    this.cuts = new Cuts(program, simplex.point, simplex.scaled.units);
    this.guess = new StaticArray<i32>(program.columns.n + program.sides.n);
  }

  /** The minimizer, in all columns. */
  get point(): Vector {
    return this.simplex.point;
  }

  /** In the order of their columns. */
  addTerm(term: Term): void {
    this.terms.push(term);
    this.addSeparator(term);
  }

  addSeparator(separator: Separator): void {
    separator.id = this.separators.length;
    this.separators.push(separator);
  }

  /**
   * Relaxes the problem on the box, from the kernel's slots, and narrows the box by the reduced costs. Returns a lower
   * bound of the objective on what is left; +∞ if nothing is. The cuts end when so many rounds in a row have stalled.
   */
  bound(box: Box, cutoff: f64, start: WarmStart, patience: i32, maxRounds: i32): f64 {
    const simplex = this.simplex;
    this.isFeasible = false;
    if (!this.enclose(box)) return Infinity;
    this.restore(start);
    let limit = cutoff;
    let best = -Infinity;
    for (let round = 0, stalled = 0; ; round++) {
      const status = simplex.minimize(limit);
      this.meter.charge(simplex.takeEffort());
      this.isFeasible = status === LpStatus.optimal;
      if (status === LpStatus.infeasible) {
        if (this.prove(0, NONE) > 0) return Infinity;
        simplex.aimAtRow(OBJECTIVE_ROW);
        simplex.reprice();
        break;
      }
      const value = this.program.activity(OBJECTIVE_ROW, simplex.point);
      if (value > limit) {
        if (this.prove(1, NONE) > cutoff) return Infinity;
        limit = Infinity;
        if (!this.isFeasible) continue;
      }
      const gap = lesser(Math.abs(cutoff - value), WIDEST_GAP * (1 + Math.abs(value)));
      if (round >= maxRounds) break;
      if (!this.isFeasible) continue;
      stalled = value - best > STALLED_SHARE * gap ? 0 : stalled + 1;
      best = greater(best, value);
      this.cuts.depth = lesser((DEPTH_SHARE * gap) / simplex.scaled.rowUnits[OBJECTIVE_ROW], MAX_DEPTH);
      if (stalled >= patience || !this.separate()) break;
    }
    const bound = this.prove(1, NONE);
    return this.proof.narrow(box, cutoff) ? bound : Infinity;
  }

  /** After `bound`. */
  save(start: WarmStart): void {
    const simplex = this.simplex;
    const columns = this.program.columns.n;
    for (let j = 0; j < columns; j++) start.held[j] = simplex.heldColumn(j);
    for (let row = 0; row < this.fixedRows; row++) start.held[columns + row] = simplex.heldRow(row);
    start.cuts = 0;
    for (let row = this.fixedRows; row < this.program.rows; row++) {
      if (simplex.heldRow(row) === Held.no) continue;
      start.owners[start.cuts] = this.cuts.owners[row];
      start.kinds[start.cuts] = this.cuts.kinds[row];
      start.points[start.cuts++] = this.cuts.points[row];
    }
  }

  /** The minimizer's variables, as a point of the box. */
  readPoint(box: Box, point: Vector): void {
    for (let j = 0; j < this.n; j++) point[j] = clamped(this.point[j], box.lo(j), box.hi(j));
  }

  /** Adds the cuts that the present vertex breaks. False if there is none. */
  separate(): boolean {
    const rows = this.program.rows;
    this.cuts.isSelective = true;
    for (let k = 0; k < this.separators.length; k++) this.separators[k].separate(this.cuts, this.point);
    this.meter.charge(SEPARATOR_EFFORT * (this.separators.length + 2 * (this.program.rows - rows)));
    return this.program.rows > rows;
  }

  /** Proves what the multipliers can of so many times the objective. */
  private combine(weight: f64): f64 {
    const program = this.program;
    this.meter.charge(ENTRY_EFFORT * (program.starts[program.rows] + 4 * program.columns.n));
    return this.proof.combine(weight, this.simplex.multipliers);
  }

  private enclose(box: Box): boolean {
    const ranges = this.program.columns;
    for (let j = 0; j < this.n; j++) ranges.setSide(j, box.side(j));
    ranges.set(this.n, 1, 1);
    this.meter.charge(SEPARATOR_EFFORT * ranges.n);
    for (let k = 0; k < this.terms.length; k++) if (!this.terms[k].enclose(ranges)) return false;
    return true;
  }

  private restore(start: WarmStart): void {
    const program = this.program;
    program.truncate(this.fixedRows);
    program.sides.setHi(OBJECTIVE_ROW, Infinity);
    this.cuts.isSelective = false;
    for (let k = 0; k < start.cuts; k++)
      this.separators[start.owners[k]].write(this.cuts, start.kinds[k], start.points[k]);
    for (let k = 0; k < start.held.length; k++) this.guess[k] = start.held[k];
    this.guess.fill(Held.atLower, start.held.length, program.columns.n + program.rows);
    this.meter.charge(2 * SEPARATOR_EFFORT * start.cuts);
    this.simplex.start(this.guess);
    this.simplex.aimAtRow(OBJECTIVE_ROW);
  }

  /**
   * A column in the basis has a reduced cost of 0 only up to rounding, which proves nothing if the column is unbounded.
   * Multipliers for a slightly lower cost leave it a reduced cost that points to its finite end.
   */
  prove(weight: f64, sought: i32): f64 {
    const ranges = this.program.columns;
    let bound = this.combine(weight);
    for (let tilts = 0; bound === -Infinity && tilts < MAX_TILTS; tilts++) {
      let isTilted = false;
      for (let j = 0; j < ranges.n; j++) {
        if (j === sought || !this.proof.isUnboundedAlong(j)) continue;
        this.simplex.tilt(j, ranges.hi(j) === Infinity ? TILT : -TILT);
        isTilted = true;
      }
      if (!isTilted) break;
      this.simplex.reprice();
      bound = this.combine(weight);
    }
    return bound;
  }
}
