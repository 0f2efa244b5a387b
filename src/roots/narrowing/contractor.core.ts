// The iteration Xₖ₊₁ = Operator(Xₖ) ∩ Xₖ (Ibraev ch. 3) for as long as it shrinks the box, among other tests.
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { gainBetween } from '../../numerics/boxes/progress.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import type { DeviceRecord, Ledger } from '../../search/ledger.core.ts';
import { Pacer, sizeOf } from '../../search/pacing.core.ts';
import type { Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';
import type { OperatorKind } from './methods.core.ts';
import type { RootOperator } from './operators.core.ts';
import type { NarrowingTest } from './test.core.ts';

const MAX_ROUNDS: i32 = 200;
/** With the dear tests in it, a round is repeated only if it has shrunk the volume by this factor. */
const GAIN_OF_A_ROUND: f64 = 16;
/** A later operator is the dearer one. When it fails, it pauses for this many times its own work. */
const FALLBACK_PAUSE: f64 = 30;

/** A test or an operator, with what the contractor keeps for it. */
class Stage {
  readonly record: DeviceRecord;
  /** Null if it runs on every box. */
  readonly pacer: Pacer | null;

  /** It pauses until the search has made the effort `pausedUntil`. */
  constructor(
    ledger: Ledger,
    name: string,
    isPaced: boolean,
    public pausedUntil: f64,
  ) {
    this.record = ledger.recordOf(name);
    this.pacer = isPaced ? new Pacer() : null;
  }

  isDue(effort: f64, size: i32): boolean {
    const pacer = this.pacer;
    return effort >= this.pausedUntil && (pacer === null || pacer.allows(size));
  }
}

class TestStage extends Stage {
  constructor(
    ledger: Ledger,
    readonly test: NarrowingTest,
    isPaced: boolean,
  ) {
    super(ledger, test.name, isPaced, test.firstEffort);
  }
}

class OperatorStage extends Stage {
  /** Built when it is first needed: a dense one takes room. */
  operator: RootOperator | null = null;

  constructor(
    ledger: Ledger,
    readonly kind: OperatorKind,
    isPaced: boolean,
  ) {
    super(ledger, kind.name, isPaced, 0);
  }
}

export class Contractor {
  /** The Jacobian on a box around the one that was contracted last, if it was taken and f is smooth there. */
  jacobian: Box | null = null;
  /** The name of the test that ran last. */
  lastTest: string = '';
  private readonly range: Stage;
  private readonly firstTests: TestStage[] = [];
  private readonly operators: OperatorStage[] = [];
  private readonly lastTests: TestStage[] = [];
  private readonly centre: Vector;
  private readonly beforeRound: Box;
  private readonly beforeTest: Box;
  private readonly beforeStep: Box;
  private boxes: f64 = 0;
  /** Of the box in hand, as pacers count it. */
  private size: i32 = 0;
  /** How many operators the last proof took. */
  private proofDepth: i32 = 0;
  private effortBeforeTest: f64 = 0;
  private evaluationsRecorded: f64 = 0;

  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    private readonly eliminationOrder: Callback,
  ) {
    this.range = new Stage(system.meter.ledger, 'range', false, 0);
    this.centre = new StaticArray<f64>(system.domain.n);
    this.beforeRound = new Box(system.domain.n);
    this.beforeTest = new Box(system.domain.n);
    this.beforeStep = new Box(system.domain.n);
  }

  /** It begins every round. */
  addFirstTest(test: NarrowingTest): void {
    this.firstTests.push(new TestStage(this.system.meter.ledger, test, false));
  }

  /** Each operator is tried if those before it have stalled. */
  addOperator(kind: OperatorKind, isPaced: boolean): void {
    const stage = new OperatorStage(this.system.meter.ledger, kind, isPaced);
    // The cheaper tests may first do about as much as one dense step takes.
    if (this.operators.length > 0 && kind.isDense) stage.pausedUntil = f64(this.centre.length) ** 3;
    this.operators.push(stage);
  }

  /** It follows the operators, as often as it pays. */
  addLastTest(test: NarrowingTest): void {
    this.lastTests.push(new TestStage(this.system.meter.ledger, test, true));
  }

  /** Narrows a box, and keeps all its solutions. `unique` speaks of the square part alone. */
  contract(box: Box): Step {
    this.boxes++;
    this.jacobian = null;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (!this.applyAll(this.firstTests, box)) return Step.empty;
      this.size = sizeOf(this.system.domain, box);
      this.beforeRound.copyFrom(box);
      const step = this.applyOperators(box, this.operators.length, false);
      if (step === Step.unique) this.polish(box);
      if (step !== Step.narrowed) return step;
      if (this.hasPaid(box)) continue;
      if (!this.applyAll(this.lastTests, box)) return Step.empty;
      if (!this.hasPaid(box)) break;
    }
    return Step.narrowed;
  }

  /** One round of the operators alone: other tests could leave the box no interior, or cut off the square part's root. */
  prove(box: Box): Step {
    return this.applyOperators(box, this.operators.length, true);
  }

  /** Right after a proof: narrows the box around the one root of the square part that it holds. */
  polish(box: Box): void {
    const depth = this.proofDepth;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.beforeRound.copyFrom(box);
      this.applyOperators(box, depth, true);
      if (!this.resolution.hasShrunk(this.beforeRound, box)) break;
    }
  }

  /** Whether another round promises more than a split. */
  private hasPaid(box: Box): boolean {
    if (!this.resolution.hasShrunk(this.beforeRound, box)) return false;
    return this.lastTests.length === 0 || gainBetween(this.system.domain, this.beforeRound, box) >= GAIN_OF_A_ROUND;
  }

  /** A paced test that has paid hands the box back to the cheaper ones. */
  private applyAll(stages: TestStage[], box: Box): boolean {
    for (let k = 0; k < stages.length; k++) {
      const stage = stages[k];
      if (!stage.isDue(this.system.meter.effort, this.size)) continue;
      this.begin(box);
      const survives = stage.test.narrow(box);
      this.record(stage, survives, this.beforeTest, box);
      this.settle(stage, !survives, box);
      if (!survives) return false;
      if (stage.pacer !== null && this.hasPaid(box)) break;
    }
    return true;
  }

  /** The first `count` of them. One that is pausing is called on only if `insists`. */
  private applyOperators(box: Box, count: i32, insists: boolean): Step {
    const meter = this.system.meter;
    let jacobian: Box | null = null;
    for (let k = 0; k < count; k++) {
      const stage = this.operators[k];
      if (!insists && !stage.isDue(meter.effort, this.size)) continue;
      this.begin(box);
      if (jacobian === null) {
        if (!this.record(this.range, this.system.focus(box), box, box)) return Step.empty;
        jacobian = box.isBounded() ? this.system.jacobian() : null;
        this.jacobian = jacobian;
      }
      const step = jacobian === null ? Step.narrowed : this.iterate(stage, jacobian, box);
      if (!insists) this.settle(stage, step !== Step.narrowed, box);
      if (step === Step.unique) this.proofDepth = k + 1;
      if (jacobian === null || step !== Step.narrowed || this.resolution.hasShrunk(this.beforeTest, box)) return step;
      if (k > 0) stage.pausedUntil = meter.effort + FALLBACK_PAUSE * (meter.effort - this.effortBeforeTest);
    }
    return Step.narrowed;
  }

  /** The Jacobian holds on every part of its box, so a simplified operator may go on with it. */
  private iterate(stage: OperatorStage, jacobian: Box, box: Box): Step {
    const system = this.system;
    let operator = stage.operator;
    if (operator === null) operator = stage.kind.create(system.pattern, this.eliminationOrder);
    stage.operator = operator;
    const isPrepared = operator.prepare(jacobian);
    system.meter.charge(operator.effort());
    if (!isPrepared) return Step.narrowed;
    let outcome = Step.narrowed;
    do {
      this.beforeStep.copyFrom(box);
      system.domain.centre(box, this.centre);
      const residual = system.residual(this.centre);
      const step = residual === null ? Step.narrowed : operator.step(this.centre, residual, box);
      if (!this.record(stage, step !== Step.empty, this.beforeStep, box)) return step;
      if (step === Step.unique) outcome = step;
    } while (stage.kind.isSimplified && this.resolution.hasShrunk(this.beforeStep, box));
    return outcome;
  }

  private begin(box: Box): void {
    this.beforeTest.copyFrom(box);
    this.effortBeforeTest = this.system.meter.effort;
  }

  /** Tells a test's pacer what it has cost, in mean boxes, and what it has gained. */
  private settle(stage: Stage, hasDecided: boolean, box: Box): void {
    const pacer = stage.pacer;
    if (pacer === null) return;
    const effort = this.system.meter.effort;
    const gain = hasDecided ? Infinity : gainBetween(this.system.domain, this.beforeTest, box);
    pacer.settle(this.size, ((effort - this.effortBeforeTest) * this.boxes) / effort, gain);
  }

  /** Returns `survives`. A pass that was made between two tests is counted for the second. */
  private record(stage: Stage, survives: boolean, before: Box, box: Box): boolean {
    const record = stage.record;
    const evaluations = this.system.meter.ledger.evaluations;
    record.calls++;
    record.evaluations += evaluations - this.evaluationsRecorded;
    this.evaluationsRecorded = evaluations;
    this.lastTest = record.name;
    if (!survives) record.discarded++;
    else if (!box.equals(before)) record.narrowed++;
    return survives;
  }
}
