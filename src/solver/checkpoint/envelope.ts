/**
 * The outer layout of a checkpoint file. It is the same in every version, so that any release can tell a newer file
 * from a damaged one:
 *
 *     "infimum checkpoint\n" | version (u32) | head length (u32) | head | doubles | SHA-256 of all that went before
 *
 * Numbers are little-endian. The doubles are written straight from their arrays, which may come to gigabytes.
 */
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { endianness } from 'node:os';
import { dirname } from 'node:path';
import { CheckpointError } from '../errors.ts';
import { replaceFile, withFile } from '../replace-file.ts';

const MAGIC = Buffer.from('infimum checkpoint\n');
const PREAMBLE_BYTES = MAGIC.length + 8;
const DIGEST_BYTES = 32;
/** Hashing this much holds up the search for a few milliseconds. */
const BLOCK_BYTES = 2 ** 22;
const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

export interface Contents {
  readonly version: number;
  readonly head: Uint8Array;
  /** Reads the next so many doubles. */
  take(count: number): Promise<Float64Array>;
}

/** Atomic: if it fails, the file is as it was. */
export async function writeEnvelope(
  path: string,
  version: number,
  head: Uint8Array,
  arrays: readonly Float64Array[],
): Promise<void> {
  const preamble = Buffer.concat([MAGIC], PREAMBLE_BYTES);
  preamble.writeUInt32LE(version, MAGIC.length);
  preamble.writeUInt32LE(head.length, MAGIC.length + 4);
  const target = await replaceFile(path, async (file) => {
    const hash = createHash('sha256');
    for (const block of blocksOf([preamble, head], arrays)) {
      hash.update(block);
      await file.writeFile(block);
    }
    await file.writeFile(hash.digest());
    await file.sync();
  });
  // This makes the new name outlast a power cut. Not every system can sync a folder, and the file is whole either way.
  await Promise.allSettled([withFile(dirname(target), 'r', (folder) => folder.sync())]);
}

/** Calls `read` only once the checksum is found right. `onBlock` is called for each block, and may throw. */
export function readEnvelope<T>(
  path: string,
  read: (contents: Contents) => Promise<T>,
  onBlock?: () => void,
): Promise<T> {
  return withFile(path, 'r', async (file) => {
    const { size } = await file.stat();
    const preamble = await readBytes(file, 0, Math.min(size, PREAMBLE_BYTES));
    if (!beginsAsCheckpoint(preamble)) throw new CheckpointError(`${path} is not a checkpoint`);
    const end = size - DIGEST_BYTES;
    if (end < PREAMBLE_BYTES || !(await isIntact(file, end, onBlock))) {
      throw new CheckpointError(`${path} is damaged or cut short: its checksum is wrong`);
    }

    let position = PREAMBLE_BYTES;
    const next = (length: number): Promise<Buffer> => {
      if (position + length > end) throw new CheckpointError(`${path} is damaged: it is shorter than its head says`);
      position += length;
      return readBytes(file, position - length, length, onBlock);
    };
    return read({
      version: preamble.readUInt32LE(MAGIC.length),
      head: await next(preamble.readUInt32LE(MAGIC.length + 4)),
      take: async (count) => new Float64Array(littleEndian(await next(count * DOUBLE_BYTES)).buffer),
    });
  });
}

/** Whether a file is empty, or a checkpoint in whatever state: something that a new checkpoint may replace. */
export function isReplaceable(path: string): Promise<boolean> {
  return withFile(path, 'r', async (file) => {
    const { size } = await file.stat();
    return beginsAsCheckpoint(await readBytes(file, 0, Math.min(size, MAGIC.length)));
  });
}

function beginsAsCheckpoint(bytes: Buffer): boolean {
  return bytes.subarray(0, MAGIC.length).equals(MAGIC.subarray(0, bytes.length));
}

async function isIntact(file: FileHandle, end: number, onBlock?: () => void): Promise<boolean> {
  const hash = createHash('sha256');
  for (let at = 0; at < end; at += BLOCK_BYTES)
    hash.update(await readBytes(file, at, Math.min(BLOCK_BYTES, end - at), onBlock));
  return hash.digest().equals(await readBytes(file, end, DIGEST_BYTES));
}

function* blocksOf(opening: readonly Uint8Array[], arrays: readonly Float64Array[]): Generator<Uint8Array> {
  yield* opening;
  for (const { buffer, byteOffset, byteLength } of arrays) {
    for (let at = 0; at < byteLength; at += BLOCK_BYTES) {
      yield littleEndian(Buffer.from(buffer, byteOffset + at, Math.min(BLOCK_BYTES, byteLength - at)));
    }
  }
}

/** Converts doubles to or from the file's byte order, without changing the argument. */
function littleEndian(bytes: Buffer): Buffer {
  return endianness() === 'LE' ? bytes : Buffer.alloc(bytes.length, bytes).swap64();
}

/** The result has its `ArrayBuffer` to itself. */
async function readBytes(file: FileHandle, position: number, length: number, onBlock?: () => void): Promise<Buffer> {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    onBlock?.();
    const { bytesRead } = await file.read(bytes, at, Math.min(BLOCK_BYTES, length - at), position + at);
    if (bytesRead === 0) throw new Error('the file shrank while it was read');
    at += bytesRead;
  }
  return bytes;
}
