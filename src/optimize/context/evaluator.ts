import type { BackwardPass } from '../../kernel/kernel.ts';
import { Regularity } from '../../model/regularity.ts';
import type { Domain } from '../../numerics/boxes/domain.ts';
import type { Counters } from '../../search/search.ts';
import type { Passes } from './passes.ts';

/** What the kernel's slots hold for the box in focus. */
const Slots = { nothing: 0, value: 1, gradient: 2 } as const;

/** The objective at one point, rounding errors enclosed. */
export class Sample {
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  lo: number = -Infinity;
  hi: number = Infinity;
  regularity: Regularity = Regularity.unknown;

  constructor(n: number) {
    this.point = new Float64Array(n);
    this.gradient = new Float64Array(2 * n);
  }
}

/**
 * The objective and its derivatives on the box in focus, each computed at most once. The tests may narrow their box
 * meanwhile: what is enclosed on the box in focus is enclosed on any part of it. Derivatives mean something only if
 * `regularity` is smooth. All intervals are pairs of lo, hi.
 */
export class Evaluator {
  passes: Passes;
  readonly box: Float64Array;
  regularity: Regularity = Regularity.unknown;
  lo: number = -Infinity;
  hi: number = Infinity;
  /** The work so far, in units of one arithmetic operation. Parts add what they compute themselves. */
  effort = 0.0;
  /** Whether no constraint can be active on the box in focus, once someone has asked. */
  isUnconstrained: boolean | undefined = undefined;
  private readonly advice: Float64Array;
  private hasAdvice = false;
  private readonly domain: Domain;
  private readonly counters: Counters;
  private readonly slopes: Float64Array;
  private readonly middle: Sample;
  private curvatures: Float64Array | undefined;
  private slots: number = Slots.nothing;
  /** Whether propagation has narrowed the slots to the points that can be minimizers. */
  private narrowed = false;
  private hasGradient = false;
  private hasHessian = false;
  private hasCentre = false;
  private hasCentreGradient = false;

  constructor(passes: Passes, domain: Domain, counters: Counters) {
    this.passes = passes;
    this.domain = domain;
    this.counters = counters;
    this.box = new Float64Array(2 * domain.n);
    this.slopes = new Float64Array(2 * domain.n);
    this.advice = new Float64Array(domain.n);
    this.middle = new Sample(domain.n);
  }

  /** Turns to a box, and encloses the objective there by the natural interval extension. */
  focus(box: Float64Array): Regularity {
    copy(box, this.box);
    this.hasGradient = this.hasHessian = this.hasCentre = this.hasCentreGradient = this.hasAdvice = false;
    this.isUnconstrained = undefined;
    this.regularity = this.runValue();
    const { results } = this.passes.value;
    this.lo = results[0];
    this.hi = results[1];
    return this.regularity;
  }

  gradient(): Float64Array {
    if (!this.hasGradient) this.fillSlots(Slots.gradient, true);
    return this.slopes;
  }

  /** Encloses the gradient at the global minimizers in the box, but perhaps not between them: no mean values from it. */
  gradientAtMinimizers(): Float64Array {
    if (this.hasGradient && this.slots !== Slots.gradient) return this.slopes;
    this.fillSlots(Slots.gradient, false);
    return this.passes.gradient.results;
  }

  /** The n × n matrix by rows; undefined if it is too large to compute. */
  hessian(): Float64Array | undefined {
    const pass = this.passes.hessian;
    if (!pass) return undefined;
    const { n } = this.domain;
    this.curvatures ??= new Float64Array(2 * n * n);
    if (this.hasHessian) return this.curvatures;
    this.fillSlots(Slots.gradient, true);
    this.counters.hessian++;
    this.effort += pass.cost;
    const { results, rows, columns } = pass;
    if (pass.run() === Regularity.nowhereDefined) makeEntire(results);
    for (let k = 0; k < 2 * rows.length; k++) {
      this.curvatures[2 * (rows[k >> 1] * n + columns[k >> 1]) + (k & 1)] = results[k];
      this.curvatures[2 * (columns[k >> 1] * n + rows[k >> 1]) + (k & 1)] = results[k];
    }
    this.hasHessian = true;
    return this.curvatures;
  }

  /** The objective at the centre of the box in focus. */
  centre(withGradient = false): Sample {
    if (withGradient ? this.hasCentreGradient : this.hasCentre) return this.middle;
    this.domain.centre(this.box, this.middle.point);
    this.hasCentre = true;
    this.hasCentreGradient = withGradient;
    return this.sample(this.middle, withGradient);
  }

  /** Evaluates the objective at the sample's point, which must lie in the domain's outer box. */
  sample(sample: Sample, withGradient: boolean): Sample {
    this.passes.kernel.loadPoint(sample.point);
    return this.runInto(sample, withGradient);
  }

  /** As `sample`, on a whole box and without turning the focus to it. The sample's point is not used. */
  enclose(box: Float64Array, sample: Sample, withGradient: boolean): Sample {
    this.passes.kernel.load(box);
    return this.runInto(sample, withGradient);
  }

  private runInto(sample: Sample, withGradient: boolean): Sample {
    const { value } = this.passes;
    this.slots = Slots.nothing;
    this.counters.f++;
    this.effort += value.cost;
    sample.regularity = value.run();
    const isVoid = sample.regularity === Regularity.nowhereDefined;
    sample.lo = isVoid ? -Infinity : value.results[0];
    sample.hi = isVoid ? Infinity : value.results[1];
    if (withGradient) copy(this.runGradient(), sample.gradient);
    return sample;
  }

  /** Fills the slots of the objective's nodes, for code that reads them. They hold at least at the minimizers. */
  encloseNodes(): void {
    this.fillSlots(Slots.value, false);
  }

  /** Narrows a box to the points at which the objective is defined and at most the cut-off. False if none is left. */
  propagateCutoff(cutoff: number, box: Float64Array): boolean {
    const pass = this.passes.backFromValue;
    this.fillSlots(Slots.value, false);
    this.slots = Slots.value; // a gradient from the narrowed slots will be tighter
    pass.targets[1] = cutoff;
    return this.narrow(pass, box);
  }

  /** Narrows a box to the points at which the gradient lies in the targets. False if none is left. */
  propagateGradient(targets: Float64Array, box: Float64Array): boolean {
    const pass = this.passes.backFromGradient;
    this.fillSlots(Slots.gradient, false);
    copy(targets, pass.targets);
    return this.narrow(pass, box);
  }

  /** For a device to add what it thinks splitting each variable of the box in focus is worth. */
  adviseSplit(): Float64Array {
    if (!this.hasAdvice) for (let i = 0; i < this.advice.length; i++) this.advice[i] = 0;
    this.hasAdvice = true;
    return this.advice;
  }

  get splitAdvice(): Float64Array | undefined {
    return this.hasAdvice ? this.advice : undefined;
  }

  /** To be called by whatever else runs passes of this kernel. */
  forgetSlots(): void {
    this.slots = Slots.nothing;
  }

  private narrow(pass: BackwardPass, box: Float64Array): boolean {
    const survives = pass.run();
    this.effort += pass.cost;
    this.counters.contractions++;
    this.narrowed = true;
    if (!survives) this.slots = Slots.nothing;
    return survives && intersectBoxes(box, this.passes.kernel.box);
  }

  private fillSlots(needed: number, onWholeBox: boolean): void {
    if (this.slots === Slots.nothing || (onWholeBox && this.narrowed)) this.runValue();
    if (this.slots >= needed) return;
    const results = this.runGradient();
    this.slots = Slots.gradient;
    if (this.narrowed) return;
    copy(results, this.slopes);
    this.hasGradient = true;
  }

  private runValue(): Regularity {
    this.passes.kernel.load(this.box);
    this.counters.f++;
    this.effort += this.passes.value.cost;
    this.slots = Slots.value;
    this.narrowed = false;
    return this.passes.value.run();
  }

  private runGradient(): Float64Array {
    const pass = this.passes.gradient;
    this.counters.gradient++;
    this.effort += pass.cost;
    if (pass.run() === Regularity.nowhereDefined) makeEntire(pass.results);
    return pass.results;
  }
}

/** For short arrays a loop is quicker than `set`. */
function copy(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] = from[i];
}

function makeEntire(intervals: Float64Array): void {
  for (let i = 0; i < intervals.length; i++) intervals[i] = i % 2 === 0 ? -Infinity : Infinity;
}

/** Cuts the first box to the second. False if nothing is left. */
export function intersectBoxes(box: Float64Array, other: Float64Array): boolean {
  for (let i = 0; i < box.length; i += 2) {
    if (other[i] > box[i]) box[i] = other[i];
    if (other[i + 1] < box[i + 1]) box[i + 1] = other[i + 1];
    if (box[i] > box[i + 1]) return false;
  }
  return true;
}
