// Interval branch and bound on one task (Tapamo Kahou 2.4, Algorithm 1).
import type { Arena } from '../../kernel/arena.ts';
import { Regularity } from '../../model/regularity.ts';
import { Candidate, UNEXAMINED } from '../../numerics/boxes/candidate.ts';
import { type Domain, isBounded, OFF_CENTRE } from '../../numerics/boxes/domain.ts';
import { Gap } from '../../numerics/boxes/gap.ts';
import { BoxQueue } from '../../numerics/store/box-queue.ts';
import { halvingsBetween } from '../../search/pacing.ts';
import type { Counters } from '../../search/search.ts';
import type { IntervalSettings } from '../../search/settings.ts';
import { Settled } from '../../search/settled.ts';
import { type FollowUp, followUpOf } from '../branching/follow-up.ts';
import type { Selection } from '../branching/selection.ts';
import { Splitter } from '../branching/splitter.ts';
import { Constraints } from '../constraints/constraints.ts';
import { FeasibleSearch } from '../constraints/feasible-search.ts';
import type { Context } from '../context/device.ts';
import { Evaluator } from '../context/evaluator.ts';
import { Incumbent } from '../context/incumbent.ts';
import { Passes } from '../context/passes.ts';
import type { Preset } from '../context/presets.ts';
import type { Task } from '../context/task.ts';
import { QuasiNewton } from '../local/quasi-newton.ts';
import { findCurves } from '../structure/curves.ts';
import { tabulate } from '../structure/tabulate.ts';
import { Examiner } from './examiner.ts';
import { Isolation } from './isolation.ts';
import { named, SELECTIONS, SPLIT_RULES } from './parts.ts';
import { StoppingRule } from './stopping-rule.ts';

/** Tables take some milliseconds to build, and many problems are solved sooner. */
const BOXES_BEFORE_TABLES = 100;
/** A box that the tests have shrunk by this many bisections' worth goes through them again, in place of being split. */
const RETEST_HALVINGS = 1.5;
const FIRST_DIVE_BOXES: number = 1 << 14;

/** What a branch and bound is given by the search that it is a part of. */
export interface Surroundings {
  readonly settings: IntervalSettings;
  readonly preset: Preset;
  readonly counters: Counters;
  readonly arena: Arena;
  /** The width allowed to an enclosure of this task's minimum whose upper end is that value. */
  tolerance(value: number): number;
  /** A value that the user vouches this task's minimum to be at most. */
  readonly ceiling?: number;
  onDiscard?(box: Float64Array, test: string): void;
}

export class BranchAndBound implements Context {
  readonly task: Task;
  readonly domain: Domain;
  readonly settings: IntervalSettings;
  readonly counters: Counters;
  readonly preset: Preset;
  readonly gap: Gap = new Gap();
  readonly evaluator: Evaluator;
  readonly constraints: Constraints | undefined;
  readonly incumbent: Incumbent;
  readonly queue: BoxQueue;
  readonly settled: Settled;
  readonly stopping: StoppingRule;
  private readonly selection: Selection;
  private readonly examiner: Examiner;
  private readonly isolation: Isolation | undefined;
  private readonly followUp: FollowUp | undefined;
  private readonly splitter: Splitter;
  private readonly current: Candidate;
  private readonly ceiling: number;
  private boxes = 0;
  private purgedAt: { boxes: number; cutoff: number } = { boxes: 0, cutoff: Infinity };
  private nextDive: number = FIRST_DIVE_BOXES;
  private diveEnd = 0;
  /** While the final refinement runs, the relative width that it aims at. */
  private finalResolution: number | undefined;

  constructor(
    task: Task,
    { settings, preset, counters, arena, tolerance, ceiling = Infinity, onDiscard }: Surroundings,
  ) {
    this.task = task;
    this.domain = task.domain;
    this.settings = settings;
    this.preset = preset;
    this.counters = counters;
    this.ceiling = ceiling;
    this.evaluator = new Evaluator(new Passes(task, arena), task.domain, counters);
    const isConstrained = task.constraints.length > 0;
    this.constraints = isConstrained
      ? new Constraints(task, settings.eqTol, arena, counters, this.evaluator)
      : undefined;
    this.incumbent = new Incumbent(task, this.constraints);
    this.settled = new Settled(task.domain.n);
    this.stopping = new StoppingRule(this.incumbent, tolerance);
    this.current = new Candidate(task.domain.n);
    this.selection = named(SELECTIONS, preset.select, 'selection')(this);
    this.queue = new BoxQueue(task.domain.n, this.selection.key);
    this.examiner = new Examiner(this, preset, onDiscard);
    this.isolation = preset.adaptive && preset.devices.includes('newton') ? new Isolation(this) : undefined;
    this.followUp = followUpOf(this);
    const rule = named(SPLIT_RULES, preset.split, 'split rule')(this);
    this.splitter = new Splitter(this, rule, preset.sections, preset.adaptive ? OFF_CENTRE : 0.5);
  }

  cutoff(): number {
    const { incumbent, ceiling, settled } = this;
    if (this.settings.find === 'all') return incumbent.value <= ceiling ? incumbent.value : settled.dropAbove(ceiling);
    // What lies above the threshold is dropped unseen, so the result's lower end must not be above it.
    return settled.dropAbove(Math.min(this.stopping.threshold(), ceiling));
  }

  conditionsHold(): boolean {
    const { evaluator, constraints } = this;
    if (evaluator.regularity !== Regularity.smooth || !isBounded(evaluator.box)) return false;
    // Where a constraint may be active, it can hold a minimizer on a slope.
    evaluator.isUnconstrained ??= !constraints || constraints.areInactiveOn(evaluator.box);
    return evaluator.isUnconstrained;
  }

  isDone({ lower, box }: Candidate): boolean {
    const { stopping, domain, finalResolution } = this;
    return (
      lower >= stopping.threshold() && domain.largestRelativeWidth(box) <= (finalResolution ?? stopping.resolution)
    );
  }

  isWithinTolerance(lower: number): boolean {
    return lower >= this.stopping.threshold();
  }

  spawn(piece: Candidate): void {
    if (piece.lower > this.cutoff()) this.examiner.noteCutOff(piece);
    else this.queue.push(piece);
  }

  seed(start?: readonly number[]): void {
    if (start) (this.constraints ? new FeasibleSearch(this, this.constraints) : new QuasiNewton(this)).run(start);
    this.current.box.set(this.domain.outer);
    this.queue.push(this.current);
  }

  /** Takes the next box, and returns whether it was worth any work. When memory is short, the queue must not grow. */
  step(isMemoryShort: boolean): boolean {
    const { queue } = this;
    queue.depthFirst = this.selection.isDepthFirst(queue) || isMemoryShort || this.isDiving();
    const box = queue.pop(this.current);
    if (box.lower > this.cutoff()) {
      this.examiner.noteCutOff(box);
      return false;
    }
    this.boxes++;
    this.stopping.countBox();
    if (this.preset.adaptive && this.boxes === this.boxesBeforeTables()) this.tabulate();
    if (box.directions === UNEXAMINED) this.admit(box);
    else if (!this.settleIfDone(box)) this.splitter.split(box, this.admit);
    if (8 * (this.boxes - this.purgedAt.boxes) > queue.length + 64) this.purge();
    return true;
  }

  /** Removes the waiting boxes that the cut-off rules out, if it has fallen. Takes linear time. */
  purge(): void {
    const cutoff = this.cutoff();
    if (cutoff < this.purgedAt.cutoff) this.queue.purge(cutoff, (box) => this.examiner.noteCutOff(box));
    this.purgedAt.boxes = this.boxes;
    this.purgedAt.cutoff = cutoff;
  }

  /** Queues the settled boxes again that are not within the tolerance: they were settled under a coarser one. */
  reopen(): void {
    for (const box of this.settled.takeAll(this.incumbent.value)) {
      if (box.lower >= this.stopping.threshold()) this.settled.add(box);
      else this.queue.push(new Candidate(this.domain.n).inherit(box));
    }
  }

  /** Splits the waiting boxes towards a relative width, evenly, for at most `maxBoxes` steps, and settles them all. */
  refine(resolution: number, maxBoxes: number): void {
    const { queue } = this;
    this.finalResolution = resolution;
    for (let budget = maxBoxes; queue.length > 0 && queue.length <= budget; ) {
      const generation: Candidate[] = [];
      queue.take(queue.length, 'worst', (box) => generation.push(box.clone()));
      budget -= generation.length;
      for (const box of generation) {
        if (box.directions === UNEXAMINED) this.admit(box);
        else this.splitter.split(box, this.admit);
      }
    }
    queue.take(queue.length, 'worst', (box) => this.settled.add(box));
  }

  private readonly admit = (box: Candidate): void => {
    this.gap.clear();
    if (!this.examiner.examine(box) || this.settleIfDone(box) || this.followUp?.(box)) return;
    if (this.preset.adaptive && halvingsBetween(this.domain, this.evaluator.box, box.box) >= RETEST_HALVINGS) {
      box.directions = UNEXAMINED;
      this.queue.push(box);
      return;
    }
    const isWithinTolerance = box.lower >= this.stopping.threshold();
    const resolution =
      this.finalResolution ??
      (isWithinTolerance ? Math.min(this.stopping.resolution, this.isolation?.resolution ?? Infinity) : 0);
    box.directions = this.splitter.plan(box, resolution);
    if (box.directions !== 0) {
      this.queue.push(box);
      return;
    }
    if (!isWithinTolerance && !this.survivesLastResorts(box)) return;
    if (box.lower < this.stopping.threshold()) this.stopping.noteUnsplittable(box.lower);
    this.settled.add(box);
  };

  /** Sets a box aside if its bound is good enough, and it is small enough or only the value is asked for. */
  private settleIfDone(box: Candidate): boolean {
    const { stopping } = this;
    if (box.lower < stopping.threshold()) return false;
    if (this.settings.find === 'value') {
      if (box.lower === -Infinity && this.settled.length === 0) this.settled.add(box); // to say where
      this.settled.dropAbove(box.lower);
      return true;
    }
    const width = this.domain.largestRelativeWidth(box.box);
    if (width > (this.finalResolution ?? stopping.resolution)) return false;
    if (this.finalResolution === undefined && !stopping.hasCoarsened && this.isolation?.isWorthPursuing(width))
      return false;
    stopping.noteSolution(width);
    this.settled.add(box);
    return true;
  }

  /** Without a finite lower bound, as where poles meet, the search would learn little before it has the tables. */
  private boxesBeforeTables(): number {
    const { slots } = this.evaluator.passes.kernel;
    return this.boxes === 1 && slots.of(this.task.objective).range.lo === -Infinity ? 1 : BOXES_BEFORE_TABLES;
  }

  private tabulate(): void {
    const { slots } = this.evaluator.passes.kernel;
    if (slots.tables.size > 0) return;
    const tables = tabulate(slots, findCurves(this.task.graph, this.task.objective));
    if (tables.size > 0) this.evaluator.passes = new Passes(this.task, slots.arena, tables);
  }

  /** Before a box that doubles cannot split makes the result imprecise. False if it is discarded, or waits again. */
  private survivesLastResorts(box: Candidate): boolean {
    const { evaluator } = this;
    // Its bound is that of the larger box that the tests began with.
    if (box.box.some((end, i) => end !== evaluator.box[i])) {
      box.directions = UNEXAMINED;
      this.queue.push(box);
      return false;
    }
    // Around a pole the enclosure is the whole line, yet no value there may be small.
    if (!evaluator.propagateCutoff(this.cutoff(), box.box)) {
      this.examiner.noteCutOff(box);
      return false;
    }
    this.tryCorners(box);
    return true;
  }

  /** In a box that doubles cannot split, the centre is one corner. The objective may be defined only at another. */
  private tryCorners({ box }: Candidate): void {
    if (this.settled.length > 64) return;
    for (const side of [0, 1]) {
      this.incumbent.considerTightly(Float64Array.from({ length: this.domain.n }, (_, i) => box[2 * i + side]));
    }
  }

  /**
   * Now and then the search follows one box all the way down. If splitting cannot close the gap, as along a pole or a
   * jump, it so meets a box that shows this; in breadth it would never get that deep.
   */
  private isDiving(): boolean {
    if (this.boxes === this.diveEnd) this.queue.surface();
    if (this.boxes === this.nextDive) {
      this.diveEnd = this.boxes + this.boxes / 16;
      this.nextDive *= 4;
    }
    return this.boxes < this.diveEnd;
  }
}
