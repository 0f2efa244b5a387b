import { type Counters, countersOf } from '../search/search.ts';

/** Keeps count of what each test costs and does. A pass made between two tests is charged to the second. */
export class Tally {
  /** The latest test, and its box as it was. */
  test = '';
  readonly before: Float64Array;
  private readonly counters: Counters;
  private charged = 0;

  constructor(counters: Counters, n: number) {
    this.counters = counters;
    this.before = new Float64Array(2 * n);
  }

  begin(test: string, box: Float64Array): this {
    this.test = test;
    this.before.set(box);
    return this;
  }

  /** Returns `survives`. */
  end(survives: boolean, box: Float64Array): boolean {
    const { f, gradient, contractions } = this.counters;
    const own = countersOf(this.counters, this.test);
    own.calls++;
    own.evaluations += f + gradient + contractions - this.charged;
    this.charged = f + gradient + contractions;
    if (!survives) own.discarded++;
    else if (box.some((end, i) => end !== this.before[i])) own.narrowed++;
    return survives;
  }
}
