// A sweep bounds every term on its tuples, which is most of the work of a round. The root hands stretches of them to
// its helpers, and takes others itself. It never waits: when nothing else is left, it does what it has handed out. So
// a helper that is slow or silent costs only its own share.
import type { Callback } from '../../kernel/core/callback.core.ts';
import { clamped, type Indices, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { answerSection, readAnswer, writeSection } from './errand.core.ts';
import { Parcel } from './parcel.core.ts';
import { Bound, Request, type SumTerm } from './tables/term.core.ts';

/** The root looks at its answers after so much work of its own: about 0.1 ms. */
const OWN_EFFORT: f64 = 4e4;
/** Errands shrink towards the end of a sweep, between a millisecond and what is just worth two messages. */
const MAX_ERRAND_EFFORT: f64 = 5e5;
const MIN_ERRAND_EFFORT: f64 = 3e4;
/** An errand that takes this many times what was meant is cut short, and its rest is handed out again. */
const OVERRUN: f64 = 3;
/** A helper has its next errand at hand while its last answer travels. */
const ERRANDS_PER_HELPER: i32 = 2;
/** To write or read one number of an errand, with the choice of its tuples. */
const PACKING_EFFORT: f64 = 1;
/** The cost of a tuple, before any has been timed; and the weight of the past at each new timing. */
const FIRST_TUPLE_EFFORT: f64 = 100;
const PAST_WEIGHT: f64 = 0.9;
/** An errand begins with its ticket, its limit on effort, and the request. An answer begins with the ticket and its effort. */
const ERRAND_HEAD: i32 = 5;
const ANSWER_HEAD: i32 = 2;
const NO_TICKET: f64 = 0;

/** Tuples that are still to be bounded. Those of all terms are numbered through. */
class Stretch {
  from: i32 = 0;
  to: i32 = 0;
  /** If it has been handed out: the errand's number, and where that began. */
  ticket: f64 = NO_TICKET;
  errandFrom: i32 = 0;
}

export class Sweep {
  readonly request: Request = new Request();
  /** What is to be sent, and what has come. */
  readonly outbox: Parcel = new Parcel();
  readonly inbox: Parcel = new Parcel();
  /** The work of the helpers, as far as it was of use. */
  delegatedEffort: f64 = 0;
  /** Sends the outbox to the helper whose number it is given. */
  private post: Callback | null = null;
  /** By helper, the errands that it has not answered. */
  private unanswered: Indices = new StaticArray<i32>(0);
  private tickets: f64 = 0;
  /** In the order in which they were handed out. */
  private readonly stretches: Stretch[] = [];
  private readonly spare: Stretch[] = [];
  /** The number of each term's first tuple, and then that of all tuples. */
  private readonly starts: i32[] = [];
  private doneTuples: f64 = 0;
  /** By kind of bound: recent effort, and the tuples that it was for. */
  private readonly timedEffort: Vector = new StaticArray<f64>(Bound.tightened + 1).fill(FIRST_TUPLE_EFFORT);
  private readonly timedTuples: Vector = new StaticArray<f64>(Bound.tightened + 1).fill(1);

  constructor(
    private readonly terms: SumTerm[],
    private readonly meter: Meter,
  ) {}

  get isDone(): boolean {
    return this.stretches.length === 0;
  }

  get hasErrandsOut(): boolean {
    return this.stretches.length > 0 && this.stretches[this.stretches.length - 1].ticket !== NO_TICKET;
  }

  get shareDone(): f64 {
    return this.doneTuples / this.starts[this.terms.length];
  }

  enlist(helpers: i32, post: Callback): void {
    this.unanswered = new StaticArray<i32>(helpers);
    this.post = post;
  }

  begin(bound: Bound, gain: f64, reach: f64): void {
    this.cancel();
    this.request.set(bound, gain, reach);
    this.starts.length = 0;
    this.starts.push(0);
    for (let k = 0; k < this.terms.length; k++) this.starts.push(this.starts[k] + this.terms[k].length);
    this.doneTuples = 0;
    this.add(0, this.starts[this.terms.length]);
  }

  /** Answers that come later are ignored. */
  cancel(): void {
    while (this.stretches.length > 0) this.spare.push(this.stretches.pop() as Stretch);
  }

  /** Keeps the helpers busy, and does a little itself. */
  advance(): void {
    for (let depth = 1; depth <= ERRANDS_PER_HELPER; depth++) {
      for (let helper = 0; helper < this.unanswered.length; helper++)
        if (this.unanswered[helper] < depth) this.handOut(helper);
    }
    if (this.isDone) return;
    const free = this.freeStretch();
    this.workOn(free === null ? this.stretches[this.stretches.length - 1] : (free as Stretch));
  }

  /** On a helper: answers the errand of so many numbers in the inbox, in the outbox. */
  serve(length: i32): void {
    const errand = this.inbox;
    const answer = this.outbox;
    const before = this.meter.effort;
    const head = errand.numbers;
    this.request.set(i32(head[2]), head[3], head[4]);
    errand.at = ERRAND_HEAD;
    answer.at = 0;
    answer.reserve(ANSWER_HEAD);
    answer.at = ANSWER_HEAD;
    while (errand.at < length && answerSection(errand, this.request, this.terms, answer, before + head[1]));
    answer.numbers[0] = head[0];
    answer.numbers[1] = this.meter.effort - before;
  }

  /** On the root: takes the answer of so many numbers in the inbox. */
  collect(helper: i32, length: i32): void {
    const answer = this.inbox;
    this.unanswered[helper]--;
    // An answer to an earlier sweep is about other tuples, or other bounds of them.
    const stretch = this.stretchWith(answer.numbers[0]);
    if (stretch === null) return;
    answer.at = ANSWER_HEAD;
    let reached = stretch.errandFrom;
    for (let k = this.termAt(reached); reached < stretch.to; k++) {
      const start = this.starts[k];
      const end = min(stretch.to, this.starts[k + 1]);
      reached = start + readAnswer(answer, length, this.request, this.terms[k], reached - start, end - start);
      if (reached < end) break;
    }
    this.delegatedEffort += answer.numbers[1];
    this.time(answer.numbers[1], reached - stretch.errandFrom);
    stretch.ticket = NO_TICKET;
    this.finishUpTo(stretch, max(reached, stretch.from));
    this.meter.charge(PACKING_EFFORT * length);
  }

  private handOut(helper: i32): void {
    const free = this.freeStretch();
    if (free === null) return;
    const tupleEffort = this.timedEffort[this.request.bound] / this.timedTuples[this.request.bound];
    const left = tupleEffort * (free.to - free.from);
    if (left < MIN_ERRAND_EFFORT && this.stretches.length === 1) return;
    const effort = clamped(left / (2 * (this.unanswered.length + 1)), MIN_ERRAND_EFFORT, MAX_ERRAND_EFFORT);
    const from = free.from;
    const to = from + i32(Math.min(Math.ceil(effort / tupleEffort), free.to - from));
    const errand = this.outbox;
    errand.at = 0;
    errand.reserve(ERRAND_HEAD);
    errand.write(++this.tickets);
    errand.write(OVERRUN * effort);
    errand.write(this.request.bound);
    errand.write(this.request.gain);
    errand.write(this.request.reach);
    let count = 0;
    for (let k = this.termAt(from); this.starts[k] < to; k++) {
      const start = this.starts[k];
      const end = min(to, this.starts[k + 1]);
      count += writeSection(errand, this.request, k, this.terms[k], max(from - start, 0), end - start);
    }
    this.finishUpTo(free, to);
    if (count === 0) return;
    const stretch = this.add(from, to);
    this.doneTuples -= to - from;
    stretch.ticket = this.tickets;
    stretch.errandFrom = from;
    this.unanswered[helper]++;
    (this.post as Callback).call(helper);
    this.meter.charge(PACKING_EFFORT * errand.at);
  }

  private workOn(stretch: Stretch): void {
    const before = this.meter.effort;
    let reached = stretch.from;
    for (let k = this.termAt(reached); reached < stretch.to; k++) {
      const start = this.starts[k];
      const end = min(stretch.to, this.starts[k + 1]);
      reached = start + this.terms[k].fill(this.request, reached - start, end - start, before + OWN_EFFORT);
      if (reached < end) break;
    }
    this.time(this.meter.effort - before, reached - stretch.from);
    this.finishUpTo(stretch, reached);
  }

  private add(from: i32, to: i32): Stretch {
    const stretch = this.spare.length > 0 ? (this.spare.pop() as Stretch) : new Stretch();
    stretch.from = from;
    stretch.to = to;
    stretch.ticket = NO_TICKET;
    this.stretches.push(stretch);
    return stretch;
  }

  private finishUpTo(stretch: Stretch, reached: i32): void {
    const stretches = this.stretches;
    this.doneTuples += reached - stretch.from;
    stretch.from = reached;
    if (reached < stretch.to) return;
    for (let k = stretches.indexOf(stretch); k + 1 < stretches.length; k++) stretches[k] = stretches[k + 1];
    stretches.pop();
    this.spare.push(stretch);
  }

  private freeStretch(): Stretch | null {
    return this.stretchWith(NO_TICKET);
  }

  private stretchWith(ticket: f64): Stretch | null {
    for (let k = this.stretches.length - 1; k >= 0; k--)
      if (this.stretches[k].ticket === ticket) return this.stretches[k];
    return null;
  }

  private time(effort: f64, tuples: i32): void {
    const bound = this.request.bound;
    this.timedEffort[bound] = PAST_WEIGHT * this.timedEffort[bound] + effort + tuples;
    this.timedTuples[bound] = PAST_WEIGHT * this.timedTuples[bound] + tuples;
  }

  /** The last term whose first tuple is at most this one. */
  private termAt(tuple: i32): i32 {
    let first = 0;
    for (let end = this.terms.length; end - first > 1; ) {
      const middle = (first + end) >> 1;
      if (this.starts[middle] <= tuple) first = middle;
      else end = middle;
    }
    return first;
  }
}
