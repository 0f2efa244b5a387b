import type { Vector } from '../arithmetic/pairs.core.ts';
import type { Row, RowList } from './row.core.ts';

/** About this many doubles cross in one call. A simulation has one hold for each of thousands of ranks. */
const HOLD_DOUBLES: i32 = 1024;

/**
 * Items on their way between the core's lists and JavaScript, end to end as messages have them. Each thread compiles
 * JavaScript for itself, so it should do nothing for each row. An item is a row, after a header if there is one: the
 * row's lower bound again, and a label.
 */
export class Freight {
  readonly hold: Vector;
  readonly capacity: i32;

  constructor(
    private readonly itemLength: i32,
    private readonly headerLength: i32,
  ) {
    const capacity = max(1, HOLD_DOUBLES / itemLength);
    this.capacity = capacity;
    this.hold = new StaticArray<f64>(capacity * itemLength);
  }

  /** Fills the hold with a list's rows from a place on, with zeros after any that is short. Returns their number. */
  load(list: RowList, from: i32, label: f64): i32 {
    const count = min(this.capacity, list.length - from);
    const rowLength = list.store.rowLength;
    for (let k = 0; k < count; k++) {
      const source = list.at(from + k);
      const row = this.rowAt(k);
      for (let i = 0; i < this.itemLength - this.headerLength; i++)
        row.setField(i, i < rowLength ? source.field(i) : 0);
      if (this.headerLength === 0) continue;
      this.hold[k * this.itemLength] = source.lower;
      this.hold[k * this.itemLength + 1] = label;
    }
    return count;
  }

  rowAt(k: i32): Row {
    return changetype<Row>(changetype<usize>(this.hold) + (usize(k * this.itemLength + this.headerLength) << 3));
  }

  labelAt(k: i32): i32 {
    return i32(this.hold[k * this.itemLength + 1]);
  }
}
