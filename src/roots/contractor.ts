// The iteration Xₖ₊₁ = Operator(Xₖ) ∩ Xₖ (Ibraev ch. 3), for as long as it shrinks the box.
import { isBounded } from '../numerics/boxes/domain.ts';
import { Step } from '../numerics/newton/gauss-seidel.ts';
import type { Counters } from '../search/search.ts';
import type { Method, Stage } from './methods.ts';
import type { Operator } from './operators.ts';
import { Pace } from './pace.ts';
import { Propagator } from './propagator.ts';
import type { Resolution } from './resolution.ts';
import type { System } from './system.ts';
import { Tally } from './tally.ts';

const MAX_ROUNDS = 200;
const MAX_SHAVING_PAUSE = 15;

interface Running extends Stage {
  readonly pace: Pace;
  /** Built when it is first needed: a dense one takes room. */
  operator?: Operator;
}

export class Contractor {
  readonly tally: Tally;
  /** The Jacobian on a box around the one that was contracted last, if f is smooth there. */
  jacobian: Float64Array | undefined;
  private readonly system: System;
  private readonly resolution: Resolution;
  private readonly propagator: Propagator;
  private readonly propagates: boolean;
  private readonly shaving: Pace = new Pace(MAX_SHAVING_PAUSE);
  private readonly stages: Running[];
  private readonly centre: Float64Array;
  private readonly before: Float64Array;

  constructor(system: System, method: Method, resolution: Resolution, counters: Counters) {
    const { n } = system.domain;
    this.system = system;
    this.resolution = resolution;
    this.tally = new Tally(counters, n);
    this.propagator = new Propagator(system, resolution);
    this.propagates = method.propagates;
    this.stages = method.stages.map((stage) => ({ ...stage, pace: new Pace(stage.maxPause ?? 0) }));
    this.stages[0].operator = this.stages[0].create(system.pattern);
    this.centre = new Float64Array(n);
    this.before = new Float64Array(2 * n);
  }

  /** Narrows a box, and keeps all its roots. */
  contract(box: Float64Array): Step {
    const { before, resolution } = this;
    let outcome: Step = Step.narrowed;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (this.propagates && outcome !== Step.unique && !this.propagate(box)) return Step.empty;
      before.set(box);
      const step = this.applyOperators(box, outcome === Step.unique);
      if (step === Step.empty) return step;
      if (step === Step.unique) outcome = step;
      if (resolution.hasShrunk(before, box)) continue;
      if (!this.propagates || outcome === Step.unique || !this.shaving.isDue()) break;
      const survives = this.tally.begin('shaving', box).end(this.propagator.shave(box), box);
      const hasShrunk = survives && resolution.hasShrunk(before, box);
      this.shaving.note(!survives || hasShrunk);
      if (!survives) return Step.empty;
      if (!hasShrunk) break;
    }
    return outcome;
  }

  /** One round of the operators alone: propagation could leave the box no interior. */
  prove(box: Float64Array): Step {
    this.before.set(box);
    return this.applyOperators(box, true);
  }

  /** False if the box holds no root. */
  propagate(box: Float64Array): boolean {
    return this.tally.begin('propagation', box).end(this.propagator.propagate(box), box);
  }

  /** Each operator is tried if those before it have stalled. One that is pausing is called on only if `insists`. */
  private applyOperators(box: Float64Array, insists: boolean): Step {
    const { system, tally } = this;
    if (!tally.begin('range', box).end(system.focus(box), box)) return Step.empty;
    this.jacobian = isBounded(box) ? system.jacobian() : undefined;
    if (!this.jacobian) return Step.narrowed;
    for (const stage of this.stages) {
      if (!insists && !stage.pace.isDue()) continue;
      const step = this.iterate(stage, this.jacobian, box);
      const hasWorked = step !== Step.narrowed || this.resolution.hasShrunk(this.before, box);
      stage.pace.note(hasWorked);
      if (hasWorked) return step;
    }
    return Step.narrowed;
  }

  /** The Jacobian holds on every part of its box, so a simplified operator may go on with it. */
  private iterate(stage: Running, jacobian: Float64Array, box: Float64Array): Step {
    const { system, centre, tally } = this;
    stage.operator ??= stage.create(system.pattern);
    if (!stage.operator.prepare(jacobian)) return Step.narrowed;
    let outcome: Step = Step.narrowed;
    do {
      tally.begin(stage.name, box);
      system.domain.centre(box, centre);
      const residual = system.residual(centre);
      const step = residual ? stage.operator.step(centre, residual, box) : Step.narrowed;
      if (!tally.end(step !== Step.empty, box)) return step;
      if (step === Step.unique) outcome = step;
    } while (stage.isSimplified && this.resolution.hasShrunk(tally.before, box));
    return outcome;
  }
}
