import { deepStrictEqual, ok } from 'node:assert';
import type { Message } from '../../../parallel/messages.ts';
import type { Search } from '../../../search/search.ts';

export type Sent = Message & { readonly to: number };

/**
 * Watches a run from outside, and knows nothing of schemes or of acknowledgements. It sees the messages that are sent
 * and received, and the lengths of the lists.
 */
export class Checker {
  /** For each pair of ranks, the messages sent and those received; and each message's place among them. */
  private readonly channels: Map<number, { sent: number; received: number }> = new Map();
  private readonly places: Map<Message, number> = new Map();
  private readonly travelling: Set<Message> = new Set();
  readonly sentByTag: Record<string, number> = { tag_box: 0 };
  /** Once the run is told to stop, lists need not be empty at its end. */
  mayLeaveItems: boolean = false;

  constructor(private readonly searches: readonly Search[]) {}

  sent(from: number, to: number, message: Message): void {
    ok(message.from === from && to !== from && to in this.searches, 'a message has a wrong address');
    const isFirstFinish = message.tag === 'tag_finish' && !this.sentByTag.tag_finish;
    if (isFirstFinish) this.endDeclared();
    if (message.tag === 'tag_box') {
      ok(message.rows.length > 0, 'a message of no boxes');
      ok(!this.sentByTag.tag_finish, 'boxes were sent after the end');
      this.travelling.add(message);
    }
    this.sentByTag[message.tag] = (this.sentByTag[message.tag] ?? 0) + 1;
    this.places.set(message, this.channel(from, to).sent++);
  }

  received(to: number, message: Message): void {
    ok(this.places.get(message) === this.channel(message.from, to).received++, 'a message overtook another');
    this.places.delete(message);
    this.travelling.delete(message);
  }

  endDeclared(): void {
    deepStrictEqual(this.travelling.size, 0, 'the end was declared with boxes in transit');
    ok(
      this.mayLeaveItems || this.searches.every(({ length }) => length === 0),
      'the end was declared with boxes in a heap',
    );
  }

  private channel(from: number, to: number): { sent: number; received: number } {
    const key = from * this.searches.length + to;
    const channel = this.channels.get(key) ?? { sent: 0, received: 0 };
    this.channels.set(key, channel);
    return channel;
  }
}
