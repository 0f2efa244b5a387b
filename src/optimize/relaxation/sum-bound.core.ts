// A lower bound of a sum of squares and other terms, from the affine forms of their arguments. The squares are kept as
// squares, so a small convex problem on the box remains, and each tangent plane to it is a cut. In a least-squares
// problem the error is then that of the residuals, not of their squares: this cuts off the long narrow valleys in which
// other bounds leave clusters of boxes.
import { clearPairs, evenMatrix, evenVector, scalePairs, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { sweep } from '../../numerics/linear-algebra/sweep.core.ts';
import { BoxQp } from '../../numerics/programs/box-qp.core.ts';
import type { AffineForms } from './affine-forms.core.ts';
import { LinearCut } from './linear-cut.core.ts';
import type { Summand } from './summand.core.ts';

/** Each round minimizes the pieces that hold at the last round's minimizer. */
const MAX_ROUNDS: i32 = 3;
/** Another is not worth it if the cut lacks only this share of what the relaxation lacks to reach the limit. */
const NEGLIGIBLE_SHORTFALL: f64 = 0.1;
/** How much the box counts beside the squares when the ellipsoid is shaped. Without it a valley's would be endless. */
const BOX_WEIGHT: f64 = 0.3;
/** A side of the ellipsoid is worth a cut if it lies within this share of the way from the box's centre to its side. */
const WORTHWHILE_REACH: f64 = 0.8;
/** In units of one interval operation: of a visit to a term, and of an entry of a matrix or a vector. */
const TERM_EFFORT: f64 = 5;
const ENTRY_EFFORT: f64 = 0.3;

export class SumBound {
  private readonly terms: Summand[] = [];
  private parabolas: i32 = 0;
  private readonly cut: LinearCut;
  private readonly qp: BoxQp;
  private readonly ellipsoid: StaticArray<Vector>;
  private readonly tangency: Vector;

  constructor(private readonly forms: AffineForms) {
    this.cut = new LinearCut(forms);
    this.qp = new BoxQp(forms.n);
    this.ellipsoid = evenMatrix(forms.n, forms.n);
    this.tangency = evenVector(forms.n);
  }

  /** Where the relaxation is least, as ε: a good place to look for a low value. */
  get lowestPoint(): Vector {
    return this.qp.point;
  }

  addTerm(term: Summand): void {
    this.terms.push(term);
  }

  /** Narrows the forms' box to where the sum can be at most `limit`. Returns a lower bound there; +∞ if nothing is left. */
  apply(box: Box, limit: f64): f64 {
    const terms = this.terms;
    const point = this.qp.point;
    clearPairs(point);
    this.parabolas = 0;
    for (let k = 0; k < terms.length; k++) {
      terms[k].start();
      if (terms[k].isParabola) this.parabolas++;
    }
    let bound = -Infinity;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.minimizeModel();
      for (let j = 0; round === 0 && this.parabolas > 0 && j < box.n; j++)
        scalePairs(this.ellipsoid[j], 1, this.qp.hessianRow(j));
      for (let k = 0; k < terms.length; k++) terms[k].moveTo(point);
      this.buildCut();
      const least = this.cut.minimum();
      if (least > bound) bound = least;
      if (!this.cut.narrow(box, limit)) return Infinity;
      // No cut can rise above the relaxation itself.
      let relaxed: f64 = 0;
      for (let k = 0; k < terms.length; k++) relaxed += terms[k].classify();
      if (relaxed - least <= NEGLIGIBLE_SHORTFALL * (limit - relaxed) || (relaxed <= limit && round > 0)) break;
    }
    return this.parabolas === 0 || this.narrowToEllipsoid(box, limit, limit - bound) ? bound : Infinity;
  }

  /** Tells the forms how much each one's error costs the bound. */
  weighErrors(): void {
    for (let k = 0; k < this.terms.length; k++) {
      this.terms[k].moveTo(this.qp.point);
      this.terms[k].weighErrors();
    }
    this.chargeTerms(1);
  }

  /** The squares stay below the limit only within an ellipsoid. Cuts the box to planes that touch it on each side. */
  private narrowToEllipsoid(box: Box, limit: f64, room: f64): boolean {
    const n = this.forms.n;
    const lowest = this.qp.point;
    // Swept, the matrix is minus its inverse. Row j of the inverse points to where the ellipsoid reaches furthest in εⱼ.
    const matrix = this.ellipsoid;
    for (let j = 0; j < n; j++) matrix[j][j] += BOX_WEIGHT * room;
    this.forms.meter.charge(ENTRY_EFFORT * n * n * (n + 4));
    for (let j = 0; j < n; j++) {
      if (!(matrix[j][j] > 0 && matrix[j][j] < Infinity)) return true;
      sweep(matrix, j, false);
    }
    for (let j = 0; j < n; j++) {
      const axis = matrix[j];
      const length = Math.sqrt((2 * room) / -axis[j]);
      for (let side: f64 = -1; side <= 1; side += 2) {
        if (!(side * lowest[j] - length * axis[j] < WORTHWHILE_REACH)) continue;
        for (let i = 0; i < n; i++) this.tangency[i] = lowest[i] - side * length * axis[i];
        for (let k = 0; k < this.terms.length; k++) {
          this.terms[k].moveTo(this.tangency);
          this.terms[k].classify();
        }
        this.buildCut();
        if (!this.cut.narrow(box, limit)) return false;
      }
    }
    return true;
  }

  /** Minimizes the quadratic that the terms make as they are now classified. */
  private minimizeModel(): void {
    const qp = this.qp;
    const n = this.forms.n;
    clearPairs(qp.linear);
    for (let j = 0; this.parabolas > 0 && j < n; j++) clearPairs(qp.hessianRow(j));
    for (let k = 0; k < this.terms.length; k++) {
      const term = this.terms[k];
      if (!term.isActive) continue;
      const form = term.form;
      form.addSlopesTo(qp.linear, term.isParabola ? 2 * term.weight * (form.centre - term.nearVertex) : term.weight);
      if (!term.isParabola) continue;
      for (let l = 0; l < form.support.length; l++) {
        for (let i = form.support[l], end = i + 2; i < end; i++) {
          if (form.slopes[i] !== 0) form.addSlopesTo(qp.hessianRow(i), 2 * term.weight * form.slopes[i]);
        }
      }
    }
    this.chargeTerms(2);
    if (this.parabolas === 0) {
      for (let j = 0; j < n; j++) qp.point[j] = -Math.sign(qp.linear[j]);
      return;
    }
    qp.solve();
    this.forms.meter.charge(ENTRY_EFFORT * n * (n * (this.parabolas + 2) + (n + 20) * qp.moves));
  }

  private buildCut(): void {
    this.cut.clear();
    for (let k = 0; k < this.terms.length; k++) this.terms[k].addTangent(this.cut);
    this.chargeTerms(2);
  }

  private chargeTerms(visits: f64): void {
    this.forms.meter.charge(visits * this.terms.length * (TERM_EFFORT + ENTRY_EFFORT * this.forms.n));
  }
}
