import { greater, type Indices, lesser, type Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import { above, radius, relativeError } from '../../../numerics/arithmetic/rounding-error.ts';
import { between } from '../../../numerics/boxes/cuts.ts';
import { grownVector, Link, Table } from './table.core.ts';

/** Bounds are cut to this size, so that no sum of them overflows. */
const HUGE: f64 = 1e290;
/** Below this, the integer after a double is a double. */
const EXACT_INTEGERS: f64 = 2 ** 52;

/** A lower bound that a table can hold. It is never +∞, which would say that there is no point; NaN proves nothing. */
export function tamed(bound: f64): f64 {
  return bound > HUGE ? HUGE : bound >= -HUGE ? bound : -Infinity;
}

export function centreOf(lo: f64, hi: f64, isInteger: boolean): f64 {
  const middle = between(lo, hi, 0.5);
  return isInteger ? greater(lo, Math.floor(middle)) : middle;
}

/** Where the upper half of a side begins, if the lower one ends at the cut. */
export function upperHalfFrom(cut: f64, hi: f64, isInteger: boolean): f64 {
  return lesser(isInteger && Math.abs(cut) < EXACT_INTEGERS ? Math.floor(cut) + 1 : cut, hi);
}

/** A variable as a term has it. On cell a, the linear function slopes[a]·(x − centre) is taken out of the term. */
export class Argument extends Link {
  slopes: Vector = new StaticArray<f64>(0);
  /** For each cell, the share that this term takes of what the slopes of all terms fail to cancel. */
  shares: Vector = new StaticArray<f64>(0);
  /** For each cell, the term's tuple in the least sum through that cell; −1 if there is none. */
  best: Indices = new StaticArray<i32>(0);
  /** For each cell, holds the term's derivative on the live tuples through it. Only the monotonicity test keeps this up. */
  gradientLos: Vector = new StaticArray<f64>(0);
  gradientHis: Vector = new StaticArray<f64>(0);

  get cells(): Cells {
    return changetype<Cells>(this.target);
  }

  setGradients(lo: f64, hi: f64): void {
    this.gradientLos.fill(lo, 0, this.target.length);
    this.gradientHis.fill(hi, 0, this.target.length);
  }
}

/** The pieces of one variable's range, in ascending order. Their values bound what was taken out of the terms. */
export class Cells extends Table {
  los: Vector = new StaticArray<f64>(0);
  his: Vector = new StaticArray<f64>(0);
  centres: Vector = new StaticArray<f64>(0);
  /** At least the distance from the centre to either end. */
  radii: Vector = new StaticArray<f64>(0);
  /** For the monotonicity test: the sum of the derivatives of all terms but one. */
  restLos: Vector = new StaticArray<f64>(0);
  restHis: Vector = new StaticArray<f64>(0);
  readonly uses: Argument[] = [];
  /** An estimate of what the bounds lose by the width of its cells, summed over the cells. */
  loss: f64 = 0;
  roundsUnhalved: i32 = 0;
  isInteger: boolean = false;

  constructor(variable: i32) {
    super(new StaticArray<i32>(1).fill(variable), true);
  }

  get lo(): f64 {
    return this.los[0];
  }

  get hi(): f64 {
    return this.his[this.length - 1];
  }

  /** For one more term that has this variable. */
  addUse(): Argument {
    this.uses.push(new Argument(this));
    return this.uses[this.uses.length - 1];
  }

  /** Each cell must then be `set`. */
  override resize(length: i32): void {
    super.resize(length);
    this.loss = 0;
    this.roundsUnhalved = 0;
  }

  set(a: i32, lo: f64, hi: f64): void {
    const centre = centreOf(lo, hi, this.isInteger);
    this.los[a] = lo;
    this.his[a] = hi;
    this.centres[a] = centre;
    this.radii[a] = radius(lo, hi, centre);
  }

  override halve(): void {
    if (this.halved === 0) return;
    for (let a = this.length - 1; a >= 0; a--) {
      const lo = this.los[a];
      const cut = this.centres[a];
      this.set(2 * a + 1, upperHalfFrom(cut, this.his[a], this.isInteger), this.his[a]);
      this.set(2 * a, lo, cut);
    }
    super.halve();
  }

  override prune(slack: f64): void {
    for (let a = 0, kept = 0; a < this.length; a++) {
      if (!(this.excesses[a] <= slack)) continue;
      // The terms' values are bounds for these very slopes.
      for (let k = 0; k < this.uses.length; k++) this.uses[k].slopes[kept] = this.uses[k].slopes[a];
      this.set(kept++, this.los[a], this.his[a]);
    }
    super.prune(slack);
  }

  /** Takes nothing out of the terms. */
  clearSlopes(): void {
    for (let a = 0; a < this.length; a++) this.values[a] = this.isRepeat(a) ? Infinity : 0;
    for (let k = 0; k < this.uses.length; k++) this.uses[k].slopes.fill(0, 0, this.length);
  }

  /** The cell below the widest gap; −1 if there is no gap. */
  cellBelowWidestGap(): i32 {
    let found = -1;
    let widest: f64 = 0;
    for (let a = 0; a + 1 < this.length; a++) {
      if (this.los[a + 1] - this.his[a] > widest) found = a;
      widest = greater(widest, this.los[a + 1] - this.his[a]);
    }
    return found;
  }

  /**
   * Makes the slopes on each cell add up to nothing, as far as some term takes a share, and bounds the sum of the linear
   * functions. Any slopes are sound: what is taken out of the terms is put back here. The values must be those of `clearSlopes`.
   */
  balance(): void {
    const uses = this.uses;
    for (let a = 0; a < this.length; a++) {
      let imbalance: f64 = 0;
      let shares: f64 = 0;
      for (let k = 0; k < uses.length; k++) {
        imbalance += uses[k].slopes[a];
        shares += uses[k].shares[a];
      }
      const isUsable = Number.isFinite(imbalance * this.radii[a]);
      if (isUsable) this.loss += Math.abs(imbalance) * this.radii[a];
      let sum: f64 = 0;
      let size: f64 = 0;
      for (let k = 0; k < uses.length; k++) {
        const use = uses[k];
        const slope = isUsable && shares > 0 ? use.slopes[a] - imbalance * (use.shares[a] / shares) : 0;
        use.slopes[a] = slope;
        sum += slope;
        size += Math.abs(slope);
      }
      // The slopes cancel only up to rounding.
      const rest = above(Math.abs(sum) + relativeError(uses.length) * size);
      if (size > 0 && !this.isRepeat(a)) this.values[a] = tamed(-above(rest * this.radii[a]));
    }
  }

  protected override bytesPerTuple(): f64 {
    return super.bytesPerTuple() + 48 + 36 * this.uses.length;
  }

  protected override grow(capacity: i32): void {
    super.grow(capacity);
    this.los = grownVector(this.los, capacity);
    this.his = grownVector(this.his, capacity);
    this.centres = grownVector(this.centres, capacity);
    this.radii = grownVector(this.radii, capacity);
    this.restLos = new StaticArray<f64>(capacity);
    this.restHis = new StaticArray<f64>(capacity);
    for (let k = 0; k < this.uses.length; k++) {
      this.uses[k].gradientLos = new StaticArray<f64>(capacity);
      this.uses[k].gradientHis = new StaticArray<f64>(capacity);
      this.uses[k].slopes = new StaticArray<f64>(capacity);
      this.uses[k].shares = new StaticArray<f64>(capacity);
      this.uses[k].best = new StaticArray<i32>(capacity);
    }
  }

  /** Halving a single number gives it twice, with the same tuples. The first stands for both. */
  private isRepeat(a: i32): boolean {
    return a > 0 && this.los[a] === this.his[a] && this.los[a - 1] === this.his[a];
  }
}
