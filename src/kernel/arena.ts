import type { Bounds } from '../interval/bounds.ts';
import { InputError } from '../model/input-error.ts';
import type { allocateBytes } from './core/allocation.core.ts';
import { Core } from './core/core.ts';
import { LENGTH_OFFSET } from './core/handles.ts';
import { serveScalarRequest } from './scalar-gate.ts';
import { Address, INTERVAL_BYTES } from './wasm/layout.ts';

/** The core leaves this much free at the start of its memory. */
const FIRST_BLOCK_BYTES: number = 1 << 18;
/**
 * The second block is set aside before any box, with room for the range tables, and costs nothing until it is touched.
 * So addresses do not depend on how far the search has come, and all ranks write the same code, which V8 compiles once.
 */
const SECOND_BLOCK_BYTES: number = 1 << 24;
/** Where the address space is short, it gets no more than this share of the memory. */
const SECOND_BLOCK_SHARE: number = 1 / 16;
const MAX_BLOCK_BYTES: number = 1 << 26;
/** The rest of the core's memory is for boxes. */
const MAX_SHARE = 0.5;

interface Block {
  readonly start: number;
  readonly bytes: number;
}

/** The memory of one or more kernels, within that of a core. It is handed out and never taken back. */
export class Arena {
  readonly core: Core = new Core(SECOND_BLOCK_BYTES);
  /** All that has been handed out. Replaced when that grows. */
  doubles: Float64Array = new Float64Array(this.core.memory.buffer);
  readonly regularity: Int32Array = new Int32Array(this.core.memory.buffer, Address.regularity, 1);
  /** In all its blocks. */
  bytes: number = FIRST_BLOCK_BYTES;
  private next: number = Address.z + INTERVAL_BYTES;
  private blockEnd: number = FIRST_BLOCK_BYTES;
  private spare: Block | undefined;
  /** The addresses of the pairs, by their first double. */
  private readonly constants: Map<number, number[]> = new Map();

  constructor() {
    const bytes = Math.min(SECOND_BLOCK_BYTES, SECOND_BLOCK_SHARE * this.core.maxBytes);
    this.spare = { start: this.core.call<typeof allocateBytes>('allocateBytes', bytes), bytes };
    this.core.callback((request) => serveScalarRequest(this, request));
  }

  /** The address of room for that many intervals. */
  allocate(intervals: number): number {
    const bytes = intervals * INTERVAL_BYTES;
    if (this.next + bytes > this.blockEnd) this.addBlock(bytes);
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

  private addBlock(neededBytes: number): void {
    const { start, bytes } = this.spare && neededBytes <= this.spare.bytes ? this.spare : this.newBlock(neededBytes);
    this.spare = undefined;
    this.bytes += bytes;
    this.next = start;
    this.blockEnd = start + bytes;
    this.doubles = new Float64Array(this.core.viewTo(this.blockEnd).buffer);
  }

  private newBlock(neededBytes: number): Block {
    const { core } = this;
    const bytes = Math.max(neededBytes, Math.min(this.bytes, MAX_BLOCK_BYTES));
    if (this.bytes + bytes > MAX_SHARE * core.maxBytes) {
      throw new InputError(
        `the compiled problem needs more than ${Math.round((MAX_SHARE * core.maxBytes) / 2 ** 20)} MB of memory`,
      );
    }
    return { start: core.call<typeof allocateBytes>('allocateBytes', bytes), bytes };
  }
}
