/**
 * WebAssembly memories, within the address space that the process may use (`ulimit -v`).
 *
 * V8 puts guard pages around a memory, 10 GB in all, so that its code need check no bounds. Under the flag below it
 * checks them instead, and a shared memory reserves only its maximum.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../../model/input-error.ts';
import { MAX_PAGES, PAGE_BYTES } from '../wasm/encode-module.ts';

export const NO_GUARDS_FLAG = '--disable-wasm-trap-handler';

/** Of a limited address space: what the ranks' memories get together, and what stays free for Node's heaps and threads. */
const SHARE = { memories: 1 / 4, free: 1 / 3 };
/** Room for the guard pages of some thousand memories. */
const AMPLE_BYTES = 2 ** 45;
const BYTES_PER_MEGABYTE = 2 ** 20;

const maxPages = new WeakMap<WebAssembly.Memory, number>();
let limitBytes: number | undefined;
let ranksInProcess = 1;
/** After a collection that did not help, so many memories are made without another. */
let collectionsToSkip = 0;

/** A shared memory that may grow to 4 GiB, or to less where the address space is short. */
export function createMemory(leastPages: number, expectedBytes: number = 0): WebAssembly.Memory {
  const maximum = Math.max(leastPages, Math.min(MAX_PAGES, Math.floor(affordableBytes() / PAGE_BYTES)));
  const initial = Math.min(leastPages + Math.ceil(expectedBytes / PAGE_BYTES), maximum);
  try {
    const memory = new WebAssembly.Memory({ initial, maximum, shared: true });
    maxPages.set(memory, maximum);
    return memory;
  } catch (cause) {
    throw new InputError(whyNoMemory(), { cause });
  }
}

/** The size to which a memory from `createMemory` may grow. */
export function maxBytesOf(memory: WebAssembly.Memory): number {
  return (maxPages.get(memory) ?? MAX_PAGES) * PAGE_BYTES;
}

/** Tells this thread how many ranks draw on the process's address space. */
export function shareAddressSpace(ranks: number): void {
  ranksInProcess = ranks;
}

/** Infinity if there is no limit, or the system does not tell. */
export function addressLimitBytes(): number {
  limitBytes ??= numberIn('/proc/self/limits', /^Max address space\s+(\d+)/m) ?? Infinity;
  return limitBytes;
}

function affordableBytes(): number {
  const limit = addressLimitBytes();
  if (limit === Infinity) return Infinity;
  const shareBytes = Math.min((SHARE.memories * limit) / ranksInProcess, MAX_PAGES * PAGE_BYTES);
  const fits = (): boolean => freeAddressBytes() - shareBytes >= SHARE.free * limit;
  if (fits()) return shareBytes;
  if (collectionsToSkip-- <= 0) {
    collectGarbage();
    if (fits()) return shareBytes;
    collectionsToSkip = Math.floor(ranksInProcess / 4);
  }
  return (shareBytes * freeAddressBytes()) / limit;
}

/** V8 frees the memories of earlier solves only when it has run out of room, and by then a new thread would crash. */
function collectGarbage(): void {
  const require = createRequire(import.meta.url);
  const { setFlagsFromString }: typeof import('node:v8') = require('node:v8');
  let collect = globalThis.gc;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = require('node:vm').runInNewContext('globalThis.gc');
    setFlagsFromString('--no-expose-gc');
  }
  // The second waits for the sweeping that the first has begun.
  collect?.();
  collect?.();
}

function freeAddressBytes(): number {
  return addressLimitBytes() - 1024 * (numberIn('/proc/self/status', /^VmSize:\s+(\d+) kB/m) ?? 0);
}

/** Whether the address space may be too short for guard pages, and this Node can do without them. */
export function needsNoGuardsFlag(): boolean {
  return (
    addressLimitBytes() < AMPLE_BYTES && hasGuardPages() && process.allowedNodeEnvironmentFlags.has(NO_GUARDS_FLAG)
  );
}

function hasGuardPages(): boolean {
  return !`${process.execArgv} ${process.env.NODE_OPTIONS}`.includes(NO_GUARDS_FLAG);
}

function whyNoMemory(): string {
  const megabytes = Math.round(addressLimitBytes() / BYTES_PER_MEGABYTE);
  if (megabytes === Infinity) return 'the system has no memory left for the solver; run fewer solves at a time';
  const cause = `the address space of this process is limited to ${megabytes} MB (ulimit -v)`;
  if (!hasGuardPages()) return `${cause}, and it is used up; raise the limit, or ask for fewer workers`;
  return (
    `${cause}, and Node reserves 10 GB of it for each rank; ` +
    `start Node (20.15 or later) with ${NO_GUARDS_FLAG}, or put that flag in NODE_OPTIONS, or raise the limit`
  );
}

function numberIn(path: string, pattern: RegExp): number | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const digits = pattern.exec(readFileSync(path, 'latin1'))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}
