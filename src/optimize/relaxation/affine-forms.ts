// Affine arithmetic with one error term. On a box, write variable j as centre_j + radius_j·ε_j, with
// ε_j in [−1, 1]. Each node is then enclosed by centre + Σ a_j·ε_j ± error, where the error shrinks as the square of
// the box, and opposite slopes cancel as they do in the formula.
import type { Slots } from '../../kernel/slots.ts';
import type { Node } from '../../model/graph.ts';
import { between } from '../../numerics/boxes/domain.ts';
import { above, below, middle, radius, relativeError, TINY } from '../../numerics/rounding-error.ts';
import { type Chord, fitReciprocal } from './chords.ts';
import { ALPHA, BETA, CENTRE, DELTA, ERROR, HI, LO, SLOPES, SPREAD } from './form-layout.ts';
import { StepKind, Tape, type TapeStep } from './tape.ts';

/** Covers the handful of roundings in one step, relative to the sum of the magnitudes of its terms. */
const STEP_ERROR: number = 8 * Number.EPSILON;

export class AffineForms {
  readonly data: Float64Array;
  /** The box of the last `compute`, as the centres and radii that define ε. An unbounded side has no ε, and radius 0. */
  readonly centres: Float64Array;
  readonly radii: Float64Array;
  /** The cost of `compute`, in units of one interval operation. */
  readonly cost: number;
  readonly n: number;
  private readonly stride: number;
  private readonly tape: Tape;
  private readonly slots: Slots;
  private readonly chord: Chord = { slope: 0.5, below: 0.5, above: 0.5, taylor: undefined };
  private readonly sensitivities: Float64Array;

  constructor(slots: Slots, roots: readonly Node[], n: number) {
    this.slots = slots;
    this.n = n;
    this.stride = SLOPES + n;
    this.tape = new Tape(slots, roots);
    const { steps } = this.tape;
    this.data = new Float64Array(steps.length * this.stride);
    this.sensitivities = new Float64Array(steps.length);
    this.centres = new Float64Array(n);
    this.radii = new Float64Array(n);
    this.cost = steps.reduce((sum, { kind }) => sum + 6 + n / 2 + (kind === StepKind.curved ? 12 : 0), 0);
  }

  /** Where a node's form starts in `data`. */
  formOf(node: Node): number {
    return this.tape.indexOf(node) * this.stride;
  }

  /** If the node is a function of one other: that one's form, and where `compute` leaves the function's expansion. */
  curveOf(node: Node): { argument: number; taylor: Float64Array } | undefined {
    const step = this.tape.steps[this.tape.indexOf(node)];
    if (step.kind !== StepKind.curved) return undefined;
    step.taylor ??= new Float64Array(7).fill(Number.NaN);
    return { argument: step.x * this.stride, taylor: step.taylor };
  }

  /**
   * Computes the forms on a box. They hold at those points at which the kernel's slots enclose the nodes, so
   * slots that propagation has narrowed give tighter ones. Returns false if there is no such point.
   */
  compute(box: Float64Array): boolean {
    const { data, stride, centres, radii } = this;
    const { steps } = this.tape;
    const memory = this.slots.arena.doubles;
    for (let j = 0; j < this.n; j++) {
      const isBounded = box[2 * j + 1] - box[2 * j] < Infinity;
      centres[j] = isBounded ? middle(box[2 * j], box[2 * j + 1]) : between(box[2 * j], box[2 * j + 1], 0.5);
      radii[j] = isBounded ? radius(box[2 * j], box[2 * j + 1], centres[j]) : 0;
    }
    for (let i = 0, z = 0; i < steps.length; i++, z += stride) {
      const step = steps[i];
      data[z + LO] = step.slot < 0 ? -Infinity : -memory[step.slot];
      data[z + HI] = step.slot < 0 ? Infinity : memory[step.slot + 1];
      if (!this.linearize(step, z)) {
        this.makeOpaque(z);
        data[z + ALPHA] = data[z + BETA] = 0;
        data[z + DELTA] = data[z + ERROR];
      }
      const reach = data[z + SPREAD] + data[z + ERROR];
      const slack = STEP_ERROR * (Math.abs(data[z + CENTRE]) + reach);
      const lo = data[z + CENTRE] - reach - slack;
      const hi = data[z + CENTRE] + reach + slack;
      if (lo > data[z + LO]) data[z + LO] = lo;
      if (hi < data[z + HI]) data[z + HI] = hi;
      if (data[z + LO] > data[z + HI]) return false;
    }
    return true;
  }

  /** Notes that the error of a form counts with this weight, for the next `blame`. */
  weigh(form: number, weight: number): void {
    this.sensitivities[form / this.stride] += weight;
  }

  /** Adds to each variable's merit the part of the weighed errors that is owed to its width. A heuristic. */
  blame(merits: Float64Array): void {
    const { data, sensitivities, stride } = this;
    const { steps } = this.tape;
    for (let i = steps.length - 1; i >= 0; i--) {
      const weight = sensitivities[i];
      const { kind, x, y } = steps[i];
      sensitivities[i] = 0;
      if (weight === 0 || x < 0 || kind === StepKind.variable) continue;
      const z = i * stride;
      const own = kind >= StepKind.product ? weight * data[z + DELTA] : 0;
      sensitivities[x] += weight * Math.abs(data[z + ALPHA]);
      if (y >= 0) sensitivities[y] += weight * Math.abs(data[z + BETA]);
      if (own === 0) continue;
      // Halving the operand of a curve quarters its error. A product's is halved by halving either operand.
      this.blameWidth(x, y < 0 ? 1.5 * own : own, merits);
      if (y >= 0) this.blameWidth(y, own, merits);
    }
  }

  private blameWidth(step: number, amount: number, merits: Float64Array): void {
    const { data } = this;
    const form = step * this.stride;
    const share = amount / (data[form + SPREAD] + data[form + ERROR]);
    for (let j = 0; j < this.n; j++) merits[j] += share * Math.abs(data[form + SLOPES + j]);
    this.sensitivities[step] += share;
  }

  /** False if the step has no useful form. */
  private linearize(step: TapeStep, z: number): boolean {
    const { data, chord } = this;
    const x = step.x * this.stride;
    const y = step.y * this.stride;
    switch (step.kind) {
      case StepKind.variable:
        data[z + CENTRE] = this.centres[step.x];
        data[z + SLOPES + step.x] = data[z + SPREAD] = this.radii[step.x];
        data[z + ERROR] = 0;
        return this.radii[step.x] > 0;
      case StepKind.scaled: {
        const delta = step.scaleRadius * Math.max(-data[x + LO], data[x + HI]) + step.shiftRadius;
        return this.combine(z, step.scale, x, 0, x, step.shift, delta);
      }
      case StepKind.sum:
        return this.combine(z, step.scale, x, step.scale * step.sign, y, 0, 0);
      case StepKind.product: {
        // x·y = y₀·x + x₀·y − x₀·y₀ + (x − x₀)(y − y₀)
        const x0 = middle(data[x + LO], data[x + HI]);
        const y0 = middle(data[y + LO], data[y + HI]);
        const delta = Math.max(data[x + HI] - x0, x0 - data[x + LO]) * Math.max(data[y + HI] - y0, y0 - data[y + LO]);
        if (!this.combine(z, y0, x, x0, y, -x0 * y0, delta)) return false;
        // Even if its range encloses it better, the product's error comes from where these factors say.
        if (!this.isUseful(z)) this.makeOpaque(z);
        return true;
      }
      case StepKind.curved: {
        chord.taylor = step.taylor;
        step.fit(data[x + LO], data[x + HI], chord);
        const size =
          Math.abs(chord.slope) * Math.max(-data[x + LO], data[x + HI]) + Math.max(-chord.below, chord.above);
        const delta = 0.5 * Math.abs(chord.above - chord.below) + STEP_ERROR * size;
        if (step.fit === fitReciprocal && !Number.isNaN(chord.slope)) {
          data[z + LO] = below(1 / data[x + HI]);
          data[z + HI] = above(1 / data[x + LO]);
        }
        return this.combine(z, chord.slope, x, 0, x, middle(chord.below, chord.above), delta) && this.isUseful(z);
      }
      default:
        return false;
    }
  }

  private isUseful(z: number): boolean {
    return 2 * this.data[z + ERROR] <= this.data[z + HI] - this.data[z + LO];
  }

  /** z = α·x + β·y + γ ± δ, with all rounding added to the error. False on overflow. */
  private combine(z: number, alpha: number, x: number, beta: number, y: number, gamma: number, delta: number): boolean {
    const { data, n } = this;
    let spread = 0;
    for (let j = SLOPES; j < SLOPES + n; j++) {
      const slope = alpha * data[x + j] + beta * data[y + j];
      data[z + j] = slope;
      spread += Math.abs(slope);
    }
    const a = Math.abs(alpha);
    const b = Math.abs(beta);
    const carried = a * data[x + ERROR] + b * data[y + ERROR] + delta;
    const size =
      a * (Math.abs(data[x + CENTRE]) + data[x + SPREAD]) +
      b * (Math.abs(data[y + CENTRE]) + data[y + SPREAD]) +
      Math.abs(gamma);
    const error = carried + STEP_ERROR * (carried + size) + TINY;
    data[z + CENTRE] = alpha * data[x + CENTRE] + beta * data[y + CENTRE] + gamma;
    data[z + ERROR] = error;
    data[z + SPREAD] = spread * (1 + relativeError(n));
    data[z + ALPHA] = alpha;
    data[z + BETA] = beta;
    data[z + DELTA] = delta;
    return error < 1e290;
  }

  private makeOpaque(z: number): void {
    const { data } = this;
    const isBounded = data[z + HI] - data[z + LO] < Infinity;
    for (let j = SLOPES; j < SLOPES + this.n; j++) data[z + j] = 0;
    data[z + SPREAD] = 0;
    data[z + CENTRE] = isBounded ? middle(data[z + LO], data[z + HI]) : 0;
    data[z + ERROR] = radius(data[z + LO], data[z + HI], data[z + CENTRE]);
  }
}
