// The linear relaxation of a constrained problem on a box, from the affine forms of its rows. The simplex method only
// proposes multipliers; each bound is then proved from them (Neumaier and Shcherbina 2004).
import { clamped, evenVector, greater, type Indices, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { DualSimplex, LpStatus } from '../../numerics/programs/dual-simplex.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { AffineForms } from '../relaxation/affine-forms.core.ts';
import { LinearCut } from '../relaxation/linear-cut.core.ts';

/** A side that some feasible vertex has come this near cannot be moved enough to be worth a linear program. */
const NEARLY_REACHED: f64 = 0.9;

export class Polytope {
  /** The relaxation's minimizer, as a point of the box. */
  readonly lowestPoint: Vector;
  /** The multipliers of the rows there. */
  readonly multipliers: Vector;
  /** The problem's row behind each row of the linear program. */
  private readonly sources: Indices;
  private readonly simplex: DualSimplex;
  private readonly cut: LinearCut;
  private readonly direction: Vector;
  /** For each variable, whether a linear program could still move its lower end, and its upper. */
  private readonly isLowerOpen: StaticArray<boolean>;
  private readonly isUpperOpen: StaticArray<boolean>;
  private cutoff: f64 = Infinity;

  /** The roots of the forms are the rows, and `allowed` says where the value of each may lie. */
  constructor(
    readonly forms: AffineForms,
    private readonly allowed: Box,
  ) {
    const n = forms.n;
    this.lowestPoint = new StaticArray<f64>(n);
    this.multipliers = new StaticArray<f64>(allowed.n);
    this.sources = new StaticArray<i32>(allowed.n);
    this.simplex = new DualSimplex(n, allowed.n);
    this.cut = new LinearCut(forms);
    this.direction = evenVector(n);
    this.isLowerOpen = new StaticArray<boolean>(n);
    this.isUpperOpen = new StaticArray<boolean>(n);
  }

  /**
   * Relaxes the problem on the box, from the kernel's slots, and narrows the box by the reduced costs. Returns a lower
   * bound of the objective on what is left; +∞ if nothing is.
   */
  bound(box: Box, cutoff: f64): f64 {
    const forms = this.forms;
    const simplex = this.simplex;
    const objective = forms.roots[OBJECTIVE_ROW];
    this.cutoff = cutoff;
    if (!forms.compute(box)) return Infinity;
    this.build();
    if (this.minimize(objective.slopes) === LpStatus.infeasible && this.isRefuted()) return Infinity;
    for (let j = 0; j < forms.n; j++) this.lowestPoint[j] = forms.place(j, clamped(simplex.point[j], -1, 1));
    for (let row = 0; row < this.multipliers.length; row++) this.multipliers[row] = 0;
    for (let i = 0; i < simplex.rows; i++) this.multipliers[this.sources[i]] = simplex.multipliers[i];
    this.combineRows();
    this.cut.addForm(1, objective);
    return this.cut.narrow(box, cutoff) ? greater(objective.lo, this.cut.minimum()) : Infinity;
  }

  /** After `bound`: narrows each side of the box to the polytope, by up to 2n linear programs. False if it is empty. */
  narrowToHull(box: Box): boolean {
    if (this.simplex.rows === 0) return true;
    for (let j = 0; j < box.n; j++) {
      this.isLowerOpen[j] = true;
      this.isUpperOpen[j] = true;
    }
    for (let j = 0; j < box.n; j++) {
      for (let sign: f64 = 1; sign >= -1; sign -= 2) {
        const isOpen = sign > 0 ? this.isLowerOpen[j] : this.isUpperOpen[j];
        if (!isOpen || !(box.width(j) > 0) || this.forms.radii[j] === 0) continue;
        this.direction[j] = sign;
        const status = this.minimize(this.direction);
        this.direction[j] = 0;
        if (status === LpStatus.infeasible) return !this.isRefuted();
        // The combination of the rows is at most 0 at each feasible point, and its slope is nearly that of variable j alone.
        this.combineRows();
        if (!this.cut.narrow(box, 0)) return false;
        this.closeReachedSides();
      }
    }
    return true;
  }

  private closeReachedSides(): void {
    const vertex = this.simplex.point;
    for (let j = 0; j < this.forms.n; j++) {
      if (vertex[j] < -NEARLY_REACHED) this.isLowerOpen[j] = false;
      if (vertex[j] > NEARLY_REACHED) this.isUpperOpen[j] = false;
    }
  }

  private minimize(costs: Vector): LpStatus {
    const status = this.simplex.minimize(costs);
    this.forms.meter.charge(this.simplex.takeEffort());
    return status;
  }

  private build(): void {
    const simplex = this.simplex;
    simplex.clear();
    for (let j = 0; j < this.forms.n; j++) {
      simplex.lower[j] = -1;
      simplex.upper[j] = 1;
    }
    for (let row = 0; row < this.allowed.n; row++) {
      const form = this.forms.roots[row];
      this.sources[simplex.rows] = row;
      simplex.addRow(
        form.slopes,
        this.allowed.lo(row) - form.centre - form.error,
        this.upperOf(row) - form.centre + form.error,
      );
    }
  }

  private upperOf(row: i32): f64 {
    return row === OBJECTIVE_ROW ? this.cutoff : this.allowed.hi(row);
  }

  /** Makes the cut Σ yᵢ·(boundᵢ − rowᵢ), which is at most 0 at every feasible point below the cut-off, whatever the yᵢ are. */
  private combineRows(): void {
    const simplex = this.simplex;
    this.cut.clear();
    for (let i = 0; i < simplex.rows; i++) {
      const y = simplex.multipliers[i];
      if (y === 0) continue;
      const row = this.sources[i];
      const bound = y > 0 ? this.allowed.lo(row) : this.upperOf(row);
      if (!Number.isFinite(bound)) continue;
      this.cut.addForm(-y, this.forms.roots[row]);
      this.cut.addNumber(y * bound, Math.abs(y * bound));
    }
    this.forms.meter.charge(4 * (simplex.rows + this.forms.n));
  }

  /** After the simplex method has found the rows to contradict each other: whether that is proved. */
  private isRefuted(): boolean {
    this.combineRows();
    return this.cut.minimum() > 0;
  }
}
