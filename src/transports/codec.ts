// This build spares the loading of a native add-on for long strings, which takes 10 ms in every process.
import { addExtension, Packr } from 'msgpackr/index-no-eval';

/** MessagePack writes whole numbers as integers, which have no −0. This stands in for it on the way. */
class NegativeZero {}
addExtension({ Class: NegativeZero, type: 0x2d, write: (): number => 0, read: (): number => -0 });

const packr = new Packr({ useRecords: false, moreTypes: true, copyBuffers: true });

/** Plain data as MessagePack. Every double comes back as it was, and typed arrays bit for bit. */
export function encode(data: unknown): Buffer {
  return packr.pack(markNegativeZeros(data));
}

export function decode(bytes: Uint8Array): unknown {
  return packr.unpack(bytes);
}

/** Copies only what holds a −0. */
function markNegativeZeros(data: unknown): unknown {
  if (Object.is(data, -0)) return new NegativeZero();
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return data;
  const fields = data as Record<string, unknown>;
  let copy: Record<string, unknown> | undefined;
  for (const key in fields) {
    const marked = markNegativeZeros(fields[key]);
    if (Object.is(marked, fields[key])) continue;
    copy ??= Object.assign(Array.isArray(data) ? [] : {}, fields);
    copy[key] = marked;
  }
  return copy ?? data;
}
