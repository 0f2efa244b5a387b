// The linear relaxation of a constrained problem on a box, from the affine forms of its rows. The simplex method only
// proposes multipliers; each bound is then proved from them (Neumaier and Shcherbina 2004).
import type { Bounds } from '../../interval/bounds.ts';
import { DualSimplex, type Verdict } from '../../numerics/programs/dual-simplex.ts';
import { AffineForms } from '../relaxation/affine-forms.ts';
import { CENTRE, ERROR, LO, SLOPES } from '../relaxation/form-layout.ts';
import { LinearCut } from '../relaxation/linear-cut.ts';
import type { Constraints } from './constraints.ts';

/** A side that some feasible vertex has come this near cannot be moved enough to be worth a linear program. */
const NEARLY_REACHED = 0.9;

export class Polytope {
  readonly forms: AffineForms;
  /** The relaxation's minimizer, as a point of the box. */
  readonly lowestPoint: Float64Array;
  /** The multipliers of the rows there. */
  readonly multipliers: Float64Array;
  private readonly allowed: readonly Bounds[];
  private readonly formOfRow: Int32Array;
  /** The problem's row behind each row of the linear program. */
  private readonly sources: Int32Array;
  private readonly simplex: DualSimplex;
  private readonly cut: LinearCut;
  private readonly direction: Float64Array;
  private readonly isOpen: Uint8Array;
  private cutoff: number = Infinity;
  private spent = 0.0;

  constructor({ kernel, rows, allowed }: Constraints, n: number) {
    this.forms = new AffineForms(kernel.slots, rows, n);
    this.allowed = allowed;
    this.formOfRow = Int32Array.from(rows, (node) => this.forms.formOf(node));
    this.sources = new Int32Array(rows.length);
    this.simplex = new DualSimplex(n, rows.length);
    this.cut = new LinearCut(this.forms);
    this.lowestPoint = new Float64Array(n);
    this.multipliers = new Float64Array(rows.length);
    this.direction = new Float64Array(n);
    this.isOpen = new Uint8Array(2 * n);
  }

  /** The work since this was last asked. */
  takeEffort(): number {
    const effort = this.spent + this.simplex.effort;
    this.spent = this.simplex.effort = 0;
    return effort;
  }

  /**
   * Relaxes the problem on the box, from the kernel's slots, and narrows the box by the reduced costs. Returns a lower
   * bound of the objective on what is left; +∞ if nothing is.
   */
  bound(box: Float64Array, cutoff: number): number {
    const { forms, simplex, lowestPoint, multipliers } = this;
    const objective = this.formOfRow[0];
    this.cutoff = cutoff;
    this.spent += forms.cost;
    if (!forms.compute(box)) return Infinity;
    this.build();
    const verdict = simplex.minimize(forms.data, objective + SLOPES);
    if (this.isRefuted(verdict)) return Infinity;
    for (let j = 0; j < forms.n; j++) {
      lowestPoint[j] = forms.centres[j] + forms.radii[j] * Math.min(Math.max(simplex.point[j], -1), 1);
    }
    multipliers.fill(0);
    for (let i = 0; i < simplex.rows; i++) multipliers[this.sources[i]] = simplex.multipliers[i];
    const least = this.addRows(this.cut.clear().addForm(1, objective)).minimum();
    if (!this.cut.narrow(box, cutoff)) return Infinity;
    return Math.max(Number.isNaN(least) ? -Infinity : least, forms.data[objective + LO]);
  }

  /** After `bound`: narrows each side of the box to the polytope, by up to 2n linear programs. False if it is empty. */
  narrowToHull(box: Float64Array): boolean {
    const { simplex, direction, isOpen, cut } = this;
    isOpen.fill(1);
    for (let side = 0; side < isOpen.length && simplex.rows > 0; side++) {
      const j = side >> 1;
      if (!isOpen[side] || !(box[2 * j] < box[2 * j + 1]) || this.forms.radii[j] === 0) continue;
      direction[j] = side % 2 === 0 ? 1 : -1;
      const verdict = simplex.minimize(direction, 0);
      direction[j] = 0;
      if (verdict === 'infeasible') return !this.isRefuted(verdict);
      // The combination of the rows is at most 0 at each feasible point, and its slope is nearly that of variable j alone.
      if (!this.addRows(cut.clear()).narrow(box, 0)) return false;
      for (let k = 0; k < direction.length; k++) {
        if (Math.abs(simplex.point[k]) > NEARLY_REACHED) isOpen[2 * k + Number(simplex.point[k] > 0)] = 0;
      }
    }
    return true;
  }

  /** How much of a row's range its form leaves unexplained, from 0 to 1. */
  looseness(row: number): number {
    const { data } = this.forms;
    const form = this.formOfRow[row];
    let spread = data[form + ERROR];
    for (let j = 0; j < this.forms.n; j++) spread += Math.abs(data[form + SLOPES + j]);
    return data[form + ERROR] / spread;
  }

  errorOf(row: number): number {
    return this.forms.data[this.formOfRow[row] + ERROR];
  }

  weigh(row: number, weight: number): void {
    this.forms.weigh(this.formOfRow[row], weight);
  }

  private build(): void {
    const { simplex, forms } = this;
    simplex.clear();
    for (let j = 0; j < forms.n; j++) {
      simplex.lower[j] = -1;
      simplex.upper[j] = 1;
    }
    for (const [row, form] of this.formOfRow.entries()) {
      const centre = forms.data[form + CENTRE];
      const error = forms.data[form + ERROR];
      this.sources[simplex.rows] = row;
      simplex.addRow(
        forms.data,
        form + SLOPES,
        this.allowed[row].lo - centre - error,
        this.upperOf(row) - centre + error,
      );
    }
  }

  private upperOf(row: number): number {
    return row === 0 ? this.cutoff : this.allowed[row].hi;
  }

  /** Adds Σ yᵢ·(boundᵢ − rowᵢ), which is at most 0 at every feasible point below the cut-off, whatever the yᵢ are. */
  private addRows(cut: LinearCut): LinearCut {
    const { simplex } = this;
    for (let i = 0; i < simplex.rows; i++) {
      const y = simplex.multipliers[i];
      const row = this.sources[i];
      const bound = y > 0 ? this.allowed[row].lo : this.upperOf(row);
      if (y !== 0 && Number.isFinite(bound)) cut.addForm(-y, this.formOfRow[row]).addNumber(y * bound);
    }
    this.spent += (simplex.rows + 6) * this.forms.n;
    return cut;
  }

  private isRefuted(verdict: Verdict): boolean {
    return verdict === 'infeasible' && this.addRows(this.cut.clear()).minimum() > 0;
  }
}
