// The interval search as the schemes see it: one branch and bound for each independent part of the problem.
//
// Its rows are stored in checkpoints, so their layout is fixed:
//   item       lower bound of the whole objective, part, the part's row (see candidate.ts), zeros up to `rowLength`
//   incumbent  value of the whole objective, then for each part its value and its point
//   settled    the tolerances that it was settled under (absolute, relative), then for each part: the bound of what
//              was dropped, whether it was abandoned, the number of boxes, and their rows
import { Arena } from '../kernel/arena.ts';
import { encloseTightly } from '../model/enclose.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { Candidate, HEADER } from '../numerics/boxes/candidate.ts';
import { coarsen } from '../numerics/boxes/clusters.ts';
import { bytesPerBox } from '../numerics/store/box-queue.ts';
import { type Choice, type Counters, type Findings, newCounters, type Outcome, type Search } from '../search/search.ts';
import type { IntervalSettings } from '../search/settings.ts';
import { BranchAndBound } from './loop/branch-and-bound.ts';
import { resolve } from './loop/parts.ts';
import { withConstraintReport } from './results/constraint-report.ts';
import { ceilingOf, restOnKnownOptimum } from './results/known-optimum.ts';
import { lowerTotal, outcomeOf, upperTotal } from './results/outcome.ts';
import { type Decomposition, decompose } from './structure/decompose.ts';

const ITEM_HEADER = 2;
/** Parts take turns, so that a run that is stopped early has a point in each. */
const BOXES_PER_TURN = 64;
/** The rest of the tolerance is left for rounding the sum of the parts. */
const TOLERANCE_SHARE = 0.99;
/** The rest of the memory is left for the depth-first stack and the settled boxes. */
const QUEUE_SHARE = 0.7;
const MAX_ABANDONED_BOXES = 1024;

export function createIntervalSearch(problem: Problem, settings: IntervalSettings): Search {
  return new IntervalSearch(problem, settings);
}

class IntervalSearch implements Search {
  readonly rowLength: number;
  readonly layout: string;
  readonly counters: Counters = newCounters();
  private readonly problem: Problem;
  private readonly settings: IntervalSettings;
  private readonly decomposition: Decomposition;
  private readonly parts: BranchAndBound[];
  /** Whether this rank has held all of a part's boxes from the start, and so knows its lower bound. */
  private readonly holdsAll: boolean[];
  private readonly coarseBounds: (number | undefined)[] = [];
  private incumbentRow: Float64Array | undefined;
  private turn = 0;
  private boxesThisTurn = 0;

  constructor(problem: Problem, settings: IntervalSettings) {
    if (!problem.objective) throw new InputError(`${problem.name} has no formula to minimize or maximize`);
    this.problem = problem;
    this.settings = settings;
    const preset = resolve(settings);
    const isDrawn = settings.onDiscard !== undefined && problem.variables.length === 2;
    const rewrite = preset.adaptive === true;
    this.decomposition = decompose(problem, problem.objective, { rewrite, separate: rewrite && !isDrawn });
    const { parts } = this.decomposition;
    const occurrences = parts.reduce((sum, part) => sum + part.occurrences.length, 0);
    const tolerance = (value: number): number => {
      const magnitude = occurrences === 1 ? Math.abs(value) : this.provedMagnitude();
      return (TOLERANCE_SHARE * Math.max(settings.tol, Math.min(settings.relTol, 0.5) * magnitude)) / occurrences;
    };
    // A known total says little of any one part.
    const ceiling = occurrences === 1 ? ceilingOf(problem, settings) : Infinity;
    const surroundings = { settings, preset, counters: this.counters, arena: new Arena(), tolerance, ceiling };
    const onDiscard = isDrawn && parts[0].task.domain.n === 2 ? settings.onDiscard : undefined;
    this.parts = parts.map(({ task }) => new BranchAndBound(task, { ...surroundings, onDiscard }));
    this.layout = JSON.stringify(parts.map((part) => part.occurrences));
    this.holdsAll = parts.map(() => false);
    this.rowLength = ITEM_HEADER + this.parts.reduce((longest, { queue }) => Math.max(longest, queue.rowLength), 0);
  }

  get length(): number {
    return this.parts.reduce((sum, { queue }) => sum + queue.length, 0);
  }

  get incumbent(): Float64Array {
    const row = this.incumbentRow;
    let offset = 1;
    const isCurrent = ({ incumbent, domain }: BranchAndBound): boolean => {
      offset += 1 + domain.n;
      return row?.[offset - 1 - domain.n] === incumbent.value;
    };
    if (row && this.parts.every(isCurrent)) return row;
    const values = this.parts.map(({ incumbent }) => incumbent.value);
    const parts = this.parts.flatMap(({ incumbent }) => [incumbent.value, ...incumbent.point]);
    this.incumbentRow = Float64Array.from([upperTotal(this.decomposition, values)].concat(parts));
    return this.incumbentRow;
  }

  seed(): void {
    const start = this.settings.start ?? this.problem.start;
    for (const [k, part] of this.parts.entries()) {
      part.seed(start && this.decomposition.parts[k].occurrences[0].map((variable) => start[variable]));
      this.holdsAll[k] = true;
    }
  }

  work(maxItems: number): number {
    let taken = 0;
    for (let part = this.nextPart(); part && taken < maxItems; part = this.nextPart()) {
      const isMemoryShort = this.checkMemory();
      for (; taken < maxItems && this.boxesThisTurn < BOXES_PER_TURN && part.queue.length > 0; this.boxesThisTurn++) {
        if (part.step(isMemoryShort)) taken++;
      }
    }
    this.counters.boxes += taken;
    return taken;
  }

  nextLowerBound(): number {
    const part = this.nextPart();
    return part ? this.totalWith(this.turn, part.queue.nextLowerBound()) : Infinity;
  }

  lowerBound(): number {
    const own = this.parts.map(({ queue, settled }) => Math.min(queue.lowerBound(), settled.lowerBound()));
    if (own.length === 1) return lowerTotal(this.decomposition, own);
    const known = own.map((bound, k) => (this.holdsAll[k] ? bound : this.coarseBound(k)));
    // The other ranks answer for the parts that they share with this one.
    return this.holdsAll.includes(true) || own.some((bound) => bound < Infinity)
      ? lowerTotal(this.decomposition, known)
      : Infinity;
  }

  give(count: number, choice: Choice): Float64Array {
    const rows = new Float64Array(Math.min(count, this.length) * this.rowLength);
    let offset = 0;
    const longestFirst = [...this.parts.keys()].sort((a, b) => this.parts[b].queue.length - this.parts[a].queue.length);
    for (const k of longestFirst) {
      this.parts[k].queue.take((rows.length - offset) / this.rowLength, choice, (box) => {
        offset = this.writeItem(k, box, rows, offset);
        this.holdsAll[k] = false;
      });
    }
    return rows;
  }

  accept(rows: Float64Array): void {
    let box: Candidate | undefined;
    for (let offset = 0; offset < rows.length; offset += this.rowLength) {
      const part = this.parts[rows[offset + 1]];
      if (box?.box.length !== 2 * part.domain.n) box = new Candidate(part.domain.n);
      part.spawn(box.read(rows, offset + ITEM_HEADER));
    }
  }

  offer(row: Float64Array): void {
    let offset = 1;
    for (const { incumbent, domain } of this.parts) {
      incumbent.adopt(row[offset], row.subarray(offset + 1, offset + 1 + domain.n));
      offset += 1 + domain.n;
    }
  }

  items(): Float64Array {
    const rows = new Float64Array(this.length * this.rowLength);
    let offset = 0;
    for (const [k, { queue }] of this.parts.entries()) {
      queue.forEach((box) => {
        offset = this.writeItem(k, box, rows, offset);
      });
    }
    return rows;
  }

  abandon(): void {
    for (const part of this.parts) {
      const { queue, settled, domain } = part;
      part.purge();
      if (queue.length === 0) continue;
      settled.isAbandoned = true;
      for (const hull of coarsen((visit) => queue.forEach(visit), domain.n, MAX_ABANDONED_BOXES)) settled.add(hull);
      queue.clear();
    }
  }

  findings(): Findings {
    const sections = this.parts.flatMap(({ settled }) => [
      [settled.droppedLowerBound, Number(settled.isAbandoned), settled.length],
      settled.rows,
    ]);
    return {
      incumbent: this.incumbent,
      settled: concatenate([[this.settings.tol, this.settings.relTol], ...sections]),
      droppedLowerBound: this.parts.reduce(
        (least, { settled }) => Math.min(least, settled.droppedLowerBound),
        Infinity,
      ),
      isDeadEnd: this.parts.some(({ settled }) => settled.isAbandoned),
    };
  }

  absorb({ incumbent, settled: rows }: Findings): void {
    this.offer(incumbent);
    const wasCoarser = rows[0] > this.settings.tol || rows[1] > this.settings.relTol;
    let offset = 2;
    for (const [k, part] of this.parts.entries()) {
      const { settled, domain } = part;
      const [dropped, isAbandoned, count] = rows.subarray(offset, offset + 3);
      settled.dropAbove(dropped);
      settled.isAbandoned ||= isAbandoned === 1;
      offset += 3;
      const box = new Candidate(domain.n);
      for (let i = 0; i < count; i++, offset += HEADER + 2 * domain.n) settled.add(box.read(rows, offset));
      if (wasCoarser) part.reopen();
      if (count > 0) this.holdsAll[k] = false;
    }
  }

  conclude(): Outcome {
    this.abandon();
    const outcome = outcomeOf(this.problem, this.settings, this.decomposition, this.parts);
    const reported = withConstraintReport(outcome, this.problem, this.decomposition, this.parts[0]);
    return restOnKnownOptimum(reported, this.problem, this.settings);
  }

  private nextPart(): BranchAndBound | undefined {
    for (let tried = 0; tried <= this.parts.length; tried++) {
      if (this.boxesThisTurn < BOXES_PER_TURN && this.parts[this.turn].queue.length > 0) return this.parts[this.turn];
      this.turn = (this.turn + 1) % this.parts.length;
      this.boxesThisTurn = 0;
    }
    return undefined;
  }

  /** Whether the queues are near their share of the memory. If the settled boxes outgrow theirs, the search ends. */
  private checkMemory(): boolean {
    let [waitingBytes, settledBytes] = [0, 0];
    for (const { queue, settled, domain } of this.parts) {
      waitingBytes += queue.length * bytesPerBox(domain.n);
      settledBytes += settled.bytes;
    }
    if (settledBytes > (1 - QUEUE_SHARE) * this.settings.memoryBytes) this.abandon();
    return waitingBytes > QUEUE_SHARE * this.settings.memoryBytes;
  }

  private writeItem(k: number, box: Candidate, rows: Float64Array, offset: number): number {
    rows[offset] = this.totalWith(k, box.lower);
    rows[offset + 1] = k;
    box.write(rows, offset + ITEM_HEADER);
    return offset + this.rowLength;
  }

  /** A lower bound of the whole objective, given one of part k. */
  private totalWith(k: number, bound: number): number {
    if (this.parts.length === 1 && this.decomposition.parts[0].occurrences.length === 1) return bound;
    return lowerTotal(
      this.decomposition,
      this.parts.map((_, other) => (other === k ? bound : this.coarseBound(other))),
    );
  }

  /** A lower bound of part k that needs no search. */
  private coarseBound(k: number): number {
    const { task, domain } = this.parts[k];
    this.coarseBounds[k] ??= encloseTightly(task.graph, [task.objective], domain.bounds).values[0].lo;
    return this.coarseBounds[k];
  }

  /** A number that the magnitude of the minimum is proved to reach. */
  private provedMagnitude(): number {
    if (this.settings.relTol === 0) return 0;
    const coarse = this.parts.map((_, k) => this.coarseBound(k));
    return Math.max(0, lowerTotal(this.decomposition, coarse), -this.incumbent[0]);
  }
}

function concatenate(arrays: readonly ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(arrays.reduce((sum, array) => sum + array.length, 0));
  let offset = 0;
  for (const array of arrays) {
    result.set(array, offset);
    offset += array.length;
  }
  return result;
}
