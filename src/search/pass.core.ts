import type { Regularity } from '../interval/regularity.ts';
import type { Callback } from '../kernel/core/callback.core.ts';
import { SPARED_COST_ADDRESS } from '../kernel/wasm/spared-cost.ts';
import type { Indices } from '../numerics/arithmetic/pairs.core.ts';
import { Box } from '../numerics/boxes/box.core.ts';
import type { Meter } from './ledger.core.ts';

/** No function has these places in the table. */
const NOT_COMPILED: i32 = 0;
const UNAVAILABLE: i32 = -1;

/** A pass of the kernel, as the core calls it. JavaScript compiles it when it is first needed: see linked-pass.ts. */
export class Pass {
  /** In units of one interval operation. */
  cost: f64 = 0;
  /** For results that are entries of a matrix: the row and the column of each. */
  rows: Indices = new StaticArray<i32>(0);
  columns: Indices = new StaticArray<i32>(0);
  private code: i32 = NOT_COMPILED;
  private intervals: Box = new Box(0);

  constructor(private readonly compile: Callback) {}

  /** False if it is too large to compile. */
  get isAvailable(): boolean {
    if (this.code === NOT_COMPILED) {
      this.compile.call(0);
      if (this.code === NOT_COMPILED) this.code = UNAVAILABLE;
    }
    return this.code !== UNAVAILABLE;
  }

  /** The results of a forward pass, or the targets of a backward one. */
  get values(): Box {
    if (this.code === NOT_COMPILED) this.compile.call(0);
    return this.intervals;
  }

  /** A backward pass returns `nowhereDefined` if no point is left. */
  run(meter: Meter): Regularity {
    if (this.code === NOT_COMPILED) this.compile.call(0);
    const regularity = call_indirect<Regularity>(this.code);
    const spared = load<i32>(SPARED_COST_ADDRESS);
    store<i32>(SPARED_COST_ADDRESS, 0);
    meter.charge(this.cost - spared);
    return regularity;
  }

  link(code: i32, values: Box): void {
    this.code = code;
    this.intervals = values;
  }

  /** It will be compiled again. */
  unlink(): void {
    this.code = NOT_COMPILED;
  }
}
