import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { grownVector } from './tables/table.core.ts';

/** The numbers of a message, as the core writes or reads them one after the other. */
export class Parcel {
  numbers: Vector = new StaticArray<f64>(0);
  /** The place of the next number. */
  at: i32 = 0;

  /** Makes room for so many more. */
  reserve(count: i32): void {
    if (this.at + count > this.numbers.length) this.numbers = grownVector(this.numbers, 2 * (this.at + count));
  }

  write(value: f64): void {
    this.numbers[this.at++] = value;
  }

  read(): f64 {
    return this.numbers[this.at++];
  }
}
