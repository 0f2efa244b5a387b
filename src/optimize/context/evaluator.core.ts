import { Regularity } from '../../interval/regularity.ts';
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box, IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';

/** A second kernel costs about a millisecond to compile, and so waits until this many points have been evaluated. */
const POINTS_BEFORE_OWN_KERNEL: i32 = 3000;
/** Of copying an entry of the Hessian to its two places, in units of one interval operation. */
const ENTRY_EFFORT: f64 = 1.5;

/** The objective in a kernel of its own, so that points and boxes leave each other's slots alone. */
export class SamplePasses {
  constructor(
    readonly box: Box,
    readonly value: Pass,
    readonly gradient: Pass,
  ) {}
}

/** The compiled objective. Each forward pass runs after the one before it. */
export class ObjectivePasses {
  /** How often the kernel has been replaced. Whatever reads its slots must then be built again. */
  version: i32 = 0;

  constructor(
    /** What the passes read, and backward passes narrow. It must lie in the domain's outer box. */
    public box: Box,
    readonly value: Pass,
    readonly gradient: Pass,
    /** Its results are the lower triangle. */
    readonly hessian: Pass,
    readonly backFromValue: Pass,
    readonly backFromGradient: Pass,
    /** Builds the `SamplePasses`. */
    readonly forPoints: Callback,
  ) {}

  replaceKernel(box: Box): void {
    this.box = box;
    this.version++;
    this.value.unlink();
    this.gradient.unlink();
    this.hessian.unlink();
    this.backFromValue.unlink();
    this.backFromGradient.unlink();
  }
}

/** The objective at one point, rounding errors enclosed. */
export class Sample {
  readonly point: Vector;
  readonly gradient: Box;
  lo: f64 = -Infinity;
  hi: f64 = Infinity;
  regularity: Regularity = Regularity.unknown;

  constructor(n: i32) {
    this.point = new StaticArray<f64>(n);
    this.gradient = new Box(n);
  }
}

/** How far the passes have been run. */
enum Order {
  none = 0,
  value = 1,
  gradient = 2,
}

/**
 * The objective and its derivatives on the box in focus, each computed at most once. The tests may narrow their box
 * meanwhile: what is enclosed on the box in focus is enclosed on any part of it. Derivatives mean something only if
 * `regularity` is smooth.
 */
export class Evaluator {
  readonly box: Box;
  regularity: Regularity = Regularity.unknown;
  lo: f64 = -Infinity;
  hi: f64 = Infinity;
  private readonly slopes: Box;
  private readonly middle: Sample;
  private curvatures: IntervalMatrix | null = null;
  /** What the kernel's slots hold for the box in focus... */
  private inSlots: Order = Order.none;
  /** ...and whether propagation has narrowed them to the points that can be minimizers. */
  private areSlotsNarrowed: boolean = false;
  private atCentre: Order = Order.none;
  private hasGradient: boolean = false;
  private hasHessian: boolean = false;
  private points: i32 = 0;

  constructor(
    readonly passes: ObjectivePasses,
    private readonly domain: Domain,
    private readonly meter: Meter,
  ) {
    this.box = new Box(domain.n);
    this.slopes = new Box(domain.n);
    this.middle = new Sample(domain.n);
  }

  /** Taylor's theorem needs derivatives at every point of the box in focus. Faces and constraints do not matter to it. */
  get isSmooth(): boolean {
    return this.regularity === Regularity.smooth;
  }

  /** Turns to a box, and encloses the objective there by the natural interval extension. */
  focus(box: Box): Regularity {
    this.box.copyFrom(box);
    this.hasGradient = false;
    this.hasHessian = false;
    this.atCentre = Order.none;
    this.regularity = this.runValue();
    const results = this.passes.value.values;
    this.lo = results.lo(0);
    this.hi = results.hi(0);
    return this.regularity;
  }

  gradient(): Box {
    if (!this.hasGradient) this.fillSlots(Order.gradient, true);
    return this.slopes;
  }

  /** Encloses the gradient at the global minimizers in the box, but perhaps not between them: no mean values from it. */
  gradientAtMinimizers(): Box {
    if (this.hasGradient && this.inSlots !== Order.gradient) return this.slopes;
    this.fillSlots(Order.gradient, false);
    return this.passes.gradient.values;
  }

  /** Null if it is too large to compute. */
  hessian(): IntervalMatrix | null {
    if (this.hasHessian) return this.curvatures;
    const pass = this.passes.hessian;
    if (!pass.isAvailable) return null;
    let matrix = this.curvatures;
    if (matrix === null) matrix = new IntervalMatrix(this.domain.n);
    this.fillSlots(Order.gradient, true);
    this.meter.ledger.hessian++;
    const entries = this.run(pass);
    this.meter.charge(ENTRY_EFFORT * entries.n);
    for (let k = 0; k < entries.n; k++) {
      matrix.row(pass.rows[k]).setSide(pass.columns[k], entries.side(k));
      matrix.row(pass.columns[k]).setSide(pass.rows[k], entries.side(k));
    }
    this.curvatures = matrix;
    this.hasHessian = true;
    return matrix;
  }

  /** The objective at the centre of the box in focus. */
  centre(withGradient: boolean): Sample {
    const needed = withGradient ? Order.gradient : Order.value;
    if (this.atCentre >= needed) return this.middle;
    this.domain.centre(this.box, this.middle.point);
    this.sample(this.middle, withGradient);
    this.atCentre = needed;
    return this.middle;
  }

  /** Evaluates the objective at the sample's point, which must lie in the domain's outer box. */
  sample(sample: Sample, withGradient: boolean): Sample {
    if (this.points < POINTS_BEFORE_OWN_KERNEL) {
      this.points++;
      this.passes.box.setToPoint(sample.point);
      return this.runSharedInto(sample, withGradient);
    }
    const own = this.passes.forPoints.built<SamplePasses>();
    own.box.setToPoint(sample.point);
    return this.runInto(sample, own.value, withGradient ? own.gradient : null);
  }

  /** As `sample`, on a whole box and without turning the focus to it. The sample's point is not used. */
  enclose(box: Box, sample: Sample, withGradient: boolean): Sample {
    this.passes.box.copyFrom(box);
    return this.runSharedInto(sample, withGradient);
  }

  /** Fills the slots of the objective's nodes, for code that reads them. They hold at least at the minimizers. */
  encloseNodes(): void {
    this.fillSlots(Order.value, false);
  }

  /** Narrows a box to the points at which the objective is defined and at most the cut-off. False if none is left. */
  propagateCutoff(cutoff: f64, box: Box): boolean {
    const pass = this.passes.backFromValue;
    this.fillSlots(Order.value, false);
    // A gradient from the narrowed slots will be tighter.
    this.inSlots = Order.value;
    pass.values.set(0, -Infinity, cutoff);
    return this.narrow(pass, box);
  }

  /** Narrows a box to the points at which the gradient lies in the targets. False if none is left. */
  propagateGradient(targets: Box, box: Box): boolean {
    const pass = this.passes.backFromGradient;
    this.fillSlots(Order.gradient, false);
    pass.values.copyFrom(targets);
    return this.narrow(pass, box);
  }

  /** The kernel for points would be compiled anyway, and until then each point spoils what the next box could reuse. */
  expectLongRun(): void {
    this.points = POINTS_BEFORE_OWN_KERNEL;
  }

  /** To be called by whatever else runs passes of this kernel. */
  forgetSlots(): void {
    this.inSlots = Order.none;
  }

  private runSharedInto(sample: Sample, withGradient: boolean): Sample {
    this.inSlots = Order.none;
    return this.runInto(sample, this.passes.value, withGradient ? this.passes.gradient : null);
  }

  private runInto(sample: Sample, value: Pass, gradient: Pass | null): Sample {
    this.meter.ledger.f++;
    sample.regularity = value.run(this.meter);
    const isVoid = sample.regularity === Regularity.nowhereDefined;
    sample.lo = isVoid ? -Infinity : value.values.lo(0);
    sample.hi = isVoid ? Infinity : value.values.hi(0);
    if (gradient !== null) sample.gradient.copyFrom(this.runGradient(gradient));
    return sample;
  }

  private narrow(pass: Pass, box: Box): boolean {
    const survives = pass.run(this.meter) !== Regularity.nowhereDefined;
    this.meter.ledger.contractions++;
    this.areSlotsNarrowed = true;
    if (!survives) this.inSlots = Order.none;
    return survives && box.intersect(this.passes.box);
  }

  private fillSlots(needed: Order, onWholeBox: boolean): void {
    if (this.inSlots === Order.none || (onWholeBox && this.areSlotsNarrowed)) this.runValue();
    if (this.inSlots >= needed) return;
    const results = this.runGradient(this.passes.gradient);
    this.inSlots = Order.gradient;
    if (this.areSlotsNarrowed) return;
    this.slopes.copyFrom(results);
    this.hasGradient = true;
  }

  private runValue(): Regularity {
    this.passes.box.copyFrom(this.box);
    this.meter.ledger.f++;
    const regularity = this.passes.value.run(this.meter);
    this.inSlots = Order.value;
    this.areSlotsNarrowed = false;
    return regularity;
  }

  private runGradient(pass: Pass): Box {
    this.meter.ledger.gradient++;
    return this.run(pass);
  }

  /** A pass that gives up leaves the results of an earlier box, which must not be taken for this one's. */
  private run(pass: Pass): Box {
    if (pass.run(this.meter) === Regularity.nowhereDefined) pass.values.fill(-Infinity, Infinity);
    return pass.values;
  }
}
