import type { Bounds } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms } from '../../model/linear-terms.ts';
import { below, middle, radius, relativeError, TINY } from '../../numerics/rounding-error.ts';
import type { AffineForms } from './affine-forms.ts';
import { CENTRE, ERROR, HI, LO, SLOPES } from './form-layout.ts';
import type { LinearCut } from './linear-cut.ts';

/** `weight · node²` with a positive weight, or `weight · node`. */
export interface Summand {
  readonly node: Node;
  readonly weight: Bounds;
  readonly isSquare: boolean;
}

export function summandsOf(graph: Graph, sum: Node, isWhole?: (node: Node) => boolean): Summand[] {
  return linearTerms(graph, sum, isWhole).map(({ coefficient, node }) => {
    const weight = graph.boundsOf(coefficient) as Bounds;
    const isSquare = graph.kinds[node] === 'sqr' && weight.lo > 0;
    return { node: isSquare ? graph.left[node] : node, weight, isSquare };
  });
}

/** A parabola whose vertex lies further off than this many widths is a line for all that it gains, and rounds badly. */
const MAX_VERTEX_DISTANCE = 100;

/**
 * A convex function of ε below a summand: the greater of a floor, from its range, and of either `weight·u` or
 * `weight·(u − vertex)² + level`, where u is a node with an affine form. A square is such a parabola as it stands. Any
 * other function of one argument has one below it wherever it is convex, with an error of the third order.
 */
export class SummandModel {
  /** Of u. */
  form: number;
  isSquare: boolean;
  weight: number;
  /** Whether the form is taken to say more than the floor. */
  isActive = true;
  /** The vertex, moved by the form's error towards the current point. */
  offset = 0.5;
  private vertex = 0.0;
  private level = 0.0;
  private floor = 0.5;
  /** The share of a curve's bend that its parabola misses. */
  private missedBend = 0.0;
  /** The form's value at the current point. */
  private value = 0.5;
  private readonly forms: AffineForms;
  private readonly own: {
    readonly form: number;
    readonly weight: number;
    readonly weightRadius: number;
    readonly isSquare: boolean;
  };
  private readonly curve: { argument: number; taylor: Float64Array } | undefined;

  constructor(forms: AffineForms, { node, weight, isSquare }: Summand) {
    this.forms = forms;
    this.form = forms.formOf(node);
    this.isSquare = isSquare;
    this.weight = isSquare ? weight.lo : middle(weight.lo, weight.hi);
    const weightRadius = isSquare ? 0 : radius(weight.lo, weight.hi, this.weight);
    this.own = { form: this.form, weight: this.weight, weightRadius, isSquare };
    this.curve = isSquare ? undefined : forms.curveOf(node);
  }

  /** Builds the model from the forms. At first nothing shows which squares will end within their errors of the vertex. */
  start(centre: Float64Array): void {
    const { data } = this.forms;
    const { form, weight, isSquare } = this.own;
    const nearest = Math.max(data[form + LO], -data[form + HI], 0);
    this.floor = isSquare ? weight * nearest * nearest : weight * data[form + (weight > 0 ? LO : HI)];
    if (this.curve && !this.fitParabola(this.curve.argument, this.curve.taylor)) {
      this.form = form;
      this.weight = weight;
      this.isSquare = false;
    }
    if (this.isSquare) this.isActive = data[this.form + ERROR] < Infinity;
    else this.moveTo(centre).classify();
    this.offset = this.vertex;
  }

  moveTo(point: Float64Array): this {
    const { form } = this;
    const { data } = this.forms;
    let value = data[form + CENTRE];
    for (let j = 0; j < point.length; j++) value += data[form + SLOPES + j] * point[j];
    this.value = value;
    return this;
  }

  /** Chooses the piece of the model that holds at the current point, and returns the model's value there. */
  classify(): number {
    const { weight, value, vertex } = this;
    const error = this.forms.data[this.form + ERROR];
    const distance = Math.max(Math.abs(value - vertex) - error, 0);
    const byForm = this.isSquare
      ? weight * distance * distance + this.level
      : weight * value - Math.abs(weight) * error;
    this.isActive = byForm > this.floor && (distance > 0 || !this.isSquare);
    this.offset = value > vertex ? vertex + error : vertex - error;
    return Math.max(byForm, this.floor);
  }

  /** Tells the forms how fast the model falls as their errors grow. */
  weighErrors(): void {
    const { forms, form, weight, own } = this;
    const slope = 2 * Math.abs(this.value - this.vertex) + forms.data[form + ERROR];
    forms.weigh(form, this.isSquare ? weight * slope : Math.abs(weight));
    if (form !== own.form) forms.weigh(own.form, Math.abs(own.weight) * this.missedBend);
  }

  /** Adds a line below the summand. A parabola lies above its tangent of any slope y, however that was chosen. */
  addTangent(cut: LinearCut): void {
    const { form, weight, vertex, own } = this;
    const { data } = this.forms;
    if (!own.isSquare) cut.addNumber(-own.weightRadius * Math.max(-data[own.form + LO], data[own.form + HI]));
    if (!this.isActive) cut.addNumber(this.floor);
    else if (!this.isSquare) cut.addForm(weight, form);
    else {
      // weight·(u − vertex)² ≥ y·(u − vertex) − y²/(4·weight)
      const touch = this.value - this.offset;
      const multiplier = 2 * weight * touch;
      cut
        .addForm(multiplier, form)
        .addNumber(-multiplier * vertex)
        .addNumber(-0.5 * multiplier * touch)
        .addNumber(this.level);
    }
  }

  /** With k at most half of w·φ″, the function w·φ(u) − k·(u − vertex)² is convex, and so above its tangent. */
  private fitParabola(argument: number, taylor: Float64Array): boolean {
    const { data } = this.forms;
    const { weight } = this.own;
    const low = weight > 0 ? 0 : 1;
    const touch = taylor[6];
    const reach = radius(data[argument + LO], data[argument + HI], touch);
    const bend = below(0.5 * below(weight * taylor[4 + low]));
    const vertex = touch - (weight * taylor[2]) / (2 * bend);
    const shift = touch - vertex;
    if (!(bend > 1e-100 && Math.abs(shift) < MAX_VERTEX_DISTANCE * reach)) return false;
    const value = weight * taylor[low];
    const tilt = Math.max(
      Math.abs(weight * taylor[2] - 2 * bend * shift),
      Math.abs(weight * taylor[3] - 2 * bend * shift),
    );
    const size = Math.abs(value) + bend * Math.abs(shift) * (Math.abs(shift) + 4 * reach) + tilt * reach;
    const level = value - bend * shift * shift - tilt * reach - (relativeError(8) * size + TINY);
    if (!Number.isFinite(level)) return false;
    this.form = argument;
    this.isSquare = true;
    this.weight = bend;
    this.vertex = vertex;
    this.level = level;
    this.floor = Math.max(this.floor, level);
    this.missedBend = 1 - taylor[4 + low] / taylor[5 - low];
    return true;
  }
}
