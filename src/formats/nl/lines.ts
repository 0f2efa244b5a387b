import type { InputError } from '../../model/input-error.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { grouped, MAX_STEPS, STEPS_BETWEEN_LOOKS, TOO_MANY_STEPS } from '../common/limits.ts';
import { quoted, type SourceText } from '../text/source-text.ts';

const LINE = /([^\r\n#]*)[^\r\n]*(?:\r\n?|\n)?/y;

/** The lines of an .nl file, one at a time, without comments and empty lines. */
export class Lines {
  private readonly source: SourceText;
  private start = 0;
  private end = 0;
  private count = 0;

  constructor(source: SourceText) {
    this.source = source;
  }

  /** The next line, or undefined at the end of the file. */
  read(): string | undefined {
    const { text } = this.source;
    while (this.end < text.length) {
      this.start = LINE.lastIndex = this.end;
      const line = LINE.exec(text)?.[1].trim();
      this.end = LINE.lastIndex;
      if (++this.count > MAX_STEPS) throw this.error(`the file has more than ${grouped(MAX_STEPS)} lines`);
      if (this.count % STEPS_BETWEEN_LOOKS === 0) throwIfMustStop();
      if (line) return line;
    }
    return undefined;
  }

  /** Counts work that has no line of its own, against the same limit. */
  spend(steps: number): void {
    this.count += steps;
    throwIfMustStop();
    if (this.count > MAX_STEPS) throw this.error(TOO_MANY_STEPS);
  }

  next(): string {
    const line = this.read();
    if (line === undefined) throw this.error('the file ends too soon');
    return line;
  }

  /** A count, or an index below `limit`. */
  natural(field: string | undefined, limit: number = Number.MAX_SAFE_INTEGER): number {
    if (field === undefined || !/^\d+$/.test(field))
      throw this.error(`expected a whole number, but found ${quoted(field ?? '')}`);
    if (Number(field) >= limit) throw this.error(`expected a number below ${limit}, but found ${quoted(field)}`);
    return Number(field);
  }

  /** An error at the line read last. */
  error(message: string): InputError {
    return this.source.error(this.start, message);
  }
}

export function fieldsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}
