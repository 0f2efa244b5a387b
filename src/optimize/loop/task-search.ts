// Sets up the core's branch and bound for one task, and does the rare work that it asks for.
import { type Bounds, ENTIRE, point as pointBounds } from '../../interval/bounds.ts';
import { addUp, nextUp, subUp } from '../../interval/rounding.ts';
import type { Arena } from '../../kernel/arena.ts';
import type { Core } from '../../kernel/core/core.ts';
import { inPhase } from '../../model/stopping.ts';
import { nodesUnder } from '../../model/traversal.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { PavingBox } from '../../numerics/boxes/clusters.ts';
import { boxIn, readSides, writeSides } from '../../numerics/boxes/starting-box.ts';
import type { BoxQueue } from '../../numerics/store/box-queue.core.ts';
import { Inlet, pavingOf } from '../../numerics/store/rows.ts';
import { discardFeed } from '../../search/discards.ts';
import type { Ledger, Meter } from '../../search/ledger.core.ts';
import { once } from '../../search/linked-pass.ts';
import type { Goal } from '../../search/settings.ts';
import type { Settled } from '../../search/settled.core.ts';
import { type RowFacts, simplePointNear, valueIfFeasible } from '../constraints/exact-points.ts';
import type { FeasibilityProof } from '../constraints/feasibility-proof.core.ts';
import type { Polytope } from '../constraints/polytope.core.ts';
import type { Context } from '../context/context.core.ts';
import type { Host } from '../context/host.core.ts';
import type { Incumbent } from '../context/incumbent.core.ts';
import { CompiledObjective } from '../context/objective.ts';
import type { Policy } from '../context/policy.core.ts';
import type { Preset } from '../context/presets.ts';
import { CompiledRows } from '../context/rows.ts';
import type { IntervalSettings } from '../context/settings.ts';
import type { Task } from '../context/task.ts';
import { convexRanges } from '../convexity/convex-ranges.ts';
import type { AsymptoticDevice } from '../devices/asymptotic.core.ts';
import { AsymptoticBounds } from '../devices/asymptotic.ts';
import { FreeVariables } from '../devices/far-bounds.ts';
import { buildElimination } from '../elimination/build.ts';
import type { Elimination } from '../elimination/elimination.core.ts';
import type { Envelopes } from '../envelopes/envelopes.core.ts';
import { judgePoint } from '../integers/judge.ts';
import { spacingOfValues } from '../integers/lattice.ts';
import type { LagrangianDevice } from '../lagrangian/device.core.ts';
import { buildEnvelopes, hasKinkedTerm } from '../lifting/build.ts';
import type { InteriorPoint } from '../local/barrier/interior-point.core.ts';
import { relaxObjective, relaxRows } from '../relaxation/relax.ts';
import { findCurves } from '../structure/curves.ts';
import { tabulate } from '../structure/tabulate.ts';
import type { BranchAndBound } from './branch-and-bound.core.ts';
import { type Estimate, estimateByQuantities } from './by-quantities.ts';
import { DEVICES, FORMS, RETEST_RULES, SELECTIONS, SPLIT_RULES } from './parts.ts';

/** The search in fewer quantities gets this share of the tolerance, and leaves the rest for the best point. */
const QUANTITIES_SHARE = 0.25;
const MAX_QUANTITIES_BOXES = 20_000;
/** Keeps the ranks' random numbers apart, and those of runs whose seeds follow each other. */
const SEEDS_PER_RANK = 65_537;
/** A value that changes by more than this share between neighbouring numbers has jumped. */
const ROUNDING_SHARE = 1e-12;
/** The interior-point method stores its matrix whole, and a dense one of this size takes 20 ms to factor. */
const MAX_BARRIER_VARIABLES = 600;

/** What a branch and bound is given by the search that it is a part of. */
export interface Surroundings {
  readonly settings: IntervalSettings;
  readonly preset: Preset;
  readonly ledger: Ledger;
  readonly arena: Arena;
  /** The width allowed to an enclosure of this task's minimum whose upper end is that value. */
  tolerance(value: number): number;
  /** A value that the user vouches this task's minimum to be at most. */
  readonly ceiling?: number;
  readonly onDiscard?: Goal['onDiscard'];
}

export class TaskSearch {
  readonly core: Core;
  readonly settings: IntervalSettings;
  readonly objective: CompiledObjective;
  readonly rows: CompiledRows | undefined;
  readonly loop: BranchAndBound;
  readonly context: Context;
  /** Of the context. */
  readonly incumbent: Incumbent;
  readonly queue: BoxQueue;
  readonly settled: Settled;
  readonly inlet: Inlet;
  private readonly meter: Meter;
  private readonly point: Float64Array;

  constructor(
    readonly task: Task,
    private readonly surroundings: Surroundings,
  ) {
    const { settings, preset, arena, ledger, onDiscard } = surroundings;
    const { core } = arena;
    const { domain } = task;
    this.core = core;
    this.settings = settings;
    this.meter = core.create<typeof Meter>('Meter', ledger);
    this.objective = new CompiledObjective(task, arena);
    this.rows =
      task.constraints.length > 0 ? new CompiledRows(task, settings.eqTol ?? 0, arena, this.meter) : undefined;
    this.context = core.create<typeof Context>(
      'Context',
      domain.domainIn(core),
      this.policy(),
      this.host(),
      this.meter,
      this.objective.passes,
      this.rows?.constraints ?? null,
    );
    if (onDiscard) this.context.feed = discardFeed(core, domain.n, onDiscard);
    this.loop = core.create<typeof BranchAndBound>(
      'BranchAndBound',
      this.context,
      SELECTIONS.partIn(core, preset.select),
      SPLIT_RULES.partIn(core, preset.split),
      FORMS.partIn(core, preset.form),
    );
    for (const name of preset.devices) this.loop.addDevice(DEVICES.partIn(core, name));
    this.loop.addLastDevices();
    this.incumbent = this.context.incumbent;
    this.queue = this.context.queue;
    this.settled = this.context.settled;
    this.inlet = new Inlet(core, domain.n);
    this.point = core.doubles(new Float64Array(domain.n));
  }

  /** A lower bound of the objective on the whole domain. */
  get leastValue(): number {
    return Math.max(this.naturalBound, this.context.policy.leastValue);
  }

  private get naturalBound(): number {
    return this.objective.kernel.slots.of(this.task.objective).range.lo;
  }

  abandon(maxCovered: number): void {
    const { queue, settled } = this;
    if (queue.length > maxCovered) {
      settled.abandonWithin(queue, this.context.domain.outer, queue.lowerBound());
      return;
    }
    this.loop.purge();
    settled.abandon(queue);
  }

  get mayRelax(): boolean {
    return this.settings.eqTol === undefined && this.task.constraints.some(({ isExact }) => isExact);
  }

  /** A point as the core can take it. Each use overwrites the last. */
  inCore(point: ArrayLike<number>): Float64Array {
    this.point.set(point);
    return this.point;
  }

  /** Whether an enclosure of this task's minimum is within the tolerance. */
  allows(lower: number, upper: number): boolean {
    return subUp(upper, lower) <= this.surroundings.tolerance(upper);
  }

  /** Encloses the objective by the scalar arithmetic, in which exact results stay exact, if that proves the point feasible. */
  proveValueAt(point: ArrayLike<number>): Bounds | undefined {
    const { task, rows } = this;
    if (!this.context.domain.holds(this.inCore(point))) return undefined;
    return valueIfFeasible(task, rows?.proved ?? [], Array.from(point, pointBounds));
  }

  /** That the rows lie in these ranges. For a task with constraints. */
  feasibilityProof(ranges: readonly Bounds[]): FeasibilityProof {
    const { core, task } = this;
    const checkTightly = (): number => {
      const wanted = ranges.map((range, row) => (proof.isSpared(row) ? ENTIRE : range));
      const facts: RowFacts = {
        isSolved: (row) => proof.isSolved(row),
        chargeReasoning: proof.mayReason ? (effort) => this.meter.charge(effort) : undefined,
      };
      return valueIfFeasible(task, wanted, readSides(proof.box), facts)?.hi ?? Infinity;
    };
    const proof: FeasibilityProof = core.create<typeof FeasibilityProof>(
      'FeasibilityProof',
      this.context,
      boxIn(core, ranges),
      (this.rows as CompiledRows).equalitiesAmong(ranges),
      core.callback(checkTightly),
    );
    return proof;
  }

  /** The settled boxes that the cut-off test spares. They are then no longer settled. */
  takeSettled(): PavingBox[] {
    const { boxes } = this.settled;
    boxes.purge(this.incumbent.value);
    const paving = pavingOf(this.core, boxes.rows);
    boxes.rows.clear();
    return paving;
  }

  settle(boxes: readonly PavingBox[]): void {
    const list = this.settled.boxes;
    for (const box of boxes) list.add(this.inlet.fromPaving(box));
  }

  private policy(): Policy {
    const { settings, preset, ceiling = Infinity } = this.surroundings;
    const { graph, objective } = this.task;
    const spacing = spacingOfValues(this.task);
    return Object.assign(this.core.create<typeof Policy>('Policy'), {
      findsAll: settings.find === 'all',
      tol: settings.tol,
      seed: settings.seed + SEEDS_PER_RANK * (settings.rank ?? 0),
      ceiling,
      cuts: Math.log2(preset.sections),
      retestProgress: RETEST_RULES[preset.retest],
      retestGain: 2 ** preset.retestHalvings,
      postpone: preset.postpone,
      cutShare: preset.cutShare,
      rewritesFormula: preset.rewritesFormula,
      tabulatesCurves: preset.tabulatesCurves,
      pacesDevices: preset.pacesDevices,
      pursuesIsolation: preset.pursuesIsolation,
      isSeeded: false,
      leastValue: this.naturalBound,
      spacingNumerator: Number(spacing?.numerator ?? 0),
      spacingDenominator: Number(spacing?.denominator ?? 1),
      mayRelax: this.mayRelax,
      mayJump: nodesUnder(graph, [objective]).some((node) => graph.operatorOf(node)?.isContinuous === false),
      hasKinks: hasKinkedTerm(graph, objective),
    } satisfies Policy);
  }

  private host(): Host {
    const { core, task, meter } = this;
    const { n } = task.domain;
    const compiling = (step: () => unknown) => () => inPhase('compiling', step);
    const asymptotics = once(
      () => new AsymptoticBounds(task, this.context, (x, upper) => this.offerIfFeasible(x, upper)),
    );
    const freeVariables = once(
      () => new FreeVariables(task, this.context, (x) => this.loop.descendFrom(this.inCore(x))),
    );
    return core.create<typeof Host>(
      'Host',
      core.callback((value) => subUp(value, this.surroundings.tolerance(value))),
      core.callback((point) => this.proveValueAt(core.at<Float64Array>('StaticArray<f64>', point))?.hi ?? Infinity),
      core.callback((point) => this.judge(core.at<Float64Array>('StaticArray<f64>', point))),
      core.callback(compiling(() => this.tabulate())),
      core.callback(compiling(() => relaxObjective(this.objective.kernel.slots, task.objective, n, meter))),
      core.callback(compiling(() => this.polytope())),
      core.callback((asked) => asymptotics().raise(core.at<AsymptoticDevice>('AsymptoticDevice', asked))),
      core.callback(() => this.feasibilityProof((this.rows as CompiledRows).proved)),
      core.callback((point) => this.trySimplePoint(core.at<Float64Array>('StaticArray<f64>', point))),
      core.callback(compiling(() => this.elimination())),
      core.callback(() => this.boundByQuantities()),
      core.callback((candidate) => freeVariables().narrow(core.at<Candidate>('Candidate', candidate))),
      core.callback(compiling(() => this.interiorPoint())),
      core.callback(compiling(() => this.envelopes())),
      core.callback((device) => this.writeConvexRanges(core.at<LagrangianDevice>('LagrangianDevice', device))),
    );
  }

  private judge(point: Float64Array): number {
    const [lower, upper] = judgePoint(this.task, this.rows, point);
    if (this.context.domain.holds(this.inCore(point))) this.incumbent.adopt(upper, this.point);
    return lower;
  }

  private boundByQuantities(): number {
    const { lower, point } = estimateByQuantities(this.task, (smaller) => this.estimate(smaller));
    if (point) this.incumbent.considerTightly(this.inCore(point));
    return lower;
  }

  private estimate(task: Task): Estimate {
    const { surroundings, settings } = this;
    const { loop, queue, settled, incumbent } = new TaskSearch(task, {
      ...surroundings,
      settings: { ...settings, find: 'value' },
      preset: { ...surroundings.preset, rewritesFormula: false },
      tolerance: (value) => QUANTITIES_SHARE * surroundings.tolerance(value),
      ceiling: Infinity,
      onDiscard: undefined,
    });
    loop.seed();
    for (let boxes = 0; boxes < MAX_QUANTITIES_BOXES && queue.length > 0; boxes++) loop.step(false);
    const lower = Math.min(queue.lowerBound(), settled.lowerBound(), incumbent.value);
    return { lower, point: incumbent.value < Infinity ? Array.from(incumbent.point) : undefined };
  }

  private offerIfFeasible(point: readonly number[], upper: number): void {
    if (upper < this.incumbent.value && this.proveValueAt(point)) this.incumbent.adopt(upper, this.inCore(point));
  }

  private trySimplePoint(near: Float64Array): void {
    const { task, rows, incumbent } = this;
    const found = simplePointNear(task, (rows as CompiledRows).proved, near);
    if (!found) return;
    const nearest = found.box.map(({ lo, hi }, j) => task.domain.clamp(lo + 0.5 * (hi - lo), j));
    // The doubles that are reported may have a value that is a little higher, and `value` should hold that too.
    const excess = (valueIfFeasible(task, [], nearest.map(pointBounds))?.hi ?? -Infinity) - found.value.hi;
    const isRounding = excess > 0 && excess <= ROUNDING_SHARE * Math.max(1, Math.abs(found.value.hi));
    incumbent.adopt(isRounding ? addUp(found.value.hi, nextUp(excess)) : found.value.hi, this.inCore(nearest));
  }

  private tabulate(): void {
    const { slots } = this.objective.kernel;
    if (slots.tables.size > 0) return;
    const tables = tabulate(slots, findCurves(this.task.graph, this.task.objective));
    if (tables.size > 0) this.objective.useTables(tables);
  }

  private elimination(): Elimination | null {
    const { task, context, settings } = this;
    const { arena, tables } = this.objective.kernel.slots;
    return buildElimination({ task, context, arena, curves: tables, memoryBytes: settings.memoryBytes });
  }

  private interiorPoint(): InteriorPoint | null {
    const { task, core, meter } = this;
    if (task.domain.n > MAX_BARRIER_VARIABLES) return null;
    const rows = this.rows ?? new CompiledRows(task, 0, this.surroundings.arena, meter);
    return core.create<typeof InteriorPoint>('InteriorPoint', this.context, rows.smoothRows());
  }

  private envelopes(): Envelopes | null {
    const { task, context, meter } = this;
    const rows = this.rows ?? new CompiledRows(task, 0, this.surroundings.arena, meter);
    return buildEnvelopes(task, rows, context, this.settings.memoryBytes);
  }

  private writeConvexRanges({ region, ranges }: LagrangianDevice): boolean {
    const { task, rows } = this;
    if (task.domain.n > MAX_BARRIER_VARIABLES) return false;
    const convex = convexRanges(task, readSides(region), rows ? readSides(rows.constraints.allowed) : [ENTIRE]);
    if (convex) writeSides(ranges, convex);
    return convex !== undefined;
  }

  private polytope(): Polytope | null {
    const { kernel, nodes, constraints } = this.rows as CompiledRows;
    const forms = relaxRows(kernel.slots, nodes, this.task.domain.n, this.meter);
    return forms && this.core.create<typeof Polytope>('Polytope', forms, constraints.allowed);
  }
}
