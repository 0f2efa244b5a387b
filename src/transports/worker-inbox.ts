/** A worker's packets. It can look at them from within a long step, to answer the roll call and to learn of a stop. */
import { ROOT } from '../parallel/tree.ts';
import { seconds } from './clock.ts';
import type { Link, Packet } from './link.ts';

/** How long a step may go on after the order to stop. The root may have spent its own grace before it gave that. */
const GRACE_SECONDS = 0.2;

export class WorkerInbox {
  /** Seen from within a step, and not yet handled. */
  private readonly backlog: Packet[] = [];
  private stopSeconds: number = Infinity;

  constructor(
    private readonly link: Link,
    private readonly id: number,
  ) {}

  receive(): Packet | undefined {
    return this.backlog.length > 0 ? this.backlog.shift() : this.fetch();
  }

  async next(): Promise<Packet> {
    for (;;) {
      const packet = this.receive();
      if (packet !== undefined) return packet;
      await this.link.wait(Infinity);
    }
  }

  /** Whether the step that is running should be cut short. */
  isOverdue(): boolean {
    // What follows a dismissal belongs to the next job.
    while (this.backlog.at(-1)?.tag !== 'dismiss') {
      const packet = this.fetch();
      if (packet === undefined) break;
      this.backlog.push(packet);
    }
    if (this.link.isStopPosted?.()) this.noteStop();
    return seconds() > this.stopSeconds + GRACE_SECONDS;
  }

  private fetch(): Packet | undefined {
    for (;;) {
      const packet = this.link.receive();
      if (packet?.tag === 'tag_stop' || packet?.tag === 'dismiss') this.noteStop();
      if (packet?.tag !== 'call') return packet;
      this.link.send(ROOT, { tag: 'present', id: this.id });
    }
  }

  private noteStop(): void {
    this.stopSeconds = Math.min(this.stopSeconds, seconds());
  }
}
