// The search for all solutions of a system (Ibraev ch. 3), as the schemes see it. No box is better than another, so
// every lower bound is 0, and there is never an incumbent.
//
// Its rows are stored in checkpoints, so their layout is fixed:
//   item       a box's row (see row-layout.ts)
//   settled    the tolerances that it was settled under (absolute, relative), whether the search was abandoned, and the
//              rows of the boxes, each with its `RootCount` as its memo
import type { Core } from '../kernel/core/core.ts';
import type { Problem } from '../model/problem.ts';
import { Stopped } from '../model/stopping.ts';
import type { BoxQueue } from '../numerics/store/box-queue.core.ts';
import { bytesPerBox, HEADER, MEMO } from '../numerics/store/row-layout.ts';
import { copyRows, pavingOf, rowsOf } from '../numerics/store/rows.ts';
import { memoryInCore } from '../search/backlog.ts';
import { liveCounters } from '../search/live-counters.ts';
import { PICKS } from '../search/picks.ts';
import type { Choice, Counters, Findings, Outcome, Search } from '../search/search.ts';
import type { Settled } from '../search/settled.core.ts';
import { RootCount } from './proof/root-count.ts';
import { concludeRoots } from './results/conclude.ts';
import { concludePaving } from './results/paving.ts';
import { type RootSettings, RootSolver } from './solver.ts';

const SETTLED_HEADER = 3;
/** The result takes several times the room of the rows that it is made from. */
const SETTLED_SHARE = 0.1;
/** A system may have infinitely many roots. */
const MAX_SETTLED_BOXES = 500_000;

export function createRootSearch(problem: Problem, settings: RootSettings): Search {
  return new RootSearch(problem, settings);
}

class RootSearch implements Search {
  readonly rowLength: number;
  readonly counters: Counters;
  readonly incumbent: Float64Array = Float64Array.of(Infinity);
  private readonly core: Core;
  private readonly solver: RootSolver;
  private readonly queue: BoxQueue;
  private readonly settled: Settled;
  private readonly maxSettled: number;

  constructor(
    problem: Problem,
    private readonly settings: RootSettings,
  ) {
    this.solver = new RootSolver(problem, settings);
    const { equations, pruner } = this.solver;
    const { core } = equations;
    const { n } = equations.domain;
    this.core = core;
    this.counters = liveCounters(equations.system.meter.ledger);
    this.rowLength = HEADER + 2 * n;
    this.queue = core.create<typeof BoxQueue>('BoxQueue', n);
    pruner.arrange(this.queue);
    this.settled = core.create<typeof Settled>('Settled', n);
    this.maxSettled = Math.min(
      MAX_SETTLED_BOXES,
      (SETTLED_SHARE * memoryInCore(core, settings.memoryBytes)) / bytesPerBox(n),
    );
  }

  get length(): number {
    return this.queue.length;
  }

  seed(): void {
    const { inlet, equations } = this.solver;
    this.queue.push(
      inlet.fromPaving({ lower: 0, upper: Infinity, memo: RootCount.undecided, sides: equations.domain.outer }),
    );
  }

  work(maxItems: number): number {
    const { queue, counters, solver } = this;
    const boxesBefore = counters.boxes;
    try {
      solver.pruner.work(queue, this.settled.boxes, maxItems, this.maxSettled);
    } catch (thrown) {
      if (!(thrown instanceof Stopped)) throw thrown;
      solver.pruner.recover(queue);
    }
    if (this.isFull()) this.abandon();
    return counters.boxes - boxesBefore;
  }

  nextLowerBound(): number {
    return this.queue.nextLowerBound();
  }

  lowerBound(): number {
    return this.length + this.settled.boxes.length > 0 ? 0 : Infinity;
  }

  give(count: number, choice: Choice): Float64Array {
    const { removed } = this.queue;
    this.queue.take(Math.min(count, this.length), PICKS[choice]);
    const rows = rowsOf(this.core, removed);
    removed.clear();
    return rows;
  }

  accept(rows: Float64Array): void {
    for (let offset = 0; offset < rows.length; offset += this.rowLength)
      this.queue.push(this.solver.inlet.fromRow(rows, offset));
  }

  offer(): void {
    // A root that one rank has found rules out no other.
  }

  items(): Float64Array {
    return rowsOf(this.core, this.queue.heap.rows, this.queue.stack);
  }

  abandon(): void {
    this.settled.abandon(this.queue);
  }

  findings(): Findings {
    const { boxes, isAbandoned } = this.settled;
    const settled = new Float64Array(SETTLED_HEADER + boxes.length * this.rowLength);
    settled.set([this.settings.tol, this.settings.relTol, Number(isAbandoned)]);
    copyRows(this.core, boxes.rows, settled, SETTLED_HEADER, this.rowLength);
    return { incumbent: this.incumbent, settled, droppedLowerBound: Infinity, isDeadEnd: isAbandoned };
  }

  absorb({ settled: rows }: Findings): void {
    const [tol, relTol, isAbandoned] = rows;
    const wasCoarser = tol > this.settings.tol || relTol > this.settings.relTol;
    const { boxes } = this.settled;
    this.settled.isAbandoned ||= isAbandoned === 1;
    for (let offset = SETTLED_HEADER; offset < rows.length; offset += this.rowLength) {
      const box = this.solver.inlet.fromRow(rows, offset);
      if (wasCoarser && rows[offset + MEMO] === RootCount.undecided) this.queue.push(box);
      else boxes.add(box);
    }
  }

  conclude(): Outcome {
    this.abandon();
    const { boxes, isAbandoned } = this.settled;
    const conclude = this.solver.equations.isUnderdetermined ? concludePaving : concludeRoots;
    const outcome = conclude(this.solver, pavingOf(this.core, boxes.rows), this.settings, isAbandoned);
    if (isAbandoned && this.isFull()) outcome.notes.push('There are too many roots to list them all. Narrow the box.');
    return outcome;
  }

  private isFull(): boolean {
    return this.settled.boxes.length > this.maxSettled;
  }
}
