// Branch and bound over simplices: Žilinskas (2002), chapter 2, algorithm 4.
//
// Checkpoints store its findings, so their layout is fixed: the budget's row, whether it was abandoned, the number of
// simplices that were given up as undefined, the contradiction's row if the constant was given, and the survivors' rows.
import { subUp } from '../../interval/rounding.ts';
import { InputError } from '../../model/input-error.ts';
import type { Problem } from '../../model/problem.ts';
import type { Findings, Outcome, Search, Status } from '../../search/search.ts';
import { Budget } from '../budget.ts';
import { CoveringSearch, LOWER } from '../covering-search.ts';
import { Region } from '../region.ts';
import { type Order, RowQueue } from '../row-queue.ts';
import type { LipschitzSettings } from '../settings.ts';
import { BOUNDINGS, type Bounding } from './bounding.ts';
import { BRANCHINGS, type Branching } from './branching.ts';
import { Contradiction } from './contradiction.ts';
import { COVERS } from './covers.ts';
import { type Premise, premiseOf } from './premise.ts';
import { Sampler } from './sampler.ts';
import { DEPTH, NOISE, Simplex, UNDEFINED, UNEVALUATED } from './simplex.ts';
import { Survivors } from './survivors.ts';

/** A box splits into n! simplices: 40,320 for 8 variables, and 362,880 for 9. */
export const MAX_VARIABLES = 8;

const BREADTH_FIRST: Order = { field: DEPTH, sign: 1 };
const DEPTH_FIRST: Order = { field: DEPTH, sign: -1 };
const ORDERS: ReadonlyMap<string, Order> = new Map([
  ['best-first', { field: LOWER, sign: 1 }],
  ['breadth-first', BREADTH_FIRST],
  ['oldest-first', BREADTH_FIRST],
  ['depth-first', DEPTH_FIRST],
]);

/** The rest of the memory is for the known values. */
const QUEUE_SHARE = 0.6;
/** A simplex in which no value has been found is given up when some 2¹² of its size would fill the box. */
const UNDEFINED_BITS = 12;

export function createLipschitzSearch(problem: Problem, settings: LipschitzSettings): Search {
  const region = new Region(problem, 'lipschitz');
  if (region.n > MAX_VARIABLES) {
    const reason = `the lipschitz method takes at most ${MAX_VARIABLES}, since a box splits into n! simplices`;
    throw new InputError(`${problem.name} has ${region.n} free variables, and ${reason}`);
  }
  return new LipschitzSearch(problem, region, settings);
}

class LipschitzSearch extends CoveringSearch {
  /** A simplex carries its constant, and one proved for the whole box refers to other lengths than a local one. */
  readonly layout: string | undefined;
  protected readonly queue: RowQueue;
  protected readonly budget: Budget;
  private readonly order: Order;
  private readonly premise: Premise;
  private readonly sampler: Sampler;
  private readonly bounding: Bounding;
  private readonly branching: Branching;
  private readonly contradiction: Contradiction | undefined;
  private readonly survivors: Survivors;
  private readonly current: Simplex;
  private readonly hull: Float64Array;
  /** The least bound of the simplices that were settled, and not ruled out. */
  private settledLower: number = Infinity;
  private undefinedSimplices: number = 0;
  private isAbandoned: boolean = false;

  constructor(
    problem: Problem,
    region: Region,
    private readonly settings: LipschitzSettings,
  ) {
    super(problem, region);
    const { select = 'best-first', branch = 'longest-edge', bound = 'vertices', lipschitz, memoryBytes } = settings;
    const order = ORDERS.get(select);
    if (!order) throw new InputError(`the lipschitz method selects ${[...ORDERS.keys()].join(', ')}; not '${select}'`);
    this.order = order;
    this.premise = premiseOf(problem, region, settings);
    this.layout = this.premise.local || lipschitz !== undefined ? undefined : 'global';
    this.current = new Simplex(region.n);
    this.hull = region.ends.slice();
    this.queue = new RowQueue(this.current.row.length, order, LOWER);
    this.budget = new Budget(settings.maxEvaluations ?? Infinity, 2 ** (region.n + 2), this.counters);
    this.survivors = new Survivors(region.domain.n, () => this.incumbent[0]);
    this.contradiction = lipschitz === undefined ? undefined : new Contradiction(lipschitz, region);
    const source = { evaluate: this.evaluate.bind(this), incumbent: (): Float64Array => this.incumbent };
    this.sampler = new Sampler(region, source, this.contradiction, (1 - QUEUE_SHARE) * memoryBytes);
    this.bounding = BOUNDINGS[bound](this.sampler, this.premise.metric);
    this.branching = BRANCHINGS[branch](region.n, this.premise.metric);
  }

  seed(): void {
    const { region, settings } = this;
    this.budget.deposit(this.budget.limit);
    const simplices = COVERS[settings.cover ?? 'triangulation'](region.n);
    if (settings.start) this.sampler.at(region.toUnit(settings.start), 0, Simplex.of(simplices[0], 0));
    for (const vertices of simplices) this.examine(Simplex.of(vertices, this.premise.constant));
  }

  work(maxItems: number): number {
    const { queue, current } = this;
    let taken = 0;
    while (taken < maxItems && queue.length > 0) {
      queue.pop(current.row);
      if (this.settleIfDone(current)) continue;
      if (this.budget.callsLeft <= 0) {
        this.budget.ranOut = true;
        queue.push(current.row);
        this.abandon();
        break;
      }
      taken++;
      const parts = this.branching(current);
      if (!parts) this.settle(current);
      for (const part of parts ?? []) this.examine(part);
    }
    // Depth-first, the queue stops growing.
    const fullness = queue.fullness(QUEUE_SHARE * this.settings.memoryBytes);
    if (fullness > 1 || fullness < 0.5) queue.reorder(fullness > 1 ? DEPTH_FIRST : this.order);
    this.counters.boxes += taken;
    return taken;
  }

  lowerBound(): number {
    let least = this.settledLower;
    for (let place = 0; place < this.queue.length; place++) least = Math.min(least, this.queue.field(place, LOWER));
    // The best point's own simplex bounds it from below, unless the constant is wrong.
    return Math.min(least, this.incumbent[0]);
  }

  abandon(): void {
    const { queue, current } = this;
    for (let place = 0; place < queue.length; place++) {
      queue.read(place, current.row);
      if (this.settleIfDone(current)) continue;
      this.isAbandoned = true;
      this.settle(current);
    }
    queue.clear();
  }

  findings(): Findings {
    const head = [...this.budget.row(), Number(this.isAbandoned), this.undefinedSimplices];
    const settled = Float64Array.from(head.concat([...(this.contradiction?.row ?? [])], this.survivors.rows()));
    const isRuledOut = this.settledLower > this.incumbent[0];
    return { incumbent: this.incumbent, settled, droppedLowerBound: isRuledOut ? Infinity : this.settledLower };
  }

  absorb({ incumbent, settled, droppedLowerBound }: Findings): void {
    const [isAbandoned, undefinedSimplices] = settled.subarray(2);
    const firstSurvivor = 4 + (this.contradiction?.row.length ?? 0);
    this.offer(incumbent);
    this.budget.absorb(settled);
    this.isAbandoned ||= isAbandoned === 1;
    this.undefinedSimplices += undefinedSimplices;
    this.settledLower = Math.min(this.settledLower, droppedLowerBound);
    this.contradiction?.absorb(settled.subarray(4, firstSurvivor));
    this.survivors.absorb(settled.subarray(firstSurvivor));
  }

  conclude(): Outcome {
    this.abandon();
    const lower = this.lowerBound();
    const notes = [...this.premise.notes, ...(this.contradiction?.notes() ?? []), ...this.budget.notes()];
    if (this.undefinedSimplices > 0) notes.push('Parts of the box were left out, since no sample there had a value.');
    const answer = lower < Infinity ? this.answer(lower) : { value: null, point: null };
    const verified = this.contradiction === undefined;
    return { status: this.statusOf(lower), verified, ...answer, ...this.survivors.conclude(), notes };
  }

  protected admit(item: Float64Array): void {
    const { current } = this;
    current.row.set(item);
    this.sampler.learn(current);
    if (!this.settleIfDone(current)) this.queue.push(item);
  }

  /** Bounds a new simplex, and queues it unless that settles it. */
  private examine(simplex: Simplex): void {
    if (simplex.isOutside()) return;
    const { local, metric } = this.premise;
    const boundWith = this.bounding(simplex);
    let lower = boundWith(simplex.constant);
    if (local && lower <= this.incumbent[0] && this.budget.callsLeft > 0) {
      this.counters.gradient++;
      simplex.constant = Math.min(simplex.constant, local(this.hullOf(simplex)));
      lower = boundWith(simplex.constant);
    }
    simplex.lower = Math.max(simplex.lower, lower);
    if (this.settleIfDone(simplex)) return;
    const { length } = metric.longestEdge(simplex);
    if (lower === -Infinity && this.budget.callsLeft > 0 && length <= 2 ** (-UNDEFINED_BITS / simplex.n)) {
      // A proved formula has a value everywhere, which may merely be too large for doubles.
      if (this.contradiction) this.undefinedSimplices++;
      else this.settle(simplex);
    } else if (simplex.constant * length <= simplex.row[NOISE]) this.settle(simplex);
    else this.queue.push(simplex.row);
  }

  private evaluate(point: Float64Array, simplex: Simplex): number {
    const { oracle } = this;
    if (this.budget.callsLeft <= 0) return UNEVALUATED;
    if (Number.isNaN(oracle.value(point))) return UNDEFINED;
    this.consider(oracle.hi, point);
    simplex.row[NOISE] = oracle.hi - oracle.lo + Number.EPSILON * Math.abs(oracle.hi);
    return oracle.lo;
  }

  private settleIfDone(simplex: Simplex): boolean {
    // No point of the simplex is as good as the best one known.
    if (simplex.lower > this.incumbent[0]) return true;
    const isDone = this.isWithinTolerance(simplex.lower);
    if (isDone) this.settle(simplex);
    return isDone;
  }

  private settle(simplex: Simplex): void {
    this.settledLower = Math.min(this.settledLower, simplex.lower);
    if (this.settings.find === 'all') this.survivors.add(simplex.lower, this.hullOf(simplex));
  }

  /** It stays so as the best value falls, since the relative tolerance refers to the end that is nearer to 0. */
  private isWithinTolerance(lower: number): boolean {
    const { tol, relTol } = this.settings;
    const upper = this.incumbent[0];
    const width = subUp(upper, lower);
    return width < Infinity && width <= Math.max(tol, relTol * Math.max(lower, -upper, 0));
  }

  private hullOf(simplex: Simplex): Float64Array {
    for (let k = 0; k < simplex.n; k++) this.region.encloseSide(simplex.least(k), simplex.greatest(k), k, this.hull);
    return this.hull;
  }

  private statusOf(lower: number): Status {
    if (this.isAbandoned) return 'stopped';
    if (this.contradiction) return 'unproved';
    return this.isWithinTolerance(lower) ? 'solved' : 'imprecise';
  }
}
