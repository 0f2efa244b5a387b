// The few kinds of step that affine arithmetic needs. tape.ts translates a formula into them.
import {
  greater,
  type Indices,
  lesser,
  pairAt,
  plusProduct,
  setPairAt,
  total,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { middle, relativeError, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import { Chord, type Curve } from './chords.core.ts';
import { Form, MAX_ERROR, STEP_ERROR } from './form.core.ts';

/** Halving the operand of a curve quarters its error. A product's is only halved by halving either operand. */
const CURVE_URGENCY: f64 = 1.5;

export class VariableForm extends Form {
  /** The two vectors define ε. An unbounded side has none, and radius 0. */
  constructor(
    support: Indices,
    private readonly variable: i32,
    private readonly centres: Vector,
    private readonly radii: Vector,
  ) {
    super(centres.length, support);
  }

  override traceError(_sensitivity: f64, _merits: Vector): void {}

  protected override linearize(): boolean {
    const radius = this.radii[this.variable];
    const isFirst = (this.variable & 1) === 0;
    setPairAt(this.slopes, this.support[0], isFirst ? f64x2(radius, 0) : f64x2(0, radius));
    this.centre = this.centres[this.variable];
    this.spread = radius;
    this.error = 0;
    return radius > 0;
  }
}

/** (weight ± weightRadius)·form */
class LinearTerm {
  constructor(
    readonly form: Form,
    readonly weight: f64,
    readonly weightRadius: f64,
  ) {}
}

/** A sum of terms and a constant, shift ± shiftRadius. One step for a whole sum spares the forms of its partial sums. */
export class LinearForm extends Form {
  private readonly terms: LinearTerm[] = [];
  private isLinear: boolean = false;

  constructor(
    n: i32,
    support: Indices,
    private readonly shift: f64,
    private readonly shiftRadius: f64,
  ) {
    super(n, support);
  }

  addTerm(form: Form, weight: f64, weightRadius: f64): void {
    this.terms.push(new LinearTerm(form, weight, weightRadius));
  }

  override traceError(sensitivity: f64, _merits: Vector): void {
    if (!this.isLinear) return;
    for (let k = 0; k < this.terms.length; k++)
      this.terms[k].form.sensitivity += sensitivity * Math.abs(this.terms[k].weight);
  }

  protected override linearize(): boolean {
    const slopes = this.slopes;
    let centre = this.shift;
    let carried = this.shiftRadius;
    let size = Math.abs(this.shift);
    this.clearSlopes();
    const terms = this.terms;
    for (let k = 0, count = terms.length; k < count; k++) {
      const term = terms[k];
      const x = term.form;
      const extent = Math.abs(x.centre) + x.spread;
      x.addSlopesTo(slopes, term.weight);
      centre += term.weight * x.centre;
      carried += Math.abs(term.weight) * x.error + term.weightRadius * (extent + x.error);
      size += Math.abs(term.weight) * extent;
    }
    const support = this.support;
    let sizes = f64x2.splat(0);
    for (let k = 0, count = support.length; k < count; k++)
      sizes = f64x2.add(sizes, f64x2.abs(pairAt(slopes, support[k])));
    this.setSpread(total(sizes));
    this.centre = centre;
    this.error = carried + relativeError(terms.length + 2) * (carried + size) + TINY;
    this.isLinear = this.error < MAX_ERROR;
    return this.isLinear;
  }
}

/** x·y = y₀·x + x₀·y − x₀·y₀ + (x − x₀)(y − y₀), with x₀ and y₀ the middles of their ranges. */
export class ProductForm extends Form {
  private x0: f64 = 0;
  private y0: f64 = 0;
  /** Bounds the last term. */
  private remainder: f64 = Infinity;

  constructor(
    n: i32,
    support: Indices,
    private readonly x: Form,
    private readonly y: Form,
  ) {
    super(n, support);
  }

  /** Even if its range encloses it better, the product's error comes from where these factors say. */
  override traceError(sensitivity: f64, merits: Vector): void {
    const isBounded = this.remainder < MAX_ERROR;
    if (isBounded) {
      this.x.sensitivity += sensitivity * Math.abs(this.y0);
      this.y.sensitivity += sensitivity * Math.abs(this.x0);
    }
    const cost = sensitivity * (isBounded ? this.remainder : this.error);
    if (cost === 0) return;
    this.x.attributeWidth(cost, merits);
    this.y.attributeWidth(cost, merits);
  }

  protected override linearize(): boolean {
    const x = this.x;
    const y = this.y;
    const x0 = middle(x.lo, x.hi);
    const y0 = middle(y.lo, y.hi);
    const support = this.support;
    let sizes = f64x2.splat(0);
    for (let k = 0, count = support.length; k < count; k++) {
      const j = support[k];
      const slopes = plusProduct(f64x2.mul(f64x2.splat(y0), pairAt(x.slopes, j)), f64x2.splat(x0), pairAt(y.slopes, j));
      setPairAt(this.slopes, j, slopes);
      sizes = f64x2.add(sizes, f64x2.abs(slopes));
    }
    this.x0 = x0;
    this.y0 = y0;
    this.remainder = greater(x.hi - x0, x0 - x.lo) * greater(y.hi - y0, y0 - y.lo);
    const carried = Math.abs(y0) * x.error + Math.abs(x0) * y.error + this.remainder;
    const size =
      Math.abs(y0) * (Math.abs(x.centre) + x.spread) +
      Math.abs(x0) * (Math.abs(y.centre) + y.spread) +
      Math.abs(x0 * y0);
    this.setSpread(total(sizes));
    this.centre = y0 * x.centre + x0 * y.centre - x0 * y0;
    this.error = carried + STEP_ERROR * (carried + size) + TINY;
    return this.isUseful;
  }
}

/** φ(x) = slope·x + (φ(x) − slope·x), where a chord bounds the bracket. */
export class CurveForm extends Form {
  readonly chord: Chord = new Chord();
  /** How far the curve strays from the middle of its chord; +∞ if the range is tighter. */
  private straying: f64 = Infinity;
  /** The interval that the chord is for. Most arguments are the same in one box as in the last. */
  private fittedLo: f64 = NaN;
  private fittedHi: f64 = NaN;

  constructor(
    readonly argument: Form,
    private readonly curve: Curve,
  ) {
    super(argument.slopes.length, argument.support);
  }

  override traceError(sensitivity: f64, merits: Vector): void {
    const hasChord = this.straying < Infinity;
    if (hasChord) this.argument.sensitivity += sensitivity * Math.abs(this.chord.slope);
    const cost = sensitivity * (hasChord ? this.straying : this.error);
    if (cost !== 0) this.argument.attributeWidth(CURVE_URGENCY * cost, merits);
  }

  protected override linearize(): boolean {
    const x = this.argument;
    const chord = this.chord;
    if (x.lo !== this.fittedLo || x.hi !== this.fittedHi) this.fit(x.lo, x.hi);
    this.lo = greater(this.lo, chord.lo);
    this.hi = lesser(this.hi, chord.hi);
    const slope = chord.slope;
    const shift = middle(chord.below, chord.above);
    const chordSize = Math.abs(slope) * x.magnitude + greater(-chord.below, chord.above);
    const straying = 0.5 * Math.abs(chord.above - chord.below) + STEP_ERROR * chordSize;
    const carried = Math.abs(slope) * x.error + straying;
    const size = Math.abs(slope) * (Math.abs(x.centre) + x.spread) + Math.abs(shift);
    this.centre = slope * x.centre + shift;
    this.error = carried + STEP_ERROR * (carried + size) + TINY;
    // Each slope is rounded once, and so is this product.
    this.spread = Math.abs(slope) * x.spread * (1 + STEP_ERROR);
    const isUseful = this.isUseful;
    this.straying = isUseful ? straying : Infinity;
    if (!isUseful) return false;
    const support = this.support;
    for (let k = 0, count = support.length; k < count; k++) {
      setPairAt(this.slopes, support[k], f64x2.mul(f64x2.splat(slope), pairAt(x.slopes, support[k])));
    }
    return true;
  }

  private fit(lo: f64, hi: f64): void {
    // The run may stop within the fit.
    this.fittedLo = NaN;
    this.curve.fit(lo, hi, this.chord);
    this.fittedLo = lo;
    this.fittedHi = hi;
  }
}

/** An operation that equals x wherever a guard is at most a limit: the branch of a condition, where it is taken. */
export class GuardedForm extends LinearForm {
  constructor(
    private readonly x: Form,
    private readonly guard: Form,
    private readonly limit: f64,
  ) {
    super(x.slopes.length, x.support, 0, 0);
    this.addTerm(x, 1, 0);
  }

  override traceError(sensitivity: f64, merits: Vector): void {
    if (this.guard.hi <= this.limit) super.traceError(sensitivity, merits);
    else this.x.attributeWidth(sensitivity * this.error, merits);
  }

  protected override linearize(): boolean {
    return this.guard.hi <= this.limit && super.linearize();
  }
}

/** Known only by its range. */
export class OpaqueForm extends Form {
  constructor(
    n: i32,
    private readonly x: Form | null,
    private readonly y: Form | null,
  ) {
    super(n, new StaticArray<i32>(0));
  }

  override traceError(sensitivity: f64, merits: Vector): void {
    const x = this.x;
    const y = this.y;
    const cost = sensitivity * this.error;
    if (x !== null) x.attributeWidth(y === null ? CURVE_URGENCY * cost : cost, merits);
    if (y !== null) y.attributeWidth(cost, merits);
  }

  protected override linearize(): boolean {
    return false;
  }
}
