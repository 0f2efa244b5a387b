// A lower bound of a sum of squares and other terms, from the affine forms of their arguments. The squares are kept as
// squares, so a small convex problem on the box remains, and each tangent plane to it is a cut. In a least-squares
// problem the error is then that of the residuals, not of their squares: this cuts off the long narrow valleys in which
// other bounds leave clusters of boxes.

import { factorCholesky, solveCholesky } from '../../numerics/linear-algebra/dense-matrix.ts';
import { BoxQp } from '../../numerics/programs/box-qp.ts';
import type { AffineForms } from './affine-forms.ts';
import { CENTRE, SLOPES } from './form-layout.ts';
import { LinearCut } from './linear-cut.ts';
import { type Summand, SummandModel } from './summand.ts';

const MAX_ROUNDS = 3;
/** How much the box counts beside the squares when the ellipsoid is shaped. Without it a valley's would be endless. */
const BOX_WEIGHT = 0.3;
/** A side of the ellipsoid is worth a cut if it lies within this share of the way from the box's centre to its side. */
const WORTHWHILE_REACH = 0.8;

export class SumBound {
  /** The work so far, in units of one interval operation. */
  effort = 0.0;
  private readonly forms: AffineForms;
  private readonly terms: SummandModel[];
  private squares = 0;
  private readonly cut: LinearCut;
  private readonly qp: BoxQp;
  private readonly ellipsoid: Float64Array;
  private readonly axis: Float64Array;
  private readonly tangency: Float64Array;

  constructor(forms: AffineForms, summands: readonly Summand[]) {
    const { n } = forms;
    this.forms = forms;
    this.terms = summands.map((summand) => new SummandModel(forms, summand));
    this.cut = new LinearCut(forms);
    this.qp = new BoxQp(n);
    this.ellipsoid = new Float64Array(n * n);
    this.axis = new Float64Array(n);
    this.tangency = new Float64Array(n);
  }

  /** Where the relaxation is least, as ε: a good place to look for a low value. */
  get lowestPoint(): Float64Array {
    return this.qp.point;
  }

  /** Narrows the forms' box to where the sum can be at most `limit`. Returns a lower bound there; +∞ if nothing is left. */
  apply(box: Float64Array, limit: number): number {
    const { point, hessian } = this.qp;
    for (let j = 0; j < point.length; j++) point[j] = 0;
    this.squares = 0;
    for (const term of this.terms) {
      term.start(point);
      if (term.isSquare) this.squares++;
    }
    let bound = -Infinity;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.minimizeModel();
      if (round === 0 && this.squares > 0) this.ellipsoid.set(hessian);
      for (const term of this.terms) term.moveTo(point);
      const least = this.buildCut();
      if (least > bound) bound = least;
      if (!this.cut.narrow(box, limit)) return Infinity;
      // No cut can rise above the relaxation itself.
      const relaxed = this.classify();
      if (relaxed - least <= 0.1 * (limit - relaxed) || (relaxed <= limit && round > 0)) break;
    }
    return this.squares === 0 || this.narrowToEllipsoid(box, limit, limit - bound) ? bound : Infinity;
  }

  /** Tells the forms how much each one's error costs the bound. */
  weighErrors(): void {
    for (const term of this.terms) term.moveTo(this.qp.point).weighErrors();
  }

  /** The squares stay below the limit only within an ellipsoid. Cuts the box to planes that touch it on each side. */
  private narrowToEllipsoid(box: Float64Array, limit: number, room: number): boolean {
    const { n } = this.forms;
    const { ellipsoid, axis, tangency } = this;
    const lowest = this.qp.point;
    for (let j = 0; j < n; j++) ellipsoid[j * n + j] += BOX_WEIGHT * room;
    if (!factorCholesky(ellipsoid, n)) return true;
    this.effort += (n * n * n) / 2;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) axis[i] = i === j ? 1 : 0;
      solveCholesky(ellipsoid, n, axis);
      const length = Math.sqrt((2 * room) / axis[j]);
      for (let side = -1; side <= 1; side += 2) {
        if (!(side * lowest[j] + length * axis[j] < WORTHWHILE_REACH)) continue;
        for (let i = 0; i < n; i++) tangency[i] = lowest[i] + side * length * axis[i];
        for (const term of this.terms) term.moveTo(tangency).classify();
        this.buildCut();
        if (!this.cut.narrow(box, limit)) return false;
      }
    }
    return true;
  }

  private classify(): number {
    let total = 0;
    for (const term of this.terms) total += term.classify();
    return total;
  }

  /** Minimizes the quadratic that the terms make as they are now classified. */
  private minimizeModel(): void {
    const { data, n } = this.forms;
    const { hessian, linear, point } = this.qp;
    for (let j = 0; j < n; j++) linear[j] = 0;
    if (this.squares > 0) hessian.fill(0);
    for (const { form, weight, isSquare, isActive, offset } of this.terms) {
      if (!isActive) continue;
      const pull = isSquare ? 2 * weight * (data[form + CENTRE] - offset) : weight;
      for (let i = 0; i < n; i++) {
        const slope = data[form + SLOPES + i];
        if (slope === 0) continue;
        linear[i] += pull * slope;
        if (isSquare) for (let j = 0; j <= i; j++) hessian[i * n + j] += 2 * weight * slope * data[form + SLOPES + j];
      }
    }
    if (this.squares === 0) {
      for (let j = 0; j < n; j++) point[j] = linear[j] > 0 ? -1 : linear[j] < 0 ? 1 : 0;
      return;
    }
    this.qp.solve();
    this.effort += (n * n * (this.squares + 2 * n)) / 4 + 100;
  }

  private buildCut(): number {
    const cut = this.cut.clear();
    for (const term of this.terms) term.addTangent(cut);
    this.effort += this.terms.length * (10 + 2 * this.forms.n);
    return cut.minimum();
  }
}
