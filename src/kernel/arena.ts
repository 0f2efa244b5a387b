import type { Bounds } from '../interval/bounds.ts';
import { InputError } from '../model/input-error.ts';
import type { allocateBytes } from './core/allocation.core.ts';
import { Core } from './core/core.ts';
import { LENGTH_OFFSET } from './core/handles.ts';
import { serveScalarRequest } from './scalar-gate.ts';
import { Address, INTERVAL_BYTES } from './wasm/layout.ts';

/**
 * The core leaves this much free at the start of its memory. Addresses there do not depend on how far the search has
 * come, so the same formula gives the same code in every rank and every solve.
 */
const FIRST_BLOCK_BYTES: number = 1 << 18;
const MAX_BLOCK_BYTES: number = 1 << 26;
/** The rest of the core's memory is for boxes. */
const MAX_SHARE = 0.5;

/** The memory of one or more kernels, within that of a core. It is handed out and never taken back. */
export class Arena {
  readonly core: Core = new Core();
  /** All that has been handed out. Replaced when that grows. */
  doubles: Float64Array = new Float64Array(this.core.memory.buffer);
  readonly regularity: Int32Array = new Int32Array(this.core.memory.buffer, Address.regularity, 1);
  /** In all its blocks. */
  bytes: number = FIRST_BLOCK_BYTES;
  private next: number = Address.z + INTERVAL_BYTES;
  private blockEnd: number = FIRST_BLOCK_BYTES;
  /** The addresses of the pairs, by their first double. */
  private readonly constants: Map<number, number[]> = new Map();

  constructor() {
    this.core.callback((request) => serveScalarRequest(this, request));
  }

  /** The address of room for that many intervals. */
  allocate(intervals: number): number {
    const bytes = intervals * INTERVAL_BYTES;
    if (this.next + bytes > this.blockEnd) this.addBlock(Math.max(bytes, Math.min(this.bytes, MAX_BLOCK_BYTES)));
    this.next += bytes;
    return this.next - bytes;
  }

  /** Room for that many intervals, as doubles. The core can take it for a box, at its `byteOffset`. */
  array(intervals: number): Float64Array {
    const address = this.allocate(intervals + 1) + INTERVAL_BYTES;
    this.core.viewTo(address).setUint32(address + LENGTH_OFFSET, intervals * INTERVAL_BYTES, true);
    return new Float64Array(this.doubles.buffer, address, 2 * intervals);
  }

  /** The address of a pair of doubles. */
  constant(first: number, second: number): number {
    const known = this.constants.get(first) ?? [];
    const holds = (address: number): boolean =>
      Object.is(this.doubles[address / 8], first) && Object.is(this.doubles[address / 8 + 1], second);
    let address = known.find(holds);
    if (address === undefined) {
      address = this.allocate(1);
      this.write(address, { lo: -first, hi: second });
      this.constants.set(first, [...known, address]);
    }
    return address;
  }

  read(address: number): Bounds {
    return { lo: -this.doubles[address / 8], hi: this.doubles[address / 8 + 1] };
  }

  write(address: number, x: Bounds): void {
    this.doubles[address / 8] = -x.lo;
    this.doubles[address / 8 + 1] = x.hi;
  }

  private addBlock(bytes: number): void {
    const { core } = this;
    this.bytes += bytes;
    if (this.bytes > MAX_SHARE * core.maxBytes) {
      throw new InputError(
        `the compiled problem needs more than ${Math.round((MAX_SHARE * core.maxBytes) / 2 ** 20)} MB of memory`,
      );
    }
    this.next = core.call<typeof allocateBytes>('allocateBytes', bytes);
    this.blockEnd = this.next + bytes;
    this.doubles = new Float64Array(core.viewTo(this.blockEnd).buffer);
  }
}
