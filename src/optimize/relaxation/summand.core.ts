import { greater, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { below, radius, relativeError, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import type { Form } from './form.core.ts';
import type { LinearCut } from './linear-cut.core.ts';
import type { CurveForm } from './steps.core.ts';

/** A parabola whose vertex lies further off than this many widths is a line for all that it gains, and rounds badly. */
const MAX_VERTEX_DISTANCE: f64 = 100;
/** Products of a smaller bend could underflow, where the allowance for rounding is relative. */
const MIN_BEND: f64 = 1e-100;
/** The level of a parabola is a sum of three products, each of at most this many roundings. */
const LEVEL_ROUNDINGS: f64 = 8;

/**
 * A convex function of ε below one term of a sum: the greater of a floor, from its range, and of either `weight·u` or
 * `weight·(u − vertex)² + level`, where u is a node with an affine form. A square is such a parabola as it stands. Any
 * other function of one argument has one below it wherever it is convex, with an error of the third order.
 */
export class Summand {
  /** Of u. */
  form: Form;
  isParabola: boolean;
  weight: f64;
  /** Whether the form is taken to say more than the floor. */
  isActive: boolean = true;
  /** The vertex, moved by the form's error towards the current point. */
  nearVertex: f64 = 0;
  private vertex: f64 = 0;
  private level: f64 = 0;
  private floor: f64 = -Infinity;
  /** The share of a curve's bend that its parabola misses. */
  private missedBend: f64 = 0;
  /** The form's value at the current point. */
  private value: f64 = 0;

  /**
   * The term is `factor·node²` if `isSquare`, where the factor is a positive lower bound of the true one. Otherwise it
   * is `(factor ± factorRadius)·node`, and `curve` is the node's form again if that is a function of one argument.
   */
  constructor(
    private readonly node: Form,
    private readonly factor: f64,
    private readonly factorRadius: f64,
    private readonly isSquare: boolean,
    private readonly curve: CurveForm | null,
  ) {
    this.form = node;
    this.weight = factor;
    this.isParabola = isSquare;
  }

  /** Builds the model from the forms. At first nothing shows which squares will end within their errors of the vertex. */
  start(): void {
    const node = this.node;
    const nearest = greater(greater(node.lo, -node.hi), 0);
    // The factor goes in first: nearest² may underflow where the whole product is far from small.
    this.floor = this.isSquare ? this.factor * nearest * nearest : this.factor * (this.factor > 0 ? node.lo : node.hi);
    const curve = this.curve;
    if (curve !== null && !this.fitParabola(curve)) {
      this.form = node;
      this.weight = this.factor;
      this.isParabola = false;
    }
    this.value = this.form.centre;
    if (this.isParabola) this.isActive = this.form.error < Infinity;
    else this.classify();
    this.nearVertex = this.vertex;
  }

  moveTo(point: Vector): void {
    this.value = this.form.valueAt(point);
  }

  /** Chooses the piece of the model that holds at the current point, and returns the model's value there. */
  classify(): f64 {
    const error = this.form.error;
    const distance = greater(Math.abs(this.value - this.vertex) - error, 0);
    const byForm = this.isParabola
      ? this.weight * distance * distance + this.level
      : this.weight * this.value - Math.abs(this.weight) * error;
    this.isActive = byForm > this.floor && (distance > 0 || !this.isParabola);
    this.nearVertex = this.vertex + copysign<f64>(error, this.value - this.vertex);
    return greater(byForm, this.floor);
  }

  /** Tells the forms how fast the model falls as their errors grow. */
  weighErrors(): void {
    const form = this.form;
    const slope = 2 * Math.abs(this.value - this.vertex) + form.error;
    form.sensitivity += this.isParabola ? this.weight * slope : Math.abs(this.weight);
    if (form !== this.node) this.node.sensitivity += Math.abs(this.factor) * this.missedBend;
  }

  /** Adds a line below the term. A parabola lies above its tangent of any slope y, however that was chosen. */
  addTangent(cut: LinearCut): void {
    if (this.factorRadius > 0) {
      const doubt = this.factorRadius * this.node.magnitude;
      cut.addNumber(-doubt, doubt);
    }
    if (!this.isActive) cut.addNumber(this.floor, Math.abs(this.floor));
    else if (!this.isParabola) cut.addForm(this.weight, this.form);
    else {
      // weight·(u − vertex)² ≥ y·(u − vertex) − y²/(4·weight)
      const offset = this.value - this.nearVertex;
      const y = 2 * this.weight * offset;
      const atVertex = y * this.vertex;
      const drop = 0.5 * y * offset;
      cut.addForm(y, this.form);
      cut.addNumber(this.level - atVertex - drop, Math.abs(this.level) + Math.abs(atVertex) + drop);
    }
  }

  /** With a bend of at most half of factor·φ″, the function factor·φ(u) − bend·(u − vertex)² is convex, and so above its tangent. */
  private fitParabola(curve: CurveForm): boolean {
    const chord = curve.chord;
    if (!chord.hasExpansion) return false;
    const factor = this.factor;
    const leastCurvature = factor > 0 ? chord.curvatureLo : chord.curvatureHi;
    const bend = below(0.5 * below(factor * leastCurvature));
    if (!(bend > MIN_BEND)) return false;
    const reach = radius(curve.argument.lo, curve.argument.hi, chord.touch);
    const vertex = chord.touch - (factor * chord.slopeLo) / (2 * bend);
    const shift = chord.touch - vertex;
    if (!(Math.abs(shift) < MAX_VERTEX_DISTANCE * reach)) return false;
    const value = factor * (factor > 0 ? chord.valueLo : chord.valueHi);
    // The tangent's slope is zero but for rounding, and for the width of the enclosure of φ′.
    const parabolaSlope = 2 * bend * shift;
    const tilt = greater(
      Math.abs(factor * chord.slopeLo - parabolaSlope),
      Math.abs(factor * chord.slopeHi - parabolaSlope),
    );
    const size = Math.abs(value) + bend * shift * shift + (2 * Math.abs(parabolaSlope) + tilt) * reach;
    const level = value - bend * shift * shift - tilt * reach - (relativeError(LEVEL_ROUNDINGS) * size + TINY);
    if (!Number.isFinite(level)) return false;
    this.form = curve.argument;
    this.isParabola = true;
    this.weight = bend;
    this.vertex = vertex;
    this.level = level;
    this.floor = greater(level, this.floor);
    this.missedBend = 1 - leastCurvature / (factor > 0 ? chord.curvatureHi : chord.curvatureLo);
    return true;
  }
}
