import { seededRandom } from '../../../numerics/random.ts';
import {
  type Choice,
  type Counters,
  type Findings,
  newCounters,
  type Outcome,
  type Search,
} from '../../../search/search.ts';

/** An item is (lower bound, first leaf, number of leaves): a range of the leaves 0, 1, 2, ... */
export type Item = [lowerBound: number, first: number, count: number];

/** A problem whose answer is known by looking: the least of some numbers. */
export class Leaves {
  readonly values: number[];
  readonly minimum: number;
  readonly minimizers: number[];

  /** Values are whole numbers below `levels`, so several leaves may tie. The greater `slack`, the less is pruned. */
  constructor(
    readonly seed: number,
    count: number,
    levels: number,
    readonly slack: number,
  ) {
    const random = seededRandom(seed, 7);
    this.values = Array.from({ length: count }, () => Math.floor(random() * levels));
    this.minimum = this.leastOf(0, count);
    this.minimizers = this.values.flatMap((value, leaf) => (value === this.minimum ? leaf : []));
  }

  leastOf(first: number, count: number): number {
    let least = Infinity;
    for (let leaf = first; leaf < first + count; leaf++) least = Math.min(least, this.values[leaf]);
    return least;
  }

  item(first: number, count: number): Item {
    return [this.leastOf(first, count) - this.slack * (count - 1), first, count];
  }
}

export function itemsOf(rows: Float64Array): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < rows.length; at += 3) items.push([rows[at], rows[at + 1], rows[at + 2]]);
  return items;
}

function rowsOf(items: Item[]): Float64Array {
  const rows = new Float64Array(3 * items.length);
  for (let row = 0; row < items.length; row++) rows.set(items[row], 3 * row);
  return rows;
}

/**
 * Branch and bound over `Leaves`, cheap enough for very many runs. It forgets nothing: a pruned item is settled like
 * any other, so at every moment the waiting, travelling and settled items of a run hold each leaf exactly once.
 */
export class TreeSearch implements Search {
  readonly rowLength: number = 3;
  readonly counters: Counters = newCounters();
  incumbent: Float64Array = Float64Array.of(Infinity, -1);
  /** The next in turn is last. */
  private list: Item[] = [];
  private readonly settled: Item[] = [];

  constructor(private readonly leaves: Leaves) {}

  get length(): number {
    return this.list.length;
  }

  seed(): void {
    this.insert(this.leaves.item(0, this.leaves.values.length));
  }

  work(maxItems: number): number {
    let taken = 0;
    for (; taken < maxItems && this.list.length > 0; taken++) this.handle(this.list.splice(-1)[0]);
    return taken;
  }

  nextLowerBound(): number {
    return this.list.at(-1)?.[0] ?? Infinity;
  }

  lowerBound(): number {
    return this.settled.reduce((least, [bound]) => Math.min(least, bound), this.nextLowerBound());
  }

  give(count: number, choice: Choice): Float64Array {
    if (!Number.isInteger(count) || count < 1 || this.length === 0) {
      throw new Error(`asked to give ${count} of ${this.length} items`);
    }
    const given: Item[] = [];
    while (given.length < count && this.length > 0) {
      const at = choice === 'worst' ? 0 : this.length - 1 - (choice === 'alternate' ? given.length + 1 : 0);
      given.push(...this.list.splice(Math.max(0, at), 1));
    }
    return rowsOf(given);
  }

  accept(rows: Float64Array): void {
    for (const item of itemsOf(rows)) this.insert(item);
  }

  offer(incumbent: Float64Array): void {
    if (incumbent[0] >= this.incumbent[0]) return;
    this.incumbent = incumbent;
    while (this.length > 0 && this.list[0][0] > incumbent[0]) this.settled.push(...this.list.splice(0, 1));
  }

  items(): Float64Array {
    return rowsOf(this.list);
  }

  abandon(): void {
    this.settled.push(...this.list);
    this.list = [];
  }

  findings(): Findings {
    return { incumbent: this.incumbent, settled: rowsOf(this.settled), droppedLowerBound: Infinity };
  }

  absorb({ incumbent, settled }: Findings): void {
    this.offer(incumbent);
    this.settled.push(...itemsOf(settled));
  }

  conclude(): Outcome {
    const [upperBound, leaf] = this.incumbent;
    const survivors = this.settled.filter(([bound]) => bound <= upperBound).sort((a, b) => a[1] - b[1]);
    const isSolved = survivors.every(([bound, , count]) => count === 1 && bound === upperBound);
    return {
      status: isSolved ? 'solved' : 'stopped',
      verified: true,
      value: [this.lowerBound(), upperBound],
      point: [leaf],
      solutions: survivors.map(([, first, count]) => ({ box: [[first, first + count - 1]], unique: count === 1 })),
      paving: [],
      notes: [],
    };
  }

  private handle(item: Item): void {
    const [, first, count] = item;
    const middle = first + (count >> 1);
    this.counters.boxes++;
    this.counters.f += 1 + (first % 3);
    this.offer(Float64Array.of(this.leaves.values[middle], middle));
    if (count === 1) {
      this.settled.push(item);
      return;
    }
    // Uneven cuts make the tree irregular, as a real one is.
    const cut = Math.ceil(((count - 1) * (1 + ((first + count) % 7))) / 8);
    this.insert(this.leaves.item(first, cut));
    this.insert(this.leaves.item(first + cut, count - cut));
  }

  private insert(item: Item): void {
    if (item[0] > this.incumbent[0]) {
      this.settled.push(item);
      return;
    }
    let [at, end] = [0, this.length];
    while (at < end) {
      const middle = (at + end) >> 1;
      if (this.list[middle][0] >= item[0]) at = middle + 1;
      else end = middle;
    }
    this.list.splice(at, 0, item);
  }
}
