// The linear relaxation of a constrained problem on a box, from the affine forms of its rows. The simplex method only
// proposes multipliers; each bound is then proved from them (Neumaier and Shcherbina 2004).
import { clamped, evenVector, greater, type Indices, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { LpStatus } from '../../numerics/programs/dual-simplex.core.ts';
import { PrimalSimplex } from '../../numerics/programs/primal-simplex.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { AffineForms } from '../relaxation/affine-forms.core.ts';
import { LinearCut } from '../relaxation/linear-cut.core.ts';

/** A side that some feasible vertex has come this near cannot be moved enough to be worth a linear program. */
const NEARLY_REACHED: f64 = 0.9;
const NO_END: i32 = -1;

export class Polytope {
  /** The relaxation's minimizer, as a point of the box. */
  readonly lowestPoint: Vector;
  /** The multipliers of the rows there. */
  readonly multipliers: Vector;
  /** The problem's row behind each row of the linear program. */
  private readonly sources: Indices;
  private readonly simplex: PrimalSimplex;
  private readonly cut: LinearCut;
  private readonly direction: Vector;
  /** For each end of each side, whether a linear program could still move it: 1 or 0. */
  private readonly openEnds: Box;
  private isFeasible: boolean = false;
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
    this.simplex = new PrimalSimplex(n, allowed.n);
    this.cut = new LinearCut(forms);
    this.direction = evenVector(n);
    this.openEnds = new Box(n);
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
    const status = simplex.minimize(objective.slopes);
    forms.meter.charge(simplex.takeEffort());
    this.isFeasible = status === LpStatus.optimal;
    if (status === LpStatus.infeasible && this.isRefuted()) return Infinity;
    for (let j = 0; j < forms.n; j++) this.lowestPoint[j] = forms.place(j, clamped(simplex.point[j], -1, 1));
    for (let row = 0; row < this.multipliers.length; row++) this.multipliers[row] = 0;
    for (let i = 0; i < simplex.rows; i++) this.multipliers[this.sources[i]] = simplex.multipliers[i];
    this.combineRows();
    this.cut.addForm(1, objective);
    return this.cut.narrow(box, cutoff) ? greater(objective.lo, this.cut.minimum()) : Infinity;
  }

  /** After `bound`: narrows each side of the box to the polytope, by up to 2n linear programs. False if it is empty. */
  narrowToHull(box: Box): boolean {
    const simplex = this.simplex;
    if (simplex.rows === 0 || !this.isFeasible) return true;
    for (let j = 0; j < box.n; j++)
      this.openEnds.setSide(j, f64x2.splat(f64(box.width(j) > 0 && this.forms.radii[j] > 0)));
    for (let j = this.aimAtNearestEnd(); j !== NO_END; j = this.aimAtNearestEnd()) {
      const isShort = simplex.descend(this.direction, -NEARLY_REACHED);
      this.direction[j] = 0;
      this.forms.meter.charge(simplex.takeEffort() + 4 * box.n);
      if (!isShort) continue;
      // The combination of the rows is at most 0 at each feasible point, and its slope is nearly that of variable j alone.
      this.combineRows();
      if (!this.cut.narrow(box, 0)) return false;
    }
    return true;
  }

  /**
   * Closes the ends that the present vertex has nearly reached, and the nearest other one, towards which it sets the
   * direction. That takes the fewest pivots. Returns that end's variable.
   */
  private aimAtNearestEnd(): i32 {
    const open = this.openEnds;
    const vertex = this.simplex.point;
    let nearest = NO_END;
    let progress: f64 = -2;
    let isUpper = false;
    for (let j = 0; j < open.n; j++) {
      if (vertex[j] < -NEARLY_REACHED) open.setLo(j, 0);
      if (vertex[j] > NEARLY_REACHED) open.setHi(j, 0);
      const towardsLower = open.lo(j) > 0 ? -vertex[j] : -Infinity;
      const towardsUpper = open.hi(j) > 0 ? vertex[j] : -Infinity;
      if (!(greater(towardsLower, towardsUpper) > progress)) continue;
      nearest = j;
      progress = greater(towardsLower, towardsUpper);
      isUpper = towardsUpper > towardsLower;
    }
    if (nearest === NO_END) return nearest;
    if (isUpper) open.setHi(nearest, 0);
    else open.setLo(nearest, 0);
    this.direction[nearest] = isUpper ? -1 : 1;
    return nearest;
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
