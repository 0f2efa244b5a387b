// The iteration Xₖ₊₁ = Operator(Xₖ) ∩ Xₖ (Ibraev ch. 3), for as long as it shrinks the box.
import type { Callback } from '../kernel/core/callback.core.ts';
import type { Vector } from '../numerics/arithmetic/pairs.core.ts';
import { Box } from '../numerics/boxes/box.core.ts';
import { Step } from '../numerics/newton/step.ts';
import { Budget } from '../search/budget.core.ts';
import type { DeviceRecord, Ledger } from '../search/ledger.core.ts';
import type { OperatorKind } from './methods.core.ts';
import type { RootOperator } from './operators.core.ts';
import { Propagator } from './propagator.core.ts';
import type { Resolution } from './resolution.core.ts';
import type { System } from './system.core.ts';

const MAX_ROUNDS: i32 = 200;
const SHAVING_TRIAL_SHARE: f64 = 1 / 16;
/** A test that has worked may fail this often before it is paused. */
const FAILURES_PER_SUCCESS: f64 = 2;

/** One of the tests. While it fails, it is tried on only a share of the boxes. */
class Test {
  readonly record: DeviceRecord;
  private readonly budget: Budget = new Budget(FAILURES_PER_SUCCESS, FAILURES_PER_SUCCESS);

  constructor(
    ledger: Ledger,
    name: string,
    private readonly trialShare: f64,
  ) {
    this.record = ledger.recordOf(name);
  }

  isDue(): boolean {
    this.budget.earn(this.trialShare);
    return this.budget.allows(0);
  }

  note(hasWorked: boolean): void {
    if (hasWorked) this.budget.earn(Infinity);
    else if (this.budget.allows(0)) this.budget.charge(1);
  }
}

class OperatorTest extends Test {
  /** Built when it is first needed: a dense one takes room. */
  operator: RootOperator | null = null;

  constructor(
    ledger: Ledger,
    readonly kind: OperatorKind,
    trialShare: f64,
  ) {
    super(ledger, kind.name, trialShare);
  }
}

export class Contractor {
  /** The Jacobian on a box around the one that was contracted last, if f is smooth there. */
  jacobian: Box | null = null;
  /** The name of the test that ran last. */
  lastTest: string = '';
  private readonly propagator: Propagator;
  private readonly range: Test;
  private readonly propagation: Test;
  private readonly shaving: Test;
  private readonly operators: OperatorTest[] = [];
  private readonly centre: Vector;
  private readonly beforeRound: Box;
  private readonly beforeTest: Box;
  private evaluationsRecorded: f64 = 0;

  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    private readonly propagates: boolean,
    private readonly eliminationOrder: Callback,
  ) {
    const ledger = system.meter.ledger;
    this.propagator = new Propagator(system, resolution);
    this.propagation = new Test(ledger, 'propagation', 1);
    this.range = new Test(ledger, 'range', 1);
    this.shaving = new Test(ledger, 'shaving', SHAVING_TRIAL_SHARE);
    this.centre = new StaticArray<f64>(system.domain.n);
    this.beforeRound = new Box(system.domain.n);
    this.beforeTest = new Box(system.domain.n);
  }

  /** Each operator is tried if those before it have stalled. */
  addOperator(kind: OperatorKind, trialShare: f64): void {
    this.operators.push(new OperatorTest(this.system.meter.ledger, kind, trialShare));
  }

  /** Narrows a box, and keeps all its roots. */
  contract(box: Box): Step {
    let outcome = Step.narrowed;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (this.propagates && outcome !== Step.unique && !this.propagate(box)) return Step.empty;
      const step = this.applyOperators(box, outcome === Step.unique);
      if (step === Step.empty) return step;
      if (step === Step.unique) outcome = step;
      if (this.resolution.hasShrunk(this.beforeRound, box)) continue;
      if (!this.propagates || outcome === Step.unique || !this.shaving.isDue()) break;
      this.beforeTest.copyFrom(box);
      const survives = this.record(this.shaving, this.propagator.shave(box), box);
      const hasShrunk = survives && this.resolution.hasShrunk(this.beforeRound, box);
      this.shaving.note(!survives || hasShrunk);
      if (!survives) return Step.empty;
      if (!hasShrunk) break;
    }
    return outcome;
  }

  /** One round of the operators alone: propagation could leave the box no interior. */
  prove(box: Box): Step {
    return this.applyOperators(box, true);
  }

  /** False if the box holds no root. */
  propagate(box: Box): boolean {
    this.beforeTest.copyFrom(box);
    return this.record(this.propagation, this.propagator.propagate(box), box);
  }

  /** An operator that is pausing is called on only if `insists`. */
  private applyOperators(box: Box, insists: boolean): Step {
    this.beforeRound.copyFrom(box);
    this.beforeTest.copyFrom(box);
    if (!this.record(this.range, this.system.focus(box), box)) return Step.empty;
    const jacobian = box.isBounded() ? this.system.jacobian() : null;
    this.jacobian = jacobian;
    if (jacobian === null) return Step.narrowed;
    for (let k = 0; k < this.operators.length; k++) {
      const test = this.operators[k];
      if (!insists && !test.isDue()) continue;
      const step = this.iterate(test, jacobian, box);
      const hasWorked = step !== Step.narrowed || this.resolution.hasShrunk(this.beforeRound, box);
      test.note(hasWorked);
      if (hasWorked) return step;
    }
    return Step.narrowed;
  }

  /** The Jacobian holds on every part of its box, so a simplified operator may go on with it. */
  private iterate(test: OperatorTest, jacobian: Box, box: Box): Step {
    const system = this.system;
    let operator = test.operator;
    if (operator === null) operator = test.kind.create(system.pattern, this.eliminationOrder);
    test.operator = operator;
    const isPrepared = operator.prepare(jacobian);
    system.meter.charge(operator.effort());
    if (!isPrepared) return Step.narrowed;
    let outcome = Step.narrowed;
    do {
      this.beforeTest.copyFrom(box);
      system.domain.centre(box, this.centre);
      const residual = system.residual(this.centre);
      const step = residual === null ? Step.narrowed : operator.step(this.centre, residual, box);
      if (!this.record(test, step !== Step.empty, box)) return step;
      if (step === Step.unique) outcome = step;
    } while (test.kind.isSimplified && this.resolution.hasShrunk(this.beforeTest, box));
    return outcome;
  }

  /** Returns `survives`. A pass that was made between two tests is charged to the second. */
  private record(test: Test, survives: boolean, box: Box): boolean {
    const record = test.record;
    const evaluations = this.system.meter.ledger.evaluations;
    record.calls++;
    record.evaluations += evaluations - this.evaluationsRecorded;
    this.evaluationsRecorded = evaluations;
    this.lastTest = record.name;
    if (!survives) record.discarded++;
    else if (!box.equals(this.beforeTest)) record.narrowed++;
    return survives;
  }
}
