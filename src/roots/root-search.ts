// The search for all roots of a square system (Ibraev ch. 3), as the schemes see it. No box is better than another, so
// every lower bound is 0, there is never an incumbent, and the boxes wait on a stack.
//
// Its rows are stored in checkpoints, so their layout is fixed:
//   item       a box's row (see candidate.ts)
//   settled    the tolerances that it was settled under (absolute, relative), whether the search was abandoned, and the
//              rows of the boxes, each with its verdict as its memo
import type { Problem } from '../model/problem.ts';
import { Candidate } from '../numerics/boxes/candidate.ts';
import { coarsen } from '../numerics/boxes/clusters.ts';
import { BoxQueue } from '../numerics/store/box-queue.ts';
import { type Choice, type Counters, type Findings, newCounters, type Outcome, type Search } from '../search/search.ts';
import { Settled } from '../search/settled.ts';
import { conclude } from './conclude.ts';
import { Verdict } from './isolate.ts';
import { Pruner, type RootSettings, type Sink } from './pruner.ts';
import { System } from './system.ts';

const SETTLED_HEADER = 3;
const MAX_ABANDONED_BOXES = 1024;
/** The result takes several times the room of the rows that it is made from. */
const SETTLED_SHARE = 0.1;
/** A system may have infinitely many roots. */
const MAX_SETTLED_BOXES = 500_000;

export function createRootSearch(problem: Problem, settings: RootSettings): Search {
  return new RootSearch(problem, settings);
}

class RootSearch implements Search, Sink {
  readonly rowLength: number;
  readonly counters: Counters = newCounters();
  readonly incumbent: Float64Array = Float64Array.of(Infinity);
  private readonly settings: RootSettings;
  private readonly pruner: Pruner;
  private readonly queue: BoxQueue;
  private readonly settled: Settled;
  private readonly current: Candidate;

  constructor(problem: Problem, settings: RootSettings) {
    const n = problem.variables.length;
    this.settings = settings;
    this.pruner = new Pruner(new System(problem, this.counters), settings, this.counters);
    this.queue = new BoxQueue(n, () => 0);
    this.queue.depthFirst = true;
    this.rowLength = this.queue.rowLength;
    this.settled = new Settled(n);
    this.current = new Candidate(n);
  }

  get length(): number {
    return this.queue.length;
  }

  seed(): void {
    this.current.lower = 0;
    this.current.box.set(this.pruner.system.domain.outer);
    this.wait(this.current);
  }

  work(maxItems: number): number {
    let taken = 0;
    for (; taken < maxItems && this.length > 0; taken++) this.pruner.process(this.queue.pop(this.current), this);
    this.counters.boxes += taken;
    if (this.isFull()) this.abandon();
    return taken;
  }

  wait(piece: Candidate): void {
    this.queue.push(piece);
  }

  settle(box: Candidate): void {
    if (box.memo === Verdict.undecided) this.pruner.resolution.noteUndecided();
    this.settled.add(box);
  }

  nextLowerBound(): number {
    return this.queue.nextLowerBound();
  }

  lowerBound(): number {
    return this.length + this.settled.length > 0 ? 0 : Infinity;
  }

  give(count: number, choice: Choice): Float64Array {
    const given = Math.min(count, this.length);
    return this.rowsOf(given, (visit) => this.queue.take(given, choice, visit));
  }

  accept(rows: Float64Array): void {
    for (let offset = 0; offset < rows.length; offset += this.rowLength) this.wait(this.current.read(rows, offset));
  }

  offer(): void {
    // A root that one rank has found rules out no other.
  }

  items(): Float64Array {
    return this.rowsOf(this.length, (visit) => this.queue.forEach(visit));
  }

  abandon(): void {
    const { queue, settled } = this;
    settled.isAbandoned ||= queue.length > 0;
    const { n } = this.pruner.system.domain;
    for (const hull of coarsen((visit) => queue.forEach(visit), n, MAX_ABANDONED_BOXES)) settled.add(hull);
    queue.clear();
  }

  findings(): Findings {
    const settled = new Float64Array(SETTLED_HEADER + this.settled.rows.length);
    settled.set([this.settings.tol, this.settings.relTol, Number(this.settled.isAbandoned)]);
    settled.set(this.settled.rows, SETTLED_HEADER);
    return { incumbent: this.incumbent, settled, droppedLowerBound: Infinity, isDeadEnd: this.settled.isAbandoned };
  }

  absorb({ settled: rows }: Findings): void {
    const wasCoarser = rows[0] > this.settings.tol || rows[1] > this.settings.relTol;
    this.settled.isAbandoned ||= rows[2] === 1;
    for (let offset = SETTLED_HEADER; offset < rows.length; offset += this.rowLength) {
      const box = this.current.read(rows, offset);
      if (wasCoarser && box.memo === Verdict.undecided) this.wait(box);
      else this.settled.add(box);
    }
  }

  conclude(): Outcome {
    this.abandon();
    const { settled } = this;
    const isFull = settled.isAbandoned && this.isFull();
    const boxes = settled.takeAll(Infinity);
    for (const box of boxes) settled.add(box);
    const outcome = conclude(this.pruner, boxes, this.settings, settled.isAbandoned);
    if (isFull) outcome.notes.push('There are too many roots to list them all. Narrow the box.');
    return outcome;
  }

  private isFull(): boolean {
    return this.settled.length > MAX_SETTLED_BOXES || this.settled.bytes > SETTLED_SHARE * this.settings.memoryBytes;
  }

  private rowsOf(count: number, forEach: (visit: (box: Candidate) => void) => void): Float64Array {
    const rows = new Float64Array(count * this.rowLength);
    let written = 0;
    forEach((box) => box.write(rows, this.rowLength * written++));
    return rows;
  }
}
