// The black-box search: Žilinskas (2002), chapter 3, algorithm 8.
//
// The paper keeps discarded boxes in a second set, and splits them when the first is empty. Here such a box is split at
// once, and its halves wait in the same queue behind every box of an earlier round. So they travel like any other item.
//
// Checkpoints store its findings, so their layout is fixed: the budget's row, whether it was abandoned, and for each
// known minimizer its value and its point in the unit cube.
import { InputError } from '../../model/input-error.ts';
import type { Problem } from '../../model/problem.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Findings, Outcome, Range, Search } from '../../search/search.ts';
import { Budget } from '../budget.ts';
import { CoveringSearch } from '../covering-search.ts';
import { Region } from '../region.ts';
import { RowQueue } from '../row-queue.ts';
import type { BlackBoxSettings } from '../settings.ts';
import { BEST, Box, type KnownSpot, ROUND } from './box.ts';
import { Explorer, type Steps } from './explorer.ts';
import { hop } from './hop.ts';
import { Landscape, OutOfCalls } from './landscape.ts';
import { Reduction, type Test } from './reduction.ts';
import { subdivide } from './subdivision.ts';

/** A step of the local search takes time cubic in the number of variables. */
const MAX_VARIABLES = 500;
const DEFAULT_ROUNDS = 5;
const DEFAULT_CALLS_PER_VARIABLE = 20_000;
const DEFAULT_MOST_CALLS = 300_000;
const DEFAULT_HOPS = 8;

export function createBlackBoxSearch(problem: Problem, settings: BlackBoxSettings): Search {
  const region = new Region(problem, 'black-box');
  if (region.n > MAX_VARIABLES) {
    const reason = `the black-box method takes at most ${MAX_VARIABLES}`;
    throw new InputError(`${problem.name} has ${region.n} free variables, and ${reason}`);
  }
  return new BlackBoxSearch(problem, region, settings);
}

/** A box may take thousands of calls of a slow objective. So `work` counts its steps, and may finish no item. */
class BlackBoxSearch extends CoveringSearch {
  protected readonly queue: RowQueue;
  protected readonly budget: Budget;
  private readonly rounds: number;
  private readonly explorer: Explorer;
  /** The rest of the work on the unfinished box. */
  private steps: Steps | undefined;
  private isAbandoned: boolean = false;

  constructor(
    problem: Problem,
    region: Region,
    private readonly settings: BlackBoxSettings,
  ) {
    super(problem, region);
    const { n } = region;
    const { maxEvaluations, rounds } = settings;
    const limit = maxEvaluations ?? Math.min(DEFAULT_CALLS_PER_VARIABLE * Math.max(n, 1), DEFAULT_MOST_CALLS);
    this.rounds = rounds ?? (maxEvaluations === undefined ? DEFAULT_ROUNDS : Infinity);
    this.queue = new RowQueue(Box.rowLength(n), { field: ROUND, sign: 1 }, BEST);
    this.budget = new Budget(limit, 200 * (n + 1) ** 2, this.counters);
    const landscape = new Landscape(region, this.oracle, this.budget, (value, point) => this.consider(value, point));
    this.explorer = new Explorer(landscape, () => this.incumbent[0], settings, this.counters);
  }

  seed(): void {
    const { region, settings, budget } = this;
    budget.deposit(budget.limit);
    const box = Box.whole(region.n);
    const point = settings.start ? region.toUnit(settings.start) : box.centre();
    box.best = { point, value: this.explorer.landscape.value(point) };
    this.queue.push(box.row);
  }

  work(maxItems: number): number {
    let finished = 0;
    try {
      for (let step = 0; step < maxItems && this.length > 0; step++) if (this.advance()) finished++;
    } catch (error) {
      if (!(error instanceof OutOfCalls)) throw error;
      this.budget.ranOut = true;
      this.dropAll();
      finished++;
    }
    this.counters.boxes += finished;
    return finished;
  }

  lowerBound(): number {
    return -Infinity;
  }

  abandon(): void {
    this.isAbandoned ||= this.length > 0;
    this.dropAll();
  }

  findings(): Findings {
    const minimizers = this.explorer.minimizers.all.flatMap(({ value, point }) => [value, ...point]);
    const settled = Float64Array.from([...this.budget.row(), Number(this.isAbandoned)].concat(minimizers));
    return { incumbent: this.incumbent, settled, droppedLowerBound: Infinity };
  }

  absorb({ incumbent, settled }: Findings): void {
    const { n } = this.region;
    this.offer(incumbent);
    this.budget.absorb(settled);
    this.isAbandoned ||= settled[2] === 1;
    for (let at = 3; at < settled.length; at += n + 1) {
      this.explorer.minimizers.add({ value: settled[at], point: settled.subarray(at + 1, at + 1 + n) });
    }
  }

  conclude(): Outcome {
    this.abandon();
    const { region, explorer, incumbent } = this;
    const value = incumbent[0];
    const common = {
      status: this.isAbandoned ? 'stopped' : 'unproved',
      verified: false,
      paving: [],
    } satisfies Partial<Outcome>;
    if (value === Infinity) {
      const notes = ['The objective had a finite value at none of the points tried.', ...this.budget.notes()];
      return { ...common, value: null, point: null, solutions: [], notes };
    }
    // The best point comes first, even if a limit ended its local search.
    const first = incumbent.subarray(1);
    const spot = { point: region.toUnit(first), value };
    const others = explorer.best().filter((other) => !explorer.minimizers.attract(other, [spot]));
    const points = [first, ...others.map(({ point }) => region.place(point, 0, region.newPoint()))];
    const solutions = points.map((point) => ({ box: Array.from(point, (x): Range => [x, x]), unique: false }));
    const notes = ['Nothing is proved: a better point may lie between those tried.', ...this.budget.notes()];
    return { ...common, ...this.answer(value), solutions, notes };
  }

  protected admit(item: Float64Array): void {
    this.queue.push(item);
  }

  /** Returns whether the step finished a box. */
  private advance(): boolean {
    if (!this.unfinished || !this.steps) {
      this.unfinished = new Float64Array(this.rowLength);
      this.queue.pop(this.unfinished);
      this.steps = this.search(new Box(this.unfinished));
    }
    if (this.steps.next().done) this.unfinished = undefined;
    return this.unfinished === undefined;
  }

  private *search(box: Box): Steps {
    const { explorer, settings } = this;
    // A box makes the same random choices on whichever rank it is.
    const random = seededRandom(settings.seed, box.hash());
    const reduction = new Reduction(box, explorer);
    const { test, face } = yield* reduction.run(box.samplePoints(settings.samples, random));
    // The other ranks have nothing to do until the first box is split.
    const isFirst = box.widths().every((width) => width === 1);
    for (let hops = isFirst ? 0 : (settings.hops ?? DEFAULT_HOPS); hops > 0; hops--)
      yield* explorer.booked('hop', hop(explorer, random));

    const minimizers = explorer.minimizers.within(box);
    const known: KnownSpot[] = [...minimizers.map((spot) => ({ ...spot, isMinimizer: true })), ...reduction.spots];
    const halves = this.isWorthSplitting(box, test) ? subdivide(box, minimizers) : [];
    for (const half of halves) half.row[ROUND] += test ? 1 : 0;
    const parts = face ? [face, ...halves] : halves;
    for (const part of parts) part.best = this.bestIn(part, known);
    for (const part of parts) this.queue.push(part.row);
    if (test) this.noteDiscard(box, test, halves.length === 0);
  }

  private isWorthSplitting(box: Box, test: Test | undefined): boolean {
    if (!box.widths().some((width) => width > this.explorer.minimizers.radius)) return false;
    if (this.queue.fullness(this.settings.memoryBytes) > 1) return false;
    // The rounds go on until the objective has had a value somewhere.
    return !test || box.round + 1 < this.rounds || this.incumbent[0] === Infinity;
  }

  private bestIn(part: Box, known: readonly KnownSpot[]): KnownSpot {
    const inside = known.filter(({ point }) => part.holds(point));
    if (inside.length > 0) return inside.reduce((a, b) => (b.value < a.value ? b : a));
    const point = part.centre();
    return { point, value: this.explorer.landscape.value(point) };
  }

  private noteDiscard(box: Box, test: Test, isForGood: boolean): void {
    const { region, settings } = this;
    this.counters.devices[test].discarded++;
    if (!isForGood || !settings.onDiscard) return;
    const sides = region.ends.slice();
    for (let k = 0; k < region.n; k++) region.encloseSide(box.lo[k], box.hi[k], k, sides);
    settings.onDiscard(sides, test);
  }

  private dropAll(): void {
    this.queue.clear();
    this.unfinished = undefined;
  }
}
