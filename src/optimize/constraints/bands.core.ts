// Where no point can be proved to meet the equalities, one that meets them within rounding errors may stand in. It then
// cuts off boxes as a feasible one would. So it must not be a mere artefact of rounding, far from any zero of its rows.
import { Regularity } from '../../interval/regularity.ts';
import { lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { RandomStream } from '../../numerics/arithmetic/random.ts';
import { type Constraints, OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';

/** The band of an exact equality h = 0 at a point: this share of Σ |xⱼ·∂h/∂xⱼ|, and so many of its rounding errors. */
const BAND_SHARE: f64 = 1e-13;
const BAND_ERRORS: f64 = 8;
/** A row that is smaller has only underflowed, as exp(−x) does. */
const LEAST_BAND: f64 = 1e-280;
/** A row crosses 0 at the point if its slope takes it through its band in a step this short. */
const CROSSING_STEP: f64 = 1e-9;
/** A row touches 0 there if steps of this share of each variable, both ways, take it so many bands from 0. */
const PROBING_SHARE: f64 = 1e-3;
const PROBING_BANDS: f64 = 4;

export class Bands {
  /** By row; 0 for one that is proved at the point. */
  private readonly widths: Vector;
  private readonly steps: Vector;
  private readonly probe: Vector;
  private readonly random: RandomStream = new RandomStream(0, 0);

  constructor(private readonly context: Context) {
    this.widths = new StaticArray<f64>((context.constraints as Constraints).rowCount);
    this.steps = new StaticArray<f64>(context.domain.n);
    this.probe = new StaticArray<f64>(context.domain.n);
  }

  /**
   * Whether the inequalities are proved at the point where the rows were enclosed, and each exact equality lies in its
   * band. `slopes` are the rows' gradients, with each variable in units of its scale.
   */
  hold(point: Vector, slopes: StaticArray<Vector>, scales: Vector): boolean {
    const constraints = this.context.constraints as Constraints;
    const values = constraints.values;
    const proved = constraints.proved;
    for (let row = OBJECTIVE_ROW + 1; row < proved.n; row++) {
      this.widths[row] = 0;
      if (values.lo(row) >= proved.lo(row) && values.hi(row) <= proved.hi(row)) continue;
      if (proved.width(row) > 0) return false;
      let size: f64 = 0;
      for (let j = 0; j < point.length; j++) size += Math.abs((slopes[row][j] * point[j]) / scales[j]);
      const band = BAND_SHARE * size + BAND_ERRORS * values.width(row);
      if (!(values.magnitude(row) <= band && band < Infinity)) return false;
      if (band < LEAST_BAND && !(values.lo(row) < 0 && values.hi(row) > 0)) return false;
      this.widths[row] = band;
    }
    return true;
  }

  /** After `hold`: whether the point may stand in. `reaches` say how much each row changes in a step of length 1. */
  vouchFor(point: Vector, reaches: Vector): boolean {
    let touches = false;
    for (let row = OBJECTIVE_ROW + 1; row < this.widths.length; row++) {
      if (this.widths[row] <= CROSSING_STEP * reaches[row]) this.widths[row] = 0;
      else touches = true;
    }
    if (!touches) return true;
    const outer = this.context.domain.outer;
    for (let j = 0; j < point.length; j++) {
      const size = point[j] === 0 ? lesser(1, outer.width(j)) : Math.abs(point[j]);
      this.steps[j] = PROBING_SHARE * size * (1 + this.random.next()) * (this.random.next() < 0.5 ? -1 : 1);
    }
    // A row that has only become too flat to tell from 0, as 1 − tanh x does, stays so on one side at least.
    if (!this.leavesBands(point, 1) || !this.leavesBands(point, -1)) return false;
    // A row that seems to touch 0 may as well just miss it. So it never overrules a point that is proved.
    return this.context.incumbent.hasWaitedInVain(this.context.meter.effort);
  }

  /** A variable that would leave its range steps the other way. */
  private leavesBands(point: Vector, sign: f64): boolean {
    const domain = this.context.domain;
    const constraints = this.context.constraints as Constraints;
    for (let j = 0; j < point.length; j++) {
      const x = point[j] + sign * this.steps[j];
      this.probe[j] = domain.clamp(x, j) === x ? x : domain.clamp(point[j] - sign * this.steps[j], j);
    }
    if (constraints.encloseAt(this.probe) === Regularity.nowhereDefined) return true;
    for (let row = OBJECTIVE_ROW + 1; row < this.widths.length; row++) {
      if (constraints.values.magnitude(row) < PROBING_BANDS * this.widths[row]) return false;
    }
    return true;
  }
}
