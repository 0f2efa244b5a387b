import { bytesOf, type Letter, type Message } from './messages.ts';
import type { Traffic } from './reports.ts';
import { childrenOf, parentOf, ROOT } from './tree.ts';

/** Of the tree that carries the orders to stop, to survey and to finish. */
const CONTROL_ARITY = 4;

/** A rank's way to the others. It counts what leaves; what a rank sends to itself never does. */
export class Post {
  /** The ranks that take part. The root is alone until the others can be reached. */
  rankCount: number = 1;
  sentCount: number = 0;
  readonly messages: Traffic = { tag_box: 0 };
  readonly bytes: Traffic = { tag_box: 0 };
  readonly toSelf: Message[] = [];

  constructor(
    readonly rank: number,
    private readonly transmit: (to: number, message: Message) => void,
  ) {}

  get isRoot(): boolean {
    return this.rank === ROOT;
  }

  get parent(): number {
    return parentOf(this.rank, CONTROL_ARITY);
  }

  get children(): number[] {
    return childrenOf(this.rank, CONTROL_ARITY, this.rankCount);
  }

  send(to: number, letter: Letter): void {
    const message = { from: this.rank, ...letter };
    if (to === this.rank) {
      this.toSelf.push(message);
      return;
    }
    this.sentCount++;
    this.count(message);
    this.transmit(to, message);
  }

  sendDown(letter: Letter): void {
    for (const child of this.children) this.send(child, letter);
  }

  count(message: Message): void {
    this.messages[message.tag] = (this.messages[message.tag] ?? 0) + 1;
    this.bytes[message.tag] = (this.bytes[message.tag] ?? 0) + bytesOf(message);
  }
}
