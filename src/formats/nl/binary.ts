/** The binary .nl format, which AMPL writes by default. It is the text format with each number stored as its bytes. */
import { InputError } from '../../model/input-error.ts';
import { throwIfMustStopAt } from '../../model/stopping.ts';
import { grouped, MAX_STEPS } from '../common/limits.ts';
import { SourceText } from '../text/source-text.ts';
import { arityOf } from './expressions.ts';
import { type Header, readHeader } from './header.ts';
import { fieldsOf, Lines } from './lines.ts';

const HEADER_LINES = 10;
const NEWLINE = 10;
/** The place of the header's kind of arithmetic, and its value for big-endian doubles. Others are 1, or 0 for unknown. */
const ARITHMETIC = { line: 5, field: 2, bigEndian: '2' } as const;
/** The numbers on a line of bounds, by its code. */
const ENDS_BY_CODE: Readonly<Record<string, number>> = { 0: 2, 1: 1, 2: 1, 3: 0, 4: 1 };
const REAL_SUFFIX = 4;

/** The same problem in the text format. A double is written as the shortest decimal that rounds to it, as AMPL would. */
export function nlTextOf(bytes: Uint8Array, name: string): string {
  let start = 0;
  for (let line = 0; line < HEADER_LINES; line++) start = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
  const opening = `g${Buffer.from(bytes.subarray(1, start)).toString('latin1')}`;
  const header = readHeader(new Lines(new SourceText(name, opening)));
  const arithmetic = fieldsOf(opening.split('\n')[ARITHMETIC.line] ?? '')[ARITHMETIC.field];
  return opening + new Transcriber(bytes, start, arithmetic !== ARITHMETIC.bigEndian, name).read(header);
}

class Transcriber {
  private readonly view: DataView;
  private readonly lines: string[] = [];
  /** Whether it has met something that the reader of the text will refuse by name. What follows cannot be read. */
  private isRefused = false;

  constructor(
    bytes: Uint8Array,
    private at: number,
    private readonly isLittleEndian: boolean,
    private readonly name: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  read(header: Header): string {
    while (this.at < this.view.byteLength && !this.isRefused) this.segment(this.letter(), header);
    return `${this.lines.join('\n')}\n`;
  }

  private segment(letter: string, header: Header): void {
    const opening = (count: number): number[] => {
      const fields = Array.from({ length: count }, () => this.integer());
      this.write(letter + fields.join(' '));
      return fields;
    };
    if (letter === 'C' || letter === 'O' || letter === 'V') {
      const [, terms] = opening({ C: 1, O: 2, V: 3 }[letter]);
      if (letter === 'V') this.pairs(terms);
      this.expression();
    } else if (letter === 'J' || letter === 'G') this.pairs(opening(2)[1]);
    else if (letter === 'x' || letter === 'd') this.pairs(opening(1)[0]);
    else if (letter === 'k' || letter === 'K')
      for (let [left] = opening(1); left > 0; left--) this.write(`${this.integer()}`);
    else if (letter === 'S') this.suffix();
    else if (letter === 'b' || letter === 'r') {
      opening(0);
      this.bounds(letter === 'b' ? header.variables : header.constraints);
    } else if (letter === 'F' || letter === 'L') this.refuse(letter);
    else throw this.error('expected the start of a segment');
  }

  private expression(): void {
    for (let missing = 1; missing > 0 && !this.isRefused; missing--) {
      const letter = this.letter();
      if (letter === 'n') this.write(`n${this.real()}`);
      else if (letter === 's') this.write(`n${this.view.getInt16(this.skip(2), this.isLittleEndian)}`);
      else if (letter === 'l' || letter === 'v') this.write(letter + this.integer());
      else if (letter === 'o') missing += this.operator();
      else if (letter === 'f') this.refuse(letter);
      else throw this.error('expected a part of an expression');
    }
  }

  /** Returns the number of its operands. */
  private operator(): number {
    const code = this.integer();
    const arity = arityOf(code);
    this.write(`o${code}`);
    this.isRefused = arity === undefined;
    if (arity !== 'counted') return arity ?? 0;
    const count = this.integer();
    this.write(`${count}`);
    return count;
  }

  private bounds(count: number): void {
    for (let i = 0; i < count && !this.isRefused; i++) {
      const code = this.letter();
      if (code === '5') this.refuse(code);
      else if (code in ENDS_BY_CODE)
        this.write([code, ...Array.from({ length: ENDS_BY_CODE[code] }, () => this.real())].join(' '));
      else throw this.error('expected the kind of a bound');
    }
  }

  private suffix(): void {
    const [kind, count, length] = [this.integer(), this.integer(), this.integer()];
    let name = '';
    while (name.length < length) name += this.letter();
    this.write(`S${kind} ${count} ${name.replace(/\W/g, '_')}`);
    this.pairs(count, (kind & REAL_SUFFIX) !== 0);
  }

  private pairs(count: number, areReal = true): void {
    for (let i = 0; i < count; i++) this.write(`${this.integer()} ${areReal ? this.real() : this.integer()}`);
  }

  private refuse(line: string): void {
    this.write(line);
    this.isRefused = true;
  }

  private write(line: string): void {
    throwIfMustStopAt(this.lines.length);
    if (this.lines.push(line) > MAX_STEPS) throw this.error(`the file has more than ${grouped(MAX_STEPS)} entries`);
  }

  private letter(): string {
    return String.fromCharCode(this.view.getUint8(this.skip(1)));
  }

  private integer(): number {
    return this.view.getInt32(this.skip(4), this.isLittleEndian);
  }

  private real(): number {
    return this.view.getFloat64(this.skip(8), this.isLittleEndian);
  }

  /** Returns the place of the bytes that it has passed. */
  private skip(bytes: number): number {
    if (this.at + bytes > this.view.byteLength) throw this.error('the file ends too soon');
    this.at += bytes;
    return this.at - bytes;
  }

  private error(message: string): InputError {
    return new InputError(`${this.name}, near byte ${this.at}: ${message}`);
  }
}
