// The interval search as the schemes see it: one branch and bound for each independent part of the problem.
//
// Its rows are stored in checkpoints, so their layout is fixed:
//   item       lower bound of the whole objective, part, the part's row (see row-layout.ts), zeros up to `rowLength`
//   incumbent  value of the whole objective, then for each part its value and its point; and if equalities may be
//              relaxed, whether they are
//   settled    the tolerances that it was settled under (absolute, relative), then for each part: the bound of what
//              was dropped, whether it was abandoned, the number of boxes, and their rows
//   joint      what elimination has proved: see elimination/joint/joint-elimination.ts
import { Arena } from '../kernel/arena.ts';
import type { Core } from '../kernel/core/core.ts';
import { encloseTightly } from '../model/enclose.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { Stopped, unlessStopped } from '../model/stopping.ts';
import { concatenate } from '../numerics/store/concatenate.ts';
import type { RowList } from '../numerics/store/row.core.ts';
import { bytesPerBox, HEADER } from '../numerics/store/row-layout.ts';
import { Carrier, rowsOf } from '../numerics/store/rows.ts';
import { Backlog, memoryInCore } from '../search/backlog.ts';
import type { Ledger } from '../search/ledger.core.ts';
import { liveCounters } from '../search/live-counters.ts';
import { PICKS } from '../search/picks.ts';
import type { Choice, Counters, Findings, Outcome, Search } from '../search/search.ts';
import type { IntervalSettings } from './context/settings.ts';
import { poolMemory } from './elimination/build.ts';
import { JointElimination } from './elimination/joint/joint-elimination.ts';
import { resolve } from './loop/parts.ts';
import type { Rota } from './loop/rota.core.ts';
import { TaskSearch } from './loop/task-search.ts';
import { type Substitution, withoutObjectiveVariable } from './presolve/objective-variable.ts';
import { withConstraintReport } from './results/constraint-report.ts';
import { ceilingOf, restOnKnownOptimum } from './results/known-optimum.ts';
import { lowerTotal, outcomeOf, upperTotal } from './results/outcome.ts';
import { withRepetitions } from './results/periodic.ts';
import { type Decomposition, decompositionFor } from './structure/decompose.ts';
import { watcherOf } from './watching.ts';

/** To cover so many boxes by hulls takes about half a second, and a run that is told to stop should not take longer. */
const MAX_COVERED_BOXES = 5e6;

/** The fields of an item that come before its part's row. */
const Item = { totalLower: 0, part: 1, row: 2 } as const;
/** The rest of the tolerance is left for rounding the sum of the parts. */
const TOLERANCE_SHARE = 0.99;
/** A relative tolerance above this would allow an enclosure that holds zero, whose magnitude proves nothing. */
const MAX_RELATIVE_TOLERANCE = 0.5;

export function createIntervalSearch(problem: Problem, settings: IntervalSettings): Search {
  return new IntervalSearch(problem, settings);
}

class IntervalSearch implements Search {
  readonly rowLength: number;
  readonly layout: string;
  readonly counters: Counters;
  readonly joint: JointElimination;
  private readonly core: Core;
  private readonly substitution: Substitution;
  private readonly decomposition: Decomposition;
  private readonly parts: TaskSearch[];
  private readonly rota: Rota;
  /** Whether its one part is the whole objective. */
  private readonly isWhole: boolean;
  private readonly backlog: Backlog;
  private readonly carrier: Carrier;
  /** Whether this rank has held all of a part's boxes from the start, and so knows its lower bound. */
  private readonly holdsAll: boolean[];
  private readonly coarseBounds: (number | undefined)[] = [];
  private incumbentRow: Float64Array = new Float64Array(0);

  constructor(
    private readonly problem: Problem,
    private readonly settings: IntervalSettings,
  ) {
    if (!problem.objective) throw new InputError(`${problem.name} has no formula to minimize or maximize`);
    const preset = resolve(settings);
    this.substitution = withoutObjectiveVariable(problem, settings);
    const decomposition = decompositionFor(this.substitution.problem, settings);
    const { parts } = decomposition;
    const occurrences = parts.reduce((sum, part) => sum + part.occurrences.length, 0);
    const tolerance = (value: number): number => {
      const magnitude = occurrences === 1 ? Math.abs(value) : this.provedMagnitude();
      return (
        (TOLERANCE_SHARE * Math.max(settings.tol, Math.min(settings.relTol, MAX_RELATIVE_TOLERANCE) * magnitude)) /
        occurrences
      );
    };
    // A known total says little of any one part.
    const ceiling = occurrences === 1 ? ceilingOf(problem, settings) : Infinity;
    const arena = new Arena();
    const { core } = arena;
    const ledger = core.create<typeof Ledger>('Ledger');
    const surroundings = { settings, preset, ledger, arena, tolerance, ceiling };
    poolMemory(arena, settings.ranksSharingMemory ?? 1);
    this.core = core;
    this.isWhole = occurrences === 1;
    this.decomposition = decomposition;
    this.counters = liveCounters(ledger);
    this.parts = parts.map(
      (part) =>
        new TaskSearch(part.task, { ...surroundings, onDiscard: watcherOf(decomposition, part, settings.onDiscard) }),
    );
    this.rota = core.create<typeof Rota>('Rota', ledger, memoryInCore(core, settings.memoryBytes));
    for (const { loop } of this.parts) this.rota.addPart(loop);
    const contexts = this.parts.map(({ context }) => context);
    this.joint = new JointElimination(core, contexts, () => this.provedLowerBound());
    this.layout = JSON.stringify(parts.map((part) => part.occurrences));
    this.holdsAll = parts.map(() => false);
    const n = parts.reduce((most, { task }) => Math.max(most, task.domain.n), 0);
    this.rowLength = Item.row + HEADER + 2 * n;
    this.carrier = new Carrier(core, this.rowLength, Item.row);
    this.backlog = new Backlog(this.rowLength, memoryInCore(core, Infinity) / bytesPerBox(n));
  }

  get length(): number {
    return this.rota.length + this.backlog.length;
  }

  get incumbent(): Float64Array {
    if (!this.rota.hasNewIncumbent()) return this.incumbentRow;
    const values = this.parts.map(({ incumbent }) => incumbent.value);
    const parts = this.parts.flatMap(({ incumbent }) => [incumbent.value, ...(incumbent.point as Float64Array)]);
    const relaxed = this.parts[0].mayRelax ? [Number(this.parts[0].incumbent.isRelaxed)] : [];
    this.incumbentRow = Float64Array.from([upperTotal(this.decomposition, values)].concat(parts, relaxed));
    return this.incumbentRow;
  }

  seed(): void {
    const start = this.settings.start ?? this.problem.start;
    for (const [k, part] of this.parts.entries()) {
      part.loop.seed();
      this.holdsAll[k] = true;
      if (!start) continue;
      const own = this.decomposition.parts[k].occurrences[0].map((i, j) => part.task.domain.clamp(start[i], j));
      part.loop.descendFrom(part.inCore(own));
    }
  }

  work(maxItems: number): number {
    const { rota, backlog, counters } = this;
    const boxesBefore = counters.boxes;
    unlessStopped(() => this.joint.restore());
    try {
      if (backlog.length > 0) this.admit(backlog.refill(rota.length));
      if (rota.work(maxItems) < maxItems && rota.isOverfull) this.abandon();
    } catch (thrown) {
      if (!(thrown instanceof Stopped)) throw thrown;
      this.parts[rota.turn].loop.recover();
    }
    return counters.boxes - boxesBefore;
  }

  nextLowerBound(): number {
    const bound = this.rota.nextLowerBound();
    return bound === Infinity ? this.backlog.lowerBound() : this.totalWith(this.rota.turn, bound);
  }

  lowerBound(): number {
    const own = this.parts.map(({ queue, settled }) => Math.min(queue.lowerBound(), settled.lowerBound()));
    if (own.length === 1) return Math.min(lowerTotal(this.decomposition, own), this.backlog.lowerBound());
    const known = own.map((bound, k) => (this.holdsAll[k] ? bound : this.coarseBound(k)));
    // The other ranks answer for the parts that they share with this one.
    const holdsAny = this.holdsAll.includes(true) || own.some((bound) => bound < Infinity) || this.backlog.length > 0;
    return holdsAny ? lowerTotal(this.decomposition, known) : Infinity;
  }

  give(count: number, choice: Choice): Float64Array {
    const { parts, rowLength, backlog } = this;
    if (backlog.length > 0) return backlog.take(count);
    const rows = new Float64Array(Math.min(count, this.length) * rowLength);
    let offset = 0;
    for (const k of [...parts.keys()].sort((a, b) => parts[b].queue.length - parts[a].queue.length)) {
      if (offset === rows.length) break;
      const { queue } = parts[k];
      const { removed } = queue;
      queue.take((rows.length - offset) / rowLength, PICKS[choice]);
      offset = this.writeItems(k, removed, rows, offset);
      removed.clear();
      this.holdsAll[k] = false;
    }
    return rows;
  }

  accept(rows: Float64Array): void {
    this.admit(this.backlog.keepExcess(rows, this.rota.length));
    if (this.backlog.length > 0) this.holdsAll.fill(false);
  }

  offer(row: Float64Array): void {
    let offset = 1;
    for (const part of this.parts) {
      const end = offset + 1 + part.task.domain.n;
      const point = part.inCore(row.subarray(offset + 1, end));
      if (part.mayRelax && row[end] === 1) part.incumbent.adoptRelaxed(row[offset], point);
      else part.incumbent.adopt(row[offset], point);
      offset = end;
    }
  }

  items(): Float64Array {
    const rows = new Float64Array(this.length * this.rowLength);
    let offset = 0;
    for (const [k, { queue }] of this.parts.entries()) {
      for (const list of [queue.heap.rows, queue.stack]) offset = this.writeItems(k, list, rows, offset);
    }
    return this.backlog.copyTo(rows);
  }

  /** A list of more than `maxCovered` boxes is covered by its whole domain. */
  abandon(maxCovered: number = MAX_COVERED_BOXES): void {
    do {
      this.admit(this.backlog.refill(this.rota.length));
      for (const part of this.parts) part.abandon(maxCovered);
    } while (this.backlog.length > 0);
  }

  findings(): Findings {
    const settled = this.parts.map((part) => part.settled);
    const sections = settled.flatMap(({ droppedLowerBound, isAbandoned, boxes }) => [
      [droppedLowerBound, Number(isAbandoned), boxes.length],
      rowsOf(this.core, boxes.rows),
    ]);
    const joint = this.joint.record();
    return {
      ...(joint && { joint }),
      incumbent: this.incumbent,
      settled: concatenate([[this.settings.tol, this.settings.relTol], ...sections]),
      droppedLowerBound: settled.reduce((least, { droppedLowerBound }) => Math.min(least, droppedLowerBound), Infinity),
      isDeadEnd: settled.some(({ isAbandoned }) => isAbandoned),
    };
  }

  absorb({ incumbent, settled: rows, joint }: Findings): void {
    this.offer(incumbent);
    const [tol, relTol] = rows;
    const wasCoarser = tol > this.settings.tol || relTol > this.settings.relTol;
    if (joint) this.joint.absorb(joint, wasCoarser);
    let offset = 2;
    for (const [k, { settled, inlet, loop, task }] of this.parts.entries()) {
      const [dropped, isAbandoned, count] = rows.subarray(offset, offset + 3);
      const { boxes } = settled;
      settled.dropAbove(dropped);
      settled.isAbandoned ||= isAbandoned === 1;
      offset += 3;
      for (let i = 0; i < count; i++, offset += HEADER + 2 * task.domain.n) boxes.add(inlet.fromRow(rows, offset));
      if (wasCoarser) loop.reopen();
      if (count > 0) this.holdsAll[k] = false;
    }
  }

  conclude(): Outcome {
    this.abandon();
    const { problem, restore } = this.substitution;
    const outcome = outcomeOf(problem, this.settings, this.decomposition, this.parts);
    const reported = withConstraintReport(outcome, problem, this.decomposition, this.parts[0]);
    return restOnKnownOptimum(restore(withRepetitions(reported, problem, this.decomposition)), problem, this.settings);
  }

  private admit(rows: Float64Array): void {
    this.carrier.deliver(rows, (count) => this.rota.unload(this.carrier.freight, count));
  }

  /** Returns the offset after them. */
  private writeItems(k: number, list: RowList, rows: Float64Array, offset: number): number {
    const end = this.carrier.fetch(list, k, rows, offset);
    for (let at = offset; at < end && !this.isWhole; at += this.rowLength) {
      rows[at + Item.totalLower] = this.totalWith(k, rows[at + Item.totalLower]);
    }
    return end;
  }

  /** A lower bound of the whole objective, given one of part k. */
  private totalWith(k: number, bound: number): number {
    if (this.isWhole) return bound;
    return lowerTotal(
      this.decomposition,
      this.parts.map((_, other) => (other === k ? bound : this.coarseBound(other))),
    );
  }

  /** From what is known of each part as a whole, and from the parts whose boxes are all here. */
  private provedLowerBound(): number {
    const bounds = this.parts.map(({ context, queue, settled }, k) => {
      const ofBoxes =
        this.holdsAll[k] && !this.isWhole ? Math.min(queue.lowerBound(), settled.lowerBound()) : -Infinity;
      return Math.max(context.policy.leastValue, ofBoxes);
    });
    return lowerTotal(this.decomposition, bounds);
  }

  /** A lower bound of part k that needs no search. */
  private coarseBound(k: number): number {
    const { graph, objective, domain } = this.parts[k].task;
    this.coarseBounds[k] ??= encloseTightly(graph, [objective], domain.outer).values[0].lo;
    return this.coarseBounds[k];
  }

  /** A number that the magnitude of the minimum is proved to reach. */
  private provedMagnitude(): number {
    if (this.settings.relTol === 0) return 0;
    const coarse = this.parts.map((_, k) => this.coarseBound(k));
    return Math.max(0, lowerTotal(this.decomposition, coarse), -this.incumbent[0]);
  }
}
