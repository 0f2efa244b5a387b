import { Regularity } from '../../model/regularity.ts';
import type { Candidate } from '../../numerics/boxes/candidate.ts';
import { Account, halvingsBetween, sizeOf } from '../../search/pacing.ts';
import { type Counters, countersOf, type DeviceCounters } from '../../search/search.ts';
import { constraintStages } from '../constraints/stages.ts';
import type { Context, Device } from '../context/device.ts';
import type { Preset } from '../context/presets.ts';
import { DEVICES, FORMS, named } from './parts.ts';

interface Stage {
  readonly name: string;
  readonly device: Device;
  readonly counters: DeviceCounters;
  /** None if the stage runs on every box. */
  readonly account: Account | undefined;
  readonly firstBox: number;
}

const Effect = { none: 0, narrowed: 1, discarded: 2 } as const;
type Effect = (typeof Effect)[keyof typeof Effect];

const CUT_OFF = 'cut-off';
/** The work on a box beside its evaluations, in units of one interval operation. */
const BOX_OVERHEAD = 150;

/**
 * The devices that an adaptive preset paces, with the number of boxes after which each starts: a problem that is solved
 * sooner is spared compiling it. Those that only look for upper bounds pace themselves.
 */
function firstBoxes({ domain, settings }: Context): Readonly<Record<string, number | undefined>> {
  // To enclose the minimizers, the Hessian is needed in the end anyway.
  const secondOrder = (settings.find === 'all' ? 100 : 400) + domain.n ** 2;
  return {
    'cutoff-propagation': 0,
    monotonicity: 0,
    affine: 12,
    'mean-value': 12,
    propagation: 40,
    convexity: secondOrder,
    newton: secondOrder,
    shaving: 30,
    'polytope-hull': 0,
  };
}

const evaluations = (counters: Counters): number =>
  counters.f + counters.gradient + counters.hessian + counters.contractions;

/** Puts a new box through the cut-off test (Tapamo Kahou 2.5.1), the inclusion form and the devices, and keeps count. */
export class Examiner {
  private readonly context: Context;
  private readonly stages: Stage[];
  private readonly cutOff: Stage;
  private boxes = 0;
  private readonly before: Float64Array;
  private readonly onDiscard: ((box: Float64Array, test: string) => void) | undefined;

  constructor(context: Context, preset: Preset, onDiscard?: (box: Float64Array, test: string) => void) {
    this.context = context;
    this.onDiscard = onDiscard;
    this.before = new Float64Array(2 * context.domain.n);
    this.cutOff = this.stage(CUT_OFF, (candidate) => this.encloseNaturally(candidate));
    const form = preset.form === 'natural' ? [] : [this.stage(preset.form, named(FORMS, preset.form, 'form')(context))];
    const devices = preset.devices.map((name) => this.stage(name, named(DEVICES, name, 'device')(context)));
    const { first = {}, last = {} } = context.constraints ? constraintStages(context, context.constraints) : {};
    const stagesOf = (named: Readonly<Record<string, Device>>): Stage[] =>
      Object.entries(named).map(([name, device]) => this.stage(name, device));
    this.stages = [...stagesOf(first), this.cutOff, ...form, ...devices, ...stagesOf(last)];
  }

  /** Returns whether the box survives. It is then the evaluator's box in focus, or a part of that. */
  examine(candidate: Candidate): boolean {
    const { domain, evaluator, preset } = this.context;
    const size = preset.adaptive ? sizeOf(domain, candidate.box) : 0;
    this.boxes++;
    evaluator.effort += BOX_OVERHEAD;
    const effortPerBox = evaluator.effort / this.boxes;
    for (const stage of this.stages) {
      const { account } = stage;
      if (account && (this.boxes < stage.firstBox || !account.allows(size))) continue;
      const effortBefore = evaluator.effort;
      const { lower } = candidate;
      const effect = this.apply(stage, candidate);
      account?.settle(size, (evaluator.effort - effortBefore) / effortPerBox, this.worthOf(effect, candidate, lower));
      if (effect === Effect.discarded) return false;
    }
    return true;
  }

  /** Counts a box that fell to the cut-off test while it waited. */
  noteCutOff(candidate: Candidate): void {
    this.cutOff.counters.discarded++;
    this.onDiscard?.(candidate.box, CUT_OFF);
  }

  private apply({ name, device, counters }: Stage, candidate: Candidate): Effect {
    const { context, before } = this;
    const { box } = candidate;
    for (let i = 0; i < box.length; i++) before[i] = box[i];
    const evaluationsBefore = evaluations(context.counters);
    // Every value in the box is above one that is attained, or too near to it to matter.
    const survives = device(candidate) && !(candidate.lower > context.cutoff());
    counters.calls++;
    counters.evaluations += evaluations(context.counters) - evaluationsBefore;
    if (!survives) {
      counters.discarded++;
      this.onDiscard?.(before, name);
      return Effect.discarded;
    }
    let isNarrowed = false;
    for (let i = 0; i < box.length; i++) isNarrowed ||= before[i] !== box[i];
    if (isNarrowed) counters.narrowed++;
    if (isNarrowed && this.onDiscard) this.showSlabs(box, name, this.onDiscard);
    return isNarrowed ? Effect.narrowed : Effect.none;
  }

  /** In bisections. To bring a box within the tolerance is as good as to discard it. */
  private worthOf(effect: Effect, candidate: Candidate, lowerBefore: number): number {
    const { context } = this;
    const hasClosed =
      candidate.lower > lowerBefore &&
      context.isWithinTolerance(candidate.lower) &&
      !context.isWithinTolerance(lowerBefore);
    if (effect === Effect.discarded || hasClosed) return Infinity;
    return effect === Effect.narrowed ? halvingsBetween(context.domain, this.before, candidate.box) : 0;
  }

  /** Reports what a narrowing has cut off, side by side. */
  private showSlabs(box: Float64Array, name: string, onDiscard: (box: Float64Array, test: string) => void): void {
    const rest = this.before.slice();
    for (const [i, end] of box.entries()) {
      if (rest[i] !== end) onDiscard(rest.with(i ^ 1, end), name);
      rest[i] = end;
    }
  }

  private encloseNaturally(candidate: Candidate): boolean {
    const { evaluator } = this.context;
    // The minimum is over the points where the objective is defined, and this box has none.
    if (evaluator.focus(candidate.box) === Regularity.nowhereDefined) return false;
    candidate.raiseLower(evaluator.lo);
    candidate.upper = Math.min(candidate.upper, evaluator.hi);
    return true;
  }

  private stage(name: string, device: Device): Stage {
    const firstBox = this.context.preset.adaptive ? firstBoxes(this.context)[name] : undefined;
    const account = firstBox === undefined ? undefined : new Account();
    return { name, device, counters: countersOf(this.context.counters, name), account, firstBox: firstBox ?? 0 };
  }
}
