import { type Callback, watchForStop } from '../kernel/core/callback.core.ts';
import { Box } from '../numerics/boxes/box.core.ts';

/** What one test or device did. The fields are those of `DeviceCounters`. */
export class DeviceRecord {
  calls: f64 = 0;
  discarded: f64 = 0;
  narrowed: f64 = 0;
  evaluations: f64 = 0;
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** The work of a search. The fields are those of `Counters`. */
export class Ledger {
  boxes: f64 = 0;
  f: f64 = 0;
  gradient: f64 = 0;
  hessian: f64 = 0;
  contractions: f64 = 0;
  effort: f64 = 0;
  private readonly records: DeviceRecord[] = [];

  get evaluations(): f64 {
    return this.f + this.gradient + this.hessian + this.contractions;
  }

  get recordCount(): i32 {
    return this.records.length;
  }

  recordAt(k: i32): DeviceRecord {
    return this.records[k];
  }

  /** It starts at zero when it is first named. */
  recordOf(name: string): DeviceRecord {
    for (let k = 0; k < this.records.length; k++) if (this.records[k].name === name) return this.records[k];
    this.records.push(new DeviceRecord(name));
    return this.records[this.records.length - 1];
  }
}

/** The effort spent on one independent part of a problem, in units of one interval operation. Budgets rest on it. */
export class Meter {
  effort: f64 = 0;
  readonly ledger: Ledger;

  constructor(ledger: Ledger) {
    this.ledger = ledger;
  }

  /** The run may stop here: see `watchForStop`. */
  charge(effort: f64): void {
    this.effort += effort;
    this.ledger.effort += effort;
    watchForStop(effort);
  }
}

/** Tells a watcher of each box that is ruled out. It only reads, so watching changes nothing. */
export class DiscardFeed {
  /** What the watcher is being told of. */
  readonly box: Box;
  test: string = '';

  constructor(
    n: i32,
    private readonly watcher: Callback,
  ) {
    this.box = new Box(n);
  }

  discarded(box: Box, test: string): void {
    this.box.copyFrom(box);
    this.tell(test);
  }

  /** Tells what a narrowing has cut off, slab by slab. */
  narrowed(before: Box, after: Box, test: string): void {
    const slab = this.box;
    slab.copyFrom(before);
    for (let i = 0; i < slab.n; i++) {
      slab.set(i, before.lo(i), after.lo(i));
      if (slab.lo(i) < slab.hi(i)) this.tell(test);
      slab.set(i, after.hi(i), before.hi(i));
      if (slab.lo(i) < slab.hi(i)) this.tell(test);
      slab.setSide(i, after.side(i));
    }
  }

  private tell(test: string): void {
    this.test = test;
    this.watcher.call(0);
  }
}
