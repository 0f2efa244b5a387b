/** A wide heap is shallow, and the keys of a node's children share a cache line. */
const ARITY = 4;

/** Future events, as a heap. Those at the same time keep the order in which they were added. */
export class Agenda<Event> {
  /** The time of the event that was taken last. */
  seconds: number = 0;
  private readonly times: number[] = [];
  private readonly orders: number[] = [];
  private readonly entries: Event[] = [];
  private added: number = 0;

  add(seconds: number, event: Event): void {
    const { times } = this;
    let at = times.length;
    // The newest event precedes none of its own time.
    for (let parent = parentOf(at); at > 0 && seconds < times[parent]; parent = parentOf(at)) {
      this.put(at, times[parent], this.orders[parent], this.entries[parent]);
      at = parent;
    }
    this.put(at, seconds, this.added++, event);
  }

  take(): Event | undefined {
    const { times, orders, entries } = this;
    const last = times.length - 1;
    if (last < 0) return undefined;
    const first = entries[0];
    this.seconds = times[0];
    for (let at = 0; at !== last; ) {
      let next = last;
      const end = Math.min(last, ARITY * (at + 1) + 1);
      for (let child = ARITY * at + 1; child < end; child++) if (this.precedes(child, next)) next = child;
      this.put(at, times[next], orders[next], entries[next]);
      at = next;
    }
    times.pop();
    orders.pop();
    entries.pop();
    return first;
  }

  events(): readonly Event[] {
    return this.entries;
  }

  private precedes(a: number, b: number): boolean {
    const { times, orders } = this;
    return times[a] < times[b] || (times[a] === times[b] && orders[a] < orders[b]);
  }

  private put(at: number, seconds: number, order: number, event: Event): void {
    this.times[at] = seconds;
    this.orders[at] = order;
    this.entries[at] = event;
  }
}

function parentOf(at: number): number {
  return ((at - 1) / ARITY) | 0;
}
