import { type Code, I32_CONST, LOCAL_SET, unsigned } from './instructions.ts';

const ASSIGNMENT_BYTES = 8;

/** A growing buffer of bytes. */
export class ByteWriter {
  length = 0;
  private buffer: Uint8Array<ArrayBuffer> = new Uint8Array(1024);

  write(code: Code): this {
    if (typeof code === 'number') {
      this.reserve(1);
      this.buffer[this.length++] = code;
    } else if (code instanceof Uint8Array) {
      this.append(code);
    } else {
      for (let i = 0; i < code.length; i++) this.write(code[i]);
    }
    return this;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /**
   * As writing `local(index).set(i32.const(value))`, for an index below 128. Every thread does this thousands of times
   * before V8 has optimized anything, so it builds no `Code`, and pads the number to five bytes to need no loop.
   */
  assignLocal(index: number, value: number): void {
    this.reserve(ASSIGNMENT_BYTES);
    const { buffer, length } = this;
    buffer[length] = I32_CONST;
    buffer[length + 1] = value | 0x80;
    buffer[length + 2] = (value >> 7) | 0x80;
    buffer[length + 3] = (value >> 14) | 0x80;
    buffer[length + 4] = (value >> 21) | 0x80;
    buffer[length + 5] = (value >> 28) & 0x7f;
    buffer[length + 6] = LOCAL_SET;
    buffer[length + 7] = index;
    this.length += ASSIGNMENT_BYTES;
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

export function flatten(code: Code): Uint8Array<ArrayBuffer> {
  return new ByteWriter().write(code).bytes();
}

/** Code preceded by its length in bytes. */
export function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

/** Items preceded by their number. */
export function counted(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}
