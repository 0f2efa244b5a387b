/** Real ranks in virtual time: a discrete-event simulation, which depends on nothing but its machine and its ranks. */
import { bytesOf, type Message } from '../../parallel/messages.ts';
import type { Rank } from '../../parallel/rank.ts';
import { MAX_PACKETS_IN_A_ROW, nextSliceItems, SLICE_SECONDS } from '../slices.ts';
import type { Communicator } from '../transport.ts';
import { Agenda } from './agenda.ts';
import type { Machine } from './machine.ts';

interface Delivery {
  readonly to: number;
  readonly message: Message;
  readonly bytes: number;
  readonly arrivalSeconds: number;
}

/** A rank's processor. Its clock runs ahead of the simulation's by the step that it is taking. */
class Processor {
  seconds: number = 0;
  /** The part of `seconds` that was the search's work. */
  workSeconds: number = 0;
  linkFreeSeconds: number = 0;
  sliceItems: number = 1;
  isScheduled: boolean = false;
  readonly inbox: Delivery[] = [];
  /** By receiver, the last message that is still on its way. */
  readonly lastSent: Map<number, Delivery> = new Map();

  constructor(readonly id: number) {}
}

export class Simulation {
  readonly ranks: Rank[] = [];
  private readonly processors: Processor[];
  private readonly agenda: Agenda<Delivery | Processor> = new Agenda();

  constructor(
    private readonly machine: Machine,
    readonly rankCount: number,
  ) {
    this.processors = Array.from({ length: rankCount }, (_, id) => new Processor(id));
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

  /** Takes the next event. Returns the rank that it concerned. */
  step(): number {
    const event = this.agenda.take();
    if (event === undefined) throw new Error('deadlock: every rank waits, and no message is on its way');
    if (event instanceof Processor) {
      this.run(event);
      return event.id;
    }
    const { lastSent } = this.processors[event.message.from];
    if (lastSent.get(event.to) === event) lastSent.delete(event.to);
    if (!this.ranks[event.to].isFinished) {
      this.processors[event.to].inbox.push(event);
      this.wake(event.to);
    }
    return event.to;
  }

  /** The messages that are sent and not yet received. */
  inTransit(): Message[] {
    const flying = this.agenda.events().flatMap((event) => (event instanceof Processor ? [] : event));
    return [...flying, ...this.processors.flatMap(({ inbox }) => inbox)].map(({ message }) => message);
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
    const { machine } = this;
    const { id, inbox } = processor;
    const rank = this.ranks[id];
    this.catchUp(id);
    processor.seconds += machine.pauseSeconds(id);
    for (const { message, bytes } of inbox.splice(0, MAX_PACKETS_IN_A_ROW)) {
      const startSeconds = this.clockOf(id);
      processor.seconds += machine.receiveSeconds(bytes);
      rank.receive(message, startSeconds);
    }
    if (!rank.isIdle) {
      const startSeconds = this.clockOf(id);
      const taken = rank.work(processor.sliceItems);
      const slices = (this.clockOf(id) - startSeconds) / machine.sliceSeconds;
      if (taken > 0) processor.sliceItems = nextSliceItems(processor.sliceItems, taken, slices * SLICE_SECONDS);
    }
    processor.isScheduled = false;
    if (!rank.isIdle || inbox.length > 0) this.wake(id);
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
    const delivery = { to, message, bytes, arrivalSeconds };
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
    this.agenda.add(Math.max(this.clockOf(id), this.seconds), processor);
  }
}
