/**
 * The projection method: a branch and bound for least squares that splits only the nonlinear unknowns.
 *
 * Its rows are stored in checkpoints, so their layout is fixed. Boxes and points are in the order of the unknowns.
 *   item       lower bound, a guess at the best value in it, the box, a guess at the best β
 *   incumbent  value, point
 *   settled    the tolerances that it was settled under (absolute, relative), whether it was abandoned, and for each
 *              box its lower bound and its sides
 */
import { RowQueue } from '../../covering/row-queue.ts';
import { InputError } from '../../model/input-error.ts';
import type { Problem } from '../../model/problem.ts';
import { mustStop } from '../../model/stopping.ts';
import {
  type Choice,
  type Counters,
  countersOf,
  type Findings,
  newCounters,
  type Outcome,
  type Search,
} from '../../search/search.ts';
import type { Goal } from '../../search/settings.ts';
import { type Examiner, examinerFor } from '../bounds/examiner.ts';
import { cutOf } from '../bounds/split-rule.ts';
import { boxAt } from '../local/local-fit.ts';
import { Mirrors } from '../rows/mirrors.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { BestFit } from './best-fit.ts';
import { type BoundedBox, pointIn } from './boxes.ts';
import { outcomeOf } from './outcome.ts';
import { StoppingRule } from './stopping-rule.ts';

const [LOWER, PROMISE, BOX] = [0, 1, 2];
const SETTLED_HEADER = 3;
/** Of all loops over the rows, local searches that nothing but hope calls for may take this share. */
const EXPLORING_SHARE = 0.12;
/** Beyond its sides, as an object and an array. */
const SETTLED_BOX_BYTES = 160;

/** A fit that this method can take. */
export interface SeparableProblem extends Problem {
  /** The model, or why the method does not apply. */
  separable(): SeparableModel | string;
}

export function createProjectionSearch(problem: Problem | SeparableProblem, goal: Goal): Search {
  const model = 'separable' in problem ? problem.separable() : 'it is for the command fit';
  if (typeof model === 'string') throw new InputError(`the projection method does not apply: ${model}`);
  return new ProjectionSearch(model, goal);
}

class ProjectionSearch implements Search {
  readonly rowLength: number;
  readonly layout: string;
  readonly counters: Counters & { effort: number } = { ...newCounters(), effort: 0 };
  private readonly queue: RowQueue;
  private readonly examiner: Examiner;
  private readonly best: BestFit;
  private readonly mirrors: Mirrors;
  private readonly rule: StoppingRule;
  /** The item at hand, and views of its parts. */
  private readonly item: Float64Array;
  private readonly box: Float64Array;
  private readonly beta: Float64Array;
  private settled: BoundedBox[] = [];
  private droppedLowerBound = Infinity;
  private isAbandoned = false;
  private exploringSweeps = 0;
  private ownSweeps = 0;
  /** The incumbent that this rank last looked into. Another rank's has no basin here yet. */
  private exploredValue = Infinity;

  constructor(
    private readonly model: SeparableModel,
    private readonly goal: Goal,
  ) {
    this.rowLength = BOX + 2 * model.size + model.linearCount;
    this.layout = `projection ${model.nonlinearCount} of ${model.indices}`;
    this.queue = new RowQueue(this.rowLength, { field: LOWER, sign: 1 }, PROMISE);
    this.examiner = examinerFor(model);
    this.best = new BestFit(model, goal.tol);
    this.mirrors = new Mirrors(model);
    this.rule = new StoppingRule(model, goal);
    this.item = new Float64Array(this.rowLength);
    this.box = this.item.subarray(BOX, BOX + 2 * model.size);
    this.beta = this.item.subarray(BOX + 2 * model.size);
  }

  get length(): number {
    return this.queue.length;
  }

  get incumbent(): Float64Array {
    return this.best.row;
  }

  seed(): void {
    const { model, goal, best } = this;
    const middle = pointIn(best.local.inner);
    this.counting(() => {
      if (goal.start) this.explore(model.indices.map((index) => (goal.start as number[])[index]));
      this.explore(middle);
    });
    this.item.set([
      0,
      0,
      ...model.domain(),
      ...(best.value < Infinity ? best.point : middle).subarray(model.nonlinearCount),
    ]);
    this.queue.push(this.item);
  }

  work(maxItems: number): number {
    let taken = 0;
    this.counting(() => {
      while (taken < maxItems && this.queue.length > 0 && !mustStop()) {
        this.queue.pop(this.item);
        if (this.isDone()) continue;
        taken++;
        this.examine();
      }
    });
    this.counters.boxes += taken;
    const { memoryBytes } = this.goal;
    const settledBytes = this.settled.length * (SETTLED_BOX_BYTES + this.box.byteLength);
    if (this.queue.fullness(memoryBytes) + settledBytes / memoryBytes > 1) this.abandon();
    return taken;
  }

  nextLowerBound(): number {
    return this.queue.length > 0 ? this.queue.field(0, LOWER) : Infinity;
  }

  lowerBound(): number {
    return this.settled.reduce(
      (least, { lower }) => Math.min(least, lower),
      Math.min(this.nextLowerBound(), this.droppedLowerBound),
    );
  }

  give(count: number, choice: Choice): Float64Array {
    const rows = new Float64Array(Math.min(count, this.length) * this.rowLength);
    this.queue.take(rows.length / this.rowLength, choice, rows);
    return rows;
  }

  accept(rows: Float64Array): void {
    for (let at = 0; at < rows.length; at += this.rowLength) {
      if (rows[at + LOWER] <= this.best.value) this.queue.push(rows.subarray(at, at + this.rowLength));
    }
  }

  offer(incumbent: Float64Array): void {
    this.best.adopt(incumbent);
  }

  items(): Float64Array {
    const rows = new Float64Array(this.length * this.rowLength);
    for (let place = 0; place < this.length; place++) this.queue.read(place, rows, place * this.rowLength);
    return rows;
  }

  abandon(): void {
    for (let place = 0; place < this.length; place++) {
      this.queue.read(place, this.item);
      if (this.item[LOWER] > this.best.value) continue;
      this.isAbandoned = true;
      this.settle();
    }
    this.queue.clear();
  }

  findings(): Findings {
    const kept = this.settled.filter(({ lower }) => lower <= this.best.value);
    const settled = new Float64Array(SETTLED_HEADER + kept.length * (1 + this.box.length));
    settled.set([this.goal.tol, this.goal.relTol, Number(this.isAbandoned)]);
    for (const [i, { lower, box }] of kept.entries())
      settled.set([lower, ...box], SETTLED_HEADER + i * (1 + box.length));
    return {
      incumbent: this.incumbent,
      settled,
      droppedLowerBound: this.droppedLowerBound,
      isDeadEnd: this.isAbandoned,
    };
  }

  absorb({ incumbent, settled, droppedLowerBound }: Findings): void {
    const [tol, relTol, isAbandoned] = settled;
    const wasCoarser = tol > this.goal.tol || relTol > this.goal.relTol;
    this.offer(incumbent);
    this.droppedLowerBound = Math.min(this.droppedLowerBound, droppedLowerBound);
    this.isAbandoned ||= isAbandoned === 1;
    for (let at = SETTLED_HEADER; at < settled.length; at += 1 + this.box.length) {
      const box = settled.subarray(at + 1, at + 1 + this.box.length);
      this.item.set([settled[at], 0, ...box, ...pointIn(box).subarray(this.model.nonlinearCount)]);
      if (wasCoarser) this.queue.push(this.item);
      else this.settle();
    }
  }

  conclude(): Outcome {
    this.abandon();
    const { settled: boxes, droppedLowerBound, isAbandoned } = this;
    return outcomeOf(this.model, this.best, this.mirrors, { boxes, droppedLowerBound, isAbandoned }, this.goal);
  }

  private examine(): void {
    const { item, box, best, examiner, rule } = this;
    if (best.value < this.exploredValue) this.explore(best.point);
    if (this.isCovered()) return;
    item[LOWER] = Math.max(item[LOWER], examiner.examine(box, this.beta, best.value));
    const isRuledOut = item[LOWER] > best.value || item[LOWER] === Infinity;
    if (this.count('projection', isRuledOut) || this.isCovered()) return;

    const { point, value } = examiner.promisingPoint();
    item[PROMISE] = Number.isFinite(value) ? value : Number.MAX_VALUE;
    const isAffordable = this.exploringSweeps <= EXPLORING_SHARE * this.ownSweeps;
    if ((value < best.value || isAffordable) && !best.basinHolding(boxAt(point))) this.explore(point);
    if (this.isDone() || this.isCovered()) return;

    const isFinal =
      rule.isWithinTolerance(item[LOWER], best.value) && !rule.mayRefine(best.isIsolated ? best.basins.length : 0);
    const k = isFinal ? -1 : examiner.splitDirection((side) => rule.isWide(box, side));
    if (k < 0) {
      if (!isFinal) rule.noteUnsplittable();
      this.settle();
      return;
    }
    const [lo, hi] = [box[2 * k], box[2 * k + 1]];
    for (const side of [
      [lo, cutOf(lo, hi)],
      [cutOf(lo, hi), hi],
    ]) {
      box.set(side, 2 * k);
      this.queue.push(item);
    }
  }

  /** Whether the item's bound alone disposes of it. */
  private isDone(): boolean {
    const lower = this.item[LOWER];
    if (lower > this.best.value) return true;
    if (this.goal.find === 'all' || !this.rule.isWithinTolerance(lower, this.best.value)) return false;
    this.droppedLowerBound = Math.min(this.droppedLowerBound, lower);
    return true;
  }

  /** Whether a mirror image or a basin answers for the item. */
  private isCovered(): boolean {
    if (this.count('mirror', this.mirrors.isRedundant(this.box))) return true;
    const basin = this.best.basinHolding(this.box);
    if (basin && !this.settled.some(({ box }) => box === basin.enclosure))
      this.settled.push({ box: basin.enclosure, lower: basin.lower });
    return this.count('basin', basin !== undefined);
  }

  private settle(): void {
    this.settled.push({ box: this.box.slice(), lower: this.item[LOWER] });
  }

  private explore(start: ArrayLike<number>): void {
    const total = (): number => this.model.regression.work.sweeps.reduce((sum, count) => sum + count);
    const before = total();
    this.best.explore(start);
    this.exploredValue = this.best.value;
    this.exploringSweeps += total() - before;
    this.count('local-search', false);
    countersOf(this.counters, 'local-search').evaluations += total() - before;
  }

  private count(test: string, hasDiscarded: boolean): boolean {
    const counters = countersOf(this.counters, test);
    counters.calls++;
    if (hasDiscarded) counters.discarded++;
    if (test === 'projection') this.ownSweeps += 2;
    return hasDiscarded;
  }

  /** Simulated ranks share one model, so its loops are counted as they happen. */
  private counting(task: () => void): void {
    const { work } = this.model.regression;
    const [before, effortBefore] = [[...work.sweeps], work.effort];
    task();
    this.counters.effort += work.effort - effortBefore;
    for (const [order, name] of (['f', 'gradient', 'hessian'] as const).entries())
      this.counters[name] += work.sweeps[order] - before[order];
  }
}
