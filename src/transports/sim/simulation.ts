/** Real ranks in virtual time: a discrete-event simulation, which depends on nothing but its machine and its ranks. */
import { getHeapStatistics } from 'node:v8';
import { Stall } from '../../parallel/guard/stall.ts';
import { bytesOf, type Message } from '../../parallel/messages.ts';
import type { Rank } from '../../parallel/rank.ts';
import { MAX_PACKETS_IN_A_ROW, SlicePacer } from '../slices.ts';
import type { Communicator } from '../transport.ts';
import { Agenda } from './agenda.ts';
import type { Machine } from './machine.ts';
import { Rounds } from './rounds.ts';

/** Enough for a message to pass through every rank several times, and for the protocol's trees. */
const ROUNDS_WITHOUT_WORK = { least: 1000, perRank: 16 };
/** What a waiting message takes of the heap, with room to spare. */
const HEAP_BYTES_PER_MESSAGE = 600;

interface Delivery {
  readonly to: number;
  readonly message: Message;
  readonly bytes: number;
  readonly arrivalSeconds: number;
  readonly round: number;
}

/** A queue that stays quick when a master is far behind with its mail. */
class Inbox {
  private deliveries: Delivery[] = [];
  private readCount: number = 0;

  get length(): number {
    return this.deliveries.length - this.readCount;
  }

  push(delivery: Delivery): void {
    this.deliveries.push(delivery);
  }

  take(): Delivery {
    const delivery = this.deliveries[this.readCount++];
    if (2 * this.readCount >= this.deliveries.length) {
      this.deliveries = this.unread();
      this.readCount = 0;
    }
    return delivery;
  }

  unread(): Delivery[] {
    return this.deliveries.slice(this.readCount);
  }
}

/** A rank's processor. Its clock runs ahead of the simulation's by the step that it is taking. */
class Processor {
  seconds: number = 0;
  /** The part of `seconds` that was the search's work. */
  workSeconds: number = 0;
  linkFreeSeconds: number = 0;
  isScheduled: boolean = false;
  /** The round in which its next turn was scheduled. */
  round: number = 0;
  readonly inbox: Inbox = new Inbox();
  /** By receiver, the last message that is still on its way. */
  readonly lastSent: Map<number, Delivery> = new Map();

  constructor(
    readonly id: number,
    readonly pacer: SlicePacer,
  ) {}
}

export class Simulation {
  readonly ranks: Rank[] = [];
  private readonly processors: Processor[];
  private readonly agenda: Agenda<Delivery | Processor> = new Agenda();
  private readonly rounds: Rounds = new Rounds();
  private readonly maxPending: number = getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_MESSAGE;
  private roundOfLastWork: number = 0;

  constructor(
    private readonly machine: Machine,
    readonly rankCount: number,
  ) {
    this.processors = Array.from(
      { length: rankCount },
      (_, id) => new Processor(id, new SlicePacer(() => this.clockOf(id), machine.sliceSeconds, machine.lookSeconds)),
    );
  }

  /** The time of the last event. */
  get seconds(): number {
    return this.agenda.seconds;
  }

  communicator(id: number): Communicator {
    return {
      id,
      rankCount: this.rankCount,
      send: (to, message) => this.send(id, to, message),
      now: () => this.clockOf(id),
    };
  }

  /** Ranks are added in order, each built on its communicator. */
  add(rank: Rank): void {
    this.wake(this.ranks.push(rank) - 1);
  }

  /** Calls on a rank from outside, between events, and lets it act on that. */
  interrupt(id: number, call: (rank: Rank) => void): void {
    this.catchUp(id);
    call(this.ranks[id]);
    if (!this.ranks[id].isIdle) this.wake(id);
  }

  /** Takes the next event. Returns the rank that it concerned. Throws a `Stall` if the run can never end. */
  step(): number {
    const event = this.agenda.take();
    if (event === undefined) throw this.stall('a deadlock, in which every rank waits and no message is on its way');
    if (event instanceof Processor) {
      this.run(event);
      this.checkProgress();
      return event.id;
    }
    const { lastSent } = this.processors[event.message.from];
    if (lastSent.get(event.to) === event) lastSent.delete(event.to);
    if (this.ranks[event.to].isFinished) this.rounds.settle(event.round);
    else {
      this.processors[event.to].inbox.push(event);
      this.wake(event.to);
    }
    return event.to;
  }

  /** The messages that are sent and not yet received. */
  inTransit(): Message[] {
    const flying = this.agenda.events().flatMap((event) => (event instanceof Processor ? [] : event));
    return [...flying, ...this.processors.flatMap(({ inbox }) => inbox.unread())].map(({ message }) => message);
  }

  /** A rank's own time, with all that its search has done so far. */
  clockOf(id: number): number {
    const processor = this.processors[id];
    const counters = this.ranks[id]?.search.counters;
    const workSeconds = counters ? this.machine.workSeconds(counters) : 0;
    processor.seconds += workSeconds - processor.workSeconds;
    processor.workSeconds = workSeconds;
    return processor.seconds;
  }

  /** One turn of a real transport's loop: the mail, then a slice of work. */
  private run(processor: Processor): void {
    const { machine, rounds } = this;
    const { id, inbox, round } = processor;
    const rank = this.ranks[id];
    const { slices } = rank;
    this.catchUp(id);
    processor.seconds += machine.lookSeconds + machine.pauseSeconds(id);
    for (let count = Math.min(inbox.length, MAX_PACKETS_IN_A_ROW); count > 0; count--) {
      const delivery = inbox.take();
      const startSeconds = this.clockOf(id);
      processor.seconds += machine.receiveSeconds(delivery.bytes);
      rank.receive(delivery.message, startSeconds);
      rounds.settle(delivery.round);
    }
    if (!rank.isIdle) processor.pacer.workOneSlice(rank);
    if (rank.slices !== slices) this.roundOfLastWork = rounds.current;
    processor.isScheduled = false;
    if (!rank.isIdle || inbox.length > 0) this.wake(id);
    rounds.settle(round);
  }

  private checkProgress(): void {
    const { current, pending } = this.rounds;
    if (pending > this.maxPending)
      throw new Stall(`flooded the ranks: ${pending} messages wait, and no more fit in Node's heap`);
    if (current - this.roundOfLastWork < ROUNDS_WITHOUT_WORK.least + ROUNDS_WITHOUT_WORK.perRank * this.rankCount)
      return;
    throw this.stall('a livelock, in which the ranks go on acting and none handles a box');
  }

  private stall(symptom: string): Stall {
    return Stall.leaving(
      symptom,
      this.ranks.map(({ search }) => search.length),
    );
  }

  private send(from: number, to: number, message: Message): void {
    const { machine } = this;
    const sender = this.processors[from];
    const bytes = bytesOf(message);
    sender.seconds += machine.sendSeconds(bytes);
    sender.linkFreeSeconds = Math.max(sender.linkFreeSeconds, this.clockOf(from)) + machine.linkSeconds(bytes);
    // However the latency varies, a message never overtakes an earlier one between the same two ranks.
    const notBefore = sender.lastSent.get(to)?.arrivalSeconds ?? 0;
    const arrivalSeconds = Math.max(notBefore, sender.linkFreeSeconds + machine.latencySeconds(from, to));
    const delivery = { to, message, bytes, arrivalSeconds, round: this.rounds.await() };
    sender.lastSent.set(to, delivery);
    this.agenda.add(arrivalSeconds, delivery);
  }

  private catchUp(id: number): void {
    this.processors[id].seconds = Math.max(this.clockOf(id), this.seconds);
  }

  private wake(id: number): void {
    const processor = this.processors[id];
    if (processor.isScheduled || this.ranks[id].isFinished) return;
    processor.isScheduled = true;
    processor.round = this.rounds.await();
    this.agenda.add(Math.max(this.clockOf(id), this.seconds), processor);
  }
}
