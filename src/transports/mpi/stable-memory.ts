/**
 * Memory for MPI to use after a call has returned. The manual of koffi ("Stable pointers") promises a Buffer's address
 * only for the length of one call, so such bytes live in blocks from C's heap.
 */
type Koffi = Pick<typeof import('koffi').default, 'alloc' | 'free' | 'view'>;

/** Most messages fit in this, and blocks of this size are used again. */
const SMALL_BLOCK_BYTES = 2 ** 14;
const MAX_SPARE_BLOCKS = 256;

export interface Block {
  readonly pointer: bigint;
  /** Valid until the block is released. It may be longer than was asked for. */
  readonly bytes: Buffer;
}

export class StableMemory {
  private readonly spares: Block[] = [];

  constructor(private readonly koffi: Koffi) {}

  take(length: number): Block {
    const spare = length <= SMALL_BLOCK_BYTES ? this.spares.pop() : undefined;
    if (spare) return spare;
    const size = Math.max(length, SMALL_BLOCK_BYTES);
    const pointer = this.koffi.alloc('uint8_t', size);
    return { pointer, bytes: Buffer.from(this.koffi.view(pointer, size)) };
  }

  release(block: Block): void {
    if (block.bytes.length === SMALL_BLOCK_BYTES && this.spares.length < MAX_SPARE_BLOCKS) this.spares.push(block);
    else this.koffi.free(block.pointer);
  }
}
